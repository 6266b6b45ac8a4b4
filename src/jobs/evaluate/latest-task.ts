/* A symbol's values on its newest bar, from as few of its bars as give the same values as all would. */

import { adjust } from '../../core/adjust/actions.js';
import type { ExDay } from '../../core/adjust/ex-days.js';
import { findJumps, type Jump } from '../../core/adjust/jumps.js';
import { sliceBars, type Bars } from '../../core/bars.js';
import type { OutputValue } from '../../core/engine/evaluator.js';
import { barsPer } from '../../core/plan/lookback.js';
import { countUntil } from '../../core/time.js';
import { RECENT_BARS } from '../../core/timeframes/bar-length.js';
import { periodStarts } from '../../core/timeframes/periods.js';
import { BARS_FOR_HOURS, type Session } from '../../core/timeframes/session.js';
import { DAILY, type Timeframe } from '../../core/timeframes/timeframe.js';
import type { Table } from '../../io/input/table.js';
import type { History } from '../universe/history.js';
import type { SymbolRunner } from '../universe/symbol-runner.js';
import { symbolTask } from '../universe/symbol-task.js';
import { latestJumps } from './splits.js';
import { warningsOfExDays } from './symbol-actions.js';
import { SymbolEvaluator, type EvaluationSpec } from './symbol-evaluator.js';

export interface LatestValues {
  /** One for each of the plan's outputs. */
  values: readonly OutputValue[];
  readonly time: number;
  /** The time of the last of the symbol's own bars before this one began. */
  readonly before: number;
  readonly length: Timeframe;
  /** How many bars were read, and whether there are more before them. */
  readonly count: number;
  readonly partial: boolean;
  /** Set if only a file's end was looked at, and so newer bars may be further up. */
  readonly mayHaveNewer: boolean;
  /** Those among the bars that the values depend on, if there are any. */
  readonly jumps: readonly Jump[] | undefined;
}

interface LatestSpec extends EvaluationSpec {
  readonly fullHistory: boolean;
  /** Set if only each symbol's `time` and `length` are wanted, which give the screen date. */
  readonly datesOnly?: boolean;
}

/** How much of a symbol's history was read. */
type Extent = Pick<Table, 'partial' | 'isKnownEnd'>;

const withoutValues = (time: number, length: Timeframe, { partial, isKnownEnd }: Extent): LatestValues => ({
  values: [],
  time,
  before: -Infinity,
  length,
  count: 0,
  partial,
  mayHaveNewer: partial && !isKnownEnd,
  jumps: undefined,
});

/** Each attempt reads this many times the look-back. If the values still depend on older bars, the whole file is read. */
const GROWTH = [1, 3, 12];

class LatestRunner implements SymbolRunner<LatestValues | undefined> {
  readonly borrowsBars = true;
  readonly newest;
  private readonly evaluator: SymbolEvaluator;

  constructor(private readonly spec: LatestSpec) {
    this.evaluator = new SymbolEvaluator(spec);
    this.newest = this.request(DAILY, 0);
  }

  runFast(symbol: string, table: Table, length: Timeframe): LatestValues | undefined {
    const traded = this.evaluator.dropLaterBars(table);
    const exDays = this.evaluator.actions.findExDaysNow(symbol, traded);
    // The fast path cannot return warnings, so use the general one.
    if (!exDays || this.evaluator.warningsFor(traded).length > 0) return undefined;
    return this.evaluate(symbol, traded, exDays, length, table);
  }

  /** Undefined for a symbol with no bar by `--as-of`. */
  async run(history: History): Promise<LatestValues | undefined> {
    for (let attempt = 1, request = this.newest; ; attempt++) {
      const read = await history.newest(request);
      const traded = this.evaluator.dropLaterBars(read.bars);
      const exDays = await this.evaluator.actions.findExDays(history, traded);
      const newest = this.evaluate(history.symbol, traded, exDays, history.length, read);
      if (newest) history.warn([...this.evaluator.warningsFor(traded), ...warningsOfExDays(history.symbol, exDays)]);
      if (newest ?? !read.partial) return newest;
      request = this.request(history.length, attempt);
    }
  }

  close(): void {
    this.evaluator.dispose();
  }

  /** Undefined if there are no bars, or if they are only the end of a history and the values depend on more of it. */
  private evaluate(
    symbol: string,
    traded: Bars,
    exDays: readonly ExDay[],
    length: Timeframe,
    { partial, isKnownEnd }: Extent,
  ): LatestValues | undefined {
    const { evaluator } = this;
    const { timeframe } = this.spec;
    const own = adjust(evaluator.withFacts(symbol, traded), exDays);
    evaluator.checkTimeframes(symbol, length);
    const context = evaluator.contextOf(symbol, own);
    const { session } = context;
    const prepared = evaluator.prepare(own, context);
    const bars =
      partial && timeframe ? sliceBars(prepared, periodStarts(timeframe, own.time, session).firstWhole) : prepared;
    const count = bars.time.length;
    const values = count > 0 ? evaluator.engine.evaluateLastBar(bars, partial, context) : undefined;
    if (!values) return undefined;
    const jumps = findJumps(traded, own, exDays, own.time.length - this.lookback(length) + 1);
    return {
      values,
      time: bars.time[count - 1],
      before: this.timeBefore(own, session),
      length: timeframe ?? length,
      count,
      partial,
      mayHaveNewer: partial && !isKnownEnd,
      jumps: jumps.length > 0 ? latestJumps(jumps) : undefined,
    };
  }

  private timeBefore({ time }: Bars, session?: Session): number {
    const { timeframe } = this.spec;
    const first = timeframe ? (periodStarts(timeframe, time, session).starts.at(-1) ?? 0) : time.length - 1;
    return first > 0 ? time[first - 1] : -Infinity;
  }

  /** The look-back, counted in the symbol's own bars. */
  private lookback(length: Timeframe): number {
    const { timeframe } = this.spec;
    return timeframe
      ? (this.evaluator.lookback(timeframe) + 1) * barsPer(timeframe, length)
      : this.evaluator.lookback(length);
  }

  private request(length: Timeframe, attempt: number): { bars: number; until: number } | undefined {
    const least = typeof this.spec.session === 'object' ? BARS_FOR_HOURS : RECENT_BARS;
    const bars = Math.max(least, this.lookback(length)) * (GROWTH.at(attempt) ?? Infinity);
    return this.spec.fullHistory || bars === Infinity ? undefined : { bars, until: this.spec.until };
  }
}

/** Finds the time of each symbol's newest bar, and evaluates nothing. */
class DateRunner implements SymbolRunner<LatestValues | undefined> {
  readonly newest;

  constructor(private readonly spec: LatestSpec) {
    this.newest = spec.fullHistory ? undefined : { bars: RECENT_BARS, until: spec.until };
  }

  runFast(_: string, table: Table, length: Timeframe): LatestValues | undefined {
    return this.findNewest(table, length, table);
  }

  async run(history: History): Promise<LatestValues | undefined> {
    const day = history.findLastDay(this.spec.until);
    if (day !== undefined) return withoutValues(day, DAILY, { partial: false });
    const read = await history.newest(this.newest);
    return this.findNewest(read.bars, history.length, read);
  }

  private findNewest({ time }: Bars, length: Timeframe, extent: Extent): LatestValues | undefined {
    const count = countUntil(time, this.spec.until);
    return count === 0 ? undefined : withoutValues(time[count - 1], length, extent);
  }
}

export const latestTask = symbolTask('latest', (spec: LatestSpec): SymbolRunner<LatestValues | undefined> =>
  spec.datesOnly ? new DateRunner(spec) : new LatestRunner(spec),
);
