/* Warnings for trades from before the open, which can shift longer bars and the count of a day's bars. */
import { timeframesOf, type Plan } from '../../core/plan/plan.js';
import { formatTime } from '../../core/time.js';
import { QUARTER_HOUR, timeOfDay } from '../../core/timeframes/day-hours.js';
import { openOn, type Session } from '../../core/timeframes/session.js';
import type { Timeframe } from '../../core/timeframes/timeframe.js';
import type { Warning } from '../../core/warnings.js';

export const countsBarsOfDay = ({ steps }: Plan): boolean =>
  steps.some(({ op, inner }) => op === 'bar_of_day' || (inner !== undefined && countsBarsOfDay(inner)));

/** Whether any longer bars would be other ones if they were counted from 09:15, and not from 09:00. */
const dependsOnQuarterHour = (plan: Plan, timeframe?: Timeframe): boolean =>
  [timeframe, ...timeframesOf(plan)].some((one) => one?.unit === 'ms' && QUARTER_HOUR % one.size !== 0) ||
  plan.steps.some(({ inner }) => inner && dependsOnQuarterHour(inner));

const UNCLEAR_OPEN = {
  cause: 'the day starts before 09:15, with trades that may be from the pre-open auction of the NSE',
  advice:
    'Bars are counted from the time at which most symbols start. On the NSE or the BSE, give --session 09:15. If the market opens at 09:00, give --session 09:00.',
};

const BAR_BEFORE_OPEN = {
  cause: 'the day has a bar before the open, which at_bar and session_bar count as its first',
  advice:
    'Remove such bars from the input, or name the bar by its time, as in value_when(time_of_day == "09:15", high).',
};

/** `bar` may be the open, or may be from the auction before it. */
export function warnOfUnclearOpen(plan: Plan, timeframe: Timeframe | undefined, bar: number | undefined): Warning[] {
  const matters = countsBarsOfDay(plan) || dependsOnQuarterHour(plan, timeframe);
  return matters && bar !== undefined ? [{ ...UNCLEAR_OPEN, detail: formatTime(bar) }] : [];
}

/** `firstBars` has the time of each day's first bar. */
export function warnOfBarBeforeOpen(plan: Plan, firstBars: readonly number[], session: Session): Warning[] {
  const early = firstBars.findLast((time) => timeOfDay(time) < openOn(session, time));
  return countsBarsOfDay(plan) && early !== undefined ? [{ ...BAR_BEFORE_OPEN, detail: formatTime(early) }] : [];
}
