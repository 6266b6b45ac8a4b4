/*
 * A time is a number of milliseconds since 1970. It holds the local date and time written in the data, stored as if
 * they were UTC. A bar of a day or longer is at midnight. Nothing here depends on the machine's zone or locale.
 */

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** How far India's clock is ahead of UTC. */
export const INDIA = 5.5 * HOUR;

export const isWeekend = (day: number): boolean => new Date(day).getUTCDay() % 6 === 0;

export const yearOf = (time: number): number => new Date(time).getUTCFullYear();

export const startOfDay = (time: number): number => Math.floor(time / DAY) * DAY;

/** The time of a calendar date, or NaN where there is no such day. Months count from 1. */
export function timeOfDate(year: number, month: number, day: number): number {
  const time = Date.UTC(year, month - 1, day);
  const exists = year >= 100 && month >= 1 && month <= 12 && day >= 1 && time < Date.UTC(year, month, 1);
  return exists ? time : NaN;
}

/** Whether any of these bars has a time of day. */
export function isIntraday(times: Float64Array): boolean {
  for (let bar = 0; bar < times.length; bar++) if (times[bar] !== startOfDay(times[bar])) return true;
  return false;
}

const MOST_DAYS_KEPT = 20_000;
const dayTexts = new Map<number, string>();
const twoDigits = (count: number): string => (count < 10 ? `0${count}` : String(count));

/** `2025-09-17`, or `2025-09-17T09:15:00` for an intraday bar, with milliseconds only where it has some. */
export function formatTime(time: number, intraday = time !== startOfDay(time)): string {
  // `toISOString` is slow, and every symbol has the same days.
  const day = Math.floor(time / DAY);
  let date = dayTexts.get(day);
  if (date === undefined) {
    if (dayTexts.size === MOST_DAYS_KEPT) dayTexts.clear();
    dayTexts.set(day, (date = new Date(time).toISOString().slice(0, 10)));
  }
  if (!intraday) return date;
  const clock = Math.floor(time - day * DAY);
  const fraction = clock % SECOND === 0 ? '' : `.${String(SECOND + (clock % SECOND)).slice(1)}`;
  return `${date}T${twoDigits(Math.floor(clock / HOUR))}:${twoDigits(Math.floor(clock / MINUTE) % 60)}:${twoDigits(Math.floor(clock / SECOND) % 60)}${fraction}`;
}

/** The time of day: `09:15`, with seconds only where it has some. */
export const formatClock = (time: number): string => formatTime(time, true).slice(11).replace(/:00$/, '');

/** Reads what `formatTime` writes; a space may stand for the `T` and seconds are optional. NaN otherwise. */
export function parseTime(text: string): number {
  const parts = /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d{1,3})?))?)?$/.exec(text);
  if (!parts) return NaN;
  const [year, month, day, hours, minutes, seconds] = parts.slice(1).map((part) => Number(part) || 0);
  return timeOfDate(year, month, day) + hours * HOUR + minutes * MINUTE + Math.round(seconds * SECOND);
}

/** How many of the ascending `times` are not after `time`. */
export function countUntil(times: Float64Array, time: number): number {
  let low = 0;
  for (let high = times.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}
