/*
 * When summer time ends, the local clock shows one hour twice. Times stay on that clock and must rise, so the bars of
 * the second pass are placed after the last bar of the first, a millisecond apart. None is lost, and all are in order.
 */
import { DAY, HOUR, startOfDay } from '../../../core/time.js';
import type { TextColumn } from '../columns.js';

export const REPEATED_HOUR = {
  cause: 'the clocks went back, so one hour comes twice',
  advice:
    "No bar is lost. The second hour's bars come after the first hour's, with times that are a millisecond apart.",
};

/** Places one symbol's bars, which must come in the order in which they happened. */
export class ForwardClock {
  private instant = -Infinity;
  private time = -Infinity;

  /** `instant` is the same moment in UTC. A moment that is earlier than the last, or NaN, is left as it is. */
  place(time: number, instant: number): number {
    if (instant === this.instant) return this.time;
    if (!(instant > this.instant)) return time;
    this.instant = instant;
    this.time = time <= this.time && this.time - time <= HOUR ? this.time + 1 : time;
    return this.time;
  }
}

/** February to April in the south, and September to November in the north. Months count from 0. */
const MONTHS_OF_CHANGE = [1, 2, 3, 8, 9, 10];

/** The rows between 22:00 and 04:00 in the months when clocks go back. */
function listNightRows(time: Float64Array): number[] {
  const rows: number[] = [];
  let [day, isInSeason] = [NaN, false];
  for (let row = 0; row < time.length; row++) {
    const start = startOfDay(time[row]);
    if (!((time[row] - start + 2 * HOUR) % DAY <= 6 * HOUR)) continue;
    if (start !== day) [day, isInSeason] = [start, MONTHS_OF_CHANGE.includes(new Date(start).getUTCMonth())];
    if (isInSeason) rows.push(row);
  }
  return rows;
}

/**
 * Moves the bars of a repeated hour within `time`, and returns whether there were any. `findInstants` gives some rows'
 * times in UTC, or undefined if the file does not show them. It may be slow, and is called only if there are night rows.
 */
export function separateRepeatedHour(
  time: Float64Array,
  symbol: TextColumn | string,
  findInstants: (rows: readonly number[]) => number[] | undefined,
): boolean {
  const rows = listNightRows(time);
  const instants = rows.length > 1 ? findInstants(rows) : undefined;
  if (!instants) return false;
  const order = [...rows.keys()].filter((at) => !Number.isNaN(instants[at])).sort((a, b) => instants[a] - instants[b]);
  const clocks = new Map<string | null, ForwardClock>();
  let hasMoved = false;
  for (const at of order) {
    const row = rows[at];
    const name = typeof symbol === 'string' ? symbol : symbol[row];
    const clock = clocks.get(name) ?? new ForwardClock();
    clocks.set(name, clock);
    const placed = clock.place(time[row], instants[at]);
    hasMoved ||= placed !== time[row];
    time[row] = placed;
  }
  return hasMoved;
}
