/* From the cells that were read to a table of bars. The same for CSV and Parquet. */
import type { Column } from '../../core/bars.js';
import { InputError } from '../../core/errors.js';
import { DAY } from '../../core/time.js';
import type { Warning } from '../../core/warnings.js';
import type { Bytes } from './bytes.js';
import { concat, pick } from './columns.js';
import type { Damage } from './damage.js';
import type { Layout, Sheet } from './layout/layout.js';
import { dateOfPath } from './layout/names.js';
import type { Plan } from './layout/plan.js';
import { listHeaders } from './layout/roles.js';
import { type Selection, selectBars } from './selection.js';
import { type Stamps, settleClock } from './spelling/clock.js';
import type { Request, Table } from './table.js';

/** Cells as read. A row that cannot be a bar has NaN for its date or its close. */
export interface Rows {
  readonly count: number;
  /** By place in the file; only those of the plan's slots are there. */
  readonly columns: readonly Column[];
  /** Whether every date is an epoch or marked as UTC. */
  readonly utc: boolean;
}

export interface Reading {
  readonly plan: Plan;
  readonly rows: Rows;
  readonly damage: Damage;
  /** Whether these are all of the file's rows. */
  readonly whole: boolean;
}

/** An open file of either format. */
export interface PriceFile extends Sheet {
  readonly bytes: Bytes;
  readonly layout: Layout;
  /** Its only symbol, where no column can say otherwise. */
  readonly symbol: string | undefined;
  /** How it is read, for people. */
  summary(): string;
  countParts(): number;
  /** The dates and times of its first and last rows. */
  readEnds(): Rows;
  read(request: Request): Table;
}

type Words = readonly (string | null)[];

const BESIDE_CLOSE = ['open', 'high', 'low'];
const [NOT_BARS, INTRADAY, NOT_RISING, NOT_FALLING] = [1, 2, 4, 8];

export function joinRows(pieces: readonly Rows[]): Rows {
  if (pieces.length === 1) return pieces[0];
  const lengths = pieces.map(({ count }) => count);
  return {
    count: lengths.reduce((sum, length) => sum + length, 0),
    columns: pieces[0].columns.map((_, place) =>
      concat(
        pieces.map(({ columns }) => columns[place]),
        lengths,
      ),
    ),
    utc: pieces.every(({ utc }) => utc),
  };
}

export function emptyTable({ offers, indices }: Layout): Table {
  const time = new Float64Array(0);
  return { symbols: [], time, columns: new Map(), offers, ordered: false, partial: false, indices, warnings: [] };
}

/** One pass finds all that could be out of the ordinary, so that a clean file needs no other. */
function inspect(time: Float64Array, close: Float64Array): number {
  let found = 0;
  let last = NaN;
  for (let row = 0; row < time.length; row++) {
    const now = time[row];
    if (!close[row] || now !== now) found |= NOT_BARS;
    if (now > Math.floor(now / DAY) * DAY) found |= INTRADAY;
    if (now <= last) found |= NOT_RISING;
    if (now >= last) found |= NOT_FALLING;
    last = now;
  }
  return found;
}

export function stampsOf({ date, clock }: Layout, { columns, utc }: Rows): Stamps {
  const [days, clocks] = [columns[date] as Float64Array, columns[clock] as Float64Array];
  return { time: clock < 0 ? days : days.map((day, row) => day + clocks[row]), utc };
}

function stampsFromName({ bytes, layout, headers }: PriceFile, rows: Rows, { options }: Request): Stamps {
  const order = options.dateOrder ?? (layout.fromExchange ? 'dmy' : undefined);
  const day = layout.symbol >= 0 || rows.count === 1 ? dateOfPath(bytes, order) : undefined;
  if (day !== undefined) return { time: new Float64Array(rows.count).fill(day), utc: false };
  throw new InputError(bytes.path, `no date among ${listHeaders(headers)}; name it with --columns date=HEADER`);
}

/** Scales the prices so that the close becomes the adjusted close. */
function adjust(columns: Map<string, Column>, path: string, warnings: Warning[]): void {
  const [close, adjusted] = [columns.get('close') as Float64Array, columns.get('adj_close')];
  if (!(adjusted instanceof Float64Array)) {
    warnings.push({ cause: 'no adjusted close for --adjusted, so prices are as in the file', detail: path });
    return;
  }
  for (const name of BESIDE_CLOSE) {
    const prices = columns.get(name) as Float64Array | undefined;
    if (prices)
      columns.set(
        name,
        prices.map((price, row) => price * (adjusted[row] / close[row])),
      );
  }
  columns.set(
    'close',
    adjusted.map((price, row) => (close[row] ? price : NaN)),
  );
}

