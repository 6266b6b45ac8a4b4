/* The open and close that one symbol's bars show on each day. Times of day are milliseconds since midnight. */
import { countUntil, HOUR, MINUTE, startOfDay } from '../time.js';

export const QUARTER_HOUR = 15 * MINUTE;
/** The NSE's pre-open auction starts at 09:00 and prints its price at about 09:07. Trading starts at 09:15. */
export const AUCTION_START = 9 * HOUR;
const AUCTION_PRINT = 9 * HOUR + 7 * MINUTE;
export const NSE_OPEN = 9 * HOUR + 15 * MINUTE;
export const NSE_CLOSE = 15 * HOUR + 30 * MINUTE;
/** The NSE takes orders at the closing price until this time. */
export const NSE_LAST_TRADE = 16 * HOUR;
/** If so many bars after the open each have a range, the stock is busy, and a bar with a single price is no chance. */
const MOVING_BARS = 3;
/** So many equal gaps in a row show that regular trading has begun. */
const STEADY_BARS = 12;
/** India's clocks are this far ahead of UTC, in which Unix times are read. */
const INDIA_OFFSET = 5.5 * HOUR;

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

/** The first of a long run of steady bars, if it is on a quarter hour and only a few scattered prints are before it. */
function findBarAfterScatteredPrints(day: Float64Array): number | undefined {
  // A bar at midnight belongs to a market that trades through it.
  if (timeOfDay(day[0]) === 0) return undefined;
  for (let bar = 1; 10 * bar < day.length && bar + STEADY_BARS < day.length; bar++) {
    const gap = day[bar + 1] - day[bar];
    const areScattered = day[bar] - day[0] > 4 * bar * gap;
    if (!areScattered || day[bar] % QUARTER_HOUR !== 0) continue;
    const run = day.subarray(bar, bar + STEADY_BARS + 1);
    if (run.every((time, at) => time === day[bar] + at * gap)) return day[bar];
  }
  return undefined;
}

/** The first bar with a range, if the bars before it have one price each and their times show them to be an auction's. */
function findBarAfterAuction(day: Float64Array, singlePrices?: ReadonlySet<number>): number | undefined {
  const bar = singlePrices ? day.findIndex((time) => !singlePrices.has(time)) : -1;
  if (bar < 1 || day.subarray(bar, bar + MOVING_BARS).some((time) => singlePrices?.has(time))) return undefined;
  const [open, lead] = [timeOfDay(day[bar]), day[bar] - day[0]];
  // No market opens at 09:25, so such a bar is from before an open at 09:30.
  const isOffGrid = day[0] % MINUTE === 0 && lead < QUARTER_HOUR && open % QUARTER_HOUR === 0;
  // The NSE's auction may be in a longer bar that ends at 09:15, such as that of 08:45.
  const isInLongBar = open === NSE_OPEN && bar === 1 && lead > QUARTER_HOUR && lead === day[2] - day[1];
  const isNseInUtc = open === NSE_OPEN - INDIA_OFFSET && lead <= QUARTER_HOUR;
  return isOffGrid || isInLongBar || isNseInUtc ? day[bar] : undefined;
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
  const open = openShownBy(
    findBarAfterAuction(day, singlePrices) ?? findBarAfterScatteredPrints(day) ?? firstRegularBar(day),
  );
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
