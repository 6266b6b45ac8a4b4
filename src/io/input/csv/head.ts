/* Finds the header among a file's first lines, past any title, and where the rows start. */
import { InputError } from '../../../core/errors.js';
import { type Bytes, slice } from '../bytes.js';
import { textOf } from '../columns.js';
import { guessHeaders } from '../layout/headerless.js';
import { roleOf } from '../layout/headers.js';
import { findNamed } from '../layout/roles.js';
import { MOST_COLUMNS } from '../limits.js';
import { holdsDates } from '../spelling/dates.js';
import { isNumber } from '../spelling/numbers.js';
import type { ReadOptions } from '../table.js';
import { LINE_FEED, decode } from './encoding.js';
import { lineStart } from './lines.js';
import { type CsvRecord, type Delimiter, countOf, delimiterOf, parseRecords } from './records.js';

export interface Head {
  readonly delimiter: Delimiter;
  readonly headers: readonly string[];
  readonly tickers?: readonly string[];
  /** True where the headers are a guess from the cells. */
  readonly headerless: boolean;
  /** How many cells a row must have: a header may end in a delimiter that the rows lack. */
  readonly leastWidth: number;
  /** The rows above the data, which come again where files were joined end to end. */
  readonly preamble: readonly (readonly string[])[];
  /** Where the data starts, in bytes. */
  readonly start: number;
}

const MOST_LINES = 100;

const isData = ({ cells }: CsvRecord): boolean => {
  const numbers = cells.slice(0, 64).filter(isNumber).length;
  return cells.length > 1 && (numbers > 1 || (numbers > 0 && cells.slice(0, 3).some((cell) => holdsDates([cell]))));
};

/** How many different roles a row names. */
function scoreOf({ cells }: CsvRecord, { columns = {} }: ReadOptions): number {
  const named = Object.values(columns).filter((header) => !/^\d+$/.test(header) && findNamed(cells, header) >= 0);
  return new Set(cells.map(roleOf).filter(Boolean)).size + named.length;
}

/** pandas writes columns of two levels as a row of fields and a row of tickers, either way up, then the index's name. */
function readLevels(
  records: readonly CsvRecord[],
  at: number,
): { headers: string[]; tickers: string[]; next: number } | undefined {
  const fields = records[at].cells;
  const isLevel = (record: CsvRecord | undefined) =>
    record?.cells.length === fields.length &&
    /^(|tickers?|symbols?)$/i.test(record.cells[0]) &&
    record.cells.slice(1).every((cell) => /^[^\s,]+$/.test(cell)) &&
    // Each ticker stands over several fields, or each field over several tickers.
    (record.cells[0] !== '' || new Set(record.cells).size < fields.length || new Set(fields).size < fields.length) &&
    !record.cells.slice(1).some((cell) => /^\d+\.\d+$/.test(cell) || holdsDates([cell]));
  const level = [at + 1, at - 1].find((index) => isLevel(records[index]));
  if (level === undefined) return undefined;
  let next = Math.max(at, level) + 1;
  const [name = '', ...rest] = records.at(next)?.cells ?? [];
  const namesIndex = /^\D+$/.test(name) && !rest.some(Boolean);
  if (namesIndex) next++;
  const first = namesIndex ? name : roleOf(fields[0]) === 'date' ? fields[0] : '';
  return { headers: [first, ...fields.slice(1)], tickers: ['', ...records[level].cells.slice(1)], next };
}

function refuseNonTables(path: string, text: string): void {
  if (/^\s*$/.test(text)) throw new InputError(path, 'the file is empty');
  if (/^\s*<(!doctype|html|head|body|\?xml|table)/i.test(text))
    throw new InputError(path, 'a web page, not prices; its download may have failed');
  if (/^\s*(\{\s*"|\[\s*[[{])/.test(text)) throw new InputError(path, 'JSON, not CSV or Parquet');
  if (text.startsWith('version https://git-lfs'))
    throw new InputError(path, 'a Git LFS pointer; fetch it with git lfs pull');
}

function startOfLine(text: Buffer, line: number): number {
  let at = 0;
  for (let count = 1; count < line; count++) at = text.indexOf(LINE_FEED, at) + 1 || text.length;
  return at;
}

/** At least four lines, however long. */
function firstLines(bytes: Bytes, length: number): Buffer {
  let end = lineStart(bytes, length);
  for (let line = 0; line < 3; line++) end = lineStart(bytes, end + 1);
  const text = slice(bytes, 0, end);
  return text.subarray(0, startOfLine(text, MOST_LINES));
}

export function readHead(bytes: Bytes, options: ReadOptions): Head {
  const { path } = bytes;
  const raw = firstLines(bytes, 4096);
  const text = decode(raw);
  refuseNonTables(path, text);
  const delimiter = delimiterOf(text);
  if (text.split('\n').some((line) => countOf(line, delimiter) >= MOST_COLUMNS)) {
    throw new InputError(path, 'has more columns than the limit of 100,000');
  }
  const records = parseRecords(text, delimiter).filter(({ cells }) => cells.some(Boolean));
  const headWith = (next: number, headers: string[], more: Pick<Head, 'headerless' | 'tickers'>): Head => ({
    ...more,
    delimiter,
    headers,
    leastWidth: headers.findLastIndex(Boolean) + 1,
    preamble: records.slice(0, next).map(({ cells }) => cells),
    start: next < records.length ? startOfLine(raw, records[next].line) : raw.length,
  });

  // The header is the row that names most roles, of those above the first run of data.
  let at = -1;
  let best = 0;
  let data = -1;
  for (const [index, record] of records.entries()) {
    const score = record.cells.length > 1 ? scoreOf(record, options) : 0;
    if (score > 2 || !isData(record)) {
      if (score > best || (score === best && score > 0 && data < 0)) [at, best, data] = [index, score, -1];
    } else if (data < 0) data = index;
    if (data >= 0 && (best > 2 || index >= data + 8)) break;
  }
  const width = data < 0 ? 0 : records[data].cells.length;
  const above = data > 0 ? records[data - 1].cells : [];
  const hasHeader = above.length === width && above.filter(Boolean).length * 2 >= width;
  if (best < 2 && data >= 0 && records[at]?.cells.length !== width) at = hasHeader ? data - 1 : -1;

  if (at >= 0) {
    const levels = readLevels(records, at);
    if (levels) return headWith(levels.next, levels.headers, { headerless: false, tickers: levels.tickers });
    const headers = records[at].cells.map((cell, place) => textOf(place > 0 ? cell : cell.replace(/^#/, '')) ?? '');
    return headWith(at + 1, headers, { headerless: false });
  }
  if (data < 0)
    throw new InputError(path, 'no table of prices: expected columns split by commas, semicolons, tabs or pipes');
  const rows = records.slice(data).map(({ cells }) => cells);
  const headers = guessHeaders(rows.filter((cells) => cells.length === width));
  if (!headers.includes('close') && !options.columns?.close) {
    const advice = 'number them, as in --columns date=1,open=2,high=3,low=4,close=5';
    throw new InputError(path, `no header, and its cells do not tell which column is which; ${advice}`);
  }
  return headWith(data, headers, { headerless: true });
}
