import { pickBars, type Bars } from '../../core/bars.js';
import { formatTime } from '../../core/time.js';
import { formatTimeframe, DAILY, type Timeframe } from '../../core/timeframes/timeframe.js';
import { joinLiveRow, mayEndWithLiveRow } from '../../core/timeframes/live-row.js';
import type { Warning } from '../../core/warnings.js';
import type { ReadRequest, Table } from '../../io/input/table.js';
import { lastTimeMaybeAdjusted, STORED_SERIES } from './as-traded.js';
import { continueRunningVolume, hasTraits, withoutContracts } from './file-traits.js';
import { mergeRows, type RowsToMerge } from './merge.js';
import { requireOneBarLength } from './one-bar-length.js';
import { readOpen } from './read-open.js';
import { originOf, type Piece, type FileReader } from './reader.js';
import type { GatheredRows } from './report-rows.js';
import { hasSharedRows, hasTableRows, joinGathered, type SharedLocation, type SharedReader } from './shared-reader.js';

const MAY_BE_WEEKLY = {
  cause: '{n} {file has|files have} one bar a week, but the other files in the folder are daily',
  advice:
    'Such a file is read as a stock that trades once a week. If its bars are whole weeks, move it to another folder or end its name in "_weekly".',
};

const MAY_BE_LIVE = {
  cause: 'the last row of {n} {symbol|symbols} may belong to the week or month of the row before it',
  advice:
    "The earlier rows are dated on Sundays, or on the last day of each month. They are taken to end their periods, so the last row is a new bar. If they start their periods, remove the last row, or move the earlier rows' dates one day later.",
};

/** A piece that holds one symbol. Its rows are not kept: it is read again when they are needed. */
export interface OwnPiece extends Piece {
  /** For a part whose rows are in order: its first and last times. */
  readonly span?: readonly [number, number];
}

/** Where a symbol's bars are: in pieces of its own, and among the shared rows. */
export interface Location extends SharedLocation {
  readonly symbol: string;
  readonly pieces: readonly OwnPiece[];
}

/** The parts of one large file in order of time, if they follow on from each other and are all that there is. */
export function partsInOrder(location: Location): OwnPiece[] | undefined {
  const { pieces } = location;
  if (hasSharedRows(location) || !pieces.every(({ file, span }) => span && file === pieces[0].file)) return undefined;
  const sorted = pieces.toSorted((a, b) => (a.span?.[0] ?? 0) - (b.span?.[0] ?? 0));
  return sorted.every(({ span }, i) => i === 0 || (span?.[0] ?? 0) > (sorted[i - 1].span?.[1] ?? 0))
    ? sorted
    : undefined;
}

export function isRising(time: Float64Array): boolean {
  for (let row = 1; row < time.length; row++) if (time[row] <= time[row - 1]) return false;
  return true;
}

/** One symbol's bars, read only as far back as they are asked for. */
export class History {
  readonly symbol: string;
  /** The length of the bars last read. */
  length: Timeframe = DAILY;
  /** What was wrong with the bars last read. */
  warnings: readonly Warning[] = [];
  /** How many rows repeated a date, and the warnings about those that differed. */
  repeats = 0;
  conflicts: readonly Warning[] = [];
  /** Set when a file that seemed to hold this symbol alone turns out to hold others. */
  mixedTable: Table | undefined;

  /** `justRead` is the table of the symbol's only piece, if the caller has it. It saves reading the file again. */
  constructor(
    readonly location: Location,
    private readonly reader: FileReader,
    private readonly sharedRows?: SharedReader,
    private justRead?: Table,
  ) {
    this.symbol = location.symbol;
  }

  /** At least the newest bars asked for, or all of them if nothing is. `partial` tells whether older ones were left out. */
  async newest(wanted?: ReadRequest['newest']): Promise<{ bars: Bars } & Pick<Table, 'partial' | 'isKnownEnd'>> {
    const { pieces } = this.location;
    const kept = pieces.length === 0 ? this.sharedRows?.findKeptBars(this.location) : undefined;
    if (kept) return { bars: kept, partial: false };
    const isAlone = pieces.length === 1 && !hasSharedRows(this.location);
    const tables: Table[] = this.justRead && (wanted || !this.justRead.partial) ? [this.justRead] : [];
    this.justRead = undefined;
    for (const piece of pieces.slice(tables.length))
      tables.push(await this.reader.read(piece, isAlone ? wanted : undefined));
    this.warnings = tables.length === 1 ? tables[0].warnings : tables.flatMap((table) => table.warnings);
    if (isAlone && tables[0].ordered && tables[0].symbols[0] === this.symbol) {
      const { partial, isKnownEnd } = tables[0];
      return { bars: await this.measure(tables[0], pieces[0].file), partial, isKnownEnd };
    }

    const joined = this.joinRows(tables);
    // Daily reports with one row a day leave nothing to merge, and no doubt about the length of a bar.
    if (pieces.length === 0 && !hasTableRows(this.location) && isRising(joined.bars.time))
      return { bars: joined.bars, partial: false };
    const traits = new Map(this.sharedRows?.traits);
    tables.forEach((table, i) => hasTraits(table) && traits.set(originOf(pieces[i]), table));
    const { rows, warnings } = withoutContracts(joined, traits);
    await requireOneBarLength(rows, async (times, file) => (await this.reader.measure(times, file)).length);
    const merged = mergeRows(rows);
    this.warn([...warnings, ...merged.warnings]);
    [this.repeats, this.conflicts] = [merged.repeats, merged.warnings];
    const newestRow = rows.bars.time.lastIndexOf(merged.bars.time[merged.bars.time.length - 1]);
    const bars = continueRunningVolume(merged.bars, rows, traits);
    return { bars: await this.measure(bars, rows.origins[newestRow] ?? 0), partial: false };
  }

