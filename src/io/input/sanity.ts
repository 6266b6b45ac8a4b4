/* Checks for files that parse without an error but were probably misread. */
import { InputError } from '../../core/errors.js';
import type { Warning } from '../../core/warnings.js';
import { quoteCell } from './damage.js';
import type { PriceFile } from './price-file.js';
import { holdsDates } from './spelling/dates.js';
import { isBlank, isNumber } from './spelling/numbers.js';

/** Text in another alphabet turns into runs of accented letters and signs when it is decoded as Windows-1252. */
const GARBLED = /[\x80-\xffŒŠŽŸƑΜˆ˜–-›€™]{3}/;

export function warnOfGarbledSymbols(symbols: readonly string[], path: string): Warning[] {
  const symbol = symbols.find((one) => GARBLED.test(one));
  const cause = 'the symbols in {n} {file|files} look garbled';
  return symbol === undefined
    ? []
    : [{ cause, detail: `${path}: ${quoteCell(symbol)}`, advice: 'Save the file as UTF-8.' }];
}

/**
 * Refuses a file that has no known symbol column but seems to hold several symbols: its dates repeat with different
 * closes, and one column holds changing names.
 */
export function requireOneSymbol(file: PriceFile, time: Float64Array, close: Float64Array): void {
  const firstCloses = new Map<number, number>();
  // Trades in one share also repeat their stamps, but at nearly the same price.
  const tolerance = file.layout.trades ? 0.05 : 0;
  let conflicts = 0;
  time.forEach((date, row) => {
    const first = firstCloses.get(date);
    if (first === undefined) firstCloses.set(date, close[row]);
    else if (Math.abs(close[row] - first) > tolerance * Math.abs(first)) conflicts++;
  });
  if (conflicts * 2 <= firstCloses.size) return;
  const reserved = ['series', 'isin'].flatMap((name) => file.layout.columns.get(name)?.places ?? []);
  const place = file.headers.findIndex((_, at) => {
    const cells = file.sample(at, 'throughout').filter((cell) => !isBlank(cell));
    const areNames = cells.filter(isNumber).length * 2 < cells.length && !holdsDates(cells);
    return at !== file.layout.clock && !reserved.includes(at) && areNames && new Set(cells).size > 1;
  });
  if (place < 0) return;
  const advice = `if column ${place + 1} holds them, pass --columns symbol=${place + 1}`;
  throw new InputError(file.path, `its dates repeat, as if it had several symbols; ${advice}`);
}
