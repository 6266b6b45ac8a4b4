/* Reads a run's files the same way on every thread. */
import { isSameIndex, isSameSymbol } from '../../core/symbols.js';

import { readTable, readTableNow } from '../../io/input/index.js';
import type { ReadOptions, ReadRequest, Source, Table } from '../../io/input/table.js';
import type { Renames } from '../../io/lists/renames.js';
import { Neighbours, type MeasuredLength } from './neighbours.js';
import { Renamer } from './renames.js';
import { LEAST_FILES_FOR_CALENDAR, SampledCalendar } from './sampled-calendar.js';
import { mostSelected, selector, type Selection } from './selection.js';

export interface ReadSpec {
  readonly sources: readonly Source[];
  readonly options: ReadOptions;
  readonly columns: ReadRequest['columns'];
  readonly selection: Selection;
  /** A symbol that is read whatever the selection says. */
  readonly benchmark?: string;
  /** More such symbols, which expressions name. */
  readonly namedBenchmarks?: readonly string[];
  readonly renames?: Renames;
  /** Set if the bars will be stored, and read later with the same renames. */
  readonly keepsRenames?: boolean;
}

/** A file, by its index in the sources, or one part of a large one. */
export interface Piece {
  readonly file: number;
  readonly part?: ReadRequest['part'];
}

/**
 * Where a row is from, as one number: the file's index, plus a fraction for a part of it.
 * Of two rows with one date, the one with the higher origin is used.
 */
export const originOf = ({ file, part }: Piece): number => file + (part ? part.index / part.count : 0);

/** What the reader may do the first time that a file is read. */
export type FirstRead = Pick<ReadRequest, 'splittable' | 'borrow' | 'numbered'>;

export class FileReader {
  readonly selects: (symbol: string) => boolean;
  readonly renamer: Renamer | undefined;
  readonly wants: ReadRequest['wants'];
  private readonly neighbours: Neighbours;
  private readonly readsManyFiles: boolean;
  private calendar: SampledCalendar | undefined;

  constructor(readonly readSpec: ReadSpec) {
    const { selection, benchmark, namedBenchmarks = [], renames } = readSpec;
    const selects = selector(selection);
    this.selects = selects ?? (() => true);
    this.readsManyFiles = Math.min(readSpec.sources.length, mostSelected(selection)) >= LEAST_FILES_FOR_CALENDAR;
    this.neighbours = new Neighbours(() => readSpec.sources, readSpec.options);
    this.renamer = renames && new Renamer(renames, readSpec.keepsRenames);
    this.wants =
      selects &&
      ((symbol) =>
        selects(symbol) ||
        isSameSymbol(symbol, benchmark?.toUpperCase() ?? '') ||
        namedBenchmarks.some((name) => isSameIndex(symbol, name)) ||
        this.renamer?.knows(symbol) === true);
  }

  /** Numbered rows are returned as they are in the file: neither renamed nor selected. */
  read(
    { file, part }: Piece,
    newest?: ReadRequest['newest'],
    first?: FirstRead,
    columns = this.readSpec.columns,
  ): Table | Promise<Table> {
    const { sources, options } = this.readSpec;
    if (newest && this.readsManyFiles) this.calendar ??= new SampledCalendar(sources, options, newest);
    const request = {
      options,
      columns,
      newest,
      calendar: this.calendar,
      part,
      wants: this.wants,
      splittable: first?.splittable,
      borrow: first?.borrow,
      numbered: first?.numbered,
    };
    const table = readTableNow(sources[file], request);
    const { renamer } = this;
    if (!renamer) return table;
    const rename = (read: Table): Table | Promise<Table> => {
      if (!read.symbols.some((symbol) => renamer.knows(symbol))) return read;
      // A renamed symbol's older bars may belong to another symbol than its newest do, so the whole file is needed.
      return read.partial ? this.read({ file, part }, undefined, first, columns) : renamer.apply(read);
    };
    return table instanceof Promise ? table.then(rename) : rename(table);
  }

  /** Reads one column of a piece, whichever columns the run reads. */
  readColumn({ file, part }: Piece, column: string): Promise<Table> {
    const { sources, options } = this.readSpec;
    return readTable(sources[file], { options, columns: [column], part, wants: this.wants });
  }

  /** The length of one symbol's bars, whose newest is from the file of this origin. */
  measure(times: Float64Array, origin: number): Promise<MeasuredLength> {
    return this.neighbours.measure(times, this.readSpec.sources[Math.floor(origin)]);
  }

  pathOf(origin: number): string {
    return this.readSpec.sources[Math.floor(origin)].path;
  }
}
