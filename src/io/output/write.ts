import { UsageError } from '../../core/errors.js';
import { writeChunk } from './descriptor.js';
import { isLineFormat, lineChunks } from './lines.js';
import { type Batches, type OutputChunk, type Heading, type Row, type RowFormat, plainRows } from './rows.js';
import { symbolChunks } from './symbols.js';
import type { TableOptions } from './table/table.js';
import { PLAIN, isTerminal, styles, terminalWidth } from './terminal.js';
import { writeWhole } from './whole.js';

export interface Destination {
  readonly format: RowFormat;
  /** Stdout where there is none. */
  readonly file?: string;
  /** Rows come one by one and must be seen at once, so a table cannot wait to measure them all. */
  readonly live?: boolean;
}

const OFF_SCREEN: TableOptions = { width: Infinity, style: PLAIN, live: false };

async function* formatChunks(
  format: RowFormat,
  headings: readonly Heading[],
  batches: Batches,
  table: TableOptions,
): AsyncGenerator<OutputChunk> {
  if (isLineFormat(format)) yield* lineChunks(format, headings, batches);
  else if (format === 'symbols') yield* symbolChunks(headings, plainRows(batches), table.live);
  else if (format === 'parquet') yield* (await import('./parquet/file.js')).parquetChunks(headings, batches);
  else yield* (await import('./table/table.js')).tableChunks(headings, plainRows(batches), table);
}

async function print(chunk: OutputChunk): Promise<void> {
  // A Windows console shows UTF-8 only through Node's own stream.
  if (process.platform === 'win32' && isTerminal('stdout')) process.stdout.write(chunk);
  else await writeChunk(1, chunk, 'stdout');
}

/** Writes each batch before it asks for the next, so a slow reader slows the work and memory stays flat. */
export async function writeRows(
  headings: readonly Heading[],
  batches: Batches,
  { format, file, live = false }: Destination,
): Promise<void> {
  if (format === 'parquet' && (file ?? '/dev/stdout') === '/dev/stdout' && isTerminal('stdout')) {
    throw new UsageError('Parquet is a binary format, which a terminal cannot show. Add -o FILE.parquet, or pipe it');
  }
  const onScreen = format === 'table' && file === undefined;
  const table = onScreen ? { width: terminalWidth(), style: styles('stdout') } : OFF_SCREEN;
  const chunks = formatChunks(format, headings, batches, { ...table, live });
  if (file !== undefined) return writeWhole(file, chunks);
  for await (const chunk of chunks) await print(chunk);
}

/** The whole output in memory: bytes for Parquet, else text. */
export async function renderRows(
  headings: readonly Heading[],
  rows: readonly Row[],
  format: RowFormat,
): Promise<OutputChunk> {
  const parts: Uint8Array[] = [];
  for await (const chunk of formatChunks(format, headings, [rows], OFF_SCREEN)) {
    parts.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
  }
  const bytes = Buffer.concat(parts);
  return format === 'parquet' ? bytes : bytes.toString();
}

export const writeText = (content: OutputChunk, file?: string): Promise<void> =>
  file === undefined ? print(content) : writeWhole(file, content);
