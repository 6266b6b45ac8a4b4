/* One symbol has many spellings: `TCS`, `TCS.NS`, `NSE:TCS`. All are in upper case here. */

/** Yahoo's, Stooq's and Tushare's exchange suffixes. A share class, as in `BRK.B`, is not one. */
const PARTS = /^(?:([A-Z_]+):)?(.*?)(?:\.(NS|BO|NSE|BSE|US|UK|L|TO|AX|HK|SS|SH|SZ|DE|PA|MI|AS|SW|SI|KS|SA|MC|JP|T))?$/s;
const EXCHANGES = new Map(Object.entries({ NS: 'NSE', BO: 'BSE', SS: 'SH' }));

/** Text that was copied from a web page may have characters with no width, or spaces that do not break. */
export const dropInvisible = (text: string): string =>
  /[^ -~]/.test(text)
    ? text
        .replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]|(?<![^ -~])[\u200c\u200d]/g, '')
        .replace(/[\u00a0\u202f]/g, ' ')
        .trim()
    : text;

const mayHaveExchange = (symbol: string): boolean => symbol.includes('.') || symbol.includes(':');

/** The symbol without its exchange prefix or suffix. */
export const bareName = (symbol: string): string =>
  mayHaveExchange(symbol) ? (PARTS.exec(symbol)?.[2] ?? symbol) : symbol;

export function exchangeOf(symbol: string): string | undefined {
  const parts = PARTS.exec(symbol);
  const exchange = parts?.at(1) ?? parts?.at(3);
  return EXCHANGES.get(exchange ?? '') ?? exchange;
}

/** Whether two spellings can be one symbol: they have the same name, and do not name different exchanges. */
export function isSameSymbol(a: string, b: string): boolean {
  if (a === b || bareName(a) !== bareName(b)) return a === b;
  const [first, second] = [exchangeOf(a), exchangeOf(b)];
  return first === second || first === undefined || second === undefined;
}

/** Finds the spellings in a list that can be a given symbol: an exact one first. */
export function spellingFinder(spellings: Iterable<string>): (symbol: string) => string[] {
  const byName = new Map<string, string[]>();
  for (const spelling of spellings)
    byName.set(bareName(spelling), [...(byName.get(bareName(spelling)) ?? []), spelling]);
  return (symbol) =>
    byName
      .get(bareName(symbol))
      ?.filter((one) => isSameSymbol(one, symbol))
      .sort((a, b) => +(b === symbol) - +(a === symbol)) ?? [];
}

/** Looks a symbol up among keys that may spell it another way. */
export function symbolLookup<Value>(values: ReadonlyMap<string, Value>): (symbol: string) => Value | undefined {
  // Two bare names are one symbol only if they are equal, so only the other keys need an index.
  const spelled = [...values.keys()].filter(mayHaveExchange);
  const findSpelled = spellingFinder(spelled);
  let findAny: typeof findSpelled | undefined;
  return (symbol) => {
    const exact = values.get(symbol);
    if (exact !== undefined) return exact;
    if (mayHaveExchange(symbol)) return values.get((findAny ??= spellingFinder(values.keys()))(symbol).at(0) ?? symbol);
    return spelled.length > 0 ? values.get(findSpelled(symbol).at(0) ?? symbol) : undefined;
  };
}

/** The order of symbols everywhere: by code unit, so the same in any locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Whether two spellings can be one index, whose name is written with or without spaces: `NIFTY 500`, `NIFTY500`. */
export const isSameIndex = (a: string, b: string): boolean =>
  isSameSymbol(a.replace(/[ _]/g, ''), b.replace(/[ _]/g, ''));
