/*
 * The times at which the market traded lately, from a few files that are picked by their names. So every thread has the
 * same calendar, whatever the order of reading. It saves checking the files that have every one of these bars.
 */
import { InputError } from '../../core/errors.js';
import { countUntil } from '../../core/time.js';
import { readTextTable } from '../../io/input/read.js';
import type { Calendar, EndRequest, ReadOptions, Source, Table } from '../../io/input/table.js';
import { FILES_SAMPLED, sample } from './neighbours.js';

/** With fewer files, checking each one is hardly more work than reading the sample. */
export const LEAST_FILES_FOR_CALENDAR = 64;
/** The sample reaches further back than is asked for, since a file with shorter lines gives more bars. */
const MARGIN = 1.5;

const asBytes = (times: Float64Array): Buffer => Buffer.from(times.buffer, times.byteOffset, times.byteLength);

/** Comparing bytes takes one native call, where a loop would run before V8 has optimised it. */
function endsWith(bytes: Buffer, times: Float64Array): boolean {
  const length = times.byteLength;
  const end = new Uint8Array(times.buffer, times.byteOffset, length);
  return bytes.length >= length && bytes.compare(end, 0, length, bytes.length - length) === 0;
}

/** The times that are in either, in order. */
function join(a: Float64Array, b: Float64Array): Float64Array {
  if (endsWith(asBytes(a), b)) return a;
  return endsWith(asBytes(b), a) ? b : Float64Array.from(new Set([...a, ...b])).sort();
}

export class SampledCalendar implements Calendar {
  private bytes: Buffer | undefined;

  constructor(
    private readonly sources: readonly Source[],
    private readonly options: ReadOptions,
    private readonly newest: EndRequest,
  ) {}

  load(): void {
    this.bytes ??= asBytes(this.readTimes());
  }

  endsWith(times: Float64Array): boolean {
    return this.bytes !== undefined && endsWith(this.bytes, times);
  }

  /** Every time that a sampled file has, as far back as most of them were read. */
  private readTimes(): Float64Array {
    const byName = this.sources.toSorted((a, b) => (a.path < b.path ? -1 : 1));
    const all = sample(byName, FILES_SAMPLED).flatMap((source) => this.readEnd(source)?.time ?? []);
    if (2 * all.length < FILES_SAMPLED) return new Float64Array(0);
    const since = all.map((times) => times[0]).sort((a, b) => a - b)[all.length >> 1];
    return all.map((times) => times.subarray(countUntil(times, since - 1))).reduce(join);
  }

  /** A file that cannot be read is reported when its turn comes. */
  private readEnd(source: Source): Pick<Table, 'time'> | undefined {
    const newest = { ...this.newest, bars: Math.ceil(MARGIN * this.newest.bars) + 50 };
    try {
      const table = readTextTable(source, { options: this.options, columns: [], newest, splittable: true });
      if (!table?.time.length) return undefined;
      return table.ordered ? table : { time: Float64Array.from(new Set(table.time)).sort() };
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}
