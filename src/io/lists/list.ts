/* A list that a flag names: its header, past any title, and its rows, less remarks, footers and damage. */
import { InputError, UsageError } from '../../core/errors.js';
import { dropInvisible } from '../../core/symbols.js';
import type { Warning } from '../../core/warnings.js';
import { cleanText } from '../input/columns.js';
import { quoteCell } from '../input/damage.js';
import { findHeader, roleOf } from '../input/layout/headers.js';
import { findNamed } from '../input/layout/roles.js';
import { type Records, readRecords } from '../input/lists.js';
import type { ReadOptions } from '../input/table.js';

/** A list's file, with the way to read it: that of its folder's market.toml, or else that of the flags. */
export interface ListFile {
  readonly path: string;
  readonly options: ReadOptions;
}

export interface ListRow {
  readonly line: number;
  /** Without the empty cells at its end. */
  readonly cells: readonly string[];
  /** How many cells it has, the empty ones too. */
  readonly width: number;
}

const MOST_TITLE_LINES = 100;

export const cellAt = ({ cells }: ListRow, place: number): string => (place < 0 ? '' : (cells.at(place) ?? ''));

export const isRemark = ({ cells }: ListRow): boolean => cells[0].startsWith('#');

export class List {
  /** Every line that is not blank. */
  readonly lines: readonly ListRow[];
  readonly delimiter: string;
  readonly warnings: Warning[];
  /** The last line, if it has no line end. */
  private readonly unfinished: ListRow | undefined;

  constructor(
    readonly flag: string,
    readonly path: string,
    readonly options: ReadOptions,
    { records, delimiter, endsLine, warnings = [] }: Records,
  ) {
    const clean = (cell: string) => (/^['=]/.test(cell) ? (cleanText(cell) ?? '') : dropInvisible(cell));
    this.lines = records.map(({ line, cells }) => ({
      line,
      cells: cells.slice(0, cells.findLastIndex(Boolean) + 1).map(clean),
      width: cells.length,
    }));
    this.warnings = [...warnings];
    this.delimiter = delimiter;
    this.unfinished = endsLine ? undefined : this.lines.at(-1);
  }

  /** The first line that passes the test and is as wide as most rows are. A title may pass it too, but is narrower. */
  findHeaderRow(isHeader: (row: ListRow) => boolean): ListRow | undefined {
    const top = this.lines.slice(0, MOST_TITLE_LINES);
    const usualWidth = top.map(({ cells }) => cells.length).sort((a, b) => a - b)[top.length >> 1];
    const first = top.find(isHeader);
    if (!first || first.cells.length >= usualWidth) return first;
    // A line with a number in it is a row of data, in which a word such as "Code" may stand by chance.
    const hasNumber = ({ cells }: ListRow) => cells.some((cell) => /^[\d.,]+$/.test(cell));
    return top.find((row) => row.cells.length >= usualWidth && !hasNumber(row) && isHeader(row)) ?? first;
  }

  /** Finds the header by its column of symbols. A heading such as `Stock` or `Name` counts only if none is better. */
  findSymbolHeader(isHeader: (row: ListRow) => boolean = () => true): { header: ListRow; symbol: number } | undefined {
    const named = this.options.columns?.symbol ?? '';
    const finders = [
      ({ cells }: ListRow) => findHeader(cells, 'symbol'),
      ({ cells }: ListRow) => (/\D/.test(named) ? findNamed(cells, named) : -1),
      ({ cells, line }: ListRow) =>
        cells.findIndex((cell, place) => roleOf(cell) === 'symbol' && this.holdsSymbols(place, line)),
    ];
    for (const find of finders) {
      const header = this.findHeaderRow((row) => find(row) >= 0 && isHeader(row));
      if (header) return { header, symbol: find(header) };
    }
    return undefined;
  }

  /** The lines below the header, or all lines if there is none, less remarks and repeats of the header. */
  linesBelow(header: ListRow | undefined, key: number): ListRow[] {
    if (!header) return this.lines.filter((row) => !isRemark(row));
    const heading = cellAt(header, key).toLowerCase();
    const isHeading = (cell: string) => cell.length === heading.length && cell.toLowerCase() === heading;
    // The second header of NSE's list of lot sizes has another first cell. A row of a symbol called OLD has figures too.
    const repeatsHeader = (row: ListRow) =>
      isHeading(cellAt(row, key)) && !row.cells.some((cell) => /^\d/.test(cell) && !header.cells.includes(cell));
    return this.lines.filter((row) => {
      if (row.line <= header.line || isRemark(row) || repeatsHeader(row)) return false;
      if (isHeading(cellAt(row, key))) return true;
      if (row.cells.some(isHeading) && header.cells.includes(cellAt(row, key))) {
        throw this.failure('a second header with other columns; split the file here', row);
      }
      return true;
    });
  }

  /**
   * The rows of a table whose `key` column names each row. The damaged ones are reported and left out. Lines of words
   * after the last row are a footer.
   */
  rowsBelow(header: ListRow, key: number, { allowsSurplus = false } = {}): ListRow[] {
    const width = header.cells.length;
    const lines = this.linesBelow(header, key);
    const isWords = ({ cells }: ListRow) =>
      width > 1 && cells.length === 1 && (key > 0 || /\s[a-z]|:\s/.test(cells[0]));
    const rows = lines.slice(0, lines.findLastIndex((row) => !isWords(row)) + 1);
    // A header may end in empty headings. They are columns if most rows fill them, and a spreadsheet's padding if not.
    const isWider = ({ cells }: ListRow) => cells.length > width;
    const mostCells = rows.filter(isWider).length * 2 > rows.length ? header.width : width;
    return rows.filter((row) => {
      if (isWords(row)) this.reportDamage(row, `${quoteCell(row.cells[0])} is not a row of the list`);
      else if (this.isCutOff(row, width)) this.reportDamage(row, 'the last row is cut off');
      else if (row.cells.length > mostCells && !allowsSurplus) {
        this.reportDamage(row, `${row.cells.length} cells where ${width} are expected`);
      } else if (cellAt(row, key) === '') this.reportDamage(row, 'it has no symbol');
      else return true;
      return false;
    });
  }

  /** Whether this is the last row, and stops short with no line end, as an unfinished download does. */
  isCutOff(row: ListRow, width: number): boolean {
    return row === this.unfinished && row.width < width;
  }

  locate({ line }: ListRow): string {
    return `${this.path}:${line}`;
  }

  reportDamage(row: ListRow, reason: string): void {
    const cause = `{n} damaged {row|rows} of ${this.flag} {is|are} left out`;
    this.warnings.push({
      cause,
      detail: `${this.locate(row)}: ${reason}`,
      advice: 'Correct the file, or download it again.',
      level: 'damage',
    });
  }

  failure(reason: string, row?: ListRow): UsageError {
    return new UsageError(`${this.flag}: ${row ? this.locate(row) : this.path}: ${reason}`);
  }

  private holdsSymbols(place: number, headerLine: number): boolean {
    const rows = this.lines.filter(({ line }) => line > headerLine).slice(0, MOST_TITLE_LINES);
    return rows.filter((row) => /^\S+$/.test(cellAt(row, place))).length * 2 > rows.length;
  }
}

/** Without its list a run's answer would be wrong, so a file that cannot be read stops the run. */
export async function openList(flag: string, path: string, options: ReadOptions): Promise<List> {
  try {
    return new List(flag, path, options, await readRecords({ path }, options));
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`${flag}: ${error.message}`) : error;
  }
}
