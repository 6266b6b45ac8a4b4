/* Finds the header among a file's first lines, past any title, and where the rows start. */
import { InputError } from '../../../core/errors.js';
import { type Bytes, readRange } from '../bytes.js';
import { cleanText } from '../columns.js';
import { guessHeaders, mayHaveCloseFirst } from '../layout/headerless.js';
import { findHeader, roleOf } from '../layout/headers.js';
import { findNamed } from '../layout/roles.js';
import { isField } from '../layout/tickers.js';
import { MOST_COLUMNS } from '../limits.js';
import { holdsDates } from '../spelling/dates.js';
import { isBlank, isNumber } from '../spelling/numbers.js';
import type { ReadOptions } from '../table.js';
import { LINE_FEED, decodeUtf8 } from './encoding.js';
import { lineStart } from './lines.js';
import { type CsvRecord, type Delimiter, countCharacter, delimiterOf, parseRecords } from './records.js';
import { rewriteLines } from './reshape.js';

export interface CsvHead {
  readonly delimiter: Delimiter;
  readonly headers: readonly string[];
  readonly tickers?: readonly string[];
  /** True where the headers are a guess from the cells. */
  readonly headerless: boolean;
  /** True if that guess may have swapped the open and the close. */
  readonly mayHaveCloseFirst?: boolean;
  /** True where the rows start with a cell that the header leaves out, as R writes them. */
  readonly rowNames?: boolean;
  /** True where the lines were rewritten to have a delimiter. */
  readonly reshaped?: boolean;
  /** How many cells a row must have: a header may end in a delimiter that the rows lack. */
  readonly leastWidth: number;
  /** The rows above the data, which come again where files were joined end to end. */
  readonly preamble: readonly (readonly string[])[];
  /** Where the data starts, in bytes. */
  readonly start: number;
}

const MOST_LINES = 100;
/** A title may hold a few rows of figures, such as the day's range, that look like data. */
const MOST_TITLE_FIGURES = 8;

/** Matches the cells of a row of units under the header, which could otherwise be mistaken for a row of tickers. */
const UNIT = /^[([]?([-–%\p{Sc}]+|rs\.?|inr|usd|eur|gbp|jpy|cny|shares|units|lots|nos?\.?|qty|points)[)\]]?$/iu;

