/*
 * The gaps in a fetched folder that NSE's archive still could not fill after a week of asking. They have a small file of
 * their own, so that a screen need not read all of fetch's records.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatTime } from '../../../core/time.js';

export const LOST_DAYS = '.nse/lost-days.csv';

/** The two days with prices on either side of a gap. */
export type Gap = readonly [earlier: number, later: number];

const formatGap = (gap: Gap): string => gap.map((day) => formatTime(day)).join();

export const formatLostDays = (gaps: readonly Gap[]): string =>
  `${['after,before', ...gaps.map(formatGap).sort()].join('\n')}\n`;

export function isLostForGood(folder: string, gap: Gap): boolean {
  try {
    return readFileSync(join(folder, LOST_DAYS), 'utf8').split('\n').includes(formatGap(gap));
  } catch {
    // Most folders have no such file. Without it, the gap is reported as usual.
    return false;
  }
}
