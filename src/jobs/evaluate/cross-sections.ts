/* Runs a plan's second stage on many dates. On each it sees the fresh symbols' newest bars, as a screen of that date would. */
import { encodeValue } from '../../core/engine/evaluator.js';
import { Machine } from '../../core/engine/machine.js';
import { sourcesOf, type Plan } from '../../core/plan/plan.js';
import { countUntil } from '../../core/time.js';
import { isStale } from './freshness.js';
import { codeOfCondition, type SharedColumn, type SharedHistory } from './shared-history.js';

export interface CrossSectionSpec {
  readonly across: Plan;
  readonly histories: readonly Pick<SharedHistory, 'bars' | 'values'>[];
  /** For each symbol, how far behind a date it may be. */
  readonly maxAges: readonly number[];
  readonly dates: Float64Array;
}

/**
 * Dates are taken in runs, and a run's values are gathered symbol by symbol, so that memory is read in order. A longer
 * run is quicker, up to about this many values: symbols times dates times the plan's steps.
 */
const VALUES_PER_RUN = 2 ** 20;

export const countDatesPerRun = ({ histories, across }: CrossSectionSpec): number =>
  Math.min(128, Math.max(8, Math.floor(VALUES_PER_RUN / histories.length / across.steps.length)));

export const countRuns = (spec: CrossSectionSpec): number => Math.ceil(spec.dates.length / countDatesPerRun(spec));

/** Both are in order, with no time repeated. */
function addTimes(dates: Float64Array, times: Float64Array): Float64Array {
  const missing: number[] = [];
  for (let bar = 0, at = 0; bar < times.length; bar++) {
    while (at < dates.length && dates[at] < times[bar]) at++;
    if (at < dates.length && dates[at] === times[bar]) at++;
    else missing.push(times[bar]);
  }
  if (missing.length === 0) return dates;
  const all = new Float64Array(dates.length + missing.length);
  all.set(dates);
  all.set(missing, dates.length);
  return all.sort();
}

/** For two views of the same memory. */
const isPartOf = (part: Float64Array, whole: Float64Array): boolean =>
  part.byteOffset >= whole.byteOffset && part.byteOffset + part.byteLength <= whole.byteOffset + whole.byteLength;

/** The distinct times of the symbols' bars from `from` to `to`, in order. */
export function datesOf(histories: CrossSectionSpec['histories'], from: number, to: number): Float64Array {
  let dates: Float64Array = new Float64Array(0);
  // Most symbols point into the longest times that their thread has stored, so those are added once.
  const longest = new Map<ArrayBufferLike, Float64Array>();
  for (const { time } of histories.map(({ bars }) => bars)) {
    const added = longest.get(time.buffer);
    if (added && isPartOf(time, added)) continue;
    dates = addTimes(dates, time.subarray(countUntil(time, from - 1), countUntil(time, to)));
    if (!added || time.length > added.length) longest.set(time.buffer, time);
  }
  return dates;
}

/** One symbol's values of one source. With `codes`, those are the indices of its bars' values in `numbers`. */
interface Source {
  readonly numbers: Float64Array;
  readonly codes?: Uint8Array | Uint32Array;
}

/**
 * One run of dates at a time. Each date has a row of `width` cells, which begins with one for each of its fresh
 * symbols, in order. Text is in this thread's codes.
 */
export class CrossSections {
  readonly width: number;
  /** The dates of the run last evaluated, and how many symbols are fresh on each. */
  dates: Float64Array = new Float64Array(0);
  readonly counts: Int32Array;
  /** For each cell: the time of its symbol's newest bar by the date, and the value of each output. */
  readonly times: Float64Array;
  readonly outputs: readonly Float64Array[];
  private readonly inputs: readonly Float64Array[];
  /** For each symbol, the plan's sources. */
  private readonly sources: readonly (readonly Source[])[];
  private readonly machine: Machine;
  /** For each symbol: its first bar in the run, and how many from there are each on one of the dates. */
  private readonly firstBars: Int32Array;
  private readonly barCounts: Int32Array;
  /** For each symbol, in a row as long as a run: the cells of those bars. */
  private readonly cells: Int32Array;

