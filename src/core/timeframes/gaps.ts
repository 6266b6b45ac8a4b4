/* Tells a gap that may be missing data from the nights, weekends and pauses that a symbol's bars always have. */
import { countUntil, DAY, startOfDay } from '../time.js';

/** 1970-01-01 was a Thursday. */
const DAYS_FROM_MONDAY = 3;
/** A market with more of its bars than this on Saturdays and Sundays trades every day. */
const MOST_ON_WEEKENDS = 0.1;

const dayNumber = (time: number): number => Math.floor(time / DAY) + DAYS_FROM_MONDAY;
const dayOfWeek = (time: number): number => ((dayNumber(time) % 7) + 7) % 7;

/** Counts only Mondays to Fridays. A Saturday or a Sunday has the number of the Friday before it. */
const weekdayNumber = (time: number): number => 5 * Math.floor(dayNumber(time) / 7) + Math.min(4, dayOfWeek(time));

/**
 * Whether the bars from `since` on lack a whole trading day, up to `until` if that is given, or have a pause over twice
 * as long as any among the earlier bars. A pause is counted in the times of day at which the symbol ever has a bar.
 */
export function hasUnusualGap(times: Float64Array, since: number, until = Infinity): boolean {
  const onWeekends = times.filter((time) => dayOfWeek(time) > 4).length;
  const dayOf = onWeekends > MOST_ON_WEEKENDS * times.length ? dayNumber : weekdayNumber;
  if (until !== Infinity && dayOf(until) > dayOf(times[times.length - 1])) return true;

  const clockOf = (time: number): number => time - startOfDay(time);
  const clocks = Float64Array.from(new Set(times.map(clockOf))).sort();
  const places = times.map((time) => dayOf(time) * clocks.length + countUntil(clocks, clockOf(time)));
  let longestEarlier = 0;
  for (let bar = 1; bar < times.length; bar++) {
    const skipsDay = dayOf(times[bar]) - dayOf(times[bar - 1]) > 1;
    const pause = places[bar] - places[bar - 1] - 1;
    if (times[bar] > since && (skipsDay || pause > 2 * longestEarlier)) return true;
    if (times[bar] <= since && !skipsDay) longestEarlier = Math.max(longestEarlier, pause);
  }
  return false;
}
