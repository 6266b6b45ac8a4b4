/* Warnings for trades from before the open, which can shift longer bars and the count of a day's bars. */
import type { Plan } from '../../core/plan/plan.js';
import { formatTime } from '../../core/time.js';
import { timeOfDay } from '../../core/timeframes/day-hours.js';
import { openOn, type SampledHours, type Session } from '../../core/timeframes/session.js';
import type { Timeframe } from '../../core/timeframes/timeframe.js';
import type { Warning } from '../../core/warnings.js';
import { dependOnQuarterHour, listIntradaySizes } from './grid-warnings.js';

export const countsBarsOfDay = ({ steps }: Plan): boolean =>
  steps.some(({ op, inner }) => op === 'bar_of_day' || (inner !== undefined && countsBarsOfDay(inner)));

type Doubts = Pick<SampledHours, 'unclearBar' | 'guessedOpen'>;

const UNCLEAR_OPEN = {
  cause: 'the day starts before 09:15, with trades that may be from the pre-open auction of the NSE',
  advice:
    'Bars are counted from the time at which most symbols start. On the NSE or the BSE, give --session 09:15. If the market opens at 09:00, give --session 09:00.',
};

const GUESSED_OPEN = {
  cause: 'the files have too few trades to show when the market opens, so longer bars are counted from a guess',
  advice: 'Give the open, such as --session 09:15.',
};

const BAR_BEFORE_OPEN = {
  cause: 'the day has a bar before the open, which at_bar and session_bar count as its first',
  advice:
    'Remove such bars from the input, or name the bar by its time, as in value_when(time_of_day == "09:15", high).',
};

export function warnOfUnclearOpen(plan: Plan, timeframe: Timeframe | undefined, hours: Doubts): Warning[] {
  const { unclearBar, guessedOpen } = hours;
  const sizes = listIntradaySizes(plan, timeframe);
  if (unclearBar !== undefined && (countsBarsOfDay(plan) || dependOnQuarterHour(sizes)))
    return [{ ...UNCLEAR_OPEN, detail: formatTime(unclearBar) }];
  if (guessedOpen === undefined) return [];
  const matters = dependOnQuarterHour(sizes) || sizes.some((size) => timeOfDay(guessedOpen) % size !== 0);
  return matters ? [{ ...GUESSED_OPEN, detail: formatTime(guessedOpen) }] : [];
}

/** `firstBars` has the time of each day's first bar. */
export function warnOfBarBeforeOpen(plan: Plan, firstBars: readonly number[], session: Session): Warning[] {
  const early = firstBars.findLast((time) => timeOfDay(time) < openOn(session, time));
  return countsBarsOfDay(plan) && early !== undefined ? [{ ...BAR_BEFORE_OPEN, detail: formatTime(early) }] : [];
}
