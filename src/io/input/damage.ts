import type { Warning } from '../../core/warnings.js';

const MOST_SHOWN = 3;

/** A cell for a message: short, and with control characters escaped. */
export const quoted = (cell: string): string => JSON.stringify(cell.length > 40 ? `${cell.slice(0, 40)}...` : cell);

/** The faults in one file's rows: the first few in full, and a count of all. */
export class Damage {
  readonly first: { readonly reason: string; readonly line: number | undefined }[] = [];
  count = 0;

  /** The line is asked for only if it will be shown, since deep in a file it takes counting. */
  add(reason: string, line?: () => number | undefined): void {
    if (this.count++ < MOST_SHOWN) this.first.push({ reason, line: line?.() });
  }

  warnings(path: string): Warning[] {
    return this.first.map(({ reason, line }, index) => ({
      cause: 'damaged rows',
      detail: `${path}${line === undefined ? '' : `:${line}`}: ${reason}`,
      level: 'damage',
      ...(index === MOST_SHOWN - 1 && this.count > MOST_SHOWN && { count: this.count - index }),
    }));
  }
}
