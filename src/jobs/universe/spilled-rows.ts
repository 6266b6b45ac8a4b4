/* The format of spill-file.ts, and the reading of a symbol's rows from it. */
import { readSync } from 'node:fs';
import { asText, joinBars, joinColumns, pickBars, pickRows, type Column } from '../../core/bars.js';
import { OutputError } from '../../core/errors.js';
import { Numbering } from '../../core/numbering.js';
import type { TraitsByOrigin } from './file-traits.js';
import type { GatheredRows } from './report-rows.js';

/** Where some of a symbol's rows are in the file, and what kind of files they are from. */
export interface Extent {
  readonly position: number;
  readonly length: number;
  readonly rows: number;
  readonly columnCount: number;
  readonly kind: 'reports' | 'tables';
}

export interface SpilledRows {
  readonly extents: readonly Extent[];
  readonly lastTimeMaybeAdjusted: number;
}

/** Plain data, so that any thread can read the file. */
export interface SpillState {
  readonly descriptor: number;
  readonly traits: TraitsByOrigin;
  /** As in memory, a column that is text in any report is text in all reports. The same goes for tables. */
  readonly textColumns: Readonly<Record<Extent['kind'], ReadonlySet<string>>>;
}

/** Each column's name and, if it holds text, its distinct texts. */
type Legend = [name: string, texts: string[] | null][];

/** Each extent is encoded into this, which spares the garbage collector. */
let encoded = Buffer.alloc(0);

/**
 * The times, the origins and each column as doubles, and then the legend as JSON. A text is its place in the legend.
 * The bytes are valid until the next call.
 */
export function encodeExtent({ bars: { time, columns }, origins }: GatheredRows): Buffer {
  const legend: Legend = [];
  const numbers = [time, origins];
  for (const [name, column] of columns) {
    const texts = new Numbering();
    numbers.push(column instanceof Float64Array ? column : numberTexts(column, texts));
    legend.push([name, column instanceof Float64Array ? null : texts.names]);
  }
  const parts = numbers.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
  const text = JSON.stringify(legend);
  const length = numbers.length * time.byteLength + Buffer.byteLength(text);
  if (encoded.length < length) encoded = Buffer.allocUnsafe(2 * length);
  parts.forEach((part, place) => encoded.set(part, place * time.byteLength));
  encoded.write(text, numbers.length * time.byteLength);
  return encoded.subarray(0, length);
}

function numberTexts(column: readonly (string | null)[], texts: Numbering): Float64Array {
  const numbers = new Float64Array(column.length);
  for (let row = 0; row < numbers.length; row++) {
    const text = column[row];
    numbers[row] = text === null ? NaN : row > 0 && text === column[row - 1] ? numbers[row - 1] : texts.numberOf(text);
  }
  return numbers;
}

function nameNumbers(numbers: Float64Array, texts: readonly string[] | null): (string | null)[] {
  const column = new Array<string | null>(numbers.length);
  for (let row = 0; row < numbers.length; row++)
    column[row] = texts && numbers[row] >= 0 ? texts[numbers[row] | 0] : asText(numbers[row]);
  return column;
}

export function readExtent({ descriptor, textColumns }: SpillState, extent: Extent): GatheredRows {
  const { position, length, rows, columnCount, kind } = extent;
  const bytes = Buffer.allocUnsafeSlow(length);
  if (readSync(descriptor, bytes, 0, length, position) < length)
    throw new OutputError('a temporary file was cut short. Check that the disk is not full, and run the command again');
  const numbers = (place: number) => new Float64Array(bytes.buffer, 8 * rows * place, rows);
  const legend = JSON.parse(bytes.toString('utf8', 8 * rows * (2 + columnCount))) as Legend;
  const columns = new Map<string, Column>();
  legend.forEach(([name, texts], place) => {
    columns.set(name, textColumns[kind].has(name) ? nameNumbers(numbers(2 + place), texts) : numbers(2 + place));
  });
  return { bars: { time: numbers(0), columns }, origins: numbers(1) };
}

/** A symbol's rows as they would be gathered from memory: those of the reports in order of day, and then the others. */
export function gatherSpilled(state: SpillState, extents: readonly Extent[]): GatheredRows[] {
  const read = (wanted: Extent['kind']) =>
    extents.flatMap((extent) => (extent.kind === wanted ? readExtent(state, extent) : []));
  const reports = read('reports');
  if (reports.length <= 1) return [...reports, ...read('tables')];
  const bars = joinBars(reports.map((rows) => rows.bars));
  const origins = joinColumns(
    reports.map((rows) => rows.origins),
    reports.map((rows) => rows.origins.length),
  );
  const { time } = bars;
  // The extents are sorted runs, which a plain array's sort finds and merges.
  const order = Int32Array.from([...time.keys()].sort((a, b) => time[a] - time[b]));
  return [{ bars: pickBars(bars, order), origins: pickRows(origins, order) as Float64Array }, ...read('tables')];
}
