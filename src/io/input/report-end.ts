/* How a daily report ends, whichever symbols and series are wanted. Beside other days' reports, it shows a cut. */
export interface ReportEnd {
  readonly rows: number;
  /** The symbols of its last few rows, as they are written. */
  readonly lastSymbols: readonly string[];
  /** Set if it stops in the middle of a row. */
  readonly isCutOff?: boolean;
}

export const LAST_SYMBOLS = 3;

export function findReportEnd(rows: number, symbolAt: (row: number) => string | null | undefined): ReportEnd {
  const lastSymbols: string[] = [];
  for (let row = rows - 1; row >= 0 && lastSymbols.length < LAST_SYMBOLS; row--) {
    const symbol = symbolAt(row);
    if (symbol && !lastSymbols.includes(symbol)) lastSymbols.push(symbol);
  }
  return { rows, lastSymbols: lastSymbols.reverse() };
}
