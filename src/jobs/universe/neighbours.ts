/*
 * Looks at the other symbols of a file or folder, for what one symbol's bars cannot show: their length, and when the
 * market opens. `--symbols` and `--shard` are ignored here, so that they never change a symbol's values.
 */
import { basename, dirname } from 'node:path';
import { numberColumn } from '../../core/bars.js';
import { findPreviousClose } from '../../core/column-kinds.js';
import { InputError } from '../../core/errors.js';
import { isIntraday } from '../../core/time.js';
import {
  barLengthAmong,
  barLengthBeforeLiveRow,
  certainBarLength,
  mostCommon,
} from '../../core/timeframes/bar-length.js';
import type { SymbolTimes } from '../../core/timeframes/day-hours.js';
import { findMarketHours, type SampledHours } from '../../core/timeframes/session.js';
import { DAILY, lengthOf, type Timeframe } from '../../core/timeframes/timeframe.js';
import { readTable } from '../../io/input/index.js';
import type { ReadOptions, ReadRequest, Source, Table } from '../../io/input/table.js';

import { STORED_SERIES } from './as-traded.js';

export const FILES_SAMPLED = 9;
const SYMBOLS_SAMPLED = 30;
/** Once so many rows have been read, no more files are sampled for the market's hours. */
const ROWS_FOR_HOURS = 1_000_000;

/** Such as `NIFTY_weekly.csv`, `TCS-1wk.csv` and `NSE_TCS, 1W.csv`. */
const NAMES_WEEKS = /[\s_-](weekly|week|1wk?|w1)[\s_.-]/i;

/** At most `count` of the items, evenly spaced. */
export function sample<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

/** The rows of each of the table's busiest symbols. */
function rowsBySymbol({ symbols, symbolOfRow, time }: Table): number[][] {
  const all = symbols.map((): number[] => []);
  for (let row = 0; row < time.length; row++) all[symbolOfRow?.[row] ?? 0].push(row);
  return all.sort((a, b) => b.length - a.length).slice(0, SYMBOLS_SAMPLED);
}

const distinctTimes = ({ time }: Table, rows: readonly number[]): Float64Array =>
  Float64Array.from(new Set(rows.map((row) => time[row]))).sort();

const timesBySymbol = (table: Table): Float64Array[] => rowsBySymbol(table).map((rows) => distinctTimes(table, rows));

function intradaySymbols(table: Table): SymbolTimes[] {
  const [high, low] = [numberColumn(table, 'high'), numberColumn(table, 'low')];
  return rowsBySymbol(table).flatMap((rows) => {
    const time = distinctTimes(table, rows);
    if (!isIntraday(time)) return [];
    const single = rows.filter((row) => high[row] === low[row]);
    return { time, singlePrices: new Set(single.map((row) => table.time[row])) };
  });
}

