/* Whether a symbol's bars can give the timeframes that a query asks for. */
import { timeframesOf, type Plan } from '../../core/plan/plan.js';
import { DAY } from '../../core/time.js';
import { fitsInto, isFiner } from '../../core/timeframes/bar-length.js';
import { formatTimeframe, lengthOf, type Timeframe } from '../../core/timeframes/timeframe.js';
import { UnsuitableBarsError } from '../context/outcome.js';

/** `subject` starts the message: `TCS has`. */
function requireFit(subject: string, bars: Timeframe, wanted: Timeframe): void {
  const [has, asked] = [bars, wanted].map(formatTimeframe);
  if (isFiner(wanted, bars)) {
    throw new UnsuitableBarsError(
      `${subject} ${has} bars, which cannot be split into finer ${asked} bars. For that you need files of ${asked} bars or shorter`,
    );
  }
  if (fitsInto(bars, wanted)) return;
  throw new UnsuitableBarsError(
    `${subject} ${has} bars, which do not divide evenly into ${asked} bars. Ask for a multiple of ${has}, or give shorter bars`,
  );
}

function requirePlanFits(subject: string, bars: Timeframe, { steps }: Plan): void {
  for (const { timeframe, inner } of steps) {
    if (!timeframe || !inner) continue;
    requireFit(subject, bars, timeframe);
    requirePlanFits('the outer timeframe gives', timeframe, inner);
  }
}

/** Throws unless bars of `length` can be resampled to `timeframe`, if there is one, and then to those of the plan. */
export function requireTimeframesFit(symbol: string, length: Timeframe, plan: Plan, timeframe?: Timeframe): void {
  if (timeframe) requireFit(`${symbol} has`, length, timeframe);
  requirePlanFits(timeframe ? '--timeframe gives' : `${symbol} has`, timeframe ?? length, plan);
}

export function requireDailyBars(symbol: string, length: Timeframe): void {
  if (length.unit === 'day') return;
  const advice = length.unit === 'ms' ? '. Give --timeframe 1d' : '';
  throw new UnsuitableBarsError(
    `${symbol} has ${formatTimeframe(length)} bars, and this scan needs daily ones${advice}`,
  );
}

/** A weekly bar may be dated by its first day, and would then show a daily bar prices from later in the week. */
export function requireBenchmarkFits(symbol: string, length: Timeframe, benchmark: Timeframe): void {
  if (lengthOf(benchmark) <= DAY || !isFiner(length, benchmark)) return;
  const name = formatTimeframe(benchmark);
  throw new UnsuitableBarsError(
    `the benchmark has ${name} bars, and ${symbol} has shorter ones. Give --timeframe ${name}`,
  );
}

/** Whether any bars are resampled to less than a day, so that the time of the open matters. */
export const needsSession = (plan: Plan, timeframe?: Timeframe): boolean =>
  timeframe?.unit === 'ms' ||
  timeframesOf(plan).some(({ unit }) => unit === 'ms') ||
  plan.steps.some(({ inner }) => inner && needsSession(inner));
