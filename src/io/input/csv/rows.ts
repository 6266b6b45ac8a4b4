/* Lines to rows: the scanner takes what is plain, and the rules for every other line are here. */
import { type Column, FIELDS } from '../../../core/bars.js';
import { InputError } from '../../../core/errors.js';
import { CellReader } from '../cells.js';
import { textOf } from '../columns.js';
import { type Damage, quoted } from '../damage.js';
import { roleOf } from '../layout/headers.js';
import type { Slot } from '../layout/plan.js';
import type { Rows } from '../price-file.js';
import { isBlank, isNumber, parseNumber } from '../spelling/numbers.js';
import { LINE_FEED, decode, withLineFeeds } from './encoding.js';
import type { CsvFile } from './file.js';
import { parseRecords, splitLine } from './records.js';
import { scanner } from './scanner.js';

/** Whole lines, staged in the scanner's memory. */
export interface Stretch {
  readonly length: number;
  readonly slots: readonly Slot[];
  readonly damage: Damage;
  /** The number of its first line, where that can be known. */
  readonly firstLine?: () => number;
  /** Whether its last line is the file's. */
  readonly endsFile: boolean;
}

const ENOUGH_CELLS = 5;

/** Whether a number has fewer decimals than the rest of its column, which are all padded with zeros to as many. */
function lacksDecimals(cell: string, column: readonly string[]): boolean {
  const decimalsOf = (text: string) => /[.,](\d+)$/.exec(text)?.[1].length ?? 0;
  const others = column.slice(0, -1).filter(isNumber);
  if (others.length < ENOUGH_CELLS || !isNumber(cell) || !others.some((other) => other.endsWith('0'))) return false;
  const usual = decimalsOf(others[0]);
  // Three may be a group of thousands, and one is how Python writes a whole number.
  return usual > 1 && usual !== 3 && decimalsOf(cell) < usual && others.every((other) => decimalsOf(other) === usual);
}

class RecordReader {
  readonly cells: CellReader;
  /** Lines of words, which are damage if a row follows them and a footer if none does. */
  private readonly notes: { row: number; offset: number; text: string }[] = [];
  private offset = 0;
  private firstLine: number | undefined;

  constructor(
    private readonly file: CsvFile,
    private readonly stretch: Stretch,
    private readonly columns: readonly Column[],
  ) {
    this.cells = new CellReader(file.headers, file.style, stretch.damage, this.line);
  }

  private readonly line = (): number | undefined => {
    this.firstLine ??= this.stretch.firstLine?.();
    return this.firstLine === undefined ? undefined : this.firstLine + this.offset;
  };

  /** Fills `row` from a record that starts `offset` lines into the stretch. */
  read(record: readonly string[], row: number, offset: number, unfinished: boolean): void {
    this.offset = offset;
    const isRow = !(unfinished && this.isCutOff(record)) && this.isRow(record, row) && this.hasShape(record);
    for (const slot of this.stretch.slots) {
      const column = this.columns[slot.place];
      const text = isRow ? (record.at(slot.place) ?? '') : '';
      if (column instanceof Float64Array) column[row] = isRow ? this.cells.read(text, slot) : NaN;
      else (column as (string | null)[])[row] = textOf(text);
    }
  }

  finish(): void {
    const { slots, endsFile, damage } = this.stretch;
    if (this.notes.length === 0) return;
    const numbers = slots.map(({ place }) => this.columns[place]).find((column) => column instanceof Float64Array);
    const lastRow = endsFile ? (numbers?.findLastIndex((value) => !Number.isNaN(value)) ?? 0) : Infinity;
    for (const { row, offset, text } of this.notes) {
      this.offset = offset;
      if (row < lastRow) damage.add(`${quoted(text)} is not a row of prices`, this.line);
    }
  }

  private isRow(record: readonly string[], row: number): boolean {
    const { layout, head, path } = this.file;
    const date = record[layout.date] ?? '';
    if (/^-?\d/.test(date)) return true;
    const closes = layout.columns.get('close')?.places.map((place) => record[place] ?? '') ?? [];
    if (record[0].startsWith('#') && layout.symbol !== 0) return false;
    if (closes.some(isNumber)) return !/^(totals?|sum|average|mean)\W*$/i.test(date || record[0]);

    const same = (cells: readonly string[]) =>
      cells.every((cell, at) => cell.toLowerCase() === (record[at] ?? '').toLowerCase());
    if (record.every(isBlank) || head.preamble.some(same)) return false;
    const roles = record.map(roleOf);
    const isHeader = roles.includes('close') && new Set(roles).size > 2;
    if (isHeader && head.headers.some((header, at) => roleOf(header) !== roles[at])) {
      throw new InputError(path, 'a second header with other columns; split the file here', this.line());
    }
    const isFull = record.length >= head.leastWidth;
    if (isFull && isBlank(date) && closes.every(isBlank)) return false;
    if (isFull && (layout.date < 0 || this.cells.parse(date, 'date') !== undefined)) return true;
    this.notes.push({ row, offset: this.offset, text: record.join(head.delimiter) });
    return false;
  }