  warn(warnings: readonly Warning[]): void {
    if (warnings.length > 0) this.warnings = [...this.warnings, ...warnings];
  }

  async all(): Promise<Bars> {
    return (await this.newest()).bars;
  }

  /** The day of the last bar up to `until`, if the symbol is only in daily reports and no bar need be read to tell. */
  findLastDay(until: number): number | undefined {
    return this.location.pieces.length === 0 ? this.sharedRows?.findLastDay(this.location, until) : undefined;
  }

  /** All bars, oldest first; those of a large file a part at a time. */
  async *chunks(): AsyncGenerator<Bars> {
    const parts = partsInOrder(this.location);
    if (!parts) yield await this.all();
    for (const part of parts ?? []) {
      const table = await this.reader.read(part);
      this.warn(table.warnings);
      if (part === parts?.[0]) this.length = (await this.reader.measure(table.time, part.file)).length;
      yield table;
    }
  }

  /**
   * The bars after this time are known to have their prices as traded: they are from an exchange's daily reports, or from
   * what `convert` made of them. It reads the symbol's own files again, so ask only where the answer matters.
   */
  async asTradedAfter(): Promise<number> {
    let last = this.sharedRows?.lastTimeMaybeAdjusted(this.location) ?? -Infinity;
    for (const piece of this.location.pieces) {
      last = Math.max(last, lastTimeMaybeAdjusted(await this.reader.readColumn(piece, STORED_SERIES)));
    }
    return last;
  }

  /** Whether the run reads the opens, where its files have them. */
  get readsOpens(): boolean {
    const { columns } = this.reader.readSpec;
    return columns === 'all' || columns.includes('open');
  }

  /** The open of the bar with this time and close, or NaN. It reads the files that have the bar again. */
  readOpen(time: number, close: number): Promise<number> {
    const shared = (this.sharedRows?.gather(this.location) ?? []).flatMap(({ bars, origins }) => [
      ...origins.filter((_, row) => bars.time[row] === time).map(Math.floor),
    ]);
    const pieces = [...this.location.pieces, ...Array.from(new Set(shared), (file) => ({ file }))];
    pieces.sort((a, b) => originOf(a) - originOf(b));
    return readOpen(this.reader, pieces, { symbol: this.symbol, time, close });
  }

  /** The files that the symbol is in. */
  paths(): string[] {
    const shared = this.sharedRows?.gather(this.location) ?? [];
    const origins = [...this.location.pieces.map(originOf), ...shared.flatMap((rows) => [...rows.origins])];
    return [...new Set(origins.sort((a, b) => a - b).map((origin) => this.reader.pathOf(origin)))];
  }

  /** Finds the bars' length. If that is weeks or months, a last row for today joins the running one. */
  private async measure(bars: Bars, origin: number): Promise<Bars> {
    const { length, mayBeWeekly } = await this.reader.measure(bars.time, origin);
    this.length = length;
    if (mayBeWeekly) this.warn([{ ...MAY_BE_WEEKLY, detail: this.reader.pathOf(origin) }]);
    const joined = joinLiveRow(bars, this.length);
    if (!joined && !mayEndWithLiveRow(bars.time, this.length)) return bars;
    const [running, live] = Array.from(bars.time.subarray(-2), (time) => formatTime(time));
    if (!joined) {
      this.warn([{ ...MAY_BE_LIVE, detail: `${this.symbol} (${live} after ${running})` }]);
      return bars;
    }
    const cause = `the last row of {n} {symbol|symbols} falls inside the ${formatTimeframe(this.length)} bar before it, and was added to that bar`;
    this.warn([{ cause, detail: `${this.symbol} (${live} to ${running})` }]);
    return joined;
  }

  /** `tables` are those of the symbol's own pieces. The shared rows are added to them. */
  private joinRows(tables: readonly Table[]): RowsToMerge {
    const all = tables.map((table, i): GatheredRows => {
      const bars = this.ownRows(table);
      return { bars, origins: new Float64Array(bars.time.length).fill(originOf(this.location.pieces[i])) };
    });
    all.push(...(this.sharedRows?.gather(this.location) ?? []));
    return { symbol: this.symbol, ...joinGathered(all), pathOf: (origin: number) => this.reader.pathOf(origin) };
  }

  private ownRows(table: Table): Bars {
    const { symbols, symbolOfRow, time } = table;
    if (symbols.length === 1 && symbols[0] === this.symbol) return table;
    this.mixedTable = table;
    const own = symbols.indexOf(this.symbol);
    return pickBars(
      table,
      [...time.keys()].filter((row) => symbolOfRow?.[row] === own),
    );
  }
}