function wantedColumns(layout: Layout, plan: Plan, read: Map<string, Column>, rows?: Int32Array): Map<string, Column> {
  const columns = new Map<string, Column>();
  for (const name of plan.wanted) {
    const derived = layout.columns.get(name)?.derived;
    const whole = derived
      ? derived.make(derived.from.map((input) => read.get(input) as Column))
      : (read.get(name) as Column);
    const column = rows ? pick(whole, rows) : whole;
    if (column instanceof Float64Array && BESIDE_CLOSE.includes(name)) {
      for (let row = column.indexOf(0); row >= 0; row = column.indexOf(0, row + 1)) column[row] = NaN;
    }
    columns.set(name, column);
  }
  return columns;
}

/** Makes sure that no bar goes missing without a word, other than by the caller's wish. */
function accountFor(
  { rows, left }: Selection,
  { path, damage, warnings, whole }: { path: string; damage: Damage; warnings: Warning[]; whole: boolean },
): void {
  for (let row = 0; row < left.unnamed; row++) damage.add('a row has no symbol');
  if (rows.length > 0 || left.unwanted > 0 || !whole) return;
  if (left.series === 0) {
    const fault = damage.first.at(0);
    throw new InputError(path, `no bars: ${fault?.reason ?? 'no row has a date and a close'}`, fault?.line);
  }
  warnings.push({ cause: 'no rows of the series wanted (--series names others)', detail: path });
}

/** The table of a reading. Only one of the whole file is refused for having no bars. */
export function assemble(file: PriceFile, request: Request, { plan, rows, damage, whole }: Reading): Table {
  const { layout, path } = file;
  const { options } = request;
  const warnings: Warning[] = [];
  const stamps = layout.date < 0 ? stampsFromName(file, rows, request) : stampsOf(layout, rows);
  let { time } = stamps;
  let symbol = file.symbol ?? (rows.columns[layout.symbol] as Words);
  const read = new Map<string, Column>();

  if (layout.tickers.length > 1) {
    // Symbols that stand side by side are stacked, as in a long table.
    const lengths = layout.tickers.map(() => rows.count);
    time = concat(
      layout.tickers.map(() => stamps.time),
      lengths,
    ) as Float64Array;
    symbol = layout.tickers.flatMap((ticker) => new Array<string>(rows.count).fill(ticker));
    for (const [name, { places }] of plan.sources)
      read.set(
        name,
        concat(
          places.map((place) => rows.columns[place]),
          lengths,
        ),
      );
  } else
    for (const [name, { places }] of plan.sources)
      read.set(name, rows.columns[places[0]] ?? new Float64Array(rows.count).fill(NaN));
  if (options.adjusted) adjust(read, path, warnings);

  const close = read.get('close') as Float64Array;
  const series = read.get('series') as Words | undefined;
  let found = inspect(time, close);
  if (found & INTRADAY && layout.date >= 0) {
    time = settleClock({ time, utc: stamps.utc }, stampsOf(layout, file.readEnds()), {
      path,
      tz: options.tz,
      warnings,
    });
    found = inspect(time, close);
  }

  const clean = typeof symbol === 'string' && !series && !(found & NOT_BARS) && time.length > 0;
  const selection = clean ? undefined : selectBars({ time, close, symbol, series }, request);
  const symbols = selection?.symbols ?? [symbol as string];
  const kept = selection && selection.rows.length < time.length ? selection.rows : undefined;
  const columns = wantedColumns(layout, plan, read, kept);
  if (kept) found = inspect((time = pick(time, kept)), columns.get('close') as Float64Array);
  if (selection) accountFor(selection, { path, damage, warnings, whole });

  const newestFirst = symbols.length === 1 && (found & NOT_RISING) > 0 && !(found & NOT_FALLING);
  if (newestFirst) {
    time = time.toReversed();
    for (const [name, column] of columns) columns.set(name, column.toReversed());
  }
  return {
    symbols,
    symbolOfRow: symbols.length > 1 ? selection?.symbolOfRow : undefined,
    time,
    columns,
    offers: layout.offers,
    ordered: symbols.length === 1 && (newestFirst || !(found & NOT_RISING)),
    partial: false,
    indices: layout.indices,
    warnings: damage.count > 0 ? [...damage.warnings(path), ...warnings] : warnings,
  };
}
