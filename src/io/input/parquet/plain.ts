/*
 * The fast path for the usual Parquet file: one symbol's daily bars in order, in one row group, with nothing to repair or
 * report. It returns what the general reader would, or undefined for any other file. It does without hyparquet, which
 * takes longer to load and to read a footer than this takes for the whole file.
 */
import type { Column } from '../../../core/bars.js';
import type { Bytes } from '../bytes.js';
import { cleanText, copyColumn } from '../columns.js';
import { findOnlySymbol } from '../layout/names.js';
import { planRead, readsOnlyNumbers, type ReadPlan } from '../layout/plan.js';
import { emptyTable, plainTable } from '../price-file.js';
import type { ReadRequest, Table } from '../table.js';
import { decoder } from './decoder.js';
import { findPlainSchema, type PlainSchema } from './plain-schema.js';

const USUAL_FOOTER = 4096;
const LARGEST = 16 << 20;
/** `PAR1`, which ends a finished file. The footer's length comes before it. */
const MAGIC = 0x31524150;
/** Room that the decoder may read or write past the end of a buffer. */
const SPARE = 64;
const PRICES = ['open', 'high', 'low'];

/** Copies the file's last `length` bytes to the start of the decoder's memory, and returns where they end. */
function loadEnd(file: Bytes, length: number): number {
  const memory = decoder();
  memory.reserve(memory.start + length + SPARE);
  file.copy(memory.bytes, memory.start, file.size - length, file.size);
  return memory.start + length;
}

/** Returns the number of rows, or -1, and the address from which the memory is free. */
function loadFooter(file: Bytes): { rows: number; free: number } {
  const memory = decoder();
  let end = loadEnd(file, Math.min(file.size, USUAL_FOOTER));
  const length = memory.bytes.readUInt32LE(end - 8) + 8;
  if (memory.bytes.readUInt32LE(end - 4) !== MAGIC || length > file.size) return { rows: -1, free: end };
  if (length > USUAL_FOOTER) end = loadEnd(file, length);
  return { rows: memory.wasm.readFooter(end - length, end - 8), free: (end + 15) & ~15 };
}

/** Undefined unless every row has the same symbol, in ASCII. */
function findSymbol(file: Bytes, { layout }: PlainSchema): string | undefined {
  if (layout.symbol < 0) return findOnlySymbol(layout, file.name);
  const text = decoder().textAt(decoder().wasm.findOnlyText(layout.symbol));
  return /^[!-~]([ -~]*[!-~])?$/.test(text) ? cleanText(text)?.toUpperCase() : undefined;
}

/** Decodes a column to `out`. The memory from `free` on is used for the work. */
function decodeColumn(file: Bytes, { fields }: PlainSchema, place: number, out: number, rows: number, free: number) {
  const memory = decoder();
  const start = memory.wasm.chunkStart(place);
  const length = memory.wasm.chunkLength(place);
  if (start < 4 || length < 0 || start + length > file.size) return false;
  const packed = free + 32 * rows + SPARE;
  memory.reserve(packed + length + SPARE);
  file.copy(memory.bytes, packed, start, start + length);
  const { type, isOptional } = fields[place];
  return memory.wasm.readChunk(place, type, isOptional, packed, packed + length, out, rows, free) !== 0;
}

/** Decodes the dates and then the plan's columns, one after another from `out`. Returns whether they are plain. */
function decodeColumns(file: Bytes, schema: PlainSchema, { sources }: ReadPlan, out: number, rows: number): boolean {
  const { wasm } = decoder();
  const { fields, layout } = schema;
  const { perDay = 1, isUtc } = fields[layout.date];
  const free = out + 8 * rows * (sources.length + 1);
  if (isUtc && wasm.hasMetadata()) return false;
  if (!decodeColumn(file, schema, layout.date, out, rows, free) || !wasm.checkDays(out, rows, perDay)) return false;
  return sources.every(({ name, places }, i) => {
    const values = out + 8 * rows * (i + 1);
    const isDecoded = fields[places[0]].holds === 'number' && decodeColumn(file, schema, places[0], values, rows, free);
    return isDecoded && wasm.checkNumbers(values, rows, PRICES.includes(name), name === 'close') !== 0;
  });
}

export function readPlainParquet(file: Bytes, request: ReadRequest): Table | undefined {
  if (request.part || request.options.adjusted || file.size < 12 || file.size > LARGEST) return undefined;
  const { rows, free } = loadFooter(file);
  const schema = rows > 0 && findPlainSchema(request.options);
  if (!schema) return undefined;
  const { layout, sheet } = schema;
  const plan = planRead(sheet, layout, request);
  const symbol = readsOnlyNumbers(plan) ? findSymbol(file, schema) : undefined;
  if (symbol === undefined) return undefined;
  if (request.wants?.(symbol) === false) return emptyTable(layout);
  if (!decodeColumns(file, schema, plan, free, rows)) return undefined;

  const { borrow = false } = request;
  const { buffer } = decoder().bytes;
  const columnAt = (i: number): Float64Array => {
    const values = new Float64Array(buffer, free + 8 * rows * i, rows);
    return borrow ? values : copyColumn(values);
  };
  const columns = new Map<string, Column>();
  for (let i = 0; i < plan.sources.length; i++) columns.set(plan.sources[i].name, columnAt(i + 1));
  return plainTable(layout, symbol, columnAt(0), columns, false, borrow);
}
