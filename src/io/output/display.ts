/* A column as people read it, in a terminal's table or a report's. */
import { printable } from './neutralise.js';
import { isSigned, numberFormat } from './rounding.js';
import type { Cell, Heading, Row } from './rows.js';

export const UNKNOWN_MARK = '–';

export interface Shown {
  readonly text: string;
  readonly tone?: 'up' | 'down' | 'unknown';
}

const isNumber = (cell: Cell): cell is number => Number.isFinite(cell);

export function showColumn({ name }: Heading, rows: readonly Row[], column: number): Shown[] {
  const cells = rows.map((row) => row[column]);
  const format = numberFormat(cells.filter(isNumber), name);
  const signed = isSigned(name);
  return cells.map((cell) => {
    if (typeof cell === 'string' || typeof cell === 'boolean') return { text: printable(String(cell)) };
    if (!isNumber(cell)) return { text: UNKNOWN_MARK, tone: 'unknown' };
    return { text: format(cell), tone: !signed || cell === 0 ? undefined : cell > 0 ? 'up' : 'down' };
  });
}
