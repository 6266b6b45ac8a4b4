/* Reads a source into a table: opens it, unpacks it, and calls the reader of its format. */
import { InputError } from '../../core/errors.js';
import type { Warning } from '../../core/warnings.js';
import { type Bytes, changedFailure, openBytes } from './bytes.js';
import { CsvFile } from './csv/file.js';
import { firstPrices } from './csv/first-rows.js';
import { detectFormat } from './formats.js';
import { detectType } from './layout/layout.js';
import { requireRole } from './layout/roles.js';
import { readPlainParquet } from './parquet/plain.js';
import { type PriceFile, emptyTable } from './price-file.js';
import { requireZone } from './spelling/clock.js';
import { isBlank } from './spelling/numbers.js';
import type { Description, ReadOptions, ReadRequest, Source, Table } from './table.js';

let parquet: typeof import('./parquet/file.js') | undefined;

const isArchive = (bytes: Bytes): boolean => ['zip', 'gzip'].includes(detectFormat(bytes));

/** Opens the file on disk or in memory that holds a source. For an entry of a zip, that is the zip. */
const openOuter = (source: Source, readsEnd = false): Bytes => openBytes(source.entry?.zip ?? source, readsEnd);

interface OpenFile {
  readonly file: PriceFile;
  /** Set if the file is JSON or a workbook, which is read as the CSV that it is converted to. */
  readonly converted?: { readonly origin: string; readonly warnings: readonly Warning[] };
}

async function openFile(source: Source, outer: Bytes, options: ReadOptions): Promise<OpenFile> {
  const bytes = isArchive(outer) ? await (await import('./archives/entries.js')).unpackSource(source, outer) : outer;
  const format = detectFormat(bytes);
  if (format === 'parquet') {
    parquet ??= await import('./parquet/file.js');
    return { file: await parquet.openParquet(bytes, options) };
  }
  const isNamed = !source.inFolder && !source.entry;
  if (format === 'text' || (format === 'json' && !isNamed)) return { file: new CsvFile(bytes, options) };
  // A workbook beside price files is usually the user's own notes. One that is called .csv is meant as prices.
  if (!isNamed && /\.xls.$/i.test(source.path)) {
    throw new InputError(
      source.path,
      'a workbook, which is read only if you name it, or give a pattern such as "*.xlsx"',
    );
  }
  const converted = await (await import('./grids/convert.js')).convertToCsv(bytes, 'close', options);
  return { file: new CsvFile(converted.bytes, options), converted };
}

function read(file: PriceFile, request: ReadRequest): Table {
  const unwanted = file.symbol !== undefined && request.wants?.(file.symbol) === false;
  return unwanted ? emptyTable(file.layout) : file.read(request);
}

async function readBinary(source: Source, bytes: Bytes, request: ReadRequest): Promise<Table> {
  try {
    const { file, converted } = await openFile(source, bytes, request.options);
    // Each part of an archive would have to unpack all of it.
    const whole = isArchive(bytes) || converted ? { splittable: false, part: undefined } : {};
    const table = read(file, { ...request, ...whole, borrow: false, numbered: false });
    return converted ? { ...table, warnings: [...converted.warnings, ...table.warnings] } : table;
  } finally {
    bytes.close();
  }
}

/** Undefined for a file that needs a package to be loaded first. */
function readAtOnce(source: Source, bytes: Bytes, request: ReadRequest): Table | undefined {
  const format = detectFormat(bytes);
  if (format === 'text') {
    if (source.entry) throw changedFailure(source.path);
    return read(new CsvFile(bytes, request.options), request);
  }
  // An archive is unpacked whole. A Parquet file of one row group is read whole too, and is the usual kind.
  bytes.stopKeeping?.();
  return format === 'parquet' && !source.entry ? readPlainParquet(bytes, request) : undefined;
}

const ATTEMPTS = 3;

/**
 * Like `readTable`, but returns a text or a plain Parquet file's table without a promise, which saves time over thousands of files. A file
 * that was written to while it was being read is read again.
 */
export function readTableNow(source: Source, given: ReadRequest, attempt = 1): Table | Promise<Table> {
  const request = source.options ? { ...given, options: source.options } : given;

  const bytes = openOuter(source, request.newest !== undefined);
  let isHandedOn = false;
  try {
    const table = readAtOnce(source, bytes, request);
    isHandedOn = !table;
    if (!table) return readBinary(source, bytes, request);
    if (!bytes.hasChanged()) return table;
  } finally {
    if (!isHandedOn) bytes.close();
  }
  if (attempt === ATTEMPTS) throw changedFailure(source.path);
  return readTableNow(source, request, attempt + 1);
}

/** Undefined for a file that is not text, since that cannot be read without waiting. */
export function readTextTable(source: Source, request: ReadRequest): Table | undefined {
  const bytes = openOuter(source, request.newest !== undefined);
  try {
    if (source.entry || detectFormat(bytes) !== 'text') return undefined;
    const options = source.options ?? request.options;
    return new CsvFile(bytes, options).read({ ...request, options });
  } finally {
    bytes.close();
  }
}

/** Throws an InputError that names the file, the line, the cause and any flag that settles it. */
export const readTable = async (source: Source, request: ReadRequest): Promise<Table> => readTableNow(source, request);

/** One column of a report's first few rows, by symbol and series. Empty if the file is not CSV or cannot be read. */
export async function peekPrices(source: Source, options: ReadOptions, column: string): Promise<Map<string, number>> {
  let bytes;
  try {
    bytes = openOuter(source);
    const { file } = await openFile(source, bytes, source.options ?? options);
    return file instanceof CsvFile ? firstPrices(file, column) : new Map();
  } catch (error) {
    if (error instanceof InputError) return new Map();
    throw error;
  } finally {
    bytes?.close();
  }
}

/** How a file is read, from a sample of its rows. */
export async function describeFile(source: Source, options: ReadOptions): Promise<Description> {
  const bytes = openOuter(source);
  try {
    const { file, converted } = await openFile(source, bytes, source.options ?? options);
    const packing = isArchive(bytes) && !converted ? `, in a ${detectFormat(bytes)} file` : '';
    const columns = [...file.layout.columns].map(([name, column]) => ({
      name,
      header: column.header,
      type: detectType(file, column),
      isEmpty: !column.type && column.places.every((place) => place < 0 || file.sample(place).every(isBlank)),
    }));
    const available = new Set(file.layout.availableColumns);
    return {
      layout: file.summary(converted?.origin) + packing,
      columns: columns.filter(({ name }) => available.has(name)),
      secondNames: columns
        .filter(({ name }) => !available.has(name))
        .map(({ name, type }) => ({ name, type, role: file.layout.columns.get(name)?.derived?.from[0] ?? name })),
      symbol: file.symbol,
    };
  } finally {
    bytes.close();
  }
}

/**
 * Throws a UsageError for options that are wrong for any file, so that the error is shown once, before any file is
 * read.
 */
export function checkOptions({ columns = {}, tz }: ReadOptions): void {
  Object.keys(columns).forEach(requireRole);
  if (tz !== undefined) requireZone(tz);
}
