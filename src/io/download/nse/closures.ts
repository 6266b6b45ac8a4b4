import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatTime, isWeekend, parseTime } from '../../../core/time.js';
import { writeWhole } from '../../output/whole.js';
import { DownloadError } from '../provider.js';

/** Hidden, so that it is not read as prices. */
const FILE = '.nse-closed-days.csv';

/** Holidays do not run for longer, but a moved or blocked archive looks as if they did. */
const MOST_WEEKDAYS_IN_A_ROW = 4;

/**
 * The days without trading, kept so that they are asked for only once. A day without files is believed
 * only when a later day's file arrives in the same run, which shows that the archive works and is past it.
 */
export class Closures {
  private readonly path: string;
  private readonly known: Set<number>;
  private suspected: number[] = [];

  constructor(folder: string) {
    this.path = join(folder, FILE);
    const lines = existsSync(this.path) ? readFileSync(this.path, 'utf8').split(/\r?\n/) : [];
    this.known = new Set(lines.map(parseTime).filter(Number.isFinite));
  }

  has(day: number): boolean {
    return this.known.has(day);
  }

  suspect(day: number): void {
    this.suspected.push(day);
    const weekdays = this.suspected.filter((each) => !isWeekend(each));
    if (weekdays.length <= MOST_WEEKDAYS_IN_A_ROW) return;
    throw new DownloadError(
      `no files for ${weekdays.length} weekdays from ${formatTime(weekdays[0])}. NSE may have moved them, or the archive starts later`,
      'all',
    );
  }

  /** A file that was there already ends a spell of closed days without proving anything about them. */
  forgetSuspects(): void {
    this.suspected = [];
  }

  async confirmSuspects(): Promise<void> {
    if (this.suspected.length === 0) return;
    for (const day of this.suspected.splice(0)) this.known.add(day);
    const dates = [...this.known].map((day) => formatTime(day)).sort();
    await writeWhole(this.path, `date\n${dates.join('\n')}\n`);
  }
}
