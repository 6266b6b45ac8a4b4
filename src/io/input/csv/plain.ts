/*
 * The fast path for the usual file: one symbol's daily bars in order, with nothing to repair or report. It returns what
 * the general reader would, or undefined for any other file. Most runs end before V8 has optimised this code, so as
 * much work as possible is done in assembly/grid.ts.
 */
import type { Column } from '../../../core/bars.js';
import { copyColumn } from '../columns.js';
import { readsOnlyNumbers, type ReadPlan } from '../layout/plan.js';
import { plainTable } from '../price-file.js';
import type { EndRequest, ReadRequest, Table } from '../table.js';
import { LINE_FEED } from './encoding.js';
import { type ByteRange, chooseRanges, firstLineCount, nextLineCount, sampleSize } from './end-ranges.js';
import { hasDecimalPoints } from './first-rows.js';
import type { OpenCsv } from './open-csv.js';
import { ORDERS, scanner } from './scanner.js';

// These mirror the kinds in assembly/.
const KINDS = { number: 1, date: 2, symbol: 4, price: 5, close: 6 };

/** The most bytes that this path reads at once. */
const LARGEST = 4 << 20;
/** The length of a line is averaged over this many bytes. */
const MEASURED_BYTES = 1024;

/** The columns to read, the date first. Undefined for a layout or a request that needs the general reader. */
type Grid = readonly { readonly name: string; readonly place: number; readonly kind: number }[];

const grids = new WeakMap<ReadPlan, Grid | undefined>();

function planGrid({ head, layout }: OpenCsv, plan: ReadPlan): Grid | undefined {
  const isSimple = head.delimiter === ',' && layout.date >= 0 && layout.clock < 0 && layout.tickers.length <= 1;
  if (!isSimple || !readsOnlyNumbers(plan)) return undefined;
  const kindOf = (name: string): number =>
    name === 'close' ? KINDS.close : ['open', 'high', 'low'].includes(name) ? KINDS.price : KINDS.number;
  return [
    { name: 'date', place: layout.date, kind: KINDS.date },
    ...plan.sources.map(({ name, places }) => ({ name, place: places[0], kind: kindOf(name) })),
    ...(layout.symbol >= 0 ? [{ name: 'symbol', place: layout.symbol, kind: KINDS.symbol }] : []),
  ];
}

/**
 * Reads ranges of a file, one after another, into the same columns. The columns are in the scanner's memory, before the
 * text.
 */
class GridReader {
  rows = 0;
  private order = ORDERS.unasked;
  private readonly room: number;
  private readonly targets: number;
  private readonly text: number;

  /** `length` is the total length of all the ranges. */
  constructor(
    private readonly file: OpenCsv,
    private readonly grid: Grid,
    length: number,
  ) {
    const memory = scanner();
    const width = file.head.headers.length;
    // No date is shorter than eight characters.
    this.room = 8 * Math.ceil(length / (8 + width) + 1);
    this.targets = memory.start + this.room * grid.length;
    this.text = this.targets + 4 * width;
    memory.stage(this.text - memory.start + length);
    for (let place = 0; place < width; place++) memory.integers[this.targets / 4 + place] = 0;
    for (let i = 0; i < grid.length; i++)
      memory.integers[this.targets / 4 + grid[i].place] = memory.start + this.room * i + grid[i].kind;
  }

  /** Adds the whole lines in a range, and returns their average length. */
  add({ from, to }: ByteRange): number {
    const { file, text } = this;
    const { wasm, bytes } = scanner();
    const end = text + to - from + 1;
    file.bytes.copy(bytes, text, from - 1, to);
    // A last line with no line end may have been cut off.
    if (to === file.bytes.size && bytes[end - 1] !== LINE_FEED) this.rows = -1;
    const { rows, targets } = this;
    const width = file.head.headers.length;
    this.rows = wasm.readGrid(text, end, targets, width, rows, this.order);
    if (this.rows < 0 && rows >= 0 && scanner().needsOrder) {
      this.order = ORDERS[file.style.order ?? 'unknown'];
      this.rows = wasm.readGrid(text, end, targets, width, rows, this.order);
    }
    return wasm.lineLength(text, Math.min(end, text + MEASURED_BYTES));
  }

