import { joinBars, sliceBars, type Bars } from '../bars.js';
import { DAY } from '../time.js';
import { TELLING_BARS } from './bar-length.js';
import { resample } from './resample.js';
import { monthNumber, weekNumber, type Timeframe } from './timeframe.js';

/**
 * Yahoo and others end weekly or monthly bars with a row for today, although the running week or month has a bar
 * already. This adds that row to that bar, which keeps its date. Undefined if the last row has a period to itself.
 */
export function joinLiveRow(bars: Bars, length: Timeframe): Bars | undefined {
  const running = bars.time.length - 2;
  if (running < 0 || (length.unit !== 'week' && length.unit !== 'month')) return undefined;
  const { time, columns } = resample(length, sliceBars(bars, running));
  if (time.length > 1) return undefined;
  return joinBars([sliceBars(bars, 0, running), { time: bars.time.slice(running, running + 1), columns }]);
}

/**
 * Whether the bars are dated on the last day of their weeks or months, all but the last row. Such a date may end a
 * period, as in pandas. It may also start one: MetaTrader's weeks start on Sunday, and so does an Indian Monday in UTC.
 */
export function mayEndWithLiveRow(times: Float64Array, { unit }: Timeframe): boolean {
  if ((unit !== 'week' && unit !== 'month') || times.length < 2) return false;
  const periodOf = unit === 'week' ? weekNumber : monthNumber;
  const isLastDay = (time: number): boolean => periodOf(time) !== periodOf(time + DAY);
  const [running, last] = times.subarray(-2);
  const isInNextPeriod = periodOf(last) === periodOf(running + DAY);
  return isInNextPeriod && !isLastDay(last) && times.subarray(-1 - 2 * TELLING_BARS, -1).every(isLastDay);
}
