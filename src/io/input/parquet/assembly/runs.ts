/* Parquet's mix of repeated and bit-packed runs, which holds dictionary indexes and marks the rows that have a value. */

/** Writes `count` numbers of `bits` bits each to `out`, as u32. Returns false if the bytes are damaged. */
export function readRuns(at: usize, end: usize, bits: u32, out: usize, count: u32): bool {
  const outEnd = out + 4 * count;
  const mask = (u64(1) << bits) - 1;
  while (out < outEnd) {
    let header: u32 = 0;
    for (let shift: u32 = 0, byte: u32 = 0x80; byte >= 0x80; shift += 7) {
      if (at >= end || shift > 21) return false;
      header |= ((byte = load<u8>(at++)) & 0x7f) << shift;
    }
    const isPacked = (header & 1) !== 0;
    const length = min(isPacked ? 8 * (header >> 1) : header >> 1, u32(outEnd - out) / 4);
    const size = usize(((isPacked ? length * bits : bits) + 7) >> 3);
    if (size > end - at || (!isPacked && (load<u64>(at) & ((u64(1) << (8 * size)) - 1)) > mask)) return false;
    const step = isPacked ? bits : 0;
    for (let bit: u32 = 0, last = out + 4 * length; out < last; out += 4, bit += step) {
      store<u32>(out, u32((load<u64>(at + (bit >> 3)) >> (bit & 7)) & mask));
    }
    at += size;
  }
  return true;
}
