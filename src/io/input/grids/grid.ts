/* JSON and workbooks are written out as CSV in memory, so that their headers, dates and faults are read as any file's. */
import type { Warning } from '../../../core/warnings.js';
import { matchHeader, normalizeHeader } from '../layout/headers.js';
import type { DecimalMark } from '../spelling/numbers.js';

export type GridRow = readonly unknown[];

export interface Grid {
  readonly rows: readonly GridRow[];
  /** True if the first row is a header that the file lacks, so that row N is the file's record N. */
  readonly hasAddedHeader?: boolean;
  readonly warnings?: readonly Warning[];
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isScalar = (value: unknown): boolean => value === null || typeof value !== 'object';

type JsonRecord = Record<string, unknown>;

const valueAt = (record: JsonRecord, key: string): unknown =>
  Object.hasOwn(record, key) ? (record[key] ?? null) : null;

/** Each column's keys. Keys with one meaning, such as `close`, `Close` and `c`, share a column if no record has two of them. */
function groupKeys(records: readonly JsonRecord[], keys: readonly string[]): string[][] {
  const groups: { meaning: string; keys: string[] }[] = [];
  for (const key of keys) {
    const meaning = matchHeader(key).find(({ needsCellCheck }) => !needsCellCheck)?.role ?? normalizeHeader(key);
    const meets = (other: string) => records.some((one) => valueAt(one, key) !== null && valueAt(one, other) !== null);
    const group = groups.find((one) => one.meaning === meaning && !one.keys.some(meets));
    if (group) group.keys.push(key);
    else groups.push({ meaning, keys: [key] });
  }
  // Where some record has both spellings of a word, the others still get their value. Single letters differ by case.
  const spellingsOf = (key: string) => keys.filter((one) => key.length > 1 && one.toLowerCase() === key.toLowerCase());
  return groups.map((group) => [...new Set([...group.keys, ...group.keys.flatMap(spellingsOf)])]);
}

/** A row for each record, under a header of all their keys. Undefined if there are more keys than `mostKeys`. */
export function rowsOfRecords(records: readonly Record<string, unknown>[], mostKeys: number): GridRow[] | undefined {
  const found = new Set<string>();
  for (const record of records) for (const key in record) found.add(key);
  if (found.size > mostKeys) return undefined;
  const keys = [...found];
  const areAlike = records.every((record) => Object.keys(record).length === keys.length);
  const columns = areAlike ? keys.map((key) => [key]) : groupKeys(records, keys);
  const cellOf = (record: JsonRecord, own: readonly string[]): unknown =>
    valueAt(record, own.length === 1 ? own[0] : (own.find((key) => valueAt(record, key) !== null) ?? own[0]));
  return [columns.map(([key]) => key), ...records.map((record) => columns.map((own) => cellOf(record, own)))];
}

/** The same for an array under each key. Undefined if the arrays differ in length. */
export function rowsOfColumns(columns: readonly (readonly [string, GridRow])[]): GridRow[] | undefined {
  const first = columns.at(0)?.[1] ?? [];
  if (columns.some(([, cells]) => cells.length !== first.length)) return undefined;
  return [columns.map(([key]) => key), ...first.map((_, row) => columns.map(([, cells]) => cells[row]))];
}

/** A list or an object inside a row is left out. */
function formatCell(value: unknown, mark: DecimalMark | undefined): string {
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'number') return mark === 'comma' ? `"${String(value).replace('.', ',')}"` : String(value);
  if (typeof value !== 'string') return '';
  const text = value.replace(/[\r\n]+/g, ' ');
  return /[",;|\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Each row is one line. `mark` is that of `--decimal`, with which the text will be read. */
export const formatCsv = (rows: readonly GridRow[], mark?: DecimalMark): Buffer =>
  Buffer.from(rows.map((cells) => `${cells.map((cell) => formatCell(cell, mark)).join()}\n`).join(''));
