/** Yahoo's, Stooq's and Tushare's exchange suffixes. A share class, as in `BRK.B`, is not one. */
const EXCHANGE = /\.(NS|BO|NSE|BSE|US|UK|L|TO|AX|HK|SS|SH|SZ|DE|PA|MI|AS|SW|SI|KS|SA|MC|JP|T)$/;

/** The names by which a user may ask for a symbol: `NSE:TCS` and `TCS.NS` also answer to `TCS`. */
export function namesOf(symbol: string): string[] {
  const full = symbol.toUpperCase();
  const bare = full.replace(/^[A-Z_]+:/, '').replace(EXCHANGE, '');
  return bare === full ? [full] : [full, bare];
}

export const isNamed = (symbol: string, name: string): boolean => namesOf(symbol).includes(name.toUpperCase());

/** The order of symbols everywhere: by code unit, so the same in any locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Looks a symbol up in a list that may spell it with or without its exchange. */
export function symbolLookup<Value>(values: ReadonlyMap<string, Value>): (symbol: string) => Value | undefined {
  const byBareName = new Map([...values].map(([name, value]) => [namesOf(name).at(-1), value]));
  return (symbol) => values.get(symbol) ?? values.get(namesOf(symbol).at(-1) ?? '') ?? byBareName.get(symbol);
}
