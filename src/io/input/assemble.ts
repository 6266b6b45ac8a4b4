/* Turns the cells that were read into a table of bars. CSV and Parquet share this step. */
import { pickRows } from '../../core/bars.js';
import { kindOfColumn } from '../../core/column-kinds.js';
import { InputError } from '../../core/errors.js';
import { DAY } from '../../core/time.js';
import type { Warning } from '../../core/warnings.js';
import type { TextColumn } from './columns.js';
import { findContractRows } from './contracts.js';
import { warnOfIdenticalRows } from './intraday/identical-rows.js';
import { detectRunningTotal, toIncreases } from './intraday/running-total.js';
import { combineTrades } from './intraday/trades.js';
import { type LongRows, applyAdjustedClose, buildWantedColumns, toLongRows } from './long-rows.js';
import { type ParseResult, type PriceFile, emptyTable } from './price-file.js';
import { findReportEnd } from './report-end.js';
import { findReportDay, placeTimes, readStamps } from './row-times.js';
import { requireOneSymbol, warnOfGarbledSymbols } from './sanity.js';
import { type BarSelection, selectBars } from './selection.js';
import type { ReadRequest, Table } from './table.js';

const [NOT_BARS, INTRADAY, NOT_RISING, NOT_FALLING] = [1, 2, 4, 8];

const CONTRACTS_LEFT_OUT = {
  cause:
    'futures and options are left out of {n} {file|files}, because they have the same symbol as the share or index',
  advice: 'To read them, give --columns symbol=HEADER with a column that names each contract.',
};
const RUNNING_VOLUME = {
  cause: 'the volume in {n} {file|files} is a running total for the day',
  advice: "Each bar gets the increase since the row before. A file's first row gets all that was traded up to then.",
};
const SUSPECTED_TOTAL = {
  cause: '{n} {column|columns} only {rises|rise} within each day',
  advice:
    "If it is a running total, its sums over several bars are too high. Give a file that has each bar's own amount.",
};

/** Returns flags for all that is unusual in the rows, so that a clean file needs only this one pass. */
function scanRows(time: Float64Array, close: Float64Array): number {
  let found = 0;
  let last = NaN;
  for (let row = 0; row < time.length; row++) {
    const now = time[row];
    if (!close[row] || now !== now) found |= NOT_BARS;
    // A row that is one day after the last has its time of day, which saves the division.
    if (now - last !== DAY && now > Math.floor(now / DAY) * DAY) found |= INTRADAY;
    if (now <= last) found |= NOT_RISING;
    if (now >= last) found |= NOT_FALLING;
    last = now;
  }
  return found;
}

/** Reports the rows that were dropped, except those that the caller asked to leave out. */
function reportDroppedRows(
  { rows, dropped }: BarSelection,
  path: string,
  { damage, whole }: ParseResult,
  warnings: Warning[],
): void {
  for (let row = 0; row < dropped.unnamed; row++) damage.add('a row has no symbol');
  if (rows.length > 0 || dropped.unwanted > 0 || !whole) return;
  if (dropped.series === 0) {
    const fault = damage.first.at(0);
    throw new InputError(path, `no bars: ${fault?.reason ?? 'no row has a date and a close'}`, fault?.line);
  }
  warnings.push({
    cause: '{n} {file has|files have} no rows of the wanted series',
    advice: 'Choose other series with --series, such as --series EQ,BE.',
    detail: path,
    leavesNoBars: true,
  });
}

/** Makes the rows of contracts that would pass for shares no bars, by clearing their close. */
function dropContracts(file: PriceFile, parsed: ParseResult, { time, symbol, named }: LongRows, request: ReadRequest) {
  const places = file.layout.contracts;
  if (!places) return { dropped: [], keepsContracts: false };
  const isSymbolChosen = request.options.columns?.symbol !== undefined;
  const found = findContractRows(places, { time, symbol, columns: parsed.rows.columns }, isSymbolChosen);
  const close = named.get('close') as Float64Array;
  for (const row of found.dropped) close[row] = NaN;
  return found;
}

/** Warns of the quantities that look like running totals. Returns whether the volume certainly is one. */
function checkRunningTotals({ layout, path }: PriceFile, { time, symbol, named }: LongRows, warnings: Warning[]) {
  const kind = { areTrades: layout.trades, priceHeader: layout.columns.get('close')?.header };
  let isVolumeRunning = false;
  for (const [name, values] of named) {
    if (!(values instanceof Float64Array) || kindOfColumn(name).resample !== 'sum') continue;
    const header = layout.columns.get(name)?.header ?? name;
    const verdict = detectRunningTotal({ time, symbol, values }, header, kind);
    const isConverted = verdict === 'certain' && name === 'volume';
    if (verdict) warnings.push({ ...(isConverted ? RUNNING_VOLUME : SUSPECTED_TOTAL), detail: `${path}: ${header}` });
    isVolumeRunning ||= isConverted;
  }
  return isVolumeRunning;
}

