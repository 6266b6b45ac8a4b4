/* The layout of a plain Parquet file, from the schema in its footer. The numbers are those of Parquet's parquet.thrift. */
import { InputError } from '../../../core/errors.js';
import { type FileLayout, detectLayout } from '../layout/layout.js';
import type { Sheet } from '../layout/sheet.js';
import type { ReadOptions } from '../table.js';
import { decoder } from './decoder.js';

export interface PlainField {
  readonly name: string;
  readonly holds: 'number' | 'text' | 'time';
  readonly type: number;
  readonly isOptional: boolean;
  /** For a time: how many of its units a day has, and whether it is in UTC, so that the file may name a zone for it. */
  readonly perDay?: number;
  readonly isUtc?: boolean;
}

export interface PlainSchema {
  readonly fields: readonly PlainField[];
  readonly sheet: Sheet;
  readonly layout: FileLayout;
}

const TYPE = { int32: 1, int64: 2, double: 5, bytes: 6 };
const CONVERTED = { none: -1, text: 0, date: 6, milliseconds: 9, microseconds: 10, int8: 15, int64: 18 };
const LOGICAL = { text: 1, date: 6, timestamp: 8, integer: 10 };
const TRUE = 1;
/** For milliseconds, microseconds and nanoseconds. */
const UNITS_PER_DAY = [864e5, 864e8, 864e11];
const MOST_CACHED = 256;

type Contents = Pick<PlainField, 'holds' | 'perDay' | 'isUtc'>;

function readTimestamp(timestamp: number): Contents | undefined {
  const { wasm } = decoder();
  const isUtc = wasm.findField(timestamp, 1) === 0 || wasm.typeFound() === TRUE;
  const perDay = UNITS_PER_DAY.find((_, unit) => wasm.findField(wasm.findField(timestamp, 2), unit + 1));
  return perDay === undefined ? undefined : { holds: 'time', perDay, isUtc };
}

/** Undefined for what the general reader must convert, such as a decimal, a 32-bit float or a condition. */
function readContents(element: number, type: number): Contents | undefined {
  const { wasm } = decoder();
  const converted = wasm.integerAt(wasm.findField(element, 6));
  const logical = wasm.findField(element, 10);
  const mayBe = (id: number): boolean => logical === 0 || wasm.findField(logical, id) !== 0;
  const isBare = converted === CONVERTED.none && logical === 0;
  if (type === TYPE.bytes) return converted <= CONVERTED.text && mayBe(LOGICAL.text) ? { holds: 'text' } : undefined;
  if (type !== TYPE.int32 && type !== TYPE.int64)
    return type === TYPE.double && isBare ? { holds: 'number' } : undefined;

  const isSigned = converted >= CONVERTED.int8 && converted <= CONVERTED.int64 && mayBe(LOGICAL.integer);
  if (isBare || isSigned) return { holds: 'number' };
  if (converted === CONVERTED.date && mayBe(LOGICAL.date)) return { holds: 'time', perDay: 1 };
  if (logical !== 0) return readTimestamp(wasm.findField(logical, LOGICAL.timestamp));
  const unit = [CONVERTED.milliseconds, CONVERTED.microseconds].indexOf(converted);
  return unit < 0 ? undefined : { holds: 'time', perDay: UNITS_PER_DAY[unit], isUtc: true };
}

function readFields(): PlainField[] | undefined {
  const { wasm } = decoder();
  const count = wasm.lengthAt(wasm.schemaStart(), false) - 1;
  const fields: PlainField[] = [];
  let element = wasm.itemsAt(wasm.schemaStart(), false);
  if (wasm.integerAt(wasm.findField(element, 5)) !== count) return undefined;
  while (fields.length < count) {
    element = wasm.skipStruct(element);
    const [type, repetition, children] = [1, 3, 5].map((id) => wasm.integerAt(wasm.findField(element, id)));
    const name = decoder().textAt(wasm.findField(element, 4));
    const contents = readContents(element, type);
    const isFlat = (repetition === 0 || repetition === 1) && children <= 0;
    if (!contents || !isFlat || name === '' || fields.some((other) => other.name === name)) return undefined;
    fields.push({ ...contents, name, type, isOptional: repetition === 1 });
  }
  return fields;
}

/** Null unless the headers alone show one symbol's bars, each with a date. */
function readSchema(options: ReadOptions): PlainSchema | null {
  const fields = readFields();
  if (!fields) return null;
  const sampled: number[] = [];
  const sheet: Sheet = {
    path: '',
    headers: fields.map(({ name }) => name),
    sample: (place) => (sampled.push(place), []),
    declaredType: (place) => (fields[place].holds === 'number' ? 'number' : 'text'),
  };
  try {
    const layout = detectLayout(sheet, options);
    const { date, clock, symbol, tickers, columns, contracts, fromExchange } = layout;
    const isSimple = sampled.length === 0 && clock < 0 && tickers.length === 0 && !contracts && !fromExchange;
    const holds = (place = -1, what: PlainField['holds']): boolean => place >= 0 && fields[place].holds === what;
    const fits = holds(date, 'time') && holds(columns.get('close')?.places[0], 'number');
    return isSimple && fits && (symbol < 0 || holds(symbol, 'text')) ? { fields, sheet, layout } : null;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

const cache = new Map<string, PlainSchema | null>();

/** For the footer that the decoder read last. What is cached follows from the schema's bytes alone. */
export function findPlainSchema(options: ReadOptions): PlainSchema | null {
  const { wasm, bytes } = decoder();
  const stored = bytes.toString('latin1', wasm.schemaStart(), wasm.schemaEnd());
  const key = options.columns ? stored + JSON.stringify(options.columns) : stored;
  let schema = cache.get(key);
  if (schema === undefined) {
    if (cache.size >= MOST_CACHED) cache.clear();
    cache.set(key, (schema = readSchema(options)));
  }
  return schema;
}
