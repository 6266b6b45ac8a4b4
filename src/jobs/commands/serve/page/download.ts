/* Rows as a file for the browser to save. */
import { UsageError } from '../../../../core/errors.js';
import { bareName, exchangeOf } from '../../../../core/symbols.js';
import { printable, renderRows } from '../../../../io/output/index.js';
import type { Run } from '../../../evaluate/run.js';
import { symbolsOf } from '../../screen/matches.js';
import { screen } from '../../screen/screen.js';
import type { Download, TableAnswer } from '../page-api.js';
import type { PageRequest } from './requests.js';
import { backtestForPage, breadthForPage } from './tables.js';

const NSE_REPORT = /(sec_bhavdata_full|bhavcopy_nse|cm\d\d[a-z]{3}\d{4}bhav)[^\\/]*$/i;

/** A folder that `convert` has made of NSE's reports still has NSE's benchmark. */
const isFromNse = ({ sources, defaultBenchmark }: Run): boolean =>
  defaultBenchmark?.name.toUpperCase() === 'NIFTY 50' || sources.some(({ path }) => NSE_REPORT.test(path));

/** TradingView writes `M&M` as `NSE:M_M`. Given no exchange, it chooses one itself. */
export function toTradingView(symbol: string, usualExchange?: string): string {
  const exchange = exchangeOf(symbol) ?? usualExchange;
  const name = printable(bareName(symbol)).replace(/[,#]/g, '_');
  if (exchange === 'NSE' || exchange === 'BSE') return `${exchange}:${name.replace(/[&-]/g, '_')}`;
  return exchange !== undefined && symbol.startsWith(`${exchange}:`) ? `${exchange}:${name}` : name;
}

async function asCsv(name: string, { headings, rows }: Pick<TableAnswer, 'headings' | 'rows'>): Promise<Download> {
  const text = Buffer.from(await renderRows(headings, rows, 'csv')).toString();
  return { fileName: `indica-${name}.csv`, mediaType: 'text/csv', text };
}

export async function makeDownload(
  run: Run,
  { extras: { command = 'screen', format, by } }: PageRequest,
): Promise<Download> {
  if (command !== 'screen') {
    if (format !== 'csv') throw new UsageError('only a screen gives a watch list');
    return asCsv(command, await (command === 'backtest' ? backtestForPage : breadthForPage)(run, by));
  }
  const screened = await screen(run);
  const date = screened.summary.date ?? command;
  if (format === 'csv') return asCsv(date, screened);
  const exchange = isFromNse(run) ? 'NSE' : undefined;
  const symbols = symbolsOf(screened.shown).map((symbol) => toTradingView(symbol, exchange));
  return { fileName: `indica-${date}.txt`, mediaType: 'text/plain', text: symbols.join(',') };
}
