/* An unadjusted split or bonus looks like a crash. These are the moves that are more likely the one than the other. */

/** The close before over the close after. A 1:2 bonus is 1.5, and leaves room for a good day on top. */
const FALL = 1.4;
/** A 1:3 bonus. Crashes of this size do happen, so only a close fit counts; smaller ones are within a circuit limit. */
const SMALL_FALL = 1.3;
const SMALL_FALL_END = 1.367;
/** A consolidation of two shares into one, or more. */
const RISE = 1 / 1.9;

export function isJump(before: number, after: number): boolean {
  const ratio = before / after;
  return after > 0 && ratio > 0 && (ratio <= RISE || (ratio >= SMALL_FALL && ratio < SMALL_FALL_END) || ratio >= FALL);
}

/** The bars from `from` on whose close is a suspect jump from the one before. */
export function jumpsIn(close: Float64Array, from = 1): number[] {
  const bars: number[] = [];
  for (let bar = Math.max(1, from), before = close[bar - 1]; bar < close.length; bar++) {
    const after = close[bar];
    // Nearly every bar is ruled out without a division.
    if ((before <= RISE * after || before >= SMALL_FALL * after) && isJump(before, after)) bars.push(bar);
    before = after;
  }
  return bars;
}
