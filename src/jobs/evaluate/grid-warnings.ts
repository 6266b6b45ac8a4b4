/* Warnings for a symbol whose longer intraday bars may be counted from the wrong time. */
import { timeframesOf, type Plan } from '../../core/plan/plan.js';
import { formatClock, formatTime, MINUTE } from '../../core/time.js';
import { barLength, RECENT_BARS } from '../../core/timeframes/bar-length.js';
import { QUARTER_HOUR, timeOfDay } from '../../core/timeframes/day-hours.js';
import { mayOpenLater, openOn, sessionOf, type Session } from '../../core/timeframes/session.js';
import { formatTimeframe, type Timeframe } from '../../core/timeframes/timeframe.js';
import type { Warning } from '../../core/warnings.js';

/** The lengths of the intraday bars that a run builds. */
export const listIntradaySizes = (plan: Plan, timeframe?: Timeframe): number[] => [
  ...[timeframe, ...timeframesOf(plan)].flatMap((one) => (one?.unit === 'ms' ? one.size : [])),
  ...plan.steps.flatMap(({ inner }) => (inner ? listIntradaySizes(inner) : [])),
];

/** Whether any such bars would be other ones if they were counted from 09:15, and not from 09:00. */
export const dependOnQuarterHour = (sizes: readonly number[]): boolean =>
  sizes.some((size) => QUARTER_HOUR % size !== 0);

const STRADDLE = {
  cause: 'some bars do not start where the longer bars do, so each longer bar has trades from outside its time',
  advice: 'Give --session the time at which one of those bars starts, or give shorter bars.',
};

const MAY_OPEN_LATER = {
  cause: 'a symbol that trades only in the hours of the NSE is counted from 09:00, as the other symbols are',
  advice: 'If it is a share, screen the shares apart, with --session 09:15. If not, give --session 09:00.',
};

function warnOfStraddling(times: Float64Array, session: Session): Warning[] {
  const last = times[times.length - 1];
  if (times.length < 2 || last % MINUTE !== 0 || last - times[times.length - 2] <= MINUTE) return [];
  const length = barLength(times);
  if (length.unit !== 'ms' || length.size % MINUTE !== 0) return [];
  const isOffGrid = (time: number): boolean => (timeOfDay(time) - openOn(session, time)) % length.size !== 0;
  const recent = times.subarray(-RECENT_BARS);
  // The gaps of a thinly traded symbol may share a length by chance, but are seldom exactly that long.
  const steady = recent.filter((time, bar) => time - recent[bar - 1] === length.size && isOffGrid(time));
  if (2 * steady.length < recent.length) return [];
  const [start, open] = [steady[0] - length.size, openOn(session, steady[0])].map(formatClock);
  return [{ ...STRADDLE, detail: `${formatTimeframe(length)} bars start at ${start}, and the open is ${open}` }];
}

/** `sizes` are the lengths of the intraday bars that are built from the bars at `times`. */
export function warnOfGrid(times: Float64Array, sizes: readonly number[], market: Session | undefined): Warning[] {
  if (sizes.length === 0 || market === undefined || times.length === 0) return [];
  const straddles = warnOfStraddling(times, market);
  if (typeof market === 'number') return straddles;
  const isUnclear = dependOnQuarterHour(sizes) && mayOpenLater(times, market);
  if (straddles.length === 0 && !isUnclear) return [];
  const own = sessionOf(times, market);
  if (own !== market) return own === undefined ? [] : warnOfStraddling(times, own);
  const detail = `its last bar is at ${formatTime(times[times.length - 1])}`;
  return isUnclear ? [{ ...MAY_OPEN_LATER, detail }, ...straddles] : straddles;
}