/** Of a large file, at most `parts` parts are read. An unreadable file gives nothing, and is reported elsewhere. */
async function readTimes(
  source: Source,
  options: ReadOptions,
  parts: number,
  columns: readonly string[] = [],
): Promise<Table[]> {
  const request: ReadRequest = { options, columns };
  try {
    const table = await readTable(source, { ...request, splittable: true });
    const count = table.parts;
    if (count === undefined) return [table];
    const tables: Table[] = [];
    for (const index of sample([...Array(count).keys()], parts))
      tables.push(await readTable(source, { ...request, part: { index, count } }));
    return tables;
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Whether the file is an exchange's, or was converted from one. Those have a bar for each day that a stock traded. */
const isFromExchange = ({ availableColumns, fromExchange }: Table): boolean =>
  findPreviousClose(availableColumns) !== undefined &&
  (fromExchange === true || availableColumns.includes(STORED_SERIES));

export interface MeasuredLength {
  readonly length: Timeframe;
  /** Set if the bars are a week apart, and count as daily only because the other files of their folder are. */
  readonly mayBeWeekly?: boolean;
}

export class Neighbours {
  private readonly inFile = new Map<string, Promise<{ isDaily: boolean; symbols: Float64Array[] }>>();
  private readonly inFolder = new Map<string, Promise<{ path: string; symbols: Float64Array[] }[]>>();

  private usualLength: Promise<Timeframe> | undefined;

  /** `listSources` gives the files that may be looked at. It is called only if one is needed. */
  constructor(
    private readonly listSources: () => readonly Source[] | Promise<readonly Source[]>,
    private readonly options: ReadOptions,
  ) {}

  /** The length of the bars at `times`, which are one symbol's in `source`. Other files are read only if it is in doubt. */
  async barLength(times: Float64Array, source: Source): Promise<Timeframe> {
    return (await this.measure(times, source)).length;
  }

  async measure(times: Float64Array, source: Source): Promise<MeasuredLength> {
    const certain = certainBarLength(times);
    if (certain) return { length: certain };
    const own = barLengthBeforeLiveRow(times);
    if (own.unit === 'week' && NAMES_WEEKS.test(basename(source.path))) return { length: own };
    const { isDaily, symbols } = await remember(this.inFile, source.path, () => this.readFile(source));
    if (isDaily && !isIntraday(times)) return { length: DAILY };
    if (symbols.length > 1) return { length: barLengthAmong(times, symbols) };
    const folder = dirname(source.path);
    const files = await remember(this.inFolder, folder, () => this.readFolder(folder));
    const others = files.flatMap((file) => (file.path === source.path ? [] : file.symbols));
    const length = barLengthAmong(times, others);
    return { length, mayBeWeekly: own.unit === 'week' && length.unit === 'day' };
  }

  /** Undefined if the files have no intraday bars. */
  async marketHours(): Promise<SampledHours | undefined> {
    const symbols: SymbolTimes[] = [];
    let rows = 0;
    for (const source of sample(await this.listSources(), FILES_SAMPLED)) {
      if (rows >= ROWS_FOR_HOURS) break;
      for (const table of await readTimes(source, this.options, FILES_SAMPLED, ['high', 'low'])) {
        symbols.push(...intradaySymbols(table));
        rows += table.time.length;
      }
    }
    return findMarketHours(symbols);
  }

  /** The most common length of bar in a few of the files. */
  usualBarLength(): Promise<Timeframe> {
    return (this.usualLength ??= this.sampleBarLength());
  }

  private async sampleBarLength(): Promise<Timeframe> {
    const lengths: Timeframe[] = [];
    for (const source of sample(await this.listSources(), FILES_SAMPLED)) {
      const symbols = (await readTimes(source, this.options, 2)).flatMap(timesBySymbol);
      if (symbols.length > 0) lengths.push(await this.barLength(symbols[0], source));
    }
    const usual = mostCommon(lengths.map(lengthOf), Math.min);
    return lengths.find((length) => lengthOf(length) === usual) ?? DAILY;
  }

  private async readFile(source: Source): Promise<{ isDaily: boolean; symbols: Float64Array[] }> {
    const tables = await readTimes(source, this.options, 2);
    return {
      isDaily: tables.some((table) => isFromExchange(table) || table.dailyReport !== undefined),
      symbols: tables.flatMap((table) => (table.symbols.length > 1 ? timesBySymbol(table) : [])),
    };
  }

  private async readFolder(folder: string): Promise<{ path: string; symbols: Float64Array[] }[]> {
    const sources = (await this.listSources()).filter(({ path }) => dirname(path) === folder);
    const files = [];
    for (const source of sample(sources, FILES_SAMPLED)) {
      files.push({ path: source.path, symbols: (await readTimes(source, this.options, 2)).flatMap(timesBySymbol) });
    }
    return files;
  }
}

function remember<Value>(values: Map<string, Value>, key: string, make: () => Value): Value {
  const value = values.get(key) ?? make();
  values.set(key, value);
  return value;
}
