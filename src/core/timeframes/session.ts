/* When the market opens, which is where intraday bars are counted from. Times of day are milliseconds since midnight. */
import { medianOf } from '../median.js';
import { countUntil, HOUR, MINUTE, startOfDay } from '../time.js';
import { mostCommon, recentGaps, usualGap } from './bar-length.js';
import {
  AUCTION_START,
  findDayHours,
  isInNseAuction,
  NSE_CLOSE,
  NSE_LAST_TRADE,
  NSE_OPEN,
  openShownBy,
  QUARTER_HOUR,
  timeOfDay,
  type DayHours,
  type SymbolTimes,
} from './day-hours.js';

/** A market's usual opening and closing times as of each of `days`. They hold until the next of those days. */
export interface MarketHours {
  readonly days: Float64Array;
  readonly opens: readonly number[];
  readonly closes: readonly number[];
  /** The time of each day's first bar, which may be before the open. */
  readonly firstBars?: readonly number[];
}

/** The time of day that `--session` gives, or the hours found in the data. */
export type Session = number | MarketHours;

/** The usual opening time is taken from this many recent days, so that it never depends on a later day. */
const RECENT_DAYS = 10;
/** An opening time is believed if most days show it, or this many. */
const AGREEING_DAYS = 3;

const placeOfDay = ({ days }: MarketHours, time: number): number => Math.max(0, countUntil(days, time) - 1);

export const openOn = (session: Session, time: number): number =>
  typeof session === 'number' ? session : session.opens[placeOfDay(session, time)];

/** A thinly traded stock starts at another time each day. The earliest of those is then the nearest to the open. */
function usualOpen(opens: readonly number[]): number {
  const usual = mostCommon(opens, Math.min) ?? 0;
  const earliest = Math.min(...opens);
  // A few days may share a late first trade at 09:37 by chance.
  const mayBeChance = usual % QUARTER_HOUR !== 0 && usual > earliest;
  const needed = Math.min(mayBeChance ? Infinity : AGREEING_DAYS, (opens.length + 1) / 2);
  if (opens.filter((open) => open === usual).length >= needed) return usual;
  return earliest - (earliest % QUARTER_HOUR);
}

/** Learns the opening time from each day's first bar, where no other symbol's bars can show it. */
export class OpenLearner {
  private days = 0;
  private readonly opens: number[] = [];

  /** Whether enough days have been seen that earlier ones could not change the opening time. */
  get isSettled(): boolean {
    return this.days > RECENT_DAYS;
  }

  /** Returns the usual opening time as of this day. */
  startDay(firstBar: number): number {
    this.opens[this.days++ % RECENT_DAYS] = openShownBy(firstBar);
    return usualOpen(this.opens);
  }
}

/** The hours of a live feed with no history, learned from the first line of each day, whichever symbol it is for. */
export class LiveHours implements MarketHours {
  days = new Float64Array(0);
  readonly opens: number[] = [];
  readonly closes: number[] = [];
  private readonly learner = new OpenLearner();

  see(time: number): void {
    if (startOfDay(time) <= (this.days.at(-1) ?? -Infinity)) return;
    this.days = Float64Array.from([...this.days, startOfDay(time)]);
    this.opens.push(this.learner.startDay(time));
    this.closes.push(24 * HOUR);
  }
}

/** Each symbol counts by its number of bars that day, so thinly traded ones count for little. */
function hoursOfDay(symbols: readonly DayHours[]): Pick<DayHours, 'first' | 'open' | 'close'> {
  const weights = new Map<number, number>();
  for (const { open, bars } of symbols) weights.set(open, (weights.get(open) ?? 0) + bars);
  const [[open]] = [...weights].sort(([a, weightOfA], [b, weightOfB]) => weightOfB - weightOfA || a - b);
  const members = symbols.filter((one) => one.open === open || (one.mayBeNse && open === NSE_OPEN));
  return {
    first: Math.min(...members.map(({ first }) => first)),
    open,
    close: Math.max(...members.map(({ close }) => close)),
  };
}

const holdsOnMost = (days: readonly DayHours[], test: (day: DayHours) => boolean): boolean =>
  2 * days.filter(test).length > days.length;

function findUnclearBar(days: readonly DayHours[]): number | undefined {
  const isUnclear = ({ open, mayBeNse }: DayHours): boolean => mayBeNse && isInNseAuction(open);
  const unclear = holdsOnMost(days.slice(-RECENT_DAYS), isUnclear) ? days.findLast(isUnclear) : undefined;
  return unclear && unclear.day + unclear.first;
}

/** Most bars of a busy symbol follow each other at one pace, or within a minute or two. */
function isThin({ time }: SymbolTimes): boolean {
  const gaps = recentGaps(time, true);
  return gaps.length === 0 || (usualGap(gaps) === undefined && medianOf(Float64Array.from(gaps)) > 2 * MINUTE);
}

