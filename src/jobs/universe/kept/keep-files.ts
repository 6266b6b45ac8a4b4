/*
 * Reads the files that hold many symbols, with all their columns, for a server to keep. Two kinds of file are left for
 * each run to read, so that its answer is the command line's:
 *
 * - One that gives a warning, since what is wrong with a file depends on the columns that are read.
 * - One that holds a single symbol. A screen reads only its end, and how much it reads shows in a value's last digits.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Diagnostics } from '../../context/diagnostics.js';
import type { Pool } from '../../pool/pool.js';
import { ContentsBuilder, type KeptFiles } from '../contents.js';
import { isRising } from '../history.js';
import { indexTask, type FileQueue, type IndexedFile } from '../index-files.js';
import { missingDays } from '../missing-days.js';
import type { Piece, ReadSpec } from '../reader.js';
import { SharedReader } from '../shared-reader.js';
import type { Contents } from '../universe.js';
import { KeptTableWriter } from './kept-table-writer.js';

/** How many files each thread may read before their rows are counted against the limit. */
const AHEAD = 64;
/** Other requests get a turn after the rows of this many symbols are copied. */
const SYMBOLS_PER_TURN = 128;

const canKeep = (indexed: IndexedFile<never>): boolean =>
  !indexed.warnings?.length &&
  !('symbol' in indexed) &&
  !('failure' in indexed) &&
  !('parts' in indexed && !indexed.parts);

/** Undefined as soon as the rows take more than `mostBytes`. `unfit` are the files that cannot be kept. */
async function readFiles(readSpec: ReadSpec, files: readonly number[], pool: Pool, mostBytes: number) {
  const builder = new ContentsBuilder<never>(readSpec, new Diagnostics());
  const unfit = new Set<number>();
  async function read(queue: FileQueue, pieces: readonly Piece[]): Promise<boolean> {
    builder.startQueue();
    let item = 0;
    for await (const results of pool.run(indexTask, queue, pieces.length, { ahead: AHEAD * pool.size })) {
      for (const indexed of results) {
        if (!canKeep(indexed)) unfit.add(pieces[item].file);
        builder.add(indexed, pieces[item++]);
      }
      if (builder.heldBytes > mostBytes) return false;
    }
    return true;
  }
  const wholeFiles = files.map((file) => ({ file }));
  const fits =
    (await read({ readSpec, files, newest: { bars: 1, until: Infinity } }, wholeFiles)) &&
    (await read({ readSpec, pieces: builder.parts }, builder.parts));
  return fits ? { contents: builder.finish(), unfit } : undefined;
}

async function groupBySymbol({
  members,
  indices,
  shared,
}: Contents): Promise<Pick<KeptFiles, 'rows' | 'symbols' | 'bytes'>> {
  const reader = new SharedReader(shared);
  const reports = new KeptTableWriter(shared.reports.reports.reduce((sum, { barCount }) => sum + barCount, 0));
  const tables = new KeptTableWriter(shared.tables.row.length);
  const symbols = [];
  for (const member of members) {
    const { symbol, from, to, place } = member;
    const ofReports = reader.gather({ from: 0, to: 0, place }).at(0);
    const location = {
      reports: ofReports && reports.add(ofReports),
      isOneRowADay: ofReports !== undefined && to === from && isRising(ofReports.bars.time),
      tables: to > from ? tables.add(reader.gather({ from, to })[0]) : undefined,
      lastTimeMaybeAdjusted: reader.lastTimeMaybeAdjusted(member),
    };
    if (symbols.push({ symbol, isIndex: indices.has(member), location }) % SYMBOLS_PER_TURN === 0) await nextTurn();
  }
  const rows = { reports: reports.table, tables: tables.table, traits: reader.traits };
  return { rows, symbols, bytes: reports.bytes + tables.bytes };
}

/** Keeps those of `files` that can be kept. Undefined if there are none, and `too large` if they pass `mostBytes`. */
export async function keepFiles(
  given: ReadSpec,
  files: readonly number[],
  pool: Pool,
  mostBytes: number,
): Promise<KeptFiles | 'too large' | undefined> {
  if (files.length === 0) return undefined;
  const readSpec = { ...given, columns: 'all' as const };
  const read = await readFiles(readSpec, files, pool, mostBytes);
  if (!read) return 'too large';
  const { contents, unfit } = read;
  // The rows of all files are numbered together, so the rest are read again without these.
  if (unfit.size > 0)
    return keepFiles(
      given,
      files.filter((file) => !unfit.has(file)),
      pool,
      mostBytes,
    );

  const { availableColumns, reports, reportFiles, verdicts } = contents;
  await missingDays(readSpec, reports, verdicts);
  const grouped = await groupBySymbol(contents);
  if (grouped.bytes > mostBytes) return 'too large';
  return { ...grouped, files: new Set(files), availableColumns, reports, reportFiles, verdicts };
}
