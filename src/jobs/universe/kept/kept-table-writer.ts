import { Numbering } from '../../../core/numbering.js';
import type { GatheredRows } from '../report-rows.js';
import type { KeptTable, RowRange } from './kept-rows.js';

/** Fills a `KeptTable` with one symbol's rows after another. All must have the same columns. */
export class KeptTableWriter {
  private readonly time: Float64Array;
  private readonly origins: Float64Array;
  private readonly columns = new Map<string, { values: Float64Array; numbering?: Numbering }>();
  private used = 0;

  constructor(private readonly rowCount: number) {
    [this.time, this.origins] = [this.allocate(), this.allocate()];
  }

  get bytes(): number {
    return this.time.byteLength * (this.columns.size + 2);
  }

  get table(): KeptTable {
    const columns = [...this.columns].map(
      ([name, { values, numbering }]) => [name, { values, texts: numbering?.names }] as const,
    );
    return { time: this.time, origins: this.origins, columns: new Map(columns) };
  }

  add({ bars, origins }: GatheredRows): RowRange {
    const from = this.used;
    this.time.set(bars.time, from);
    this.origins.set(origins, from);
    for (const [name, column] of bars.columns) {
      const kept = this.columns.get(name) ?? { values: this.allocate() };
      this.columns.set(name, kept);
      if (column instanceof Float64Array) {
        kept.values.set(column, from);
      } else {
        const numbering = (kept.numbering ??= new Numbering());
        column.forEach((text, row) => (kept.values[from + row] = text === null ? NaN : numbering.numberOf(text)));
      }
    }
    return [from, (this.used += origins.length)];
  }

  private allocate(): Float64Array {
    return new Float64Array(new SharedArrayBuffer(8 * this.rowCount));
  }
}
