/* An open Parquet file. Only the columns and row groups that a request needs are read. */
import type { Compressors, FileMetaData, SchemaTree } from 'hyparquet';
import { parquetMetadata, parquetSchema } from 'hyparquet/src/metadata.js';
import { snappyUncompressor } from 'hysnappy';
import type { Column, ValueType } from '../../../core/bars.js';
import { InputError, IndicaError, messageOf } from '../../../core/errors.js';
import { DAY, countUntil } from '../../../core/time.js';
import { type PriceFile, type Rows, assemble, emptyTable, joinRows } from '../assemble.js';
import { type Bytes, slice } from '../bytes.js';
import { concat, textOf } from '../columns.js';
import { Damage } from '../damage.js';
import { roleOf } from '../layout/headers.js';
import { type Layout, layoutOf } from '../layout/layout.js';
import { symbolOfPath } from '../layout/names.js';
import { type Plan, type Slot, planOf, stampSlots } from '../layout/plan.js';
import { Style } from '../spelling/style.js';
import type { ReadOptions, Request, Table } from '../table.js';
import { PARSERS, readChunk, storedIn } from './chunks.js';
import { convertRows, textOfStored } from './rows.js';

/** About as many rows as a part of a CSV file has. */
const PART_ROWS = 200_000;
const LARGEST_GROUP = 1 << 27;
const END_ROWS = 24;
const MOST_KNOWN = 256;

/** By headers, the layouts that they alone decide. */
const known = new Map<string, Layout>();

/** Snappy is the usual codec. The others take long to load, and so are loaded for the first file that has one. */
const compressors: Compressors = { SNAPPY: snappyUncompressor() };

function guarded<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof IndicaError ? error : new InputError(path, `damaged Parquet (${messageOf(error)})`);
  }
}

function readMetadata(bytes: Bytes): FileMetaData {
  let footer = slice(bytes, Math.max(0, bytes.size - 4096));
  if (footer.length < 12 || footer.toString('latin1', footer.length - 4) !== 'PAR1') {
    throw new InputError(bytes.path, 'an unfinished Parquet file: its footer is missing');
  }
  const length = footer.readUInt32LE(footer.length - 8) + 8;
  if (length > footer.length) footer = slice(bytes, Math.max(0, bytes.size - length));
  const metadata = parquetMetadata(footer, { parsers: PARSERS, geoparquet: false });
  const counts = metadata.row_groups.map((group) => Number(group.num_rows));
  if (!counts.every((count) => count >= 0 && count <= LARGEST_GROUP)) throw new Error('a row group has too many rows');
  metadata.row_groups = metadata.row_groups.filter((_, group) => counts[group] > 0);
  return metadata;
}

/** pandas writes a column of two levels as `('Close', 'AAPL')`, or the other way round. */
function splitLevels(names: readonly string[]): { headers: readonly string[]; tickers?: readonly string[] } {
  const pairs = names.map((name) => /^\('(.*)', '(.*)'\)$/.exec(name)?.slice(1) ?? [name, '']);
  if (pairs.every(([, second]) => second === '')) return { headers: pairs.map(([first]) => first) };
  const fieldsIn = (level: number) =>
    new Set(pairs.map((pair) => (pair[1] === '' ? undefined : roleOf(pair[level])))).size;
  const ordered = fieldsIn(1) > fieldsIn(0) ? pairs.map((pair) => (pair[1] === '' ? pair : pair.toReversed())) : pairs;
  return { headers: ordered.map(([header]) => header), tickers: ordered.map(([, ticker]) => ticker) };
}

export class ParquetFile implements PriceFile {
  readonly path: string;
  readonly headers: readonly string[];
  readonly tickers: readonly string[] | undefined;
  readonly layout: Layout;
  readonly symbol: string | undefined;
  readonly style: Style;
  readonly fields: readonly SchemaTree[];
  private readonly root: SchemaTree;
  /** The chunks read for samples, which the reading of a small file needs again. */
  private readonly sampled = new Map<string, Column>();