function describeReport(
  file: PriceFile,
  { whole, damage }: ParseResult,
  { time, symbol }: LongRows,
): Pick<Table, 'dailyReport' | 'reportEnd'> {
  const dailyReport = whole ? findReportDay(file, time, symbol) : undefined;
  if (dailyReport === undefined) return {};
  const end = findReportEnd(time.length, (row) => (Number.isNaN(time[row]) ? null : symbol[row]));
  return { dailyReport, reportEnd: damage.isCutOff ? { ...end, isCutOff: true } : end };
}

/** The wanted rows and columns. `flags` are those that `scanRows` found in all the rows. */
function selectTable(
  file: PriceFile,
  request: ReadRequest,
  parsed: ParseResult,
  { rows, flags, warnings }: { rows: LongRows; flags: number; warnings: Warning[] },
): Table {
  const { layout, path } = file;
  const { symbol, named } = rows;
  let { time } = rows;
  const [close, series] = [named.get('close') as Float64Array, named.get('series') as TextColumn | undefined];
  const isClean = typeof symbol === 'string' && !series && !(flags & NOT_BARS) && time.length > 0;
  const selection = isClean ? undefined : selectBars({ time, close, symbol, series }, request);
  if (selection) reportDroppedRows(selection, path, parsed, warnings);
  const symbols = selection?.symbols ?? [symbol as string];
  if (layout.symbol >= 0) warnings.push(...warnOfGarbledSymbols(symbols, path));
  const kept = selection && selection.rows.length < time.length ? selection.rows : undefined;
  const columns = buildWantedColumns(layout, parsed.plan, named, kept);
  if (kept) time = pickRows(time, kept) as Float64Array;
  const order = kept && symbols.length === 1 ? scanRows(time, columns.get('close') as Float64Array) : flags;

  if (typeof symbol === 'string' && order & NOT_RISING && order & NOT_FALLING && (parsed.whole || request.part)) {
    requireOneSymbol(file, time, columns.get('close') as Float64Array);
  }
  const newestFirst = symbols.length === 1 && (order & NOT_RISING) > 0 && !(order & NOT_FALLING);
  if (newestFirst) {
    time = time.toReversed();
    for (const [name, column] of columns) columns.set(name, column.toReversed());
  }
  return {
    ...emptyTable(layout),
    symbols,
    symbolOfRow: symbols.length > 1 ? selection?.symbolOfRow : undefined,
    time,
    columns,
    ordered: symbols.length === 1 && (newestFirst || !(order & NOT_RISING)),
    ...describeReport(file, parsed, rows),
  };
}

/** Builds the table. Throws if the whole file was read and holds no bars; a part of a file may be empty. */
export function assemble(file: PriceFile, request: ReadRequest, parsed: ParseResult): Table {
  const { layout, path } = file;
  const { options } = request;
  const warnings = file.listGuesses();
  let rows = toLongRows(file, parsed, readStamps(file, parsed.rows, options).time);
  if (options.adjusted && !applyAdjustedClose(rows.named)) {
    warnings.push({
      cause: '{n} {file has|files have} no adjusted close, so --adjusted changes nothing there',
      advice: 'To adjust such prices, list the splits and bonuses with --actions FILE.',
      detail: path,
    });
  }

  const close = rows.named.get('close') as Float64Array;
  const { dropped, keepsContracts } = dropContracts(file, parsed, rows, request);
  if (dropped.length > 0) {
    const notice = { ...CONTRACTS_LEFT_OUT, detail: path };
    if (!close.some(Boolean)) return { ...emptyTable(layout), warnings: [{ ...notice, leavesNoBars: true }] };
    warnings.push(notice);
  }

  let flags = scanRows(rows.time, close);
  if (flags & INTRADAY && layout.date >= 0) {
    rows = { ...rows, time: placeTimes(file, parsed, rows, { tz: options.tz, warnings }) };
    flags = scanRows(rows.time, close);
  }
  const runningVolume = (flags & INTRADAY) > 0 && checkRunningTotals(file, rows, warnings);

  const table = selectTable(file, request, parsed, { rows, flags, warnings });
  if (flags & INTRADAY && !layout.trades && !runningVolume) warnings.push(...warnOfIdenticalRows(table, layout, path));
  const volume = table.columns.get('volume');
  if (runningVolume && volume instanceof Float64Array) toIncreases(table, volume);
  return {
    ...(layout.trades ? combineTrades(table) : table),
    contracts: keepsContracts,
    runningVolume,
    warnings: [...parsed.damage.warnings(path), ...warnings],
  };
}
