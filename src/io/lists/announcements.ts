/* Reads one file of `--actions`: NSE's download or API answer, a Bc file, or plain `symbol,date,ratio` lines. */
import { basename } from 'node:path';
import type { Terms } from '../../core/adjust/terms.js';
import { columnName } from '../../core/bars.js';
import type { Warning } from '../../core/warnings.js';
import { quoteCell } from '../input/damage.js';
import { findHeader } from '../input/index.js';
import { datesInPath } from '../input/layout/names.js';
import { type DecimalMark, isBlank, parseNumber } from '../input/spelling/numbers.js';
import type { ReadOptions } from '../input/table.js';
import { type List, type ListRow, cellAt, isRemark, openList } from './list.js';
import { type Purpose, parsePurpose } from './purpose.js';
import { createDayParser, describeBadDate, detectMark } from './spelling.js';

/** One action, as one line gives it. */
export interface Announcement {
  readonly symbol: string;
  readonly terms: Terms;
  readonly wording: string;
  /** The ex-date, else the record date, else NaN. */
  readonly time: number;
  readonly hasExDate: boolean;
  /** NaN if the line has none. */
  readonly faceValue: number;
  /** Its file and line. */
  readonly location: string;
}

export interface ActionFile {
  readonly announcements: readonly Announcement[];
  /** True for NSE's website, which lists old actions under today's symbols. */
  readonly hasTodaysSymbols: boolean;
  /** For a Bc file, the day in its name. */
  readonly day: number | undefined;
  readonly warnings: readonly Warning[];
}

const HEADINGS = {
  exDate: ['ex_date', 'exdate', 'ex_dt', 'effective_date', 'split_date'],
  recordDate: ['record_date', 'record_dt', 'rec_date'],
  purpose: ['purpose', 'subject'],
  note: ['action', 'corporate_action', 'type', 'description', 'details'],
  ratio: ['ratio', 'factor', 'split_ratio', 'split_factor', 'split', 'splits', 'stock_splits'],
  faceValue: ['face_value', 'face_val', 'face_value_rs'],
};

/** Each is a column's index, or -1. */
type Columns = Record<keyof typeof HEADINGS | 'symbol', number>;

const PLAIN: Columns = { symbol: 0, exDate: 1, ratio: 2, purpose: -1, note: 3, recordDate: -1, faceValue: -1 };
const NEEDED = "it needs the columns symbol,date,ratio, or NSE's SYMBOL, PURPOSE and EX-DATE";
const NOTHING: Purpose = { terms: [], lacksRatio: false };

export const notApplied = (location: string, symbol: string, reason: string): Warning => ({
  cause: '{n} corporate {action was|actions were} not applied',
  advice:
    'Prices before such an action are not adjusted. Correct the line, or list the action in a file of your own for --actions.',
  detail: `${location}: ${symbol}: ${reason}`,
  level: 'damage',
});

function findColumns({ cells }: ListRow, symbol: number): Columns {
  const names = cells.map(columnName);
  const [exDate, recordDate, purpose, note, ratio, faceValue] = Object.values(HEADINGS).map(
    (headings) => headings.map((heading) => names.indexOf(heading)).find((place) => place >= 0) ?? -1,
  );
  return {
    symbol,
    exDate: exDate >= 0 ? exDate : findHeader(cells, 'date'),
    recordDate,
    purpose: purpose >= 0 || ratio >= 0 ? purpose : note,
    note,
    ratio,
    faceValue,
  };
}

/** Whether a note such as `Bonus` shows that the ratio beside it is not the shares after for each share before. */
const contradictsNote = (ratio: number, note: string): boolean =>
  /^(rights?|dividend)$/i.test(note) || (ratio < 1 && /bonus|split/i.test(note) && !/reverse/i.test(note));

/** Parses a ratio written as `2`, or as new shares to old shares: `2:1` or `2/1`. */
function parsePlainRatio(text: string, note: string, mark: DecimalMark): Purpose {
  const parts = text
    .split(/\s*[:/]\s*/)
    .map((part) => (/^[\d.,]+(e[-+]?\d+)?$/i.test(part) ? parseNumber(part, mark) : undefined));
  const [after = NaN, before] = parts.length === 1 ? [parts[0], 1] : parts;
  const ratio = parts.length > 2 ? NaN : after / (before ?? NaN);
  if (ratio === 1 && parts.length === 1 && !/bonus|split/i.test(note)) return NOTHING;
  // Refuse `1:1`. It usually means a bonus, but read as new shares to old it would silently change nothing.
  const isValid = ratio > 0 && ratio < Infinity && ratio !== 1 && !contradictsNote(ratio, note);
  return { terms: isValid ? [{ kind: 'ratio', ratio }] : [], lacksRatio: !isValid };
}

/** Returns the function that finds a row's wording and what it says. Most wordings come many times. */
function createTermsReader(list: List, rows: readonly ListRow[], columns: Columns, width: number) {
  const ratios = rows.map((row) => cellAt(row, columns.ratio));
  const mark = detectMark(list, ratios);
  const purposes = new Map<string, Purpose>();
  const parseWording = (wording: string) => {
    const purpose = purposes.get(wording) ?? parsePurpose(wording);
    purposes.set(wording, purpose);
    return { wording, ...purpose };
  };
  return (row: ListRow): Purpose & { wording: string } => {
    // Bc does not quote a purpose that holds a comma. It comes last, so the surplus cells are its own.
    const isLast = width > 0 && columns.purpose === width - 1;
    const purpose = isLast ? row.cells.slice(columns.purpose).join(list.delimiter) : cellAt(row, columns.purpose);
    const ratio = cellAt(row, columns.ratio);
    const stated = purpose === '' ? undefined : parseWording(purpose);
    if (stated && (isBlank(ratio) || !stated.lacksRatio)) return stated;
    if (stated) return parseWording(`${purpose} ${ratio}`);
    if (/[a-z]{3}/i.test(ratio)) return parseWording(ratio);
    return { wording: ratio, ...parsePlainRatio(ratio, cellAt(row, columns.note), mark) };
  };
}

