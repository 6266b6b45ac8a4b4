/** What a column or an expression holds. */
export type ValueType = 'number' | 'condition' | 'text' | 'date';

/** Text cells, or numbers with NaN for unknown. A condition is 1 or 0, and a date is a time (see time.ts). */
export type Column = Float64Array | readonly (string | null)[];

/** One symbol's bars, oldest first, with no time repeated. */
export interface Bars {
  readonly time: Float64Array;
  /** By name. A column that the symbol's files lack is left out, and is unknown on every bar. */
  readonly columns: ReadonlyMap<string, Column>;
}

export const PRICES = ['open', 'high', 'low', 'close'] as const;
export const FIELDS = [...PRICES, 'volume'] as const;

export function sliceColumn(column: Column, from: number, to?: number): Column {
  return column instanceof Float64Array ? column.subarray(from, to) : column.slice(from, to);
}

export function sliceBars(bars: Bars, from: number, to = bars.time.length): Bars {
  if (from === 0 && to === bars.time.length) return bars;
  const columns = new Map<string, Column>();
  for (const [name, column] of bars.columns) columns.set(name, sliceColumn(column, from, to));
  return { time: bars.time.subarray(from, to), columns };
}

/** The name by which an expression knows a header: `No. of Trades` is `no_of_trades`, `AdjClose` is `adj_close`. */
export function columnName(header: string): string {
  return header
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1_$2')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '');
}

/** A column's values at these rows; row -1 is unknown. */
export function pickRows(column: Column, rows: ArrayLike<number>): Column {
  if (!(column instanceof Float64Array)) return Array.from(rows, (row) => (row < 0 ? null : column[row]));
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = rows[i] < 0 ? NaN : column[rows[i]];
  return picked;
}
