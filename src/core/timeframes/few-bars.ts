/* A new listing has too few weekly or monthly bars for their gaps to show it. A last row for today still has to join one. */
import { DAY, isIntraday } from '../time.js';
import { monthNumber, weekNumber, type Timeframe } from './timeframe.js';

const MOST_BARS = 4;
/** So many evenly spaced bars may be dated on any day of the week, or on the first trading day of the month. */
const REGULAR_BARS = 3;
const LAST_FIRST_TRADING_DAY = 4;

const isMonday = (time: number): boolean => weekNumber(time) !== weekNumber(time - DAY);

/** The lengths for which these times are a few whole bars, and then a row that falls inside the last of them. */
export function listLengthsWithLiveRow(times: Float64Array): Timeframe[] {
  if (times.length < 2 || times.length > MOST_BARS + 1 || isIntraday(times)) return [];
  const bars = times.subarray(0, -1);
  const [running, live] = times.subarray(-2);
  const isRegular = bars.length >= REGULAR_BARS;
  const areWeeks =
    bars.every((time, bar) => time === bars[0] + 7 * DAY * bar) &&
    (isRegular || isMonday(running)) &&
    live < running + 7 * DAY &&
    weekNumber(live) === weekNumber(running + DAY);
  const areMonths =
    bars.every((time, bar) => monthNumber(time) === monthNumber(bars[0]) + bar) &&
    bars.every((time) => new Date(time).getUTCDate() <= (isRegular ? LAST_FIRST_TRADING_DAY : 1)) &&
    monthNumber(live) === monthNumber(running);
  return [...(areWeeks ? ['week' as const] : []), ...(areMonths ? ['month' as const] : [])].map((unit) => ({
    unit,
    size: 1,
  }));
}
