/*
 * Most files of a folder start with the same header, and working out a layout takes longer than reading a small file.
 * What is cached here is computed from the header line alone, and whether it applies is decided by the file alone. So
 * the result never depends on which files a thread has read before.
 */
import { isUtf8 } from 'node:buffer';
import { InputError } from '../../../core/errors.js';
import { type Bytes, inMemory } from '../bytes.js';
import { roleOf } from '../layout/headers.js';
import { type FileLayout, detectLayout } from '../layout/layout.js';
import type { ReadOptions } from '../table.js';
import { type CsvHead, readHead } from './head.js';

interface KnownHeader {
  readonly head: CsvHead;
  readonly layout: FileLayout;
  /** How many rows must match `rowPattern` for the header to apply. */
  readonly rowsToCheck: number;
  readonly rowPattern: RegExp;
}

const MOST_CACHED = 256;
/** The header and the first row are usually within so many bytes. */
const USUAL_START = 320;
/** A header of only two roles may be a title above a few figures, with the real header further down. */
const ROWS_UNDER_WEAK_HEADER = 10;

/** Null for a line that does not decide a layout. */
const cache = new Map<string, KnownHeader | null>();

/** Matches a row that has the header's number of cells, with digits in its date or, if it has none, its close. */
function buildRowPattern({ delimiter, headers, leastWidth }: CsvHead, { date, columns }: FileLayout): RegExp {
  const place = date >= 0 ? date : (columns.get('close')?.places[0] ?? 0);
  const plain = `[^${delimiter}"\\n]`;
  const cell = `(?:${plain}|"[^"\\n]*")*`;
  const hasDigits = `(?=${plain}*(?:"[^"\\n]*)?\\d)${date >= 0 ? `(?= ?"|${plain}{6})` : ''}`;
  const after = `{${Math.max(0, leastWidth - place - 1)},${headers.length - place - 1}}`;
  const before = `(?:${cell}[${delimiter}]){${place}}`;
  return new RegExp(`^${before}${hasDigits}${cell}(?:[${delimiter}]${cell})${after}[${delimiter}]?\\r?$`);
}

function analyseHeader(line: Buffer, options: ReadOptions): KnownHeader | null {
  if (!isUtf8(line) || line.includes(0)) return null;
  try {
    const head = readHead(inMemory(line, { path: '', name: '' }), options);
    const sampled: number[] = [];
    const sample = (place: number) => (sampled.push(place), []);
    const layout = detectLayout({ path: '', headers: head.headers, sample }, options);
    if (head.headerless || sampled.length > 0) return null;
    const isWeak = new Set(head.headers.map(roleOf).filter(Boolean)).size <= 2;
    return {
      head,
      layout,
      rowsToCheck: isWeak ? ROWS_UNDER_WEAK_HEADER : 1,
      rowPattern: buildRowPattern(head, layout),
    };
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** The first lines of a file, as text. They are decoded together, since each call into Node's buffers is slow. */
function startOf(head: Buffer, lines: number): string {
  const text = head.toString('latin1', 0, USUAL_START);
  let end = -1;
  for (let line = 0; line < lines; line++) if ((end = text.indexOf('\n', end + 1)) < 0) return head.toString('latin1');
  return text;
}

/** The head and layout of a file whose first line decides them, and whose first rows fit. Otherwise undefined. */
export function findKnownHeader({ head }: Bytes, options: ReadOptions): KnownHeader | undefined {
  // A first line that starts with a digit is a row, and differs from file to file.
  if (head[0] >= 0x30 && head[0] <= 0x39) return undefined;
  let text = startOf(head, 2);
  let from = text.indexOf('\n') + 1;
  if (from === 0) return undefined;
  const key = text.slice(0, from) + (options.columns ? JSON.stringify(options.columns) : '');
  let known = cache.get(key);
  if (known === undefined) {
    if (cache.size >= MOST_CACHED) cache.clear();
    cache.set(key, (known = analyseHeader(head.subarray(0, from), options)));
  }
  if (!known) return undefined;
  if (known.rowsToCheck > 1) text = startOf(head, 1 + known.rowsToCheck);
  for (let row = 0; row < known.rowsToCheck; row++) {
    const end = text.indexOf('\n', from);
    if (end < 0 || !known.rowPattern.test(text.slice(from, end))) return undefined;
    from = end + 1;
  }
  return known;
}
