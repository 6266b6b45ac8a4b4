/* The columns of a stored file, and its bytes. Files that users have stored are in this format, so it does not change. */
import { FIELDS, sliceBars, type Bars, type Column, type ValueType } from '../../../core/bars.js';
import { isIntraday } from '../../../core/time.js';
import { borrowLines } from '../../../io/output/column-lines.js';
import type { ColumnBatch } from '../../../io/output/columns.js';
import { encodeColumns } from '../../../io/output/encode.js';
import { hashBytes } from '../../../io/output/hash.js';
import { lineTemplate } from '../../../io/output/lines.js';
import type { Batch, Heading, OutputChunk } from '../../../io/output/rows.js';
import { headingsOf, isKnown } from '../../evaluate/cells.js';
import { STORED_SERIES } from '../../universe/as-traded.js';
import { checksumSeed } from './checksums.js';

export const STORED_FORMATS = ['csv', 'parquet'] as const;
export type StoredFormat = (typeof STORED_FORMATS)[number];

/** What a file says besides its bars. */
export interface StoredSymbol {
  readonly symbol: string;
  readonly types: ReadonlyMap<string, ValueType>;
  /** Heads the close as NSE's table of indices does, so that a screen still leaves this symbol out. */
  readonly isIndex: boolean;
}

const ROWS_PER_BATCH = 8192;

/** A column headed `series` would make a reader drop the rows outside the equity series all over again. */
const storedName = (name: string): string => (name === 'series' ? STORED_SERIES : name);

/** The fields in their usual order, then the rest in the order of their names; none that is empty. */
export function tidy({ time, columns }: Bars): Bars {
  const renamed = new Map<string, Column>();
  for (const [name, column] of columns) renamed.set(storedName(name), column);
  const kept = new Map<string, Column>();
  for (const name of [...FIELDS, ...[...renamed.keys()].sort()]) {
    const column = renamed.get(name);
    if (column?.some(isKnown)) kept.set(name, column);
  }
  return { time, columns: kept };
}

export function storedHeadings({ types, isIndex }: StoredSymbol, { columns }: Bars): Heading[] {
  const headings: Heading[] = [];
  for (const [name, column] of columns) {
    const type = column instanceof Float64Array ? (types.get(name) === 'condition' ? 'condition' : 'number') : 'text';
    headings.push({ name: isIndex && name === 'close' ? 'closing_index_value' : name, type });
  }
  return headingsOf(headings);
}

export function toBatch(symbol: string, { time, columns }: Bars, intraday: boolean): ColumnBatch {
  return { count: time.length, columns: [symbol, time, ...columns.values()], intraday };
}

function* batchesOf(symbol: string, bars: Bars): Generator<ColumnBatch> {
  const [intraday, count] = [isIntraday(bars.time), bars.time.length];
  for (let start = 0; start < count; start += ROWS_PER_BATCH)
    yield toBatch(symbol, sliceBars(bars, start, Math.min(start + ROWS_PER_BATCH, count)), intraday);
}

function* csvChunks(symbol: string, headings: readonly Heading[], bars: Bars): Generator<OutputChunk> {
  yield lineTemplate('csv', headings).head;
  for (const batch of batchesOf(symbol, bars)) yield borrowLines('csv', headings, batch);
}

async function* parquetChunks(symbol: string, headings: readonly Heading[], bars: Bars): AsyncGenerator<OutputChunk> {
  function* pages(): Generator<Batch> {
    for (const batch of batchesOf(symbol, bars)) yield encodeColumns('parquet', headings, batch);
  }
  yield* (await import('../../../io/output/parquet/file.js')).parquetChunks(headings, pages());
}

export interface StoredContent {
  /** Each must be written before the next is taken, and before this thread encodes anything else. */
  readonly chunks: Iterable<OutputChunk> | AsyncIterable<OutputChunk>;
  /** Set for a CSV file of daily or longer bars: see checksums.ts. */
  readonly checksum?: number;
}

export function encodeStored(format: StoredFormat, about: StoredSymbol, bars: Bars): StoredContent {
  const { symbol } = about;
  const headings = storedHeadings(about, bars);
  if (format === 'parquet') return { chunks: parquetChunks(symbol, headings, bars) };
  if (isIntraday(bars.time)) return { chunks: csvChunks(symbol, headings, bars) };
  const seed = checksumSeed(symbol, headings);
  const file = borrowLines('csv', headings, toBatch(symbol, bars, false), lineTemplate('csv', headings).head);
  return { chunks: [file], checksum: hashBytes([file], seed) };
}
