/* Whole numbers as decimal digits, eight at a time. A function may write up to 16 bytes past the address that it returns. */

export const ZEROS: u64 = ((<u64>0x30303030) << 32) | 0x30303030;
export const E8: u64 = 100_000_000;

/** The four digits of each number below 10,000, as in `eightDigits`. */
const FOURS = memory.data(4 * 10_000, 4);

for (let value: u32 = 0; value < 10_000; value++) {
  const digits = value / 1000 + (((value / 100) % 10) << 8) + (((value / 10) % 10) << 16) + ((value % 10) << 24);
  store<u32>(FOURS + 4 * value, digits);
}

/** The eight digits of a number below 1e8, each as a byte from 0 to 9, with the first digit in the lowest byte. */
export function eightDigits(value: u64): u64 {
  const high = <u32>((value * 109951163) >> 40);
  const low = <u32>value - high * 10_000;
  return (<u64>load<u32>(4 * high, FOURS)) | ((<u64>load<u32>(4 * low, FOURS)) << 32);
}

/** The two characters of a number below 100, with the first in the low byte. */
export function twoDigits(value: u32): u32 {
  return 0x3030 | load<u16>(4 * value + 2, FOURS);
}

function writeBelowE8(out: usize, value: u64): usize {
  const digits = inline.always(eightDigits(value));
  // The added bit keeps the last digit of a zero.
  const leadingBits = ctz(digits | ((<u64>1) << 56)) & 56;
  store<u64>(out, (digits | ZEROS) >> leadingBits);
  return out + 8 - <usize>(leadingBits >> 3);
}

/** Writes a number below 1e16, and returns the address after it. */
export function writeWhole(out: usize, value: u64): usize {
  if (value < E8) return writeBelowE8(out, value);
  const high = value / E8;
  out = writeBelowE8(out, high);
  store<u64>(out, eightDigits(value - high * E8) | ZEROS);
  return out + 8;
}
