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
  // The patterns below take milliseconds to compile, and most headers are one plain word.
  if (/^[A-Za-z][a-z]*$/.test(header)) return header.toLowerCase();
  return header
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1_$2')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '');
}

/** A column's values at these rows. Row -1 gives an unknown value. */
export function pickRows(column: Column, rows: ArrayLike<number>): Column {
  if (!(column instanceof Float64Array)) {
    const texts = new Array<string | null>(rows.length);
    for (let i = 0; i < rows.length; i++) texts[i] = rows[i] < 0 ? null : column[rows[i]];
    return texts;
  }
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = rows[i] < 0 ? NaN : column[rows[i]];
  return picked;
}

/** A column of numbers, all unknown if the bars lack it. */
export function numberColumn({ time, columns }: Bars, name: string): Float64Array {
  const column = columns.get(name);
  return column instanceof Float64Array ? column : new Float64Array(time.length).fill(NaN);
}

export const closesOf = (bars: Bars): Float64Array => numberColumn(bars, 'close');

export function pickBars({ time, columns }: Bars, rows: ArrayLike<number>): Bars {
  const picked = new Map<string, Column>();
  for (const [name, column] of columns) picked.set(name, pickRows(column, rows));
  return { time: pickRows(time, rows) as Float64Array, columns: picked };
}

export const asText = (value: number | string | null = null): string | null =>
  value === null || Number.isNaN(value) ? null : String(value);

/** Concatenates columns. A missing column adds unknown values for its length. If any is text, the result is text. */
export function joinColumns(columns: readonly (Column | undefined)[], lengths: readonly number[]): Column {
  if (columns.length === 1 && columns[0]) return columns[0];
  if (columns.some((column) => column && !(column instanceof Float64Array))) {
    const textsOf = (column: Column | undefined, i: number) =>
      column && !(column instanceof Float64Array)
        ? column
        : Array.from({ length: lengths[i] }, (_, row) => asText(column?.[row]));
    // This is several times quicker than `flatMap`.
    const texts: (string | null)[] = [];
    for (const part of columns.map(textsOf)) for (const text of part) texts.push(text);
    return texts;
  }
  const joined = new Float64Array(lengths.reduce((a, b) => a + b, 0));
  let at = 0;
  columns.forEach((column, i) => {
    if (column instanceof Float64Array) joined.set(column, at);
    else joined.fill(NaN, at, at + lengths[i]);
    at += lengths[i];
  });
  return joined;
}

export function joinBars(pieces: readonly Bars[]): Bars {
  if (pieces.length === 1) return pieces[0];
  const lengths = pieces.map(({ time }) => time.length);
  const names = new Set(pieces.flatMap(({ columns }) => [...columns.keys()]));
  const joined = (name: string): Column =>
    joinColumns(
      pieces.map(({ columns }) => columns.get(name)),
      lengths,
    );
  return {
    time: joinColumns(
      pieces.map(({ time }) => time),
      lengths,
    ) as Float64Array,
    columns: new Map([...names].map((name) => [name, joined(name)])),
  };
}

/**
 * A fact is a value that is the same on all of a symbol's bars: the symbol's name, or a column of `--meta`. The `@`
 * keeps a `--meta` column from clashing with a price file's column, whose name can never contain it.
 */
export const factName = (column: string): string => `@${column}`;
export const isFact = (name: string): boolean => name === 'symbol' || name.startsWith('@');
