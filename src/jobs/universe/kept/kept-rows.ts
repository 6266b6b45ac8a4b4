/* Rows that a server keeps between runs. Each symbol's are together, so its bars are views of them and need no copying. */
import type { Bars, Column } from '../../../core/bars.js';
import type { TraitsByOrigin } from '../file-traits.js';
import type { GatheredRows } from '../report-rows.js';

export interface KeptColumn {
  readonly values: Float64Array;
  /** Set for a column of text, whose values are then indices into this. */
  readonly texts?: readonly string[];
}

/** In shared memory. */
export interface KeptTable {
  readonly time: Float64Array;
  readonly origins: Float64Array;
  readonly columns: ReadonlyMap<string, KeptColumn>;
}

/** The rows of daily reports are kept apart from those of other files, since only they need no merging. */
export interface KeptRows {
  readonly reports: KeptTable;
  readonly tables: KeptTable;
  readonly traits: TraitsByOrigin;
}

export type RowRange = readonly [from: number, to: number];

/** Where one symbol's rows are. */
export interface KeptLocation {
  readonly reports?: RowRange;
  readonly tables?: RowRange;
  /** Set if it is only in reports, and in one for each of its days. */
  readonly isOneRowADay: boolean;
  readonly lastTimeMaybeAdjusted: number;
}

function decode(codes: Float64Array, texts: readonly string[]): Column {
  const column = new Array<string | null>(codes.length);
  for (let row = 0; row < codes.length; row++) column[row] = codes[row] >= 0 ? texts[codes[row] | 0] : null;
  return column;
}

export function keptBarsOf(table: KeptTable, [from, to]: RowRange): Bars {
  const columns = new Map<string, Column>();
  for (const [name, { values, texts }] of table.columns) {
    const own = values.subarray(from, to);
    columns.set(name, texts ? decode(own, texts) : own);
  }
  return { time: table.time.subarray(from, to), columns };
}

export const gatherKept = (table: KeptTable, range: RowRange): GatheredRows => ({
  bars: keptBarsOf(table, range),
  origins: table.origins.subarray(...range),
});

/** Only the columns that reading the files for `wanted` would give. */
export function narrowRows(rows: KeptRows, wanted: readonly string[] | 'all'): KeptRows {
  if (wanted === 'all') return rows;
  const narrow = (table: KeptTable): KeptTable => ({
    ...table,
    columns: new Map([...table.columns].filter(([name]) => name === 'close' || wanted.includes(name))),
  });
  return { ...rows, reports: narrow(rows.reports), tables: narrow(rows.tables) };
}
