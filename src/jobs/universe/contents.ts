/* Puts together what the threads found in each file. */
import { compareText } from '../../core/symbols.js';
import type { Diagnostics } from '../context/diagnostics.js';
import type { Outcome } from '../context/outcome.js';
import type { CachedBlock } from './cache/cached-rows.js';
import type { CachedReports } from './cache/report-cache.js';
import type { OwnPiece } from './history.js';
import type { DailyReport, IndexedFile, ManySymbols } from './index-files.js';
import { narrowRows, type KeptLocation, type KeptRows } from './kept/kept-rows.js';
import type { DayReport } from './missing-days.js';
import type { Piece, ReadSpec } from './reader.js';
import { hasBar, type Reports, type SlottedReport } from './report-rows.js';
import { hasSharedRows, SharedReader, type Shared } from './shared-reader.js';
import { groupRows, type SharedTable } from './shared-rows.js';
import type { SpillFile } from './spill-file.js';
import type { SpilledRows } from './spilled-rows.js';
import type { Contents, Member, ReportFile } from './universe.js';

interface GrowingMember extends Member {
  readonly pieces: OwnPiece[];
  from: number;
  to: number;
  place?: number;
  cached?: CachedBlock;
  spilled?: SpilledRows;
  kept?: KeptLocation;
}

/** What was found in the files that a server keeps in memory, which a run then need not read. */
export interface KeptFiles extends Pick<Contents, 'availableColumns' | 'reports' | 'reportFiles' | 'verdicts'> {
  readonly files: ReadonlySet<number>;
  readonly symbols: readonly { readonly symbol: string; readonly isIndex: boolean; readonly location: KeptLocation }[];
  readonly rows: KeptRows;
  /** The memory that the rows take. */
  readonly bytes: number;
}

/** The numbers that one thread gave to symbols and texts, during one queue. */
interface Dictionary {
  readonly index: number;
  /** For each symbol number, its place among the members. */
  readonly places: number[];
  readonly texts: string[];
  /** For each symbol number, whether it has a bar in the first report since it was met. That saves a search for most. */
  readonly isInFirstReport: boolean[];
}

/** Takes what was found in each file, in the files' order. */
export class ContentsBuilder<Result> {
  readonly done = new Map<Member, Outcome<Result>>();
  /** The parts of large files, which are still to be read. */
  readonly parts: Piece[] = [];
  /** About how much memory the rows of many-symbol files take. */
  heldBytes = 0;
  private readonly dictionaries: Dictionary[] = [];
  private readonly ofThreads = new Map<number, Dictionary>();
  private readonly members: GrowingMember[] = [];
  private readonly places = new Map<string, number>();
  private readonly indices = new Set<Member>();
  private readonly availableColumns = new Set<string>();
  private readonly tables: { table: SharedTable; places: number[] }[] = [];
  private readonly slotted: SlottedReport[] = [];
  private readonly reports: DayReport[] = [];
  private readonly reportFiles: ReportFile[] = [];
  private cached: CachedReports | undefined;
  private kept: KeptFiles | undefined;
  private readonly brokenFiles = new Set<number>();

  constructor(
    private readonly readSpec: ReadSpec,
    private readonly diagnostics: Diagnostics,
    private readonly spillFile?: SpillFile,
  ) {}

  /** Each thread numbers symbols afresh in each queue. */
  startQueue(): void {
    this.ofThreads.clear();
  }

  add(indexed: IndexedFile<Result>, piece: Piece): void {
    const { file } = piece;
    indexed.availableColumns?.forEach((name) => this.availableColumns.add(name));
    if (indexed.report) this.reports.push(indexed.report);
    if (indexed.warnings) this.diagnostics.warn(indexed.warnings);
    if ('symbol' in indexed) {
      const member = this.members[this.placeOf(indexed.symbol)];
      member.pieces.push(indexed.span ? { ...piece, span: indexed.span } : piece);
      if (member.pieces.length > 1) this.done.delete(member);
      else if (indexed.outcome) this.done.set(member, indexed.outcome);
      if (indexed.indices) this.indices.add(member);
    } else if ('table' in indexed) {
      this.addTable(indexed, indexed.indices);
    } else if ('slotted' in indexed) {
      const { fromExchange, availableColumns = [], indices = false } = indexed;
      this.addReport(indexed, file, indices);
      if (fromExchange && indexed.report) this.reportFiles.push({ ...indexed.report, availableColumns });
    } else if ('parts' in indexed) {
      const count = indexed.parts;
      for (let index = 0; index < count; index++) this.parts.push({ file, part: { index, count } });
    } else if (!this.brokenFiles.has(file)) {
      this.diagnostics.addUnreadable(this.readSpec.sources[file].path, indexed);
      this.brokenFiles.add(file);
    }
  }

  /** Call it after `add`. */
  addCached(cached: CachedReports, wants?: (symbol: string) => boolean): void {
    this.cached = cached;
    const layouts = new Set<readonly string[]>();
    for (const report of cached.reports) {
      layouts.add(report.availableColumns);
      this.reports.push(report);
      this.reportFiles.push(report);
    }
    this.reports.sort((a, b) => a.file - b.file);
    for (const name of [...layouts].flat()) this.availableColumns.add(name);
    for (const { symbol, isIndex, position, count } of cached.symbols.filter((one) => wants?.(one.symbol) !== false)) {
      const member = this.members[this.placeOf(symbol)];
      member.cached = { position, count };
      if (isIndex) this.indices.add(member);
      this.done.delete(member);
    }
  }

