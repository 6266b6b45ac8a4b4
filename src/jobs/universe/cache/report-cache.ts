/*
 * A cache of the old daily reports in a folder of many years, sorted by symbol. Only reading them all can show that a
 * stock is newly listed, or find the older bars of one that seldom trades, and they are nearly always unchanged.
 *
 * It holds only exchange reports that were read without a warning, and it gives exactly the rows that they would. It is
 * used only if every one of them is still among the inputs and unchanged. All other files are read as usual.
 */
import { createHash } from 'node:crypto';
import { closeSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import version from '#built/version';
import { DAY } from '../../../core/time.js';
import type { ReportEnd } from '../../../io/input/report-end.js';
import { fileOf } from '../../../io/input/table.js';
import { missingDays, type Verdicts } from '../missing-days.js';
import type { ReadSpec } from '../reader.js';
import { joinGathered, SharedReader } from '../shared-reader.js';
import { statOf } from '../sources.js';
import type { Contents, ReportFile } from '../universe.js';
import { openCacheFile, writeCacheFile } from './cache-file.js';
import { encodeBlock, MOST_REPORTS, type CachedBlock, type CachedRows } from './cached-rows.js';

export interface CacheOptions {
  readonly folder: string;
  /** The file of the code that is running. */
  readonly program: string;
  /** With fewer files than this, no cache is looked for. */
  readonly leastFiles?: number;
  /** How many bars must have been read from reports before a cache is made. A sixth of that renews one. */
  readonly leastBars?: number;
  /** When the run began. */
  readonly now?: number;
}

interface CachedSymbol extends CachedBlock {
  readonly symbol: string;
  readonly isIndex: boolean;
}

/** What the cache gives in place of reading some of the files. */
export interface CachedReports {
  readonly rows: CachedRows;
  readonly reports: readonly ReportFile[];
  readonly symbols: readonly CachedSymbol[];
  readonly verdicts: Verdicts;
}

type Layout = Omit<ReportFile, 'file' | 'day' | 'end'>;

interface Index {
  readonly columns: readonly string[];
  readonly layouts: readonly Layout[];
  readonly reports: readonly (readonly [
    path: string,
    day: number,
    layout: number,
    stamp: readonly number[],
    end: ReportEnd,
  ])[];
  readonly symbols: readonly CachedSymbol[];
  /** For two reports, by their numbers: whether a day is missing between them. */
  readonly verdicts: readonly (readonly [number, number, boolean])[];
}

/** Raise this when the file's format changes, or the way that reports are read. */
const FORMAT = 2;
const MOST_FILES = 4;
/** About three years of NSE. */
const LEAST_BARS = 2_000_000;
/** The newest reports may still be replaced, which would discard the cache each time. */
const LEFT_OUT = 30 * DAY;
/** A file that is written twice within one tick of the file system's clock keeps its times. */
const CLOCK_TICK = 2000;

/** The time of its last change comes first. Unlike the time of modification, no program can set it back. */
function stampOf(path: string): number[] {
  const stats = statOf(path);
  return stats ? [stats.ctimeMs, stats.mtimeMs, stats.size, stats.ino] : [];
}

export class ReportCache {
  readonly cached: CachedReports | undefined;
  private readonly path: string;
  private readonly started: number;

  constructor(
    private readonly readSpec: ReadSpec,
    private readonly options: CacheOptions,
  ) {
    const { sources, columns, renames = [] } = readSpec;
    const folder = dirname(sources[0].path);
    const names = columns === 'all' ? columns : [...new Set(['close', ...columns])].sort();
    const key = [version, FORMAT, folder, resolve(folder), sources[0].options ?? readSpec.options, names, [...renames]];
    this.path = join(options.folder, 'reports', createHash('sha256').update(JSON.stringify(key)).digest('hex'));
    this.started = options.now ?? Date.now();
    const opened = openCacheFile<Index>(this.path);
    this.cached = opened && this.match(opened.index, opened.descriptor);
    if (opened && !this.cached) closeSync(opened.descriptor);
  }

  close(): void {
    if (this.cached) closeSync(this.cached.rows.descriptor);
  }

  /** Writes the cache anew if this run had to read many reports that it could hold. `contents` must have every symbol. */
  async update(contents: Contents): Promise<void> {
    const read = contents.shared.reports.reports;
    const { leastBars = LEAST_BARS } = this.options;
    const countBars = (some: typeof read) => some.reduce((sum, { barCount }) => sum + barCount, 0);
    const least = this.cached ? leastBars / 6 : leastBars;
    if (countBars(read) < least || read.some(({ textColumns }) => textColumns.length > 0)) return;

    const stamps = this.stampCacheable(contents.reportFiles);
    if (countBars(read.filter(({ file }) => stamps.has(file))) < least || stamps.size > MOST_REPORTS) return;
    await missingDays(this.readSpec, contents.reports, contents.verdicts);
    const columns = [...new Set([...(this.cached?.rows.columns ?? []), ...read.flatMap(({ columns }) => columns)])];
    const reports = contents.reportFiles.filter(({ file }) => stamps.has(file));
    writeCacheFile(this.path, MOST_FILES, (append): Index => {
      const numbers = new Int32Array(this.readSpec.sources.length).fill(-1);
      reports.forEach(({ file }, number) => (numbers[file] = number));
      const layouts = reports.map(({ availableColumns, indices, previous }) =>
        JSON.stringify({ availableColumns, indices, previous }),
      );
      const distinct = [...new Set(layouts)];
      return {
        columns,
        layouts: distinct.map((text) => JSON.parse(text) as Layout),
        reports: reports.map(({ file, day, end }, i) => [
          this.readSpec.sources[file].path,
          day,
          distinct.indexOf(layouts[i]),
          stamps.get(file) ?? [],
          end,
        ]),
        symbols: writeSymbols(contents, { reports, numbers, columns }, append),
        verdicts: [...contents.verdicts].flatMap(([pair, isMissing]) => {
          const [earlier, later] = pair.split(' ').map((file) => numbers[Number(file)]);
          return earlier >= 0 && later >= 0 ? [[earlier, later, isMissing] as const] : [];
        }),
      };
    });
  }

  /** The stamps of the reports that the cache may hold, by file. None has changed since before it was read. */
  private stampCacheable(reports: readonly ReportFile[]): Map<number, number[]> {
    const newest = reports.reduce((last, { day }) => Math.max(last, day), -Infinity);
    const stamps = new Map<number, number[]>();
    for (const { file } of reports.filter(({ day, file }) => day < newest - LEFT_OUT && this.isCacheable(file))) {
      const stamp = stampOf(this.readSpec.sources[file].path);
      if (stamp[0] < this.started - CLOCK_TICK) stamps.set(file, stamp);
    }
    return stamps;
  }

  private isCacheable(file: number): boolean {
    const { sources } = this.readSpec;
    return fileOf(sources[file]) === sources[file].path && sources[file].options === sources[0].options;
  }

  /** Undefined if a report has changed, or is not among the inputs. */
  private match(
    { columns, layouts, reports, symbols, verdicts }: Index,
    descriptor: number,
  ): CachedReports | undefined {
    const filesByPath = new Map(this.readSpec.sources.map(({ path }, file) => [path, file]));
    const found: ReportFile[] = [];
    for (const [path, day, layout, stamp, end] of reports) {
      const [file, now] = [filesByPath.get(path), stampOf(path)];
      if (file === undefined || !this.isCacheable(file) || stamp.some((part, i) => part !== now[i])) return undefined;
      const { availableColumns, indices, previous } = layouts[layout];
      found.push({ file, day, end, availableColumns, indices, previous });
    }
    const [days, files] = [
      new Float64Array(found.map(({ day }) => day)),
      new Float64Array(found.map(({ file }) => file)),
    ];
    return {
      rows: { descriptor, columns, days, files },
      reports: found,
      symbols,
      verdicts: new Map(
        verdicts.map(([earlier, later, isMissing]) => [`${files[earlier]} ${files[later]}`, isMissing]),
      ),
    };
  }
}

/** `numbers` gives each file's index in `reports`, or -1. */
function writeSymbols(
  { members, shared }: Contents,
  { reports, numbers, columns }: { reports: readonly ReportFile[]; numbers: Int32Array; columns: readonly string[] },
  append: (block: Uint8Array) => void,
): CachedSymbol[] {
  const reader = new SharedReader(shared);
  const symbols: CachedSymbol[] = [];
  let position = 0;
  for (const { symbol, place, cached } of members) {
    const pieces = reader.gather({ from: 0, to: 0, place, cached });
    if (pieces.length === 0) continue;
    const all = joinGathered(pieces);
    const { time } = all.bars;
    const rows: number[] = [];
    for (let row = 0; row < time.length; row++) if (numbers[all.origins[row]] >= 0) rows.push(row);
    if (rows.length === 0) continue;
    if (pieces.length > 1) rows.sort((a, b) => time[a] - time[b]);
    const own = rows.map((row) => numbers[all.origins[row]]);
    const block = encodeBlock(all, rows, own, columns);
    append(block);
    symbols.push({ symbol, position, count: rows.length, isIndex: own.some((report) => reports[report].indices) });
    position += block.length;
  }
  return symbols;
}
