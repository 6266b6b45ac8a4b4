/* Numbers exactly as JavaScript prints them: the fewest digits that read back as the same double, and of those the closest. */
import { E8, eightDigits, twoDigits, writeWhole, ZEROS } from './digits';

/** Has JavaScript (wasm.ts) write the number, and returns the address after it. */
declare function writeRareNumber(out: usize, value: f64): usize;

const POINT: u8 = 0x2e;
const MINUS: u8 = 0x2d;
const LOW_HALF: u64 = 0xffffffff;
const HIDDEN_BIT: u64 = (<u64>1) << 52;

/** 2^52. Adding it rounds a smaller number to a whole one, which is then the lower bits of the sum. */
const WHOLE_STEPS: f64 = 4503599627370496;

const POWERS_OF_FIVE = memory.data<u64>([
  1, 5, 25, 125, 625, 3125, 15625, 78125, 390625, 1953125, 9765625, 48828125, 244140625, 1220703125, 6103515625,
  30517578125, 152587890625, 762939453125, 3814697265625, 19073486328125, 95367431640625, 476837158203125,
  2384185791015625,
]);

/** The upper 64 bits of a product. Both factors are below 2^63. */
function multiplyHigh(a: u64, b: u64): u64 {
  const middle = (a >> 32) * (b & LOW_HALF) + (a & LOW_HALF) * (b >> 32) + (((a & LOW_HALF) * (b & LOW_HALF)) >> 32);
  return (a >> 32) * (b >> 32) + (middle >> 32);
}

/** Writes `digits` / 10^`decimals` without trailing zeros. `digits` has 16 or 17 digits. */
function writeDecimal(out: usize, digits: u64, decimals: i32): usize {
  const upper = digits / E8;
  const first = <u32>upper / <u32>E8;
  const middle = inline.always(eightDigits(upper - <u64>first * E8));
  const last = inline.always(eightDigits(digits - upper * E8));
  const extra = <i32>(first !== 0);
  const length = 16 + extra - <i32>((last !== 0 ? clz(last) : 64 + clz(middle)) >> 3);
  const beforePoint = 16 + extra - decimals;
  if (beforePoint <= 0) {
    store<u32>(out, 0x30302e30); // 0.00
    store<u32>(out + 4, 0x30303030); // 0000
    out += 2 - beforePoint;
  }
  store<u8>(out, 0x30 + first);
  store<u64>(out + extra, middle | ZEROS);
  store<u64>(out + extra, last | ZEROS, 8);
  if (beforePoint <= 0) return out + length;
  if (length <= beforePoint) return out + beforePoint;
  v128.store(out + beforePoint, v128.load(out + beforePoint), 1);
  store<u8>(out + beforePoint, POINT);
  return out + length + 1;
}

/**
 * For a double from 1e-6 up to 1e15 that is not a power of two, so that both of its neighbours are equally far away.
 *
 * The value is scaled by the power of ten that puts the neighbours between 1 and 10 away. In this range the product
 * fits 128 bits, so it is exact. At most one multiple of ten then reads back as the value, and it is the shortest
 * answer. If there is none, the nearest whole number is.
 */
function writeShortest(out: usize, bits: u64): usize {
  const significand = (bits & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
  const exponent = <i32>(bits >> 52) - 1075;
  const decimals = -((exponent * 315653) >> 20); // 315653 / 2^20 is log10(2)
  const five = load<u64>(POWERS_OF_FIVE + 8 * decimals);
  const shift = <u64>(-exponent - decimals);
  const low = significand * five;
  const whole = (multiplyHigh(significand, five) << (64 - shift)) | (low >> shift);

  // Distances are counted in steps of 1 / `one`. Half the way to a neighbour is `five` such steps.
  const one = (<u64>2) << shift;
  const fraction = (low << 1) & (one - 1);
  const lastDigit = whole % 10;
  const aboveTen = lastDigit * one + fraction;
  let digits = whole + <u64>(fraction + (whole & 1) > one >> 1); // A tie goes to the even digit.
  digits = select(whole - lastDigit, digits, aboveTen < five);
  digits = select(whole - lastDigit + 10, digits, 10 * one - aboveTen < five);
  return writeDecimal(out, digits, decimals);
}

/** For hundredths from 100 up to 1e8, as most prices are. The point is put in among their digits. */
function writePrice(out: usize, hundredths: u64): usize {
  const digits = inline.always(eightDigits(hundredths));
  const leadingBits = ctz(digits) & 56;
  store<u64>(out, (digits | ZEROS) >> leadingBits);
  out += 6 - <usize>(leadingBits >> 3);
  const decimals = <u32>(digits >> 48);
  store<u32>(out, ((decimals | 0x3030) << 8) | POINT);
  return out + 2 * <usize>(decimals !== 0) + <usize>(decimals > 0xff);
}

function writeHundredths(out: usize, hundredths: u64): usize {
  const whole = hundredths / 100;
  const decimals = twoDigits(<u32>(hundredths - whole * 100));
  out = writeWhole(out, whole);
  store<u32>(out, (decimals << 8) | POINT);
  return out + 2 * <usize>(decimals !== 0x3030) + <usize>(decimals >> 8 !== 0x30);
}

/** Writes a finite number, and returns the address after it. Up to 40 bytes from `out` may be overwritten. */
export function writeNumber(out: usize, value: f64): usize {
  store<u8>(out, MINUS);
  out += <usize>(value < 0);
  const size = abs(value);
  // Prices and volumes take this path. No two numbers of 15 digits are the same double, so none can be shorter.
  const rounded = size * 100 + WHOLE_STEPS;
  if (size < 1e13 && (rounded - WHOLE_STEPS) / 100 === size) {
    const hundredths = (reinterpret<u64>(rounded) << 12) >> 12;
    if (hundredths - 100 < E8 - 100) return inline.always(writePrice(out, hundredths));
    return writeHundredths(out, hundredths);
  }
  const bits = reinterpret<u64>(size);
  if (size < 1e-6 || size >= 1e15 || (bits & (HIDDEN_BIT - 1)) === 0) return writeRareNumber(out, size);
  return writeShortest(out, bits);
}