  constructor(
    readonly bytes: Bytes,
    readonly metadata: FileMetaData,
    options: ReadOptions,
  ) {
    this.path = bytes.path;
    this.root = parquetSchema(metadata);
    this.fields = this.root.children.filter(({ element }) => storedIn(element));
    if (metadata.row_groups.length === 0) throw new InputError(this.path, 'no bars: the file has no rows');
    const names = this.fields.map(({ element }) => element.name);
    ({ headers: this.headers, tickers: this.tickers } = splitLevels(names));

    const key = JSON.stringify([names, options.columns]);
    this.layout = known.get(key) ?? layoutOf(this, options);
    if (known.size >= MOST_KNOWN) known.clear();
    if (this.sampled.size === 0) known.set(key, this.layout);
    const { symbol, tickers } = this.layout;
    if (symbol < 0 && tickers.length < 2) this.symbol = tickers.at(0)?.toUpperCase() ?? symbolOfPath(bytes.name);
    this.style = new Style(this, this.layout, options);
  }

  /** Programs write these files, and so write decimal points, unless a string says otherwise. */
  get mark(): 'point' | undefined {
    const close = this.layout.columns.get('close')?.places[0] ?? 0;
    return this.sample(close).some((cell) => cell.includes(',')) ? undefined : 'point';
  }

  declaredType(place: number): ValueType | undefined {
    const stored = storedIn(this.fields[place].element);
    if (stored === 'number' || stored === 'condition') return stored;
    // Strings are numbers only in a file that keeps even its prices so.
    const close = this.layout.columns.get('close')?.places[0] ?? 0;
    return stored === 'text' && storedIn(this.fields[close].element) === 'text' ? undefined : 'text';
  }

  sample(place: number, reach?: 'throughout'): string[] {
    const stored = storedIn(this.fields[place].element);
    const cells = [...this.ends(place, reach ? 4096 : END_ROWS)].filter(
      (cell) => cell !== null && cell !== '' && cell === cell,
    );
    return cells.map((cell) => (typeof cell === 'number' ? textOfStored(cell, stored) : String(cell).trim()));
  }

  summary(): string {
    const codec = this.metadata.row_groups[0].columns.at(0)?.meta_data?.codec ?? 'UNCOMPRESSED';
    return `Parquet, ${codec.toLowerCase()}${this.layout.tickers.length > 1 ? ', symbols side by side' : ''}`;
  }

  countParts(): number {
    const { row_groups: groups, num_rows: rows } = this.metadata;
    return Math.max(1, Math.min(groups.length, Math.floor(Number(rows) / PART_ROWS)));
  }

  readEnds(): Rows {
    return convertRows(this, stampSlots(this.layout), (place) => this.ends(place, END_ROWS), new Damage(), 0);
  }

  read(request: Request): Table {
    const { part, newest, wants } = request;
    const plan = planOf(this, this.layout, request);
    const recent = newest && !part ? this.readNewest(request, plan, newest) : undefined;
    if (recent) return recent;
    if (!part && request.splittable && this.countParts() > 1)
      return { ...emptyTable(this.layout), parts: this.countParts() };

    const all = this.metadata.row_groups.map((_, group) => group);
    const groups = all.filter((group) => {
      const symbol = wants && this.onlySymbolOf(group);
      return (!part || Math.floor((group * part.count) / all.length) === part.index) && (!symbol || wants(symbol));
    });
    return groups.length === 0 ? emptyTable(this.layout) : this.readGroups(groups, request, plan);
  }

  private chunkMetadata(group: number, place: number) {
    const { name } = this.fields[place].element;
    const chunk = this.metadata.row_groups[group].columns.find(
      ({ meta_data: data }) => data?.path_in_schema[0] === name,
    );
    if (!chunk?.meta_data) throw new InputError(this.path, `damaged Parquet (a row group lacks "${name}")`);
    return chunk.meta_data;
  }

  private chunk(group: number, place: number): Column {
    const { bytes, root, path } = this;
    const count = Number(this.metadata.row_groups[group].num_rows);
    const metadata = this.chunkMetadata(group, place);
    const read = () => readChunk({ bytes, root, field: this.fields[place], metadata, count, compressors });
    return this.sampled.get(`${group} ${place}`)?.slice() ?? guarded(path, read);
  }

