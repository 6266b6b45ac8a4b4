/* Unpacks Snappy, as its format_description.txt has it. Both buffers must have 16 spare bytes after them. */

/** Copies 16 bytes at a time, so it may write past the end. The source must be at least 16 bytes behind, or elsewhere. */
function copyWide(to: usize, from: usize, length: usize): void {
  v128.store(to, v128.load(from));
  for (let done: usize = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
}

/** Returns whether the bytes from `at` to `end` unpack to exactly `size` bytes at `target`. */
export function unpackSnappy(at: usize, end: usize, target: usize, size: usize): bool {
  let stated: usize = 0;
  for (let shift: usize = 0, byte: usize = 0x80; byte >= 0x80 && at < end; shift += 7) {
    stated |= ((byte = load<u8>(at++)) & 0x7f) << shift;
  }
  const targetEnd = target + size;
  let to = target;
  while (at < end) {
    const tag = usize(load<u8>(at++));
    const next = usize(load<u32>(at));
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === 0) {
      if (length > 60) {
        at += length - 60;
        length = (next & (usize(u32.MAX_VALUE) >> (8 * (64 - length)))) + 1;
      }
      if (at > end || length - 1 >= min(end - at, targetEnd - to)) return false;
      inline.always(copyWide(to, at, length));
      at += length;
    } else {
      const distance = kind === 1 ? ((tag >> 5) << 8) | (next & 0xff) : kind === 2 ? next & 0xffff : next;
      if (kind === 1) length = ((tag >> 2) & 7) + 4;
      at += (1 << kind) >> 1;
      if (distance - 1 >= to - target || length > targetEnd - to) return false;
      if (distance >= min(length, 16)) inline.always(copyWide(to, to - distance, length));
      else for (let byte = to; byte < to + length; byte++) store<u8>(byte, load<u8>(byte - distance));
    }
    to += length;
  }
  return stated === size && at === end && to === targetEnd;
}