/** Whether a line that is not a row of the table states an action's terms. A title only names kinds of action. */
const statesTerms = ({ cells }: ListRow): boolean =>
  parsePurpose(cells.join(' ')).terms.some(({ kind }) => kind !== 'other' && kind !== 'dividend');

/** Leaves out the title and the footer, which are the lines of words before the first row and after the last. */
function findRows(list: List, header: ListRow | undefined, columns: Columns): ListRow[] {
  const lines = list.linesBelow(header, columns.symbol);
  const isRow = ({ cells }: ListRow) =>
    cells.length > 2 || /^[^\sa-z]+$/.test(cells[0]) || (cells.length === 2 && /^\S+ \d/.test(cells.join(' ')));
  const rows = lines.slice(header ? 0 : Math.max(0, lines.findIndex(isRow)), lines.findLastIndex(isRow) + 1);
  const [first, last] = [header ?? rows.at(0), rows.at(-1) ?? header].map((row) => row?.line ?? 0);
  for (const row of list.lines) {
    if ((row.line < first || row.line > last) && !isRemark(row) && statesTerms(row)) {
      list.warnings.push(notApplied(list.locate(row), quoteCell(row.cells.join(' ')), 'it is outside the table'));
    }
  }
  if (!header && !rows.some(({ cells }) => cells.length > 2)) throw list.failure(NEEDED);
  return rows;
}

/** Says what is wrong with a row whose cells cannot be matched to their columns. */
function findFault(list: List, row: ListRow, header: ListRow | undefined, columns: Columns): string | undefined {
  const width = header?.cells.length ?? 3;
  if (list.isCutOff(row, width)) return 'the last row is cut off';
  // With no header, words after the ratio are a note. A number there may be the rest of a ratio with a decimal comma.
  const hasSurplus = header
    ? row.cells.length > header.width && columns.purpose !== width - 1
    : list.delimiter === ',' && /^\d+,\d+$/.test(row.cells.slice(2).join());
  if (hasSurplus) return `${row.cells.length} cells where ${width} are expected`;
  return cellAt(row, columns.symbol) === '' ? quoteCell(row.cells.join(' ').trim()) : undefined;
}

export async function readAnnouncements(path: string, options: ReadOptions): Promise<ActionFile> {
  const list = await openList('--actions', path, options);
  // In a file with no header, a row of data may have a symbol such as SYM. A header has no cell that starts with a digit.
  const table = list.findSymbolHeader(({ cells }) => cells.length > 2 && !cells.some((cell) => /^\d/.test(cell)));
  const header = table?.header;
  const columns = table ? findColumns(table.header, table.symbol) : PLAIN;
  if (Math.max(columns.exDate, columns.recordDate) < 0 || Math.max(columns.purpose, columns.ratio) < 0) {
    throw list.failure(NEEDED);
  }
  const names = header?.cells.map(columnName) ?? [];
  const isBc = names.includes('ex_dt');
  const rows = findRows(list, header, columns);
  const readTerms = createTermsReader(list, rows, columns, names.length);
  const dates = rows.flatMap((row) => [cellAt(row, columns.exDate), cellAt(row, columns.recordDate)]);
  const parseDay = createDayParser(list, dates, isBc ? 'dmy' : undefined);
  const mark = detectMark(list, [...new Set(rows.map((row) => cellAt(row, columns.faceValue)))]);

  const announcements: Announcement[] = [];
  for (const row of rows) {
    const symbol = cellAt(row, columns.symbol).toUpperCase();
    const report = (reason: string) => list.warnings.push(notApplied(list.locate(row), symbol || 'no symbol', reason));
    const fault = findFault(list, row, header, columns);
    if (fault !== undefined) {
      report(fault);
      continue;
    }
    const { wording, terms, lacksRatio } = readTerms(row);
    if (lacksRatio) report(`cannot read a ratio in ${quoteCell(wording)}`);
    if (terms.length === 0) continue;
    const hasExDate = !isBlank(cellAt(row, columns.exDate));
    const date = cellAt(row, hasExDate ? columns.exDate : columns.recordDate);
    const time = parseDay(date);
    if (Number.isNaN(time) && !isBlank(date)) {
      if (terms.some(({ kind }) => kind !== 'dividend')) report(describeBadDate(date));
      continue;
    }
    const faceValue = parseNumber(cellAt(row, columns.faceValue), mark) || NaN;
    const location = list.locate(row);
    for (const one of terms) announcements.push({ symbol, terms: one, wording, time, hasExDate, faceValue, location });
  }
  return {
    announcements,
    hasTodaysSymbols: names.includes('subject') || (names.includes('purpose') && names.includes('company_name')),
    day: isBc ? datesInPath(basename(path))[0] : undefined,
    warnings: list.warnings,
  };
}
