/* The fast path of store.ts: a day's bar is added to a CSV file that `convert` wrote, without parsing the stored rows. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { Bars } from '../../../core/bars.js';
import { isIntraday, parseTime } from '../../../core/time.js';
import { TELLING_BARS } from '../../../core/timeframes/bar-length.js';
import { borrowLines } from '../../../io/output/column-lines.js';
import type { CellColumn } from '../../../io/output/columns.js';
import { hashBytes } from '../../../io/output/hash.js';
import { spreadsheetText } from '../../../io/output/neutralise.js';
import type { Heading } from '../../../io/output/rows.js';
import { checksumSeed, hasChecksum } from './checksums.js';
import { storedHeadings, toBatch, type StoredSymbol } from './stored-format.js';

export interface Addition {
  /** The file as it is now. These bytes are valid only until the next addition is planned. */
  readonly stored: Uint8Array;
  readonly lines: Uint8Array;
  /** Of both together. */
  readonly checksum: number;
}

const LINE_FEED = 10;
const DATE_LENGTH = 10;

/** Each stored file is read into this, which spares the garbage collector. */
let buffer = Buffer.alloc(0);

/** Undefined if the file cannot be read. The plain path then says why. */
function readBytes(path: string): Buffer | undefined {
  try {
    const descriptor = openSync(path, 'r');
    try {
      const { size } = fstatSync(descriptor);
      if (buffer.length < size) buffer = Buffer.allocUnsafe(2 * size);
      return buffer.subarray(0, readSync(descriptor, buffer, 0, size, 0));
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return undefined;
  }
}

function parseLastDate(stored: Buffer, symbol: string): number {
  const start = stored.lastIndexOf(LINE_FEED, -2) + 1 + Buffer.byteLength(`${spreadsheetText(symbol, ',')},`);
  return parseTime(stored.toString('latin1', start, start + DATE_LENGTH));
}

/** The new bars under the file's own header. Undefined if they have a column that it lacks. */
function fitToHeader(header: string, about: StoredSymbol, added: Bars) {
  const own = storedHeadings(about, added);
  const batch = toBatch(about.symbol, added, false);
  if (own.map(({ name }) => name).join() === header) return { headings: own, batch };
  const names = header.split(',');
  if (!own.every(({ name }) => names.includes(name))) return undefined;
  const headings: Heading[] = [];
  const columns: CellColumn[] = [];
  for (const name of names) {
    const place = own.findIndex((heading) => heading.name === name);
    headings.push(
      place < 0 ? { name, type: about.types.get(name) === 'condition' ? 'condition' : 'number' } : own[place],
    );
    columns.push(place < 0 ? new Float64Array(batch.count).fill(NaN) : batch.columns[place]);
  }
  return { headings, batch: { ...batch, columns } };
}

/** Undefined unless the file's checksum is among the `known`, and the bars only need to be put after its last line. */
export function planAddition(
  path: string,
  about: StoredSymbol,
  added: Bars,
  known: Float64Array,
): Addition | undefined {
  // So few bars at midnight suit any daily or longer bars, so their lengths need not be compared.
  if (known.length === 0 || added.time.length >= TELLING_BARS || isIntraday(added.time)) return undefined;
  const stored = readBytes(path);
  if (!stored || !(added.time[0] > parseLastDate(stored, about.symbol))) return undefined;
  const fitted = fitToHeader(stored.toString('utf8', 0, stored.indexOf(LINE_FEED)), about, added);
  if (!fitted) return undefined;
  const seed = checksumSeed(about.symbol, fitted.headings);
  if (!hasChecksum(known, hashBytes([stored], seed))) return undefined;
  const lines = Buffer.from(borrowLines('csv', fitted.headings, fitted.batch));
  return { stored, lines, checksum: hashBytes([stored, lines], seed) };
}
