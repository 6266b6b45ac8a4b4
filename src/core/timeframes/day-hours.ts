/* The open and close that one symbol's bars show on each day. Times of day are milliseconds since midnight. */
import { countUntil, HOUR, MINUTE, startOfDay } from '../time.js';

export const QUARTER_HOUR = 15 * MINUTE;
/** The NSE's pre-open auction starts at 09:00 and prints its price at about 09:07. Trading starts at 09:15. */
const AUCTION_START = 9 * HOUR;
const AUCTION_PRINT = 9 * HOUR + 7 * MINUTE;
export const NSE_OPEN = 9 * HOUR + 15 * MINUTE;
const NSE_CLOSE = 15 * HOUR + 30 * MINUTE;
/** The NSE takes orders at the closing price until this time. */
export const NSE_LAST_TRADE = 16 * HOUR;
/** If so many bars after the open each have a range, the stock is busy, and a bar with a single price is no chance. */
const MOVING_BARS = 3;

export const timeOfDay = (time: number): number => time - startOfDay(time);

export const isInNseAuction = (clock: number): boolean => clock >= AUCTION_START && clock < NSE_OPEN;

/** A symbol's bars, in order. */
export interface SymbolTimes {
  readonly time: Float64Array;
  /** The times of the bars whose high equals their low, where that is known. */
  readonly singlePrices?: ReadonlySet<number>;
}

/**
 * Infers the opening time from a day's first bar. A time on a whole minute is the open itself. Any other is a tick from
 * just after the open, so it is rounded down to a quarter hour, which is when markets open.
 */
export function openShownBy(firstBar: number): number {
  const clock = timeOfDay(firstBar);
  if (clock >= AUCTION_PRINT && clock < NSE_OPEN) return NSE_OPEN;
  return clock % MINUTE === 0 ? clock : clock - (clock % QUARTER_HOUR);
}

/** A day's first bar after any prints before the open: those end in a pause, and steady bars start on a quarter hour. */
function firstRegularBar(day: Float64Array): number {
  for (let bar = 1; bar + 2 < day.length && day[bar] - day[0] <= 30 * MINUTE; bar++) {
    const [pause, gap, nextGap] = [bar, bar + 1, bar + 2].map((next) => day[next] - day[next - 1]);
    const isSteady = gap === nextGap || gap + nextGap < MINUTE;
    const isBreak = pause >= 5 * MINUTE && (pause > gap || day[0] % QUARTER_HOUR !== 0) && pause !== gap;
    if (isBreak && isSteady && day[bar] % QUARTER_HOUR < MINUTE) return day[bar];
  }
  return day[0];
}

/** The index of the day's bar at 09:15, if no bar is before 09:00. Otherwise -1. */
function findNseOpenBar(day: Float64Array): number {
  const bar = day.findIndex((time) => timeOfDay(time) >= NSE_OPEN);
  return bar >= 0 && timeOfDay(day[0]) >= AUCTION_START && timeOfDay(day[bar]) < NSE_OPEN + MINUTE ? bar : -1;
}

/** Whether the day starts with prints from the NSE's auction. A pause follows them, or each has only one price. */
function startsWithNseAuction(day: Float64Array, singlePrices?: ReadonlySet<number>): boolean {
  const first = findNseOpenBar(day);
  if (first < 1) return false;
  const pause = day[first] - day[first - 1];
  if (pause > 5 * MINUTE && day[first + 2] - day[first] < pause) return true;
  if (!singlePrices || timeOfDay(day[day.length - 1]) > NSE_LAST_TRADE) return false;
  return day.subarray(0, first + MOVING_BARS).every((time, bar) => singlePrices.has(time) === bar < first);
}

function findOpen(day: Float64Array, singlePrices?: ReadonlySet<number>): number {
  const [first, last] = [timeOfDay(day[0]), timeOfDay(day[day.length - 1])];
  const endsInNseHours = last < NSE_CLOSE + 10 * MINUTE;
  // A pause after a bar at 09:15 is a halt or thin trading, and does not make that bar a print before the open.
  if (endsInNseHours && first >= NSE_OPEN && openShownBy(first) === NSE_OPEN) return NSE_OPEN;
  if (startsWithNseAuction(day, singlePrices)) return NSE_OPEN;
  const open = openShownBy(firstRegularBar(day));
  // Bars that carry the time of their end run from 09:16 to 15:30, and are counted from their first.
  const isLateStart = open > NSE_OPEN && open < NSE_OPEN + QUARTER_HOUR && last < NSE_CLOSE;
  return isLateStart ? NSE_OPEN : open;
}

export interface DayHours {
  readonly day: number;
  /** The time of day of the first bar, which may be before the open. */
  readonly first: number;
  readonly open: number;
  readonly close: number;
  readonly bars: number;
  /** Set if the times fit a day on the NSE, with or without its auction. Seoul's and Tokyo's days do too. */
  readonly mayBeNse: boolean;
}

export function findDayHours({ time, singlePrices }: SymbolTimes): DayHours[] {
  const days: DayHours[] = [];
  for (let from = 0, to; from < time.length; from = to) {
    const day = startOfDay(time[from]);
    to = countUntil(time, day + 24 * HOUR - 1e-3);
    const bars = time.subarray(from, to);
    const [first, close] = [time[from] - day, time[to - 1] - day];
    const mayBeUnfinished = to === time.length;
    const endsLikeNse = close <= NSE_LAST_TRADE && (mayBeUnfinished || close >= NSE_CLOSE - QUARTER_HOUR);
    const mayBeNse = endsLikeNse && findNseOpenBar(bars) >= 0;
    days.push({ day, first, open: findOpen(bars, singlePrices), close, bars: bars.length, mayBeNse });
  }
  return days;
}