  /** Call it after `add`. */
  addKept(kept: KeptFiles): void {
    this.kept = kept;
    for (const report of kept.reports) this.reports.push(report);
    this.reports.sort((a, b) => a.file - b.file);
    for (const report of kept.reportFiles) this.reportFiles.push(report);
    for (const name of kept.availableColumns) this.availableColumns.add(name);
    for (const { symbol, isIndex, location } of kept.symbols) {
      const member = this.members[this.placeOf(symbol)];
      member.kept = location;
      if (isIndex) this.indices.add(member);
      this.done.delete(member);
    }
  }

  /** Moves the rows of many-symbol files from memory to the spill file. A new queue must be started afterwards. */
  spill(): void {
    const file = this.spillFile;
    if (!file) return;
    const reader = new SharedReader(this.locateSharedRows(), true);
    file.addTraits(reader.traits);
    for (const member of this.members) {
      const { from, to, place, spilled } = member;
      const extents = [
        ...reader.gather({ from: 0, to: 0, place }).map((rows) => file.write(rows, 'reports')),
        ...reader.gather({ from, to }).map((rows) => file.write(rows, 'tables')),
      ];
      if (extents.length === 0) continue;
      const last = Math.max(
        reader.lastTimeMaybeAdjusted({ from, to, place }),
        spilled?.lastTimeMaybeAdjusted ?? -Infinity,
      );
      member.spilled = { extents: [...(spilled?.extents ?? []), ...extents], lastTimeMaybeAdjusted: last };
      [member.from, member.to, member.place] = [0, 0, undefined];
    }
    this.tables.length = this.slotted.length = this.dictionaries.length = this.heldBytes = 0;
  }

  finish(): Contents {
    const { members, brokenFiles, indices, availableColumns, reports, spillFile } = this;
    if (spillFile?.state) {
      this.spill();
      for (const member of brokenFiles.size > 0 ? members : [])
        member.spilled &&= spillFile.without(brokenFiles, member.spilled);
    }
    const kept = this.kept && narrowRows(this.kept.rows, this.readSpec.columns);
    const shared = { ...this.locateSharedRows(), cache: this.cached?.rows, kept, spilled: spillFile?.state };
    const isReadable = (member: Member): boolean =>
      (member.pieces.length > 0 || hasSharedRows(member)) &&
      (brokenFiles.size === 0 || !member.pieces.some(({ file }) => brokenFiles.has(file)));
    const sorted = members.filter(isReadable).sort((a, b) => compareText(a.symbol, b.symbol));
    return {
      members: sorted,
      indices,
      availableColumns,
      shared,
      reports,
      reportFiles: this.reportFiles,
      verdicts: new Map((this.cached ?? this.kept)?.verdicts),
    };
  }

  /** Tells each member where its rows are among those in memory. */
  private locateSharedRows(): Shared {
    const { members, brokenFiles } = this;
    // A file with one unreadable part would look like a shorter history, so none of it is used.
    const tables = this.tables.filter(({ table }) => !brokenFiles.has(Math.floor(table.origin)));
    const { rows, starts } = groupRows(tables, members.length);
    if (tables.length > 0) {
      members.forEach((member, place) => {
        [member.from, member.to] = [starts[place], starts[place + 1]];
        if (member.to > member.from) this.done.delete(member);
      });
    }
    return { tables: rows, reports: this.finishReports() };
  }

  /** Also gives each symbol that has a bar in a report its `place`. */
  private finishReports(): Reports {
    const reports = this.slotted.toSorted((a, b) => a.day - b.day);
    const threads = this.dictionaries.map(({ index, places, texts, isInFirstReport }) => {
      const own = reports.filter(({ thread }) => thread === index);
      const symbols = new Int32Array(this.members.length).fill(-1);
      places.forEach((place, number) => {
        if (!isInFirstReport[number] && !own.some((report) => hasBar(report, number))) return;
        symbols[place] = number;
        this.members[place].place = place;
        this.done.delete(this.members[place]);
      });
      return { symbols, texts };
    });
    return { reports, threads };
  }

  private addTable(found: ManySymbols, holdsIndices = false): void {
    const { table } = found;
    const { places } = this.dictionaryOf(found);
    this.tables.push({ table, places });
    this.heldBytes += 8 * table.time.length * (table.columns.size + 3);
    if (holdsIndices) for (const number of table.symbolOfRow) this.indices.add(this.members[places[number]]);
  }

  private addReport(found: DailyReport, file: number, holdsIndices = false): void {
    const { day, fromExchange } = found;
    const { columns, textColumns, values, stride, group, offset, barCount, newTexts } = found.slotted;
    const { index: thread, places, texts, isInFirstReport } = this.dictionaryOf(found);
    const report = { file, day, fromExchange, thread, columns, textColumns, values, stride, group, offset, barCount };
    for (const text of newTexts) texts.push(text);
    while (isInFirstReport.length < places.length) isInFirstReport.push(hasBar(report, isInFirstReport.length));
    this.slotted.push(report);
    this.heldBytes += (values.byteLength * columns.length) / stride;
    for (let number = holdsIndices ? Math.ceil(values.length / stride) : 0; number-- > 0;) {
      if (hasBar(report, number)) this.indices.add(this.members[places[number]]);
    }
  }

  private dictionaryOf({ thread, newSymbols }: ManySymbols | DailyReport): Dictionary {
    let dictionary = this.ofThreads.get(thread);
    if (!dictionary) {
      dictionary = { index: this.dictionaries.length, places: [], texts: [], isInFirstReport: [] };
      this.dictionaries.push(dictionary);
      this.ofThreads.set(thread, dictionary);
    }
    for (const symbol of newSymbols) dictionary.places.push(this.placeOf(symbol));
    return dictionary;
  }

  private placeOf(symbol: string): number {
    let place = this.places.get(symbol);
    if (place === undefined) {
      place = this.members.push({ symbol, pieces: [], from: 0, to: 0 }) - 1;
      this.places.set(symbol, place);
    }
    return place;
  }
}