  /** For a last line with no line end, which may be a download that is still running. */
  private isCutOff(record: readonly string[]): boolean {
    const { head, layout } = this.file;
    const [close, low] = [this.priceIn(record, 'close'), this.priceIn(record, 'low')];
    const last = record[record.length - 1];
    const stopsMidway =
      record.length < head.leastWidth ||
      /^"|\d[.,]$|\0/.test(last) ||
      close < low / 2 ||
      lacksDecimals(last, this.file.sample(record.length - 1));
    // A footer is short too, but is made of words.
    const date = record[layout.date] as string | undefined;
    const isRow = !Number.isNaN(close) || (date === undefined ? /^[^ :]+$/.test(record[0]) : /^"?\d/.test(date));
    if (stopsMidway && isRow) this.stretch.damage.add('the last row is cut off', this.line);
    return stopsMidway && isRow;
  }

  /** Whether the cells can be taken to be in their own columns. */
  private hasShape(record: readonly string[]): boolean {
    const { headers, leastWidth } = this.file.head;
    const isShort = record.length < leastWidth;
    if (!isShort && !record.slice(headers.length).some(Boolean)) return true;

    // Some writers leave out the empty cells that end a row. Its prices then still fit together.
    const [high, low, close] = ['high', 'low', 'close'].map((name) => this.priceIn(record, name));
    const usable = isShort && !(close > high || close < low) && this.file.layout.tickers.length < 2;
    if (!usable || FIELDS.some((name) => this.placeOf(name) >= record.length)) {
      this.stretch.damage.add(`${record.length} cells where ${leastWidth} are expected`, this.line);
    }
    return usable;
  }

  private placeOf(name: string): number {
    return this.file.layout.columns.get(name)?.places.at(-1) ?? -1;
  }

  private priceIn(record: readonly string[], name: string): number {
    return parseNumber(record[this.placeOf(name)] ?? '', this.file.style.mark) || NaN;
  }
}

/** Reads by csv-parse alone: the way for quoted text, and the reference for the scanner. */
export function parseRows(file: CsvFile, text: string, stretch: Stretch): Rows {
  const lines = parseRecords(text, file.head.delimiter);
  const records = lines.filter(({ cells }) => cells.some(Boolean));
  const count = records.length;
  const columns: Column[] = [];
  for (const { place, kind } of stretch.slots) {
    columns[place] = kind === 'text' ? new Array<null>(count) : new Float64Array(count);
  }
  const reader = new RecordReader(file, stretch, columns);
  const lastLine = text.slice(Math.max(text.lastIndexOf('\n') + 1, text.endsWith('\r') ? text.length : 0));
  const unfinished = lastLine.trim() !== '' && records.at(-1) === lines.at(-1);
  records.forEach(({ cells, line }, row) => reader.read(cells, row, line - 1, unfinished && row === count - 1));
  reader.finish();
  return { count, columns, utc: reader.cells.utc };
}

export function readRows(file: CsvFile, stretch: Stretch): Rows {
  const { length, slots } = stretch;
  const last = scanner().stage(length)[length - 1];
  const scan = scanner().scan(length, file.head, slots, file.style);
  if (scan?.declined.length === 0) return scan;
  // To the scanner a lone carriage return ends no line.
  if (!scan || scan.declined.some(({ text }) => withLineFeeds(text) !== text)) {
    return parseRows(file, decode(scanner().stage(length).subarray(0, length)), stretch);
  }
  const { count, columns, declined } = scan;
  const reader = new RecordReader(file, stretch, columns);
  const unfinished = last !== LINE_FEED && last !== 0x0d;
  for (const { row, text } of declined) {
    reader.read(splitLine(text, file.head.delimiter), row, row, unfinished && row === count - 1);
  }
  reader.finish();
  return { count, columns, utc: scan.utc && reader.cells.utc };
}
