/* Reads a sheet of an `.xlsx` workbook as a grid. */
import { zipSync } from 'fflate';
import readSheets from 'read-excel-file/universal';
import { InputError, messageOf } from '../../../core/errors.js';
import { SECOND, formatTime } from '../../../core/time.js';
import { readDirectory, unpackEntry } from '../archives/zip.js';
import { type Bytes, inMemory } from '../bytes.js';
import { type Role, roleOf } from '../layout/headers.js';
import { type Grid, type GridRow, formatCsv } from './grid.js';

const LARGEST = 256 << 20;
const MOST_TITLE_ROWS = 100;
/** A cell that holds only a time of day falls on day zero, of either of Excel's calendars. */
const DAY_ZERO = /^(1899-12-3[01]|1904-01-01)T/;
/** A date stored as text with no zone, which the library would read on the machine's clock. */
const LOCAL_DATE = /(\bt="d"[^>]*>\s*<(?:\w+:)?v>[\d-]+T[\d:.]+)(?=<)/g;

/** Unpacks the workbook with checksums and limits, which the library does not apply, and packs it again uncompressed. */
async function repack(bytes: Bytes): Promise<Blob> {
  const entries = readDirectory(bytes).filter(({ name }) => /\.(xml|rels)$/.test(name));
  if (entries.reduce((sum, { size }) => sum + size, 0) > LARGEST) {
    throw new InputError(bytes.path, 'a workbook that unpacks to more than the limit of 256 MB; save it as CSV');
  }
  const parts = new Map<string, Uint8Array>();
  for (const entry of entries) {
    const xml = await unpackEntry(bytes.path, bytes, entry);
    parts.set(entry.name, xml.includes('t="d"') ? Buffer.from(xml.toString().replace(LOCAL_DATE, '$1Z')) : xml);
  }
  return new Blob([zipSync(Object.fromEntries(parts), { level: 0 })]);
}

function formatDate(date: Date): string {
  // A time is stored as a fraction of a day, so 09:15 may come back as 09:14:59.999.
  const second = Math.round(date.getTime() / SECOND) * SECOND;
  const time = Math.abs(date.getTime() - second) <= 2 ? second : date.getTime();
  if (Number.isNaN(time)) return '#VALUE!';
  const full = formatTime(time, true);
  return DAY_ZERO.test(full) ? full.replace(DAY_ZERO, '') : formatTime(time);
}

const hasHeaderFor = (rows: readonly GridRow[], role: Role): boolean =>
  rows
    .slice(0, MOST_TITLE_ROWS)
    .some((cells) => cells.some((cell) => typeof cell === 'string' && roleOf(cell) === role));

/** Reads the first sheet that has a header for `role`, or else the first that is not empty. Warns of others like it. */
export async function readWorkbook(bytes: Bytes, role: Role): Promise<Grid> {
  let sheets;
  try {
    sheets = await readSheets(await repack(bytes));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(bytes.path, `a workbook that cannot be read (${messageOf(error)}); save it as CSV`);
  }
  const filled = sheets.filter(({ data }) => data.some((cells) => cells.some((cell) => cell !== null)));
  const fitting = filled.filter(({ data }) => hasHeaderFor(data, role));
  const candidates = fitting.length > 0 ? fitting : filled;
  if (candidates.length === 0) return { rows: [] };
  const [first, ...others] = candidates;
  return {
    rows: first.data.map((cells) => cells.map((cell) => (cell instanceof Date ? formatDate(cell) : cell))),
    warnings: others.map(({ sheet }) => ({
      cause: '{n} {sheet|sheets} of a workbook {was|were} not read',
      advice: 'Only one sheet of each workbook is read. Save the others as files of their own.',
      detail: `${bytes.path}: "${first.sheet}" is read, and "${sheet}" is not`,
    })),
  };
}

/** A downloaded workbook's sheet of prices, as CSV. `path` names it in errors. */
export const workbookAsCsv = async (content: Uint8Array, path: string): Promise<Buffer> =>
  formatCsv((await readWorkbook(inMemory(content, { path, name: path }), 'close')).rows);
