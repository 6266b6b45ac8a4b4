import { Column } from './column';

/** Whether some value is at most `low` times the next one, or at least `high` times it. It needs three values. */
export function hasLargeMove(x: Column, count: i32, low: f64, high: f64): bool {
  const lows = f64x2.splat(low);
  const highs = f64x2.splat(high);
  let found = f64x2.splat(0);
  // With an odd number of moves, the last pair overlaps the one before it.
  for (let i = 0; i < count - 1; i += 2) {
    const before = x.pair(min(i, count - 3));
    const after = x.pair(min(i, count - 3) + 1);
    found = v128.or(found, f64x2.le(before, f64x2.mul(lows, after)));
    found = v128.or(found, f64x2.ge(before, f64x2.mul(highs, after)));
  }
  return v128.any_true(found);
}
