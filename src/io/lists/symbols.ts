/* `@file`: a table with a symbol column, as NSE's index lists are, or a plain list with `#` remarks. */
import type { Warning } from '../../core/warnings.js';
import { findHeader } from '../input/index.js';
import type { ReadOptions } from '../input/table.js';
import { type List, type ListRow, cellAt, isRemark, openList } from './list.js';

/** TradingView's watch lists are one line, in which a cell such as `###Banks` starts a section. */
const SECTION = /^###/;

function symbolsInLine({ cells }: ListRow): string[] {
  const hasSections = cells.some((cell) => /^###\S|^\w+:\S+$/.test(cell));
  const items = hasSections ? cells.filter((cell) => !SECTION.test(cell)) : cells;
  const remark = items.findIndex((cell) => /(^|\s)#/.test(cell));
  return (remark < 0 ? items : items.slice(0, remark + 1)).flatMap((cell) => cell.replace(/(^|\s+)#.*/s, '') || []);
}

function isTable({ lines }: List): boolean {
  const rows = lines.filter((row) => !isRemark(row));
  const hasOtherData = (row: ListRow) => symbolsInLine(row).some((cell) => /^[\d.]+\.\d+$|[a-z] [a-z]/i.test(cell));
  const wide = rows.filter(({ width }) => width > 1);
  return wide.length > 1 && wide.length >= rows.length - 2 && wide.some(hasOtherData);
}

/** In a plain list, SYM, TIC and COIN are symbols, though each could head a column. */
function canBeHeader(list: List, row: ListRow, hasColumns: boolean): boolean {
  if (isRemark(row) && (row.cells.length === 1 || SECTION.test(row.cells[0]) || /^#\s+\S/.test(row.cells[0])))
    return false;
  if (hasColumns) return true;
  const heading = cellAt(row, findHeader(row.cells, 'symbol'));
  return heading.length > 4 || (heading !== '' && row === list.lines.find((line) => !isRemark(line)));
}

export function symbolsIn(list: List): string[] {
  const hasColumns = isTable(list);
  const table = list.findSymbolHeader((row) => canBeHeader(list, row, hasColumns));
  if (!table && hasColumns)
    throw list.failure('it has several columns, and none is headed Symbol. Give that header to the column of symbols');
  if (!table) return list.lines.flatMap(symbolsInLine);

  const { header, symbol } = table;
  // A surplus cell cannot have moved the first one, so that row's symbol still counts.
  const rows = list.rowsBelow(header, symbol, { allowsSurplus: symbol === 0 });
  return rows.map((row) => cellAt(row, symbol));
}

export async function readSymbols(
  flag: string,
  path: string,
  options: ReadOptions,
): Promise<{ symbols: string[]; warnings: Warning[] }> {
  const list = await openList(flag, path, options);
  return { symbols: symbolsIn(list), warnings: list.warnings };
}
