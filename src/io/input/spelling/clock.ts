/* Moves time stamps to the right time zone, and daily bars to midnight. */
import { UsageError } from '../../../core/errors.js';
import { fromIndiaMidnight } from '../../../core/india-midnight.js';
import { DAY, HOUR, INDIA, MINUTE, startOfDay } from '../../../core/time.js';
import type { Warning } from '../../../core/warnings.js';
import { type Zone, inZone, zoneOf } from './zones.js';

export interface Stamps {
  readonly time: Float64Array;
  /** Whether all of them are epochs or marked as UTC. */
  readonly utc: boolean;
}

const [SUNDAY, FRIDAY] = [0, 5];
/** Allows for half days, special sessions and a last bar that is still forming. */
const MOST = 0.8;
const ENOUGH_TIMES = 8;

const DAY_EARLY = {
  cause: 'the daily bars in {n} {file|files} may be dated a day early',
  advice:
    "Their times look like midnight in a market east of London, written in UTC. Give the market's time zone, such as --tz Asia/Tokyo.",
};
const TAKEN_FOR_DAILY =
  'the bars in {n} {file|files} come once a day at slightly different times, and were read as daily bars';

const timeOfDay = (time: number): number => time - startOfDay(time);

const distinct = (times: Float64Array): number[] =>
  [...new Set(times)].filter((time) => !Number.isNaN(time)).sort((a, b) => a - b);

export function requireZone(name: string): Zone {
  const zone = zoneOf(name);
  if (zone) return zone;
  throw new UsageError(`unknown time zone "${name}"; --tz takes a name such as Asia/Kolkata or an offset like +05:30`);
}

/** Whether these distinct, ascending times are days apart and at one time of day, give or take summer time. */
function areDaily(times: readonly number[]): boolean {
  // Some sites end a file of daily bars with the forming one, stamped with the time of the download.
  if (times.length > 2 && times.slice(0, -1).every((time) => timeOfDay(time) === 0)) return true;
  const apart = times.filter((time, index) => index > 0 && time - times[index - 1] >= 20 * HOUR);
  if (times.length < 2 || apart.length < MOST * (times.length - 1)) return false;
  const usual = times.map(timeOfDay).sort((a, b) => a - b)[times.length >> 1];
  // A few bars at nearly one time may as well be the intraday bars of a share that seldom trades.
  const isUsual = (time: number) =>
    timeOfDay(time - usual + HOUR) <= 2 * HOUR &&
    (times.length >= ENOUGH_TIMES || time % MINUTE !== 0 || (time - usual) % HOUR === 0);
  return times.filter(isUsual).length >= MOST * times.length;
}

/** Midnight in UTC for Japan and Korea, for China and Singapore, for Thailand and Indonesia, and for India. */
const EASTERN_MIDNIGHTS = [15 * HOUR, 16 * HOUR, 17 * HOUR, DAY - INDIA];

/**
 * Whether daily bars may be an eastern market's midnights written in UTC, which fall on the day before. Such bars run
 * from Sunday to Thursday. A few bars, or a market that never closes, can show it only by their time of day.
 */
function mayBeDayEarly(times: readonly number[], utc: boolean): boolean {
  const fallOn = (weekday: number) => times.some((time) => new Date(time).getUTCDay() === weekday);
  const [hasSunday, hasFriday] = [fallOn(SUNDAY), fallOn(FRIDAY)];
  const clock = timeOfDay(times[0]);
  if (hasSunday !== hasFriday) return hasSunday && clock >= 12 * HOUR;
  const isEastern = utc ? EASTERN_MIDNIGHTS.includes(clock) : clock === DAY - INDIA;
  return isEastern && times.every((time) => timeOfDay(time) === clock);
}

/** Whether many of the times differ by more than the whole hour of summer time, as those of a thinly traded share do. */
function varyInTime(times: readonly number[]): boolean {
  const finished = times.slice(0, -1);
  const changes = finished.filter((time, index) => index > 0 && (time - finished[index - 1]) % HOUR !== 0);
  // A market's hours also change, but only now and then.
  return changes.length > finished.length / 3;
}

/**
 * Normalises times of which some are not at midnight. Decisions are based on `sample`, the file's first and last rows,
 * so that they are the same whichever rows were read.
 */
export function normalizeTimes(
  stamps: Stamps,
  sample: Stamps,
  { path, tz, warnings }: { path: string; tz: string | undefined; warnings: Warning[] },
): Float64Array {
  let { time } = stamps;
  let seen = distinct(sample.time);
  // The ends of a table of many symbols may show only one time each.
  if (seen.length < ENOUGH_TIMES) seen = distinct(time);

  // A spreadsheet or database often drops the zone of 18:30 UTC, and --tz is how the user says so.
  const lostZone = tz !== undefined && seen.length > 1 && seen.every((value) => timeOfDay(value) === DAY - INDIA);
  const utc = (stamps.utc && sample.utc) || lostZone;
  if (utc && tz !== undefined && !seen.every((value) => timeOfDay(value) === 0)) {
    const zone = requireZone(tz);
    time = inZone(time, zone);
    seen = seen.map((value) => value + zone(value));
  } else if (utc) {
    const indianDays = fromIndiaMidnight(time, seen);
    if (indianDays) {
      warnings.push({
        cause: 'the bars in {n} {file|files} are timed 18:30 UTC, which was read as midnight in India',
        advice: 'If the market is elsewhere, give its time zone with --tz.',
        detail: path,
      });
      return indianDays;
    }
  }
  const isDaily = areDaily(seen);
  const isUtc = utc && tz === undefined;
  const amongMidnights = seen.some((value) => timeOfDay(value) === 0);
  if (!amongMidnights && (isDaily || (isUtc && seen.length === 1)) && mayBeDayEarly(seen, isUtc)) {
    warnings.push({ ...DAY_EARLY, detail: path });
  }
  if (!isDaily) return time;
  if (varyInTime(seen)) warnings.push({ cause: TAKEN_FOR_DAILY, detail: path });

  const days = new Float64Array(time.length);
  for (let row = 0; row < time.length; row++) {
    const day = startOfDay(time[row]);
    // Among midnights, 23:00 is the next day's midnight, moved by summer time.
    days[row] = amongMidnights && time[row] - day === 23 * HOUR ? day + DAY : day;
  }
  return days;
}
