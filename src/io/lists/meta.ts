/* `--meta`: what is known of each symbol apart from its prices. */
import { columnName, type ValueType } from '../../core/bars.js';
import type { FactValue } from '../../core/facts.js';
import type { Warning } from '../../core/warnings.js';
import { parseCondition, parseNumber } from '../input/spelling/numbers.js';
import type { ReadOptions } from '../input/table.js';
import { type List, type ListRow, cellAt, openList } from './list.js';
import { createDayParser, describeBadDate, detectMark } from './spelling.js';

/** A file's rows, by column. */
export interface MetaTable {
  readonly path: string;
  readonly symbols: readonly string[];
  /** Each row's `valid_from`, if the file has that column. An empty cell is -Infinity: the row has always held. */
  readonly times?: readonly number[];
  readonly columns: ReadonlyMap<string, { readonly type: ValueType; readonly values: readonly FactValue[] }>;
  readonly warnings: readonly Warning[];
}

/**
 * A column takes the type that at least half of its filled cells have. A column of circuit bands with an occasional
 * `No Band` is still numeric. A cell of another type gives undefined.
 */
function typedColumn(list: List, cells: readonly string[]): { type: ValueType; values: (FactValue | undefined)[] } {
  const mark = detectMark(list, cells);
  for (const type of ['condition', 'number'] as const) {
    const values = cells.map((cell) => (type === 'number' ? parseNumber(cell, mark) : parseCondition(cell)));
    const read = values.filter(Number.isFinite).length;
    if (read > 0 && read >= values.filter((value) => value === undefined).length) return { type, values };
  }
  return { type: 'text', values: cells.map((cell) => (cell === '' || cell === '-' ? null : cell.normalize())) };
}

/** Parses a column of dates. An empty cell gives `ifEmpty`. A bad date is reported, and gives NaN. */
export function parseDays(list: List, rows: readonly ListRow[], place: number, ifEmpty: number): number[] {
  const cells = rows.map((row) => cellAt(row, place));
  const parseDay = createDayParser(list, cells);
  return cells.map((cell, row) => {
    const day = cell === '' ? ifEmpty : parseDay(cell);
    if (Number.isNaN(day)) list.reportDamage(rows[row], describeBadDate(cell));
    return day;
  });
}

function warnOfRepeats(list: List, rows: readonly ListRow[], { symbols, times, columns }: MetaTable): void {
  const lastRows = new Map<string, number>();
  symbols.forEach((symbol, row) => {
    const key = times ? `${symbol} ${times[row]}` : symbol;
    const earlier = lastRows.get(key);
    lastRows.set(key, row);
    if (earlier === undefined || [...columns.values()].every(({ values }) => Object.is(values[earlier], values[row])))
      return;
    const cause = '{n} {row|rows} of --meta {repeats|repeat} a symbol with different values';
    list.warnings.push({
      cause,
      detail: `${list.locate(rows[row])}: ${symbol}`,
      advice: 'The later row is used. Delete the one that is wrong.',
    });
  });
}

export async function readMeta(path: string, options: ReadOptions): Promise<MetaTable> {
  const list = await openList('--meta', path, options);
  const found = list.findSymbolHeader();
  if (!found) throw list.failure('it has no column of symbols. Head that column Symbol');
  const { header, symbol: key } = found;
  const names = header.cells.map(columnName);
  const validFrom = names.indexOf('valid_from');
  const all = list.rowsBelow(header, key);
  const days = validFrom < 0 ? undefined : parseDays(list, all, validFrom, -Infinity);
  const rows = all.filter((_, row) => !Number.isNaN(days?.[row]));

  const columns = new Map<string, { type: ValueType; values: FactValue[] }>();
  names.forEach((name, place) => {
    if (place === key || place === validFrom || name === '' || columns.has(name)) return;
    const cells = rows.map((row) => cellAt(row, place));
    const { type, values } = typedColumn(list, cells);
    values.forEach((value, row) => {
      if (value !== undefined) return;
      const detail = `${list.locate(rows[row])}: ${name} "${cells[row]}" is not a ${type}`;
      list.warnings.push({
        cause: '{n} {cell|cells} of --meta could not be read, and {counts|count} as unknown',
        detail,
        advice: 'Correct the cell, or leave it empty.',
      });
    });
    columns.set(name, {
      type,
      values: values.map((value) => (value === undefined || Number.isNaN(value) ? null : value)),
    });
  });
  const symbols = rows.map(({ cells }) => cells[key].toUpperCase());
  const table = { path, symbols, times: days?.filter((day) => !Number.isNaN(day)), columns, warnings: list.warnings };
  warnOfRepeats(list, rows, table);
  return table;
}
