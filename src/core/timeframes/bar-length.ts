/*
 * Works out the length of a symbol's bars from their times. It uses only the newest bars, so reading just the end of a
 * file gives the same answer.
 */
import { countUntil, DAY, isIntraday, MINUTE, startOfDay } from '../time.js';
import { listLengthsWithLiveRow } from './few-bars.js';
import { DAILY, lengthOf, monthNumber, type Timeframe } from './timeframe.js';

export const RECENT_BARS = 100;
/** Fewer bars than this show whether they are intraday, but not how long they are. */
export const TELLING_BARS = 5;
/** So many gaps of one length show that a symbol trades in nearly every intraday bar. */
const STEADY_GAPS = 20;

const commonDivisor = (a: number, b: number): number => (b < 1 ? a : commonDivisor(b, a % b));

/** The times from each recent bar to the next. For intraday bars, nights are left out. */
export function recentGaps(times: Float64Array, intraday: boolean): number[] {
  const gaps: number[] = [];
  for (let bar = Math.max(1, times.length - RECENT_BARS + 1); bar < times.length; bar++) {
    // The bars of an hour that repeats are placed a millisecond apart, which says nothing of their length.
    const wasPlaced = bar > 1 && times[bar - 1] - times[bar - 2] === 1;
    const gap = times[bar] - times[bar - 1];
    if (gap > 1 && !wasPlaced && (!intraday || startOfDay(times[bar]) <= times[bar - 1])) gaps.push(gap);
  }
  return gaps;
}

/** The gap that over three quarters of the bars have, if there is one. */
export function usualGap(gaps: readonly number[]): number | undefined {
  const usual = mostCommon(gaps, Math.min);
  return gaps.filter((gap) => gap === usual).length > 0.75 * gaps.length ? usual : undefined;
}

function intradayLength(gaps: readonly number[]): number {
  // A thinly traded symbol has no usual gap, but each of its gaps is a whole number of bars.
  const size = usualGap(gaps) ?? Math.max(1, gaps.reduce(commonDivisor, 0));
  // One gap of 7 minutes is a pause in one-minute bars, and does not show bars of that length.
  const isChance = size % MINUTE === 0 && size % (5 * MINUTE) !== 0 && gaps.indexOf(size) === gaps.lastIndexOf(size);
  return isChance ? MINUTE : size;
}

/** Whether two of the last few bars before `end` are at midnight on consecutive days. */
function endsDaily(times: Float64Array, end: number): boolean {
  for (let bar = end - 1; bar > 0 && bar > end - 4; bar--) {
    if (times[bar] - times[bar - 1] === DAY && times[bar] === startOfDay(times[bar])) return true;
  }
  return false;
}

/** The average gap in days of months, quarters and years. */
const MONTH_GAPS = [
  { size: 1, least: 24, most: 32 },
  { size: 3, least: 85, most: 95 },
  { size: 12, least: 355, most: 370 },
];

/** The length of these bars, as far as their own gaps show it. A few bars at midnight are taken to be daily. */
export function barLength(times: Float64Array): Timeframe {
  if (endsDaily(times, times.length)) return DAILY;
  const intraday = isIntraday(times.subarray(-RECENT_BARS));
  const gaps = recentGaps(times, intraday);
  if (intraday) return { unit: 'ms', size: intradayLength(gaps) };
  if (gaps.length + 1 < TELLING_BARS || gaps.includes(DAY)) return DAILY;

  // A thinly traded daily stock has long gaps too, but they seldom average almost exactly a week or a month.
  const average = gaps.reduce((sum, gap) => sum + gap) / gaps.length / DAY;
  if (average >= 6 && average <= 8 && Math.min(...gaps) >= 3 * DAY) return { unit: 'week', size: 1 };
  const months = MONTH_GAPS.find(({ least, most }) => average >= least && average <= most);
  // The first and last bars may cover part of a month, but between them no two are close together.
  if (months && gaps.slice(1, -1).every((gap) => gap >= (months.least / 2) * DAY))
    return { unit: 'month', size: months.size };
  const days = (usualGap(gaps) ?? DAY) / DAY;
  return days % 7 === 0 ? { unit: 'week', size: days / 7 } : { unit: 'day', size: days };
}

export const isDaily = ({ unit, size }: Timeframe): boolean => unit === 'day' && size === 1;