  constructor(private readonly spec: CrossSectionSpec) {
    const { across, histories } = spec;
    const steps = sourcesOf(across);
    const dates = countDatesPerRun(spec);
    // An odd width keeps the cells of one symbol from competing for the same place in the cache.
    this.width = histories.length | 1;
    [this.counts, this.cells] = [new Int32Array(dates), new Int32Array(dates * histories.length)];
    [this.firstBars, this.barCounts] = [new Int32Array(histories.length), new Int32Array(histories.length)];
    this.times = new Float64Array(dates * this.width);
    this.inputs = steps.map(() => new Float64Array(dates * this.width));
    this.outputs = across.outputs.map(() => new Float64Array(dates * this.width));
    this.sources = histories.map(({ values }) =>
      steps.map(({ text, type }): Source => {
        const column: SharedColumn = values[Number(text)];
        if (column instanceof Float64Array) return { numbers: column, codes: undefined };
        return { numbers: new Float64Array(column.values.map((one) => encodeValue(one, type))), codes: column.codes };
      }),
    );
    this.machine = new Machine(across, this.width);
  }

  evaluate(run: number): void {
    const { counts, width, machine } = this;
    this.dates = this.spec.dates.subarray(run * counts.length, (run + 1) * counts.length);
    counts.fill(0);
    this.dates.forEach((time, date) => this.times.fill(time, date * width, (date + 1) * width));
    for (let symbol = 0; symbol < this.sources.length; symbol++) {
      this.takeCells(symbol);
      this.gather(symbol);
    }
    for (let date = 0; date < this.dates.length; date++) {
      const rowOf = (cells: Float64Array): Float64Array => cells.subarray(date * width, date * width + counts[date]);
      machine.reset();
      machine.run(this.inputs.map(rowOf), counts[date], 0, this.outputs.map(rowOf));
    }
  }

  /**
   * Copies an output's values on each symbol's own bars, which must all be on the dates. `starts` says where in `into` a
   * symbol's first bar of all goes.
   */
  storeNumbers(output: number, starts: Float64Array, into: Float64Array): void {
    const { firstBars, barCounts, cells, counts } = this;
    const values = this.outputs[output];
    for (let symbol = 0; symbol < firstBars.length; symbol++) {
      const row = symbol * counts.length;
      const start = starts[symbol] + firstBars[symbol];
      for (let i = 0, count = barCounts[symbol]; i < count; i++) into[start + i] = values[cells[row + i]];
    }
  }

  /** The same for a condition, which is stored as its code. */
  storeConditions(output: number, starts: Float64Array, into: Uint8Array): void {
    const { firstBars, barCounts, cells, counts } = this;
    const values = this.outputs[output];
    for (let symbol = 0; symbol < firstBars.length; symbol++) {
      const row = symbol * counts.length;
      const start = starts[symbol] + firstBars[symbol];
      for (let i = 0, count = barCounts[symbol]; i < count; i++)
        into[start + i] = codeOfCondition(values[cells[row + i]]);
    }
  }

  dispose(): void {
    this.machine.dispose();
  }

  /** Gives the symbol a cell on each date on which it is fresh. `gather` fills those in `cells`, and `copyBar` the rest. */
  private takeCells(symbol: number): void {
    const { dates, counts, cells, width } = this;
    const { time } = this.spec.histories[symbol].bars;
    const row = symbol * counts.length;
    const first = countUntil(time, dates[0] - 1);
    let taken = 0;
    for (let date = 0, next = first; date < dates.length; date++) {
      const now = dates[date];
      if (next === first + taken && next < time.length && time[next] === now) {
        cells[row + taken++] = date * width + counts[date]++;
        next++;
        continue;
      }
      while (next < time.length && time[next] <= now) next++;
      if (next > 0 && !isStale(time[next - 1], now, this.spec.maxAges[symbol]))
        this.copyBar(symbol, next - 1, date * width + counts[date]++);
    }
    this.firstBars[symbol] = first;
    this.barCounts[symbol] = taken;
  }

  private copyBar(symbol: number, bar: number, cell: number): void {
    const sources = this.sources[symbol];
    this.times[cell] = this.spec.histories[symbol].bars.time[bar];
    for (let source = 0; source < sources.length; source++) {
      const { numbers, codes } = sources[source];
      this.inputs[source][cell] = numbers[codes ? codes[bar] : bar];
    }
  }

  private gather(symbol: number): void {
    const { cells, inputs } = this;
    const row = symbol * this.counts.length;
    const first = this.firstBars[symbol];
    const count = this.barCounts[symbol];
    for (let source = 0; source < inputs.length; source++) {
      const input = inputs[source];
      const { numbers, codes } = this.sources[symbol][source];
      if (codes) for (let i = 0; i < count; i++) input[cells[row + i]] = numbers[codes[first + i]];
      else for (let i = 0; i < count; i++) input[cells[row + i]] = numbers[first + i];
    }
  }
}
