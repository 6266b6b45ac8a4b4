import { findHeader } from '../input/index.js';
import { UsageError } from '../../core/errors.js';
import { readList } from './records.js';

/** A CSV with a symbol column, as NSE's index lists are, or a plain list with `#` comments. */
export async function readSymbols(flag: string, path: string): Promise<string[]> {
  const records = (await readList(flag, path)).filter(({ cells }) => !cells[0].startsWith('#'));
  const column = findHeader(records.at(0)?.cells ?? [], 'symbol');
  if (column >= 0) return records.slice(1).flatMap(({ cells }) => cells.at(column) || []);
  const isTable =
    records.length > 1 &&
    records.every(({ cells }) => cells.length > 1) &&
    records.some(({ cells }) => cells.some((cell) => /^[\d.]+\.\d+$|[a-z] [a-z]/i.test(cell)));
  if (isTable) throw new UsageError(`${flag}: ${path} has several columns, and none is headed Symbol`);
  return records.flatMap(({ cells }) => cells.flatMap((cell) => cell.replace(/\s+#.*/, '') || []));
}
