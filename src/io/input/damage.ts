import type { Warning } from '../../core/warnings.js';

const MOST_SHOWN = 3;

/** A cell for a message: short, and with control characters escaped. */
export const quoteCell = (cell: string): string => JSON.stringify(cell.length > 40 ? `${cell.slice(0, 40)}...` : cell);

/** The faults in one file's rows: the first few in full, and a count of all. */
export class DamageLog {
  readonly first: { readonly reason: string; readonly line: number | undefined }[] = [];
  count = 0;
  /** Whether the file stops in the middle of a row. */
  isCutOff = false;

  /** `line` is called only for the faults that are shown, because it has to count the lines above. */
  add(reason: string, line?: () => number | undefined): void {
    if (this.count++ < MOST_SHOWN) this.first.push({ reason, line: line?.() });
  }

  warnings(path: string): Warning[] {
    return this.first.map(({ reason, line }, index) => ({
      cause: '{n} damaged {row|rows}',
      advice:
        'A bad cell counts as unknown, and a row with no date or close is left out. Correct the file, or download it again.',
      detail: `${path}${line === undefined ? '' : `:${line}`}: ${reason}`,
      level: 'damage',
      ...(index === MOST_SHOWN - 1 && this.count > MOST_SHOWN && { count: this.count - index }),
    }));
  }
}
