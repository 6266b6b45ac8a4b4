import { DAY, formatTime, parseTime } from '../../../core/time.js';

export type MissingKind = 'prices' | 'delivery' | 'indices' | 'report';

/** How long a file that was not there is asked for again. */
export const RETRY_FOR = 7 * DAY;

/** How many requests a run may spend on files that are still not there. A day's prices can take five. */
const MOST_WASTED: Record<MissingKind, number> = { prices: 8, delivery: 2, indices: 3, report: 3 };

const GIVEN_UP = 'given up';

/** The files that the archive should have had and did not. They are asked for again, without slowing every run. */
export class MissingFiles {
  private readonly wasted = { prices: 0, delivery: 0, indices: 0, report: 0 };

  constructor(
    /** By kind and day, the date on which each was first found missing. */
    private readonly entries: Map<string, string>,
    private readonly today: number,
    private readonly asksForAll: boolean,
  ) {}

  has(kind: MissingKind, day: number): boolean {
    return this.entries.has(keyOf(kind, day));
  }

  isGivenUp(kind: MissingKind, day: number): boolean {
    return !this.asksForAll && this.entries.get(keyOf(kind, day)) === GIVEN_UP;
  }

  shouldAsk(kind: MissingKind, day: number): boolean {
    if (this.asksForAll || !this.has(kind, day)) return true;
    // The newest files are often only late.
    return !this.isGivenUp(kind, day) && (this.isRecent(day) || this.wasted[kind] < MOST_WASTED[kind]);
  }

  isRecent(day: number): boolean {
    return day > this.today - RETRY_FOR;
  }

  /** Notes that `requests` did not find the file. */
  add(kind: MissingKind, day: number, requests = 1): void {
    const since = this.entries.get(keyOf(kind, day));
    if (since === undefined) {
      this.entries.set(keyOf(kind, day), formatTime(this.today));
      return;
    }
    this.wasted[kind] += requests;
    if (!(this.today - parseTime(since) >= RETRY_FOR)) return;
    this.entries.set(keyOf(kind, day), GIVEN_UP);
    // Years of files would take years of runs to give up on one by one. Reports matter too much to go unasked.
    if (kind === 'report' || this.wasted[kind] < MOST_WASTED[kind]) return;
    for (const [key, date] of this.entries) if (date === since && key.startsWith(kind)) this.entries.set(key, GIVEN_UP);
  }

  delete(kind: MissingKind, day: number): void {
    this.entries.delete(keyOf(kind, day));
  }
}

const keyOf = (kind: MissingKind, day: number): string => `${kind} ${formatTime(day)}`;