const NOT_TABLES: readonly (readonly [RegExp, string])[] = [
  [/^\s*$/, 'the file is empty'],
  [/^\s*<(!doctype|html|head|body|\?xml|table)/i, 'a web page, not prices; its download may have failed'],
  [/^\s*(\{\s*"|\[\s*[[{])/, 'a JSON file, which is read only if you name it, or give a pattern such as "*.json"'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the file itself; fetch the file with git lfs pull'],
];

function isData({ cells }: CsvRecord): boolean {
  const numbers = cells.slice(0, 64).filter(isNumber).length;
  if (numbers > 1 || cells.length < 2) return numbers > 1;
  return (numbers > 0 || cells.slice(1).every(isBlank)) && cells.slice(0, 3).some((cell) => holdsDates([cell]));
}

/** How many different roles a row names. */
function countRoles({ cells }: CsvRecord, { columns = {} }: ReadOptions): number {
  const named = Object.values(columns).filter((header) => !/^\d+$/.test(header) && findNamed(cells, header) >= 0);
  return new Set(cells.map(roleOf).filter(Boolean)).size + named.length;
}

const hasRepeats = (cells: readonly string[]): boolean => new Set(cells).size < cells.length;

/**
 * pandas writes a two-level header as a row of fields and a row of tickers, in either order, and then a row with the
 * index's name.
 */
function readLevels(records: readonly CsvRecord[], at: number) {
  const fields = records[at].cells;
  const isLevel = (record: CsvRecord | undefined) =>
    record?.cells.length === fields.length &&
    /^(|tickers?|symbols?)$/i.test(record.cells[0]) &&
    // The date, and any column that was added later, has no ticker.
    record.cells.every((cell, at) => at === 0 || /^[^\s,]+$/.test(cell) || (cell === '' && !isField(fields[at]))) &&
    (record.cells.slice(1).every(Boolean) || fields.slice(1).some(isField)) &&
    (record.cells[0] !== '' || !record.cells.every((cell) => cell === '' || UNIT.test(cell))) &&
    // Each ticker stands over several fields, or each field over several tickers.
    (record.cells[0] !== '' || hasRepeats(record.cells.filter(Boolean)) || hasRepeats(fields)) &&
    !record.cells.slice(1).some((cell) => /^\d+\.\d+$/.test(cell) || holdsDates([cell]));
  const level = [at + 1, at - 1].find((index) => isLevel(records[index]));
  if (level === undefined) return undefined;
  let next = Math.max(at, level) + 1;
  const [name = '', ...rest] = records.at(next)?.cells ?? [];
  const namesIndex = /^\D+$/.test(name) && rest.every(isBlank);
  if (namesIndex) next++;
  const first = namesIndex ? name : roleOf(fields[0]) === 'date' ? fields[0] : '';
  return { headers: [first, ...fields.slice(1)], tickers: ['', ...records[level].cells.slice(1)], next };
}

/**
 * Finds the header and the first row of data; either is -1 if there is none. The header is the row above the data that
 * names the most roles.
 */
function findRows(records: readonly CsvRecord[], options: ReadOptions): { header: number; data: number } {
  let [header, data, best] = [-1, -1, 0];
  for (const [index, record] of records.entries()) {
    const score = record.cells.length > 1 ? countRoles(record, options) : 0;
    if (score > 2 || !isData(record)) {
      if (score > best || (score === best && score > 0 && data < 0)) [header, data, best] = [index, -1, score];
    } else if (data < 0) data = index;
    if (data >= 0 && (best > 2 || index >= data + MOST_TITLE_FIGURES)) break;
  }
  if (data < 0 || best > 1 || records[header]?.cells.length === records[data].cells.length) return { header, data };
  // A row of unknown words right above the data is still a header, so the columns are not guessed from their cells.
  const [above, { length: width }] = [records[data - 1]?.cells ?? [], records[data].cells];
  return { header: above.length === width && above.filter(Boolean).length * 2 >= width ? data - 1 : -1, data };
}

function startOfLine(text: Buffer, line: number): number {
  let at = 0;
  for (let count = 1; count < line; count++) at = text.indexOf(LINE_FEED, at) + 1 || text.length;
  return at;
}

/** The lines in the first 4 KB, and at least four lines however long they are. */
function firstLines(bytes: Bytes): Buffer {
  let end = lineStart(bytes, 4096);
  for (let line = 0; line < 3; line++) end = lineStart(bytes, end + 1);
  const text = readRange(bytes, 0, end);
  return text.subarray(0, startOfLine(text, MOST_LINES));
}

/** `0,1,2` or `V1,V2,V3`: what a data frame writes for columns that have no names. */
function isNumberedHeader({ cells }: CsvRecord): boolean {
  const names = cells[0] === '' ? cells.slice(1) : cells;
  const numbers = names.map((name) => Number(/^(?:[VX]|col(?:umn)?[ _]?|_c)?(\d+)$/i.exec(name)?.[1]));
  return numbers.length > 1 && numbers[0] <= 1 && numbers.every((number, place) => number === numbers[0] + place);
}

/** Whether the rows are one cell wider than the header, and their dates show that the extra one comes first. */
function hasRowNames(headers: readonly string[], records: readonly CsvRecord[]): boolean {
  const rows = records.map(({ cells }) => cells).filter((cells) => cells.length === headers.length + 1);
  const areDates = (place: number) => holdsDates(rows.map((cells) => cells[place]));
  if (rows.length * 2 <= records.length) return false;
  const date = findHeader(headers, 'date');
  if (date >= 0) return !areDates(date) && areDates(date + 1);
  return isField(headers[0]) && areDates(0);
}

export function readHead(bytes: Bytes, options: ReadOptions): CsvHead {
  const { path } = bytes;
  const raw = firstLines(bytes);
  const text = decodeUtf8(raw);
  for (const [pattern, reason] of NOT_TABLES) if (pattern.test(text)) throw new InputError(path, reason);
  const delimiter = delimiterOf(text);
  if (text.split('\n').some((line) => countCharacter(line, delimiter) >= MOST_COLUMNS)) {
    throw new InputError(path, 'has more columns than the limit of 100,000');
  }
  const records = parseRecords(text, delimiter).filter(({ cells }) => cells.some(Boolean));
  const buildHead = (
    next: number,
    headers: string[],
    more: Pick<CsvHead, 'headerless' | 'tickers' | 'rowNames' | 'mayHaveCloseFirst'>,
  ): CsvHead => ({
    ...more,
    delimiter,
    headers,
    leastWidth: headers.findLastIndex(Boolean) + 1,
    preamble: records.slice(0, next).map(({ cells }) => cells),
    start: next < records.length ? startOfLine(raw, records[next].line) : raw.length,
  });

  const unnamed = records.length > 1 && isNumberedHeader(records[0]);
  const { header: at, data } = unnamed ? { header: -1, data: 1 } : findRows(records, options);
  if (at >= 0) {
    const levels = readLevels(records, at);
    if (levels) return buildHead(levels.next, levels.headers, { headerless: false, tickers: levels.tickers });
    const headers = records[at].cells.map((cell, place) => cleanText(place > 0 ? cell : cell.replace(/^#/, '')) ?? '');
    const rowNames = hasRowNames(headers, records.slice(at + 1));
    return buildHead(at + 1, rowNames ? ['', ...headers] : headers, { headerless: false, rowNames });
  }
  if (data < 0)
    throw new InputError(
      path,
      'no table of prices was found. Columns must be separated by commas, semicolons, tabs, pipes or spaces',
    );
  const rows = records.slice(data).map(({ cells }) => cells);
  const fullRows = rows.filter((cells) => cells.length === rows[0].length);
  const headers = guessHeaders(fullRows);
  if (!headers.includes('close') && !options.columns?.close) {
    const advice = 'number them, as in --columns date=1,open=2,high=3,low=4,close=5';
    throw new InputError(path, `no header, and its cells do not tell which column is which; ${advice}`);
  }
  return buildHead(data, headers, {
    headerless: true,
    mayHaveCloseFirst: !options.columns?.close && mayHaveCloseFirst(fullRows, headers),
  });
}

/**
 * Returns a file's head and the bytes to read. Those are the file's own, unless its lines had to be rewritten to form a
 * table.
 */
export function findTable(bytes: Bytes, options: ReadOptions): { bytes: Bytes; head: CsvHead } {
  try {
    return { bytes, head: readHead(bytes, options) };
  } catch (error) {
    const rewritten = error instanceof InputError && rewriteLines(bytes);
    if (!rewritten) throw error;
    return { bytes: rewritten, head: { ...readHead(rewritten, options), reshaped: true } };
  }
}
