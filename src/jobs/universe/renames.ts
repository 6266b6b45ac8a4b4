/* `--renames`: bars under an old symbol go to the one that it has now. */
import type { Table } from '../../io/input/table.js';
import type { Renames } from '../../io/lists/renames.js';

export const isRenamed = (symbol: string, renames?: Renames): boolean => renames?.has(symbol) ?? false;

/** Follows the changes that came after a bar. One from before it belongs to another company that had the name then. */
function currentName(symbol: string, time: number, renames: Renames): string {
  const seen = new Set<string>();
  for (let since = time; !seen.has(`${symbol} ${since}`);) {
    seen.add(`${symbol} ${since}`);
    const change = renames.get(symbol)?.find((one) => one.time === undefined || one.time > since);
    if (!change) break;
    [symbol, since] = [change.to, change.time ?? since];
  }
  return symbol;
}

export function applyRenames(table: Table, renames: Renames): Table {
  const indices = new Map<string, number>();
  const symbolOfRow = new Int32Array(table.time.length);
  const known = new Map<string, string>();
  for (let row = 0; row < symbolOfRow.length; row++) {
    let symbol = table.symbols[table.symbolOfRow?.[row] ?? 0];
    const changes = renames.get(symbol);
    if (changes) {
      const key = `${symbol} ${changes.findIndex(({ time = Infinity }) => time > table.time[row])}`;
      known.set(key, (symbol = known.get(key) ?? currentName(symbol, table.time[row], renames)));
    }
    if (!indices.has(symbol)) indices.set(symbol, indices.size);
    symbolOfRow[row] = indices.get(symbol) ?? 0;
  }
  const isOne = indices.size === 1;
  return {
    ...table,
    symbols: [...indices.keys()],
    symbolOfRow: isOne ? undefined : symbolOfRow,
    ordered: isOne && table.ordered,
  };
}
