/* What every job says about the jumps that are left in the prices. */
import type { Jump } from '../../core/adjust/jumps.js';
import { formatTime } from '../../core/time.js';
import { barsPer } from '../../core/plan/lookback.js';
import { lengthOf, type Timeframe } from '../../core/timeframes/timeframe.js';
import type { Warning } from '../../core/warnings.js';
import type { Run } from './run.js';

export const A_JUMP = 'a price jump that looks like a split or bonus';

/** Says what would correct a suspected split in this run. */
export function adviseOnJumps({ options, lists, markets, hasAdjustedClose }: Run): string {
  const canAdjust = hasAdjustedClose && !options.adjusted;
  if (options.raw && markets.some(({ file }) => file.actions.length > 0))
    return "Leave out --raw to adjust the prices for the folder's corporate actions.";
  const correct = `list it in a file and give that with --actions FILE${canAdjust ? ', or give --adjusted' : ''}.`;
  return lists.actions
    ? `No listed corporate action explains the jump. If there was one, ${correct}`
    : `If it was a split or bonus, ${correct}`;
}

/** What a jump is, as the object of a sentence, and what to do about it. */
function describeJump(run: Run, { action }: Jump): [what: string, advice: string] {
  if (!action) return [A_JUMP, `Indicators across such a jump may be wrong. ${adviseOnJumps(run)}`];
  const advice = 'Indicators across that day may be wrong, so look at the chart before you act on them.';
  return action.kind === 'dividend'
    ? ['a price fall caused by a large dividend', `Prices are not adjusted for dividends. ${advice}`]
    : ['a corporate action with no ratio to adjust prices by, such as a merger', advice];
}

/** `who` is the subject of the sentence, with its verb: `{n} {match has|matches have}`. */
export function jumpWarning(run: Run, who: string, symbol: string, jump: Jump): Warning {
  const [what, advice] = describeJump(run, jump);
  const detail = `${symbol} (${formatTime(jump.time)}${jump.action ? `, ${jump.action.wording}` : ''})`;
  return { cause: `${who} ${what}`, detail, advice, symbol };
}

/** Of several suspected splits only the latest is kept, since it changes the newest values most. */
export function latestJumps(jumps: readonly Jump[]): readonly Jump[] {
  const latest = jumps.findLast(({ action }) => !action);
  return jumps.filter((jump) => jump.action ?? jump === latest);
}

const WEEK: Timeframe = { unit: 'week', size: 1 };

/** For about how many milliseconds a jump affects a value that depends on `lookback` bars of this length. */
export function reachOfJump(lookback: number, length: Timeframe): number {
  const perBar =
    length.unit === 'ms' || length.unit === 'day' ? lengthOf(WEEK) / barsPer(WEEK, length) : lengthOf(length);
  return (lookback - 1) * perBar - 1;
}
