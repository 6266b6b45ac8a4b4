/* What the readers of CSV and of Parquet have in common. */
import type { Column } from '../../core/bars.js';
import type { Warning } from '../../core/warnings.js';
import type { Bytes } from './bytes.js';
import { type TextColumn, createJoiner } from './columns.js';
import type { DamageLog } from './damage.js';
import type { FileLayout } from './layout/layout.js';
import type { ReadPlan } from './layout/plan.js';
import type { Sheet } from './layout/sheet.js';
import type { ReadRequest, Table } from './table.js';

/** The parsed cells of some rows. A row that cannot be a bar has NaN for its date or its close. */
export interface ParsedRows {
  readonly count: number;
  /** Indexed by the column's place in the file, from 0. Only the columns in the plan's slots are present. */
  readonly columns: readonly Column[];
  /** Whether every date is an epoch or marked as UTC. */
  readonly utc: boolean;
  /** The dates in UTC, if they were stored so and have been moved to a zone that the file names. */
  readonly instants?: Float64Array | undefined;
}

export interface ParseResult {
  readonly plan: ReadPlan;
  readonly rows: ParsedRows;
  readonly damage: DamageLog;
  /** Whether these are all of the file's rows. */
  readonly whole: boolean;
  /** Reads the same rows' cells in one column again, as text. */
  readonly readText?: (place: number) => TextColumn;
}

/** An open file of either format. */
export interface PriceFile extends Sheet {
  readonly bytes: Bytes;
  readonly layout: FileLayout;
  /** The symbol of all its rows. Undefined if it has a symbol column, or several symbols side by side. */
  readonly symbol: string | undefined;
  /** Describes its format to the user, as in `CSV, semicolons, day first`. `origin` is the format that it was converted from. */
  summary(origin?: string): string;
  /** Warns of the guesses that had to be made in order to read its rows. */
  listGuesses(): Warning[];

  /** The dates and times of its first and last rows. */
  readEnds(): ParsedRows;
  read(request: ReadRequest): Table;
}

export function joinRows(pieces: readonly ParsedRows[]): ParsedRows {
  if (pieces.length === 1) return pieces[0];
  const join = createJoiner(pieces.map(({ count }) => count));
  return {
    count: pieces.reduce((sum, { count }) => sum + count, 0),
    columns: pieces[0].columns.map((_, place) => join(pieces.map(({ columns }) => columns[place]))),
    utc: pieces.every(({ utc }) => utc),
    instants: pieces[0].instants && (join(pieces.map(({ instants }) => instants)) as Float64Array),
  };
}

const NO_WARNINGS = Object.freeze([]);

/** What a fast path returns: one symbol's bars in order, with nothing to report. */
export const plainTable = (
  { availableColumns, indices, fromExchange }: FileLayout,
  symbol: string,
  time: Float64Array,
  columns: Table['columns'],
  partial: boolean,
  borrowed: boolean,
): Table => ({
  symbols: [symbol],
  time,
  columns,
  availableColumns,
  ordered: true,
  partial,
  borrowed,
  indices,
  fromExchange,
  warnings: NO_WARNINGS,
});

export function emptyTable({ availableColumns, indices, fromExchange }: FileLayout): Table {
  const time = new Float64Array(0);
  return {
    symbols: [],
    time,
    columns: new Map(),
    availableColumns,
    ordered: false,
    partial: false,
    indices,
    fromExchange,
    warnings: [],
  };
}
