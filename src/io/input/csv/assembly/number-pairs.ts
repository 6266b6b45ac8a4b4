/* Two short numbers at once, one in each half of a register. Each is what `readShortNumber` gives, bit for bit. */

/** For each length up to eight: a word whose last bytes, that many, are all ones. */
const LAST_BYTES = memory.data(8 * 9, 8);
/** By the bits of a cell's points among its last eight bytes: what to divide its digits by. Unknown for a wrong place. */
const DIVISORS = memory.data(8 * 256, 8);

for (let length: u32 = 1; length <= 8; length++)
  store<u64>(LAST_BYTES + 8 * length, u64.MAX_VALUE << (64 - 8 * length));
for (let points: u32 = 0; points < 256; points++) store<f64>(DIVISORS + 8 * points, points === 0 ? 1 : NaN);
for (let place = 6, power: f64 = 10; place >= 0; place--, power *= 10) store<f64>(DIVISORS + (8 << place), power);

function loadWords(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** The cells have one to eight bytes each. Unless both are digits with at most one point, a half is unknown. */
export function readNumberPair(firstEnd: usize, firstLength: usize, secondEnd: usize, secondLength: usize): v128 {
  const text = v128.xor(inline.always(loadWords(firstEnd - 8, secondEnd - 8)), i8x16.splat(0x30));
  const bytes = v128.and(text, inline.always(loadWords(LAST_BYTES + 8 * firstLength, LAST_BYTES + 8 * secondLength)));
  const points = i8x16.eq(bytes, i8x16.splat(0x2e ^ 0x30));
  let digits = v128.andnot(bytes, points);
  if (v128.any_true(i8x16.sub_sat_u(digits, i8x16.splat(9)))) return f64x2.splat(NaN);

  // The digits before a point move up into its place.
  const none = i64x2.eq(points, i64x2.splat(0));
  const whole = v128.andnot(v128.andnot(i64x2.sub(points, i64x2.splat(1)), points), none);
  digits = v128.or(v128.andnot(digits, whole), i64x2.shl(v128.and(digits, whole), 8));
  // Digits join into pairs, then fours, then all eight.
  digits = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(2561)), 8);
  digits = i32x4.dot_i16x8_s(digits, i32x4.splat((1 << 16) | 100));
  digits = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(digits, digits), i32x4.splat((1 << 16) | 10000));
  const places = i8x16.bitmask(points);
  const divisors = inline.always(loadWords(DIVISORS + 8 * (places & 0xff), DIVISORS + 8 * (places >> 8)));
  return f64x2.div(f64x2.convert_low_i32x4_s(digits), divisors);
}