  /** A column's first and last `count` cells. */
  private ends(place: number, count: number): Column {
    const [first, last] = [0, this.metadata.row_groups.length - 1].map((group) => {
      const column = this.chunk(group, place);
      this.sampled.set(`${group} ${place}`, column);
      return column;
    });
    const pieces = [first.slice(0, count), last.slice(-count)];
    return concat(
      pieces,
      pieces.map(({ length }) => length),
    );
  }

  /** A row group's least and greatest values of a column, where the footer has them. */
  private boundsOf(group: number, place: number): unknown[] {
    const bounds = this.chunkMetadata(group, place).statistics;
    return [bounds?.min_value ?? bounds?.min, bounds?.max_value ?? bounds?.max];
  }

  private onlySymbolOf(group: number): string | undefined {
    if (this.layout.symbol < 0) return this.symbol;
    const [least, greatest] = this.boundsOf(group, this.layout.symbol);
    const exact = this.chunkMetadata(group, this.layout.symbol).statistics?.is_max_value_exact !== false;
    return typeof least === 'string' && least === greatest && exact ? textOf(least)?.toUpperCase() : undefined;
  }

  private readGroups(groups: readonly number[], request: Request, plan: Plan): Table {
    const { row_groups: all } = this.metadata;
    const damage = new Damage();
    const read = (group: number, slots: readonly Slot[]) => {
      const rowsBefore = all.slice(0, group).reduce((sum, { num_rows: rows }) => sum + Number(rows), 0);
      return convertRows(this, slots, (place) => this.chunk(group, place), damage, rowsBefore);
    };
    const rows = joinRows(groups.map((group) => read(group, plan.slots)));
    return assemble(this, request, { plan, rows, damage, whole: groups.length === all.length });
  }

  /** The newest row groups are enough where the footer shows one symbol, and groups that follow each other in time. */
  private readNewest(request: Request, plan: Plan, { bars, until }: NonNullable<Request['newest']>): Table | undefined {
    const { row_groups: all } = this.metadata;
    if (all.length < 2 || this.layout.date < 0) return undefined;
    const symbol = this.onlySymbolOf(0);
    const spans = all.map(({ num_rows: rows }, group) => {
      const [first, last] = this.boundsOf(group, this.layout.date).map((bound) =>
        typeof bound === 'number' ? bound : NaN,
      );
      return { group, first, last, rows: Number(rows) };
    });
    if (spans[0].first > spans[1].first) spans.reverse();
    const inTurn = spans.every(
      ({ first, group }, at) => this.onlySymbolOf(group) === symbol && (at === 0 || first > spans[at - 1].last),
    );
    if (symbol === undefined || !inTurn) return undefined;

    // A day to spare, since the footer's bounds are not yet on the file's own clock.
    const useful = spans.filter(({ first }) => first <= until + DAY);
    const groups = [];
    for (let rows = 0, span; rows < bars && (span = useful.pop()); rows += span.last + DAY <= until ? span.rows : 0)
      groups.push(span.group);
    if (useful.length === 0) return undefined;
    const table = this.readGroups(
      groups.sort((a, b) => a - b),
      request,
      plan,
    );
    return table.ordered && countUntil(table.time, until) >= bars ? { ...table, partial: true } : undefined;
  }
}

export async function openParquet(bytes: Bytes, options: ReadOptions): Promise<PriceFile> {
  const metadata = guarded(bytes.path, () => readMetadata(bytes));
  const isLoaded = (codec = 'UNCOMPRESSED') => codec === 'UNCOMPRESSED' || codec in compressors;
  if (!metadata.row_groups.every(({ columns }) => columns.every(({ meta_data: data }) => isLoaded(data?.codec)))) {
    Object.assign(compressors, (await import('hyparquet-compressors')).compressors);
  }
  return guarded(bytes.path, () => new ParquetFile(bytes, metadata, options));
}