/** The newest open that is only a guess, because few days agree on it. The NSE's own open is never one. */
function findGuessedOpen(days: Float64Array, shown: readonly number[], opens: readonly number[]): number | undefined {
  const isAgreed = (open: number): boolean => {
    const agreeing = shown.filter((one) => one === open).length;
    const isEarliest = shown.every((one) => one >= open);
    return open % QUARTER_HOUR === 0 && isEarliest && agreeing >= AGREEING_DAYS && 2 * agreeing > shown.length;
  };
  const guesses = new Set([...new Set(opens)].filter((open) => open !== NSE_OPEN && open !== 0 && !isAgreed(open)));
  const day = opens.findLastIndex((open) => guesses.has(open));
  return day < 0 ? undefined : days[day] + opens[day];
}

/** The market's hours, and what else a sample of its symbols shows. */
export interface SampledHours extends MarketHours {
  readonly firstBars: readonly number[];
  /** A day's first bar, at 09:00 or so, that may be the open or may be from the NSE's pre-open auction. */
  readonly unclearBar?: number;
  /** An open that was taken from late first trades, where every symbol of the sample is thinly traded. */
  readonly guessedOpen?: number;
}

/** The hours that some symbols' intraday bars show. Undefined if they have no bars. */
export function findMarketHours(symbols: readonly SymbolTimes[]): SampledHours | undefined {
  const byDay = new Map<number, DayHours[]>();
  const bySymbol = symbols.map(findDayHours);
  for (const one of bySymbol.flat()) byDay.set(one.day, [...(byDay.get(one.day) ?? []), one]);
  if (byDay.size === 0) return undefined;
  const days = Float64Array.from(byDay.keys()).sort();
  const hours = Array.from(days, (day) => hoursOfDay(byDay.get(day) ?? []));
  const recent = hours.map((_, i) => hours.slice(Math.max(0, i + 1 - RECENT_DAYS), i + 1));
  const opens = recent.map((some) => usualOpen(some.map(({ open }) => open)));
  const shown = hours.map(({ open }) => open);
  return {
    days,
    opens,
    guessedOpen: symbols.every(isThin) ? findGuessedOpen(days, shown, opens) : undefined,
    closes: recent.map((some) => Math.max(...some.map(({ close }) => close))),
    firstBars: hours.map(({ first }, i) => days[i] + first),
    unclearBar: bySymbol.map(findUnclearBar).find((bar) => bar !== undefined),
  };
}

/** A symbol's hours are judged from this many of its newest bars: over five days of one-minute bars. */
export const BARS_FOR_HOURS = 2000;
/** A symbol may have a few prints after the others' last bar, and still belong to their market. */
const AFTER_CLOSE = 20 * MINUTE;

/**
 * Whether a symbol may be an NSE share in a market that opens at 09:00. It never trades outside the NSE's hours, and
 * either it starts at 09:15 or the market trades on into the evening.
 */
export function mayOpenLater(times: Float64Array, hours: MarketHours): boolean {
  const place = placeOfDay(hours, times[times.length - 1]);
  if (hours.opens[place] !== AUCTION_START) return false;
  const clocks = times.subarray(-BARS_FOR_HOURS).map(timeOfDay);
  if (clocks.some((clock) => clock < NSE_OPEN || clock > NSE_LAST_TRADE)) return false;
  return hours.closes[place] > NSE_LAST_TRADE + AFTER_CLOSE || clocks.includes(NSE_OPEN);
}

/**
 * What one symbol's bars are counted from. Undefined for a symbol of another market, whose own bars must show its open:
 * on most days it opens before this market, or trades well after it has closed.
 */
export function sessionOf(times: Float64Array, hours: MarketHours): Session | undefined {
  const days = findDayHours({ time: times.subarray(-BARS_FOR_HOURS) });
  // An NSE share among futures of the MCX, which open at 09:00 and trade until night.
  const endsBeforeMarket = ({ day, close }: DayHours): boolean =>
    hours.closes[placeOfDay(hours, day)] > NSE_LAST_TRADE + AFTER_CLOSE && close > NSE_LAST_TRADE - HOUR;
  const startsLateOnNse = ({ day, first, close }: DayHours): boolean =>
    openOn(hours, day) === AUCTION_START && first >= NSE_OPEN && close >= NSE_CLOSE - QUARTER_HOUR && close < NSE_CLOSE;
  if (holdsOnMost(days, (one) => (one.mayBeNse || startsLateOnNse(one)) && endsBeforeMarket(one))) return NSE_OPEN;
  const stopsEarlyOnNse = ({ day, first, close }: DayHours): boolean =>
    first === NSE_OPEN &&
    close <= NSE_LAST_TRADE &&
    hours.closes[placeOfDay(hours, day)] > NSE_LAST_TRADE + AFTER_CLOSE;
  if (days.length > 1 && holdsOnMost(days, stopsEarlyOnNse) && mayOpenLater(times, hours)) return NSE_OPEN;
  const isOutside = ({ day, first, open, close, mayBeNse }: DayHours): boolean => {
    const place = placeOfDay(hours, day);
    if (mayBeNse && hours.opens[place] === NSE_OPEN) return false;
    // Times alone do not show every print before the open. The market's sample, whose prices were read, has them too.
    const earliest = timeOfDay(hours.firstBars?.[place] ?? NaN);
    const startsWithPrint = first === earliest || (first > earliest && open % QUARTER_HOUR !== 0);
    return (open < hours.opens[place] && !startsWithPrint) || close > hours.closes[place] + AFTER_CLOSE;
  };
  return holdsOnMost(days, isOutside) ? undefined : hours;
}
