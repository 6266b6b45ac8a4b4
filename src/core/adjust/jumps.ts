/* An unadjusted split or bonus looks like a crash. These are the moves that are more likely the one than the other. */

/** The close before over the close after. A 1:2 bonus is 1.5, and leaves room for a good day on top. */
const FALL = 1.4;
/** A 1:3 bonus. Crashes of this size do happen, so only a close fit counts; smaller ones are within a circuit limit. */
const SMALL_FALL = 1.3;
const SMALL_FALL_END = 1.367;
/** A consolidation of two shares into one, or more. */
const RISE = 1 / 1.9;

/** The bars from `from` on whose close is a suspect jump from the one before. */
export function jumpsIn(close: ArrayLike<number>, from = 1): number[] {
  const bars: number[] = [];
  for (let bar = Math.max(1, from); bar < close.length; bar++) {
    const ratio = close[bar - 1] / close[bar];
    if (ratio > RISE && ratio < SMALL_FALL) continue;
    if (ratio > 0 && (ratio < SMALL_FALL_END || ratio >= FALL)) bars.push(bar);
  }
  return bars;
}
