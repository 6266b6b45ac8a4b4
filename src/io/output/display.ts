/* Formats a column for people to read, in a terminal table or an HTML report. */
import { printable } from './neutralise.js';
import { numberFormat } from './rounding.js';
import type { Cell, Heading, Row } from './rows.js';

export const UNKNOWN_MARK = '–';

export interface DisplayCell {
  readonly text: string;
  readonly tone?: 'up' | 'down' | 'unknown';
}

/**
 * Matches a column with one of these names, also when it has a period, arguments or an offset: `roc10`, `roc(5)[1]`.
 */
const columnNamePattern = (names: string) =>
  new RegExp(String.raw`^(${names})(_?\d+[a-z]?)?(\([^()]*\))?(\[\d+\])?$`, 'i');

const PERCENT = columnNamePattern(String.raw`\w+_pct|roc|win_rate`);

/** Columns that are coloured as up or down by their sign. */
const SIGNED = columnNamePattern(String.raw`(\w+_)?(change|chg|gap|return|roc|forward)(_pct)?`);

const BACKTEST_RETURNS = ['mean', 'median', 'baseline_mean'];

const isNumber = (cell: Cell): cell is number => Number.isFinite(cell);

/** Chooses a format that suits the whole column, and returns what shows one of its cells. */
export function columnFormat(
  headings: readonly Heading[],
  rows: readonly Row[],
  column: number,
): (cell: Cell) => DisplayCell {
  const { name } = headings[column];
  const isReturn = BACKTEST_RETURNS.includes(name) && headings.some((other) => other.name === 'baseline_mean');
  const cells = rows.map((row) => row[column]);
  const format = numberFormat(cells.filter(isNumber), isReturn || PERCENT.test(name));
  const signed = isReturn || SIGNED.test(name);
  return (cell) => {
    if (typeof cell === 'string' || typeof cell === 'boolean') return { text: printable(String(cell)) };
    if (!isNumber(cell)) return { text: UNKNOWN_MARK, tone: 'unknown' };
    return { text: format(cell), tone: !signed || cell === 0 ? undefined : cell > 0 ? 'up' : 'down' };
  };
}

export function showColumn(headings: readonly Heading[], rows: readonly Row[], column: number): DisplayCell[] {
  const format = columnFormat(headings, rows, column);
  return rows.map((row) => format(row[column]));
}