  /** 1 for oldest first, -1 for newest first, and 0 for rows that are not plain or not in order. */
  get direction(): number {
    return this.rows > 0 ? scanner().wasm.directionOf(scanner().start, this.rows) : 0;
  }

  /** The table of some of the rows. */
  table(from: number, to: number, isReversed: boolean, { borrow = false }: ReadRequest): Table | undefined {
    const { file, grid, room } = this;
    const memory = scanner();
    const numbers = file.layout.symbol >= 0 ? grid.length - 1 : grid.length;
    const symbol = file.symbol ?? memory.wordsAt((memory.start + room * numbers) / 8, 1)[0]?.toUpperCase();
    if (symbol === undefined) return undefined;
    const columnAt = (i: number): Float64Array => {
      const values = new Float64Array(memory.bytes.buffer, memory.start + room * i + 8 * from, to - from);
      if (isReversed) values.reverse();
      return borrow ? values : copyColumn(values);
    };
    const columns = new Map<string, Column>();
    for (let i = 1; i < numbers; i++) columns.set(grid[i].name, columnAt(i));
    return plainTable(file.layout, symbol, columnAt(0), columns, to - from < this.rows, borrow);
  }
}

function readWhole(file: OpenCsv, grid: Grid, request: ReadRequest): Table | undefined {
  const { bytes, head } = file;
  if (bytes.size > LARGEST) return undefined;
  const reader = new GridReader(file, grid, bytes.size - head.start);
  reader.add({ from: head.start, to: bytes.size });
  const { direction } = reader;
  return direction === 0 ? undefined : reader.table(0, reader.rows, direction < 0, request);
}

/** Reads the newest rows and the probes that end-ranges.ts chooses, or the whole file if that is hardly more. */
function readEnd(file: OpenCsv, grid: Grid, request: ReadRequest, newest: EndRequest): Table | undefined {
  const { size } = file.bytes;
  const { start } = file.head;
  const sample = { from: start, to: start + sampleSize(file) };
  if (sample.to >= size) return readWhole(file, grid, request);

  for (let lines = firstLineCount(newest); ;) {
    const reader = new GridReader(file, grid, Math.min(size, LARGEST));
    const lineLength = reader.add(sample);
    const { direction } = reader;
    if (direction === 0 && reader.rows !== 0) return undefined;
    const choose = (length: number) =>
      lines * length > LARGEST / 2 ? undefined : chooseRanges(file, lines, length, direction < 0);
    const ranges = reader.rows < 2 ? undefined : choose(lineLength);
    if (!ranges) return readWhole(file, grid, request);

    reader.rows = 0;
    let from = 0;
    let to: number;
    if (direction > 0) {
      let laterLength = 0;
      for (const probe of ranges.probes) laterLength = reader.add(probe);
      // Later lines are often longer, because prices rise and columns that were empty in early years fill up.
      const range = laterLength > lineLength ? choose(laterLength)?.newest : ranges.newest;
      if (!range || range.from < ranges.probes[2].to) return readWhole(file, grid, request);
      from = reader.rows;
      reader.add(range);
      to = reader.rows;
    } else {
      reader.add(ranges.newest);
      to = reader.rows;
      for (const probe of ranges.probes) reader.add(probe);
    }
    const isInOrder = reader.direction === direction && to > from + 1;
    const table = isInOrder ? reader.table(from, to, direction < 0, request) : undefined;
    lines = table ? nextLineCount(lines, table.time, newest) : 0;
    if (lines === 0) return table;
  }
}

export function readPlain(file: OpenCsv, request: ReadRequest, plan: ReadPlan): Table | undefined {
  const { bytes, head, layout } = file;
  if (!grids.has(plan)) grids.set(plan, planGrid(file, plan));
  const grid = grids.get(plan);
  if (!grid || request.options.adjusted || head.start === 0 || head.start >= bytes.size) return undefined;
  if (!hasDecimalPoints(file, request.options)) return undefined;
  if (layout.symbol >= 0) scanner().trimDictionary();
  const table =
    request.newest && bytes.size > bytes.head.length
      ? readEnd(file, grid, request, request.newest)
      : readWhole(file, grid, request);
  return table && request.wants?.(table.symbols[0]) === false ? undefined : table;
}
