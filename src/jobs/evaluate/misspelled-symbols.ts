/* Warns of the names in a list that match no symbol, but were clearly meant for one that the files have. */
import { parse } from 'node:path';
import { bareName } from '../../core/symbols.js';
import type { Run } from './run.js';

/** Brokers add NSE's series to a symbol. */
const SERIES = /[-_ ](EQ|BE|BZ|SM|ST)$/;

/** Ignores the exchange, the series, spaces and the choice of punctuation: `M&M-EQ` and `M_M` have one key. */
const looseKey = (name: string): string =>
  bareName(name)
    .replace(SERIES, '')
    .replace(/\s/g, '')
    .replace(/[^\p{L}\p{N}]/gu, '_');

/** Two exchanges or two series of one share are told apart on purpose. */
const areMeantToDiffer = (a: string, b: string): boolean =>
  bareName(a) === bareName(b) || (SERIES.test(bareName(a)) && SERIES.test(bareName(b)));

/** Returns a function that gives those of `symbols` that a name was probably meant for. */
function createMeaningFinder(symbols: readonly string[]): (name: string) => string[] {
  const byKey = new Map(symbols.map((symbol) => [looseKey(symbol), symbol]));
  const find = (name: string): string[] => [byKey.get(looseKey(name)) ?? []].flat();
  return (name) => {
    const whole = find(name);
    if (whole.length > 0) return whole.filter((symbol) => !areMeantToDiffer(symbol, name));
    const words = name.split(/[\s;|]+/);
    // The name of an index may have a share's symbol in it, as NIFTY OIL & GAS does.
    return words.length > 1 && !/^(NIFTY|BSE|S&P|INDIA)/.test(name) ? words.flatMap(find) : [];
  };
}

/** `left` are the symbols that the `names` of a flag's list did not match. */
export function warnOfMisspellings(
  { diagnostics, sources }: Run,
  flag: string,
  names: Iterable<string>,
  left: readonly string[],
): void {
  const findMeant = createMeaningFinder(left);
  // A file of an excluded symbol is not read, so only its name shows that the symbol exists.
  const namesFile = (name: string) => sources.some(({ path }) => parse(path).name.toUpperCase() === name);
  for (const name of names) {
    const meant = /[*?]/.test(name) ? [] : findMeant(name);
    if (meant.length === 0 || namesFile(name)) continue;
    diagnostics.warn([
      {
        cause: `{n} {name|names} in ${flag} {does|do} not match the symbol that {it seems|they seem} to mean`,
        detail: `"${name}" (${meant.join(', ')})`,
        advice: 'Write each symbol as it is in the brackets, with commas or line breaks between them.',
      },
    ]);
  }
}
