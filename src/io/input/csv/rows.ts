/* Parses lines into rows. The scanner reads the plain lines, and the rules here deal with all the others. */
import { type Column, FIELDS } from '../../../core/bars.js';
import { InputError } from '../../../core/errors.js';
import { CellReader } from '../cells.js';
import { cleanText } from '../columns.js';
import { type DamageLog, quoteCell } from '../damage.js';
import { roleOf } from '../layout/headers.js';
import type { Slot } from '../layout/plan.js';
import type { ParsedRows } from '../price-file.js';
import { isBlank, isNumber, parseNumber } from '../spelling/numbers.js';
import { LINE_FEED, decodeUtf8, withLineFeeds } from './encoding.js';
import type { OpenCsv } from './open-csv.js';
import { parseRecords, splitLine } from './records.js';
import { scanner } from './scanner.js';

/** Whole lines, staged in the scanner's memory. */
export interface StagedLines {
  readonly length: number;
  readonly slots: readonly Slot[];
  readonly damage: DamageLog;
  /** The number of its first line, where that can be known. */
  readonly firstLine?: () => number;
  /** Whether its last line is the file's. */
  readonly endsFile: boolean;
}

const ENOUGH_CELLS = 5;

/** Whether a number looks cut off: it has fewer decimals than the rest of a column that is padded to a fixed count. */
function lacksDecimals(cell: string, column: readonly string[]): boolean {
  const countDecimals = (text: string) => /[.,](\d+)$/.exec(text)?.[1].length ?? 0;
  const others = column.slice(0, -1).filter(isNumber);
  if (others.length < ENOUGH_CELLS || !isNumber(cell) || !others.some((other) => other.endsWith('0'))) return false;
  const usual = countDecimals(others[0]);
  // Three digits may be a group of thousands, and Python writes whole numbers with one decimal. Neither shows padding.
  return (
    usual > 1 && usual !== 3 && countDecimals(cell) < usual && others.every((other) => countDecimals(other) === usual)
  );
}

class RecordReader {
  readonly cells: CellReader;
  /** Lines of text that are not rows. They are damage if a row follows them, and otherwise a footer. */
  private readonly textLines: { row: number; offset: number; text: string }[] = [];
  private offset = 0;
  private firstLine: number | undefined;

  constructor(
    private readonly file: OpenCsv,
    private readonly staged: StagedLines,
    private readonly columns: readonly Column[],
  ) {
    this.cells = new CellReader(file.headers, file.style, staged.damage, this.line);
  }

  private readonly line = (): number | undefined => {
    this.firstLine ??= this.staged.firstLine?.();
    return this.firstLine === undefined ? undefined : this.firstLine + this.offset;
  };

  /** Fills `row` from a record that starts `offset` lines into the staged text. */
  read(record: readonly string[], row: number, offset: number, unfinished: boolean): void {
    this.offset = offset;
    const isRow = !(unfinished && this.isCutOff(record)) && this.isRow(record, row) && this.checkCellCount(record);
    for (const slot of this.staged.slots) {
      const column = this.columns[slot.place];
      const text = isRow ? (record.at(slot.place) ?? '') : '';
      if (column instanceof Float64Array) column[row] = isRow ? this.cells.read(text, slot) : NaN;
      else (column as (string | null)[])[row] = cleanText(text);
    }
  }

  finish(): void {
    const { slots, endsFile, damage } = this.staged;
    if (this.textLines.length === 0) return;
    const numbers = slots.map(({ place }) => this.columns[place]).find((column) => column instanceof Float64Array);
    const lastRow = endsFile ? (numbers?.findLastIndex((value) => !Number.isNaN(value)) ?? 0) : Infinity;
    for (const { row, offset, text } of this.textLines) {
      this.offset = offset;
      if (row < lastRow) damage.add(`${quoteCell(text)} is not a row of prices`, this.line);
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
    this.textLines.push({ row, offset: this.offset, text: record.join(head.delimiter) });
    return false;
  }

  /**
   * Checks a last line that has no line end, as in a download that is still running. Reports it if it is incomplete.
   */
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
    if (!stopsMidway || !isRow) return false;
    this.staged.damage.add('the last row is cut off', this.line);
    this.staged.damage.isCutOff = true;
    return true;
  }

  /** Reports a row with too many or too few cells. Returns whether its cells can still be matched to their columns. */
  private checkCellCount(record: readonly string[]): boolean {
    const { headers, leastWidth } = this.file.head;
    const isShort = record.length < leastWidth;
    if (!isShort && !record.slice(headers.length).some(Boolean)) return true;

    // Some writers leave out the empty cells that end a row. Its prices then still fit together.
    const [high, low, close] = ['high', 'low', 'close'].map((name) => this.priceIn(record, name));
    const usable = isShort && !(close > high || close < low) && this.file.layout.tickers.length < 2;
    if (!usable || FIELDS.some((name) => this.placeOf(name) >= record.length)) {
      this.staged.damage.add(`${record.length} cells where ${leastWidth} are expected`, this.line);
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

/**
 * Parses without the scanner. This is used for text with unusual quoting, and as the reference that the scanner is tested against.
 */
export function parseRows(file: OpenCsv, text: string, staged: StagedLines): ParsedRows {
  const lines = parseRecords(text, file.head.delimiter);
  const records = lines.filter(({ cells }) => cells.some(Boolean));
  const count = records.length;
  const columns: Column[] = [];
  for (const { place, kind } of staged.slots) {
    columns[place] = kind === 'text' ? new Array<null>(count) : new Float64Array(count);
  }
  const reader = new RecordReader(file, staged, columns);
  const lastLine = text.slice(Math.max(text.lastIndexOf('\n') + 1, text.endsWith('\r') ? text.length : 0));
  const unfinished = lastLine.trim() !== '' && records.at(-1) === lines.at(-1);
  records.forEach(({ cells, line }, row) => reader.read(cells, row, line - 1, unfinished && row === count - 1));
  reader.finish();
  return { count, columns, utc: reader.cells.utc };
}

export function readRows(file: OpenCsv, staged: StagedLines): ParsedRows {
  const { length, slots } = staged;
  const last = scanner().stage(length)[length - 1];
  const scan = scanner().scan(length, file.head, slots, file.style);
  if (scan?.declined.length === 0) return scan;
  // To the scanner a lone carriage return ends no line.
  if (!scan || scan.declined.some(({ text }) => withLineFeeds(text) !== text)) {
    return parseRows(file, decodeUtf8(scanner().stage(length).subarray(0, length)), staged);
  }
  const { count, columns, declined } = scan;
  const reader = new RecordReader(file, staged, columns);
  const unfinished = last !== LINE_FEED && last !== 0x0d;
  for (const { row, text } of declined) {
    reader.read(splitLine(text, file.head.delimiter), row, row, unfinished && row === count - 1);
  }
  reader.finish();
  return { count, columns, utc: scan.utc && reader.cells.utc };
}
