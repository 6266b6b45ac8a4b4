/* A symbol's values on all its bars, in memory that every thread can read. A rank needs them all at once, so they are kept small. */
import { joinBars, joinColumns, sliceColumn, type Bars, type Column } from '../../core/bars.js';
import { TRADED_OPEN } from '../../core/column-kinds.js';
import type { OutputValue } from '../../core/engine/evaluator.js';
import { countUntil } from '../../core/time.js';
import type { Block } from './blocks.js';

/** Conditions or text. Each bar has the index of its value in `values`. */
export interface CodedColumn {
  readonly codes: Uint8Array | Uint32Array;
  readonly values: readonly OutputValue[];
}

export type SharedColumn = Float64Array | CodedColumn;

export interface SharedHistory extends Omit<Block, 'bars' | 'values'> {
  readonly bars: Pick<Bars, 'time'>;
  /** By name. Whole numbers are hundredths, which nearly all prices are until they are adjusted. */
  readonly prices: ReadonlyMap<string, Float64Array | Int32Array>;
  readonly values: readonly SharedColumn[];
}

/** A condition's values by their codes. New memory is zero, and so reads as unknown. */
export const CONDITION_VALUES = [NaN, 0, 1] as const;
export const codeOfCondition = (value: number): number => (Number.isNaN(value) ? 0 : value + 1);

/** Many symbols share each piece of memory, because a message with thousands of pieces is slow to send. */
const PIECE_BYTES = 2 ** 22;

function holdsOnlyConditions(values: Float64Array): boolean {
  for (let bar = 0; bar < values.length; bar++) {
    const value = values[bar];
    if (value !== 1 && !Object.is(value, 0) && !Number.isNaN(value)) return false;
  }
  return true;
}

/** Returns false, and stops, at a price that would not be the same when it is read back. */
function writeHundredths(prices: Float64Array, into: Int32Array): boolean {
  for (let bar = 0; bar < prices.length; bar++) {
    const hundredths = (100 * prices[bar] + 0.5) | 0;
    if (hundredths <= 0 || hundredths / 100 !== prices[bar]) return false;
    into[bar] = hundredths;
  }
  return true;
}

/** Gives room for so many numbers. It may hold old values. */
export type Allocate = (length: number) => Float64Array;

function readHundredths(hundredths: Int32Array, prices: Float64Array): Float64Array {
  for (let bar = 0; bar < prices.length; bar++) prices[bar] = hundredths[bar] / 100;
  return prices;
}

export function readBars({ bars: { time }, prices }: SharedHistory, allocate: Allocate): Bars {
  const columns = new Map<string, Column>();
  for (const [name, stored] of prices)
    columns.set(name, stored instanceof Int32Array ? readHundredths(stored, allocate(stored.length)) : stored);
  return { time, columns };
}

/** The part of `calendar` that equals `time`, if there is one. */
function findTimes(calendar: Float64Array, time: Float64Array): Float64Array | undefined {
  const start = countUntil(calendar, time[0]) - 1;
  if (start < 0 || start + time.length > calendar.length) return undefined;
  for (let bar = 0; bar < time.length; bar++) if (calendar[start + bar] !== time[bar]) return undefined;
  return calendar.subarray(start, start + time.length);
}

/** Copies one thread's histories to shared memory. */
export class HistoryStore {
  private memory = new SharedArrayBuffer(0);
  private used = 0;
  /** The longest times so far. Most symbols trade on every date from their first to their last, and point into these. */
  private calendar: Float64Array = new Float64Array(0);

  /** It keeps the columns named in `prices`, and the bars from the last one before `from`. */
  constructor(
    private readonly prices: readonly string[],
    private readonly from: number,
  ) {}

  /** Joins a symbol's blocks. Undefined if there are none. */
  add(blocks: readonly Block[]): SharedHistory | undefined {
    if (blocks.length === 0) return undefined;
    const lengths = blocks.map(({ bars }) => bars.time.length);
    const { time, columns } = joinBars(blocks.map(({ bars }) => bars));
    const first = Math.max(0, countUntil(time, this.from - 1) - 1);
    const prices = new Map<string, Float64Array | Int32Array>();
    for (const name of this.prices) {
      const column = columns.get(name);
      const isSameAsOpen = name === TRADED_OPEN && column === columns.get('open');
      if (column instanceof Float64Array && !isSameAsOpen) prices.set(name, this.copyPrices(column.subarray(first)));
    }
    const copyOutput = (output: number): SharedColumn => {
      const pieces = blocks.map(({ values }) => values[output]);
      return this.copyColumn(sliceColumn(joinColumns(pieces, lengths), first));
    };
    return {
      ...blocks[0],
      bars: { time: this.copyTimes(time.subarray(first)) },
      prices,
      values: blocks[0].values.map((_, output) => copyOutput(output)),
      jumps: blocks.flatMap(({ jumps }) => jumps),
    };
  }

  /** Returns the offset in `this.memory`, which it may replace. The bytes are zero. */
  private reserve(bytes: number): number {
    if (this.used + bytes > this.memory.byteLength) {
      [this.memory, this.used] = [new SharedArrayBuffer(Math.max(PIECE_BYTES, bytes)), 0];
    }
    const offset = this.used;
    this.used += 8 * Math.ceil(bytes / 8);
    return offset;
  }

  private copyNumbers(values: Float64Array): Float64Array {
    const offset = this.reserve(values.byteLength);
    const copy = new Float64Array(this.memory, offset, values.length);
    copy.set(values);
    return copy;
  }

  private copyPrices(prices: Float64Array): Float64Array | Int32Array {
    const offset = this.reserve(4 * prices.length);
    const hundredths = new Int32Array(this.memory, offset, prices.length);
    if (writeHundredths(prices, hundredths)) return hundredths;
    hundredths.fill(0);
    this.used = offset;
    return this.copyNumbers(prices);
  }

  private copyTimes(time: Float64Array): Float64Array {
    const copy = findTimes(this.calendar, time) ?? this.copyNumbers(time);
    if (copy.length > this.calendar.length) this.calendar = copy;
    return copy;
  }

  private reserveCodes(count: number, distinct: number): CodedColumn['codes'] {
    const isSmall = distinct <= 256;
    const offset = this.reserve(isSmall ? count : 4 * count);
    return isSmall ? new Uint8Array(this.memory, offset, count) : new Uint32Array(this.memory, offset, count);
  }

  private copyColumn(column: Column): SharedColumn {
    if (!(column instanceof Float64Array)) return this.copyTexts(column);
    if (!holdsOnlyConditions(column)) return this.copyNumbers(column);
    const codes = this.reserveCodes(column.length, CONDITION_VALUES.length);
    for (let bar = 0; bar < column.length; bar++) codes[bar] = codeOfCondition(column[bar]);
    return { codes, values: CONDITION_VALUES };
  }

  private copyTexts(texts: readonly (string | null)[]): CodedColumn {
    const numbers = new Map<string | null, number>();
    for (let bar = 0; bar < texts.length; bar++) {
      const isRepeat = bar > 0 && texts[bar] === texts[bar - 1];
      if (!isRepeat && !numbers.has(texts[bar])) numbers.set(texts[bar], numbers.size);
    }
    const codes = this.reserveCodes(texts.length, numbers.size);
    for (let bar = 0; bar < texts.length && numbers.size > 1; bar++) codes[bar] = numbers.get(texts[bar]) ?? 0;
    return { codes, values: [...numbers.keys()] };
  }
}
