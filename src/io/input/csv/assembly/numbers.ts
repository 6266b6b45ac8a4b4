/* Decimal text to the nearest double, as `Number(text)` gives it. */

/** What a reader returns for a cell that it leaves to JavaScript. No cell has this value. */
export const DECLINED: f64 = Infinity;

/** The powers of ten that a double holds exactly. */
const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);
const LAST_POWER = 22;
const EACH_BYTE: u64 = u64.MAX_VALUE / 0xff;
const ZERO: u32 = 0x30;
const MINUS: u32 = 0x2d;
const PLUS: u32 = 0x2b;

function powerOfTen(exponent: i32): f64 {
  return load<f64>(POWERS + (usize(exponent) << 3));
}

export function digitAt(at: usize): u32 {
  return u32(load<u8>(at)) - ZERO;
}

/** The upper 26 bits of a double, whose products are exact. */
function upperHalf(value: f64): f64 {
  const scaled = value * 134217729;
  return scaled - (scaled - value);
}

/**
 * `digits / power`, for digits too many for a double. Dekker's product gives the exact remainder of a first
 * quotient, which corrects it. A result too near a tie for the correction's own error is declined.
 */
function divideLong(digits: u64, power: f64): f64 {
  const high = f64(digits & ~u64(0x7ff));
  const quotient = high / power;
  const q1 = upperHalf(quotient);
  const q2 = quotient - q1;
  const p1 = upperHalf(power);
  const p2 = power - p1;
  const product = quotient * power;
  const remainder = high - product - (q1 * p1 - product + q1 * p2 + q2 * p1 + q2 * p2);
  const correction = (remainder + f64(u32(digits) & 0x7ff)) / power;
  const result = quotient + correction * (1 + 1e-14);
  return result === quotient + correction * (1 - 1e-14) ? result : DECLINED;
}

/** `-`, and `NA`, `NaN`, `N/A` and `null` in any case. */
function isBlank(start: usize, length: usize): bool {
  if (length === 1) return load<u8>(start) === MINUS;
  if (length > 4) return false;
  const word = (load<u32>(start) | 0x20202020) & (u32.MAX_VALUE >> (32 - 8 * u32(length)));
  return (
    word === 0x616e || word === 0x6e616e || word === 0x6c6c756e || (word === 0x612f6e && load<u8>(start, 1) > 0x20)
  );
}

/** The end of the groups at `at`, if they are threes, or India's twos and a three. Otherwise 0. */
function findGroupsEnd(at: usize, end: usize, grouper: u32): usize {
  let size: usize = 0;
  let group = ++at;
  for (; digitAt(at) < 10 || (at < end && load<u8>(at) === grouper); at++) {
    if (digitAt(at) < 10) continue;
    if (size === 0) size = at - group;
    if (at - group !== size || (size !== 2 && size !== 3)) return 0;
    group = at + 1;
  }
  return at - group === 3 ? at : 0;
}

/** The power of ten that a last `K`, `M`, `B` or `%` stands for, or -1 for any other character. */
function scaleOf(character: u32): i32 {
  if (character === 0x25) return 0;
  const letter = character | 0x20;
  return letter === 0x6b ? 3 : letter === 0x6d ? 6 : letter === 0x62 ? 9 : -1;
}

function readAnyNumber(start: usize, end: usize, mark: u32): f64 {
  const negative = load<u8>(start) === MINUS;
  const first = start + usize(negative);
  let at = first;
  let digits: u64 = 0;
  for (; digitAt(at) < 10; at++) digits = digits * 10 + digitAt(at);
  let count = i32(at - first);
  if (count === 0) return isBlank(start, end - start) ? NaN : DECLINED;
  // Of the point and the comma, the one that is not the mark groups digits. An unknown mark gives no character.
  const grouper = mark ^ (0x2e ^ 0x2c);
  if (at < end && load<u8>(at) === grouper) {
    const groupsEnd: usize = count > 3 || digitAt(first) === 0 ? 0 : findGroupsEnd(at, end, grouper);
    if (groupsEnd === 0) return DECLINED;
    for (; at < groupsEnd; at++) {
      if (digitAt(at) > 9) continue;
      digits = digits * 10 + digitAt(at);
      count++;
    }
  }
  if (digits === 0 && count <= 19) count = 0;

  let exponent = 0;
  if (at < end && load<u8>(at) === mark) {
    const fraction = ++at;
    if (digits === 0) while (digitAt(at) === 0) at++;
    const significant = at;
    for (; digitAt(at) < 10; at++) digits = digits * 10 + digitAt(at);
    if (at === fraction) return DECLINED;
    count += i32(at - significant);
    exponent = i32(fraction - at);
  }
  if (at + 4 === end && (load<u8>(at) | 0x20) === 0x65 && digitAt(at + 2) < 10 && digitAt(at + 3) < 10) {
    const sign = load<u8>(at, 1);
    if (sign !== MINUS && sign !== PLUS) return DECLINED;
    exponent += i32(digitAt(at + 2) * 10 + digitAt(at + 3)) * (sign === MINUS ? -1 : 1);
    at = end;
  } else if (at + 1 === end && scaleOf(load<u8>(at)) >= 0) exponent += scaleOf(load<u8>(at++));
  if (at !== end || count > 19 || abs(exponent) > LAST_POWER) return DECLINED;

  let value = DECLINED;
  if (digits >> 53 === 0)
    value = exponent < 0 ? f64(digits) / powerOfTen(-exponent) : f64(digits) * powerOfTen(exponent);
  else if (exponent <= 0) value = divideLong(digits, powerOfTen(-exponent));
  return negative && value !== DECLINED ? -value : value;
}

/** A cell of one to eight digits and a mark, as most prices are, read as a single word. Any other is declined. */
function readShortNumber(start: usize, length: usize, mark: u32): f64 {
  let word = (load<u64>(start) ^ (EACH_BYTE * ZERO)) << (64 - 8 * u64(length));
  const nonDigits = ((word + EACH_BYTE * 0x76) | word) & (EACH_BYTE * 0x80);
  let decimals = 0;
  if (nonDigits !== 0) {
    const shift = ctz(nonDigits) - 7;
    decimals = 7 - i32(shift >> 3);
    const isMark = (u32(word >> shift) & 0xff) === (mark ^ ZERO);
    if (!isMark || decimals === 0 || popcnt(nonDigits) > 1) return DECLINED;
    const whole = (u64(1) << shift) - 1;
    word = (word & (~whole << 8)) | ((word & whole) << 8);
  }
  // Digits join into pairs, then fours, then all eight.
  word = ((word * 2561) >> 8) & ((u64.MAX_VALUE / 0xffff) * 0xff);
  word = ((word * 6553601) >> 16) & 0xffff0000ffff;
  return f64(i32((word * 42949672960001) >> 32)) / powerOfTen(decimals);
}

/** Reads a cell that is not empty. */
export function readNumber(start: usize, end: usize, mark: u32): f64 {
  const value = end - start > 8 ? DECLINED : inline.always(readShortNumber(start, end - start, mark));
  return value === DECLINED ? readAnyNumber(start, end, mark) : value;
}