/** Like `barLength`, but a last row with today's price does not make weekly or monthly bars look daily. */
export function barLengthBeforeLiveRow(times: Float64Array): Timeframe {
  const few = times.length > 2 ? listLengthsWithLiveRow(times).at(0) : undefined;
  if (few) return few;
  const before = barLength(times.subarray(0, -1));
  return before.unit !== 'ms' && !isDaily(before) && !isIntraday(times.subarray(-1)) ? before : barLength(times);
}

/**
 * The length of these bars, if other symbols' bars could not show it to be shorter. A stock that trades only on Mondays
 * looks weekly, and one that seldom trades in two minutes running looks as if its bars were longer than a minute.
 */
export function certainBarLength(times: Float64Array): Timeframe | undefined {
  if (endsDaily(times, times.length - 1)) return DAILY;
  if (listLengthsWithLiveRow(times).length > 0) return undefined;
  const length = barLengthBeforeLiveRow(times);
  if (length.unit !== 'ms') return isDaily(length) ? length : undefined;
  const steady = recentGaps(times, true).filter((gap) => gap === length.size).length;
  return steady >= STEADY_GAPS || length.size < MINUTE ? length : undefined;
}

const tradesMostDays = (times: Float64Array): boolean => {
  const gaps = recentGaps(times, false);
  return !isIntraday(times.subarray(-RECENT_BARS)) && 2 * gaps.filter((gap) => gap === DAY).length > gaps.length;
};

/** Weekly bars are dated on holidays too. A few such dates are allowed, as the daily symbols may lack a day as well. */
const MOST_CLOSED_DAYS = 2;

/** Whether the bars are all on days on which one of the `daily` symbols traded, where those have bars at all. */
function areOnTradingDays(times: Float64Array, daily: readonly Float64Array[]): boolean {
  const covered = times.filter((time) => daily.some((days) => time >= days[0] && time <= days[days.length - 1]));
  const closed = covered.filter((time) => !daily.some((days) => days[countUntil(days, time) - 1] === time));
  return covered.length > 0 && closed.length <= MOST_CLOSED_DAYS && 3 * closed.length < covered.length;
}

const fillsEveryMonth = (times: Float64Array): boolean =>
  times.length >= 3 && times.every((time, bar) => bar === 0 || monthNumber(time) === monthNumber(times[bar - 1]) + 1);

/** The length of a symbol's bars, given the times of some other symbols from the same file or folder. */
export function barLengthAmong(times: Float64Array, others: readonly Float64Array[]): Timeframe {
  const own = barLengthBeforeLiveRow(times);
  const telling = others.filter(({ length }) => length >= TELLING_BARS);
  if (own.unit === 'ms') {
    const sizes = telling.map(barLength).flatMap(({ unit, size }) => (unit === 'ms' ? size : []));
    const usual = mostCommon(sizes, Math.min) ?? own.size;
    return own.size % usual === 0 ? { unit: 'ms', size: usual } : own;
  }
  // One bar and a later row are two days, unless the other symbols' bars are weeks or months.
  if (times.length === 2) {
    const isUsual = ({ unit }: Timeframe): boolean =>
      2 * telling.filter((other) => barLengthBeforeLiveRow(other).unit === unit).length > telling.length;
    return listLengthsWithLiveRow(times).find(isUsual) ?? own;
  }
  const recent = times.subarray(-RECENT_BARS, -1);
  const daily = telling.filter(tradesMostDays);
  const isThin = 3 * daily.length >= telling.length && areOnTradingDays(recent, daily) && !fillsEveryMonth(recent);
  return isThin ? DAILY : own;
}

export const isFiner = (wanted: Timeframe, than: Timeframe): boolean => lengthOf(wanted) < lengthOf(than);

/** Whether each bar of length `bars` falls inside one of length `longer`. Weeks do not fit into months. */
export function fitsInto(bars: Timeframe, longer: Timeframe): boolean {
  // Trades have no length of their own, only gaps.
  if (bars.unit === 'ms' && (longer.unit !== 'ms' || bars.size % MINUTE !== 0)) return true;
  return isDaily(bars) || (bars.unit === longer.unit && longer.size % bars.size === 0);
}

/** The value that occurs most often; of several, the one that `prefer` picks. */
export function mostCommon(values: Iterable<number>, prefer: (a: number, b: number) => number): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  let best: number | undefined;
  for (const [value, count] of counts) {
    const lead = best === undefined ? 1 : count - (counts.get(best) ?? 0);
    if (lead >= 0) best = lead > 0 ? value : prefer(best ?? value, value);
  }
  return best;
}
