/*
 * Bars that come newest first, twice, or in pages joined the wrong way give wrong values even where no date is needed.
 * Dates are compared here as they are, which costs far less than reading them.
 */

type Key = number | string | undefined;

const YEAR_FIRST = /^\d{4}[-/.]?\d/;

/** Undefined for a date in a spelling that does not sort. */
function keyOf(date: unknown): Key {
  if (typeof date === 'number') return date;
  if (date instanceof Date) return date.getTime();
  return typeof date === 'string' && YEAR_FIRST.test(date) ? date : undefined;
}

/** Texts can sort wrongly: `2024/2/10` after `2024/2/9`, or the hour that repeats when summer time ends. */
function isEarlier(key: Key, than: Key): boolean {
  if (key === undefined || than === undefined || typeof key !== typeof than || !(key < than)) return false;
  return typeof key !== 'string' || !(Date.parse(key) > Date.parse(than as string));
}

/** Dates that repeat within the first few bars are coarser than the bars, as a day is beside a separate time. */
const TELLING_BARS = 3;

/** Follows the dates of bars, one after another. */
export class DateOrder {
  private last: Key;
  private count = 0;
  private areCoarse = false;

  /** What is wrong with this as the next date, if anything. */
  faultOf(date: unknown): string | undefined {
    const key = keyOf(date);
    if (isEarlier(key, this.last)) return 'is dated before the bar before it: bars go oldest first';
    const isRepeat = key !== undefined && key === this.last && this.count >= TELLING_BARS && !this.areCoarse;
    return isRepeat ? 'has the same date as the bar before it' : undefined;
  }

  add(date: unknown): void {
    const key = keyOf(date);
    this.areCoarse ||= key !== undefined && key === this.last;
    this.last = key;
    this.count++;
  }
}

/** The usual case, in a loop that does nothing else. */
export function isAscending(times: Float64Array): boolean {
  for (let bar = 1; bar < times.length; bar++) if (!(times[bar] > times[bar - 1])) return false;
  return true;
}
