/* `--list`: the symbols in a list, and where the file has `valid_from` and `valid_to`, when each was in it. */
import { columnName } from '../../core/bars.js';
import type { Warning } from '../../core/warnings.js';
import type { ReadOptions } from '../input/table.js';
import { type ListRow, cellAt, openList } from './list.js';
import { parseDays } from './meta.js';
import { symbolsIn } from './symbols.js';

export interface Membership {
  readonly symbol: string;
  /** The first day in the list, or -Infinity. */
  readonly from: number;
  /** The first day out of it, or Infinity. */
  readonly to: number;
}

const hasDates = ({ cells }: ListRow): boolean => cells.some((cell) => /^valid_(from|to)$/.test(columnName(cell)));

export async function readMembers(
  path: string,
  options: ReadOptions,
): Promise<{ members: Membership[]; warnings: Warning[] }> {
  const list = await openList('--list', path, options);
  const found = list.findSymbolHeader(hasDates);
  if (!found) {
    if (list.findHeaderRow(hasDates))
      throw list.failure('it has dates of membership, but no column of symbols. Head that column Symbol');
    const members = symbolsIn(list).map((symbol) => ({ symbol: symbol.toUpperCase(), from: -Infinity, to: Infinity }));
    return { members, warnings: list.warnings };
  }
  const names = found.header.cells.map(columnName);
  const rows = list.rowsBelow(found.header, found.symbol);
  const from = parseDays(list, rows, names.indexOf('valid_from'), -Infinity);
  const to = parseDays(list, rows, names.indexOf('valid_to'), Infinity);
  const members = rows.map((row, i) => ({ symbol: cellAt(row, found.symbol).toUpperCase(), from: from[i], to: to[i] }));
  rows.forEach((row, i) => from[i] > to[i] && list.reportDamage(row, 'valid_to is before valid_from'));
  return { members: members.filter((member) => member.from < member.to), warnings: list.warnings };
}
