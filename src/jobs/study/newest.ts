/* A symbol's values on its newest bar, from as few of its bars as give the same values as all would. */

import { jumpsIn } from '../../core/adjust/jumps.js';
import { closesOf, sliceBars, type Bars } from '../../core/bars.js';
import type { Value } from '../../core/engine/evaluator.js';
import { barsPer } from '../../core/plan/lookback.js';
import { barLength, RECENT_BARS } from '../../core/timeframes/cadence.js';
import { periodStarts } from '../../core/timeframes/periods.js';
import { DAILY, type Timeframe } from '../../core/timeframes/timeframe.js';
import type { Table } from '../../io/input/table.js';
import type { History } from '../universe/history.js';
import type { Visitor } from '../universe/visit.js';
import { Study, type StudySpec } from './study.js';

export interface Newest {
  /** One for each of the plan's outputs. */
  values: readonly Value[];
  readonly time: number;
  /** The time of the last of the symbol's own bars before this one began. */
  readonly before: number;
  readonly length: Timeframe;
  /** How many bars were read, and whether there are more before them. */
  readonly count: number;
  readonly partial: boolean;
  /** The time of the latest suspected split among the bars that the values depend on, or NaN. */
  readonly jump: number;
}

export interface NewestSpec extends StudySpec {
  readonly fullHistory: boolean;
}

/** If a few longer looks at a file's end do not settle the values, all of it is read. */
const GROWTH = [1, 3, 12];

class NewestVisitor implements Visitor<Newest | undefined> {
  readonly newest;
  private readonly study: Study;

  constructor(private readonly spec: NewestSpec) {
    this.study = new Study(spec);
    this.newest = this.request(DAILY, 0);
  }

  atOnce(symbol: string, table: Table): Newest | undefined {
    // A warning needs a history to carry it.
    return this.study.doubtsAbout(symbol, this.study.cut(table)).length > 0
      ? undefined
      : this.judge(symbol, table, table.partial);
  }

  /** Undefined for a symbol with no bar by the date being judged. */
  async visit(history: History): Promise<Newest | undefined> {
    for (let attempt = 1, request = this.newest; ; attempt++) {
      const { bars, partial } = await history.newest(request);
      const newest = this.judge(history.symbol, bars, partial);
      if (newest) history.warn(this.study.doubtsAbout(history.symbol, this.study.cut(bars)));
      if (newest ?? !partial) return newest;
      request = this.request(barLength(bars.time), attempt);
    }
  }

  close(): void {
    this.study.evaluator.dispose();
  }

  /** Undefined where there are no bars to judge, or too few of a longer history. */
  private judge(symbol: string, read: Bars, partial: boolean): Newest | undefined {
    const { study } = this;
    const { timeframe, session } = this.spec;
    const own = study.adjusted(symbol, study.cut(read));
    const length = barLength(own.time);
    study.checkTimeframes(symbol, length);
    const prepared = study.prepare(own);
    const bars =
      partial && timeframe ? sliceBars(prepared, periodStarts(timeframe, own.time, session).firstWhole) : prepared;
    const count = bars.time.length;
    const values = count > 0 ? study.evaluator.newest(bars, partial, study.subjectOf(symbol)) : undefined;
    if (!values) return undefined;
    const jumps = jumpsIn(closesOf(own), own.time.length - this.lookback(length) + 1);
    const jump = jumps.length > 0 ? own.time[jumps[jumps.length - 1]] : NaN;
    return {
      values,
      time: bars.time[count - 1],
      before: this.timeBefore(own),
      length: timeframe ?? length,
      count,
      partial,
      jump,
    };
  }

  private timeBefore({ time }: Bars): number {
    const { timeframe, session } = this.spec;
    const first = timeframe ? (periodStarts(timeframe, time, session).starts.at(-1) ?? 0) : time.length - 1;
    return first > 0 ? time[first - 1] : -Infinity;
  }

  /** In the symbol's own bars. */
  private lookback(length: Timeframe): number {
    const { timeframe } = this.spec;
    return timeframe ? (this.study.lookback(timeframe) + 1) * barsPer(timeframe, length) : this.study.lookback(length);
  }

  private request(length: Timeframe, attempt: number): { bars: number; until: number } | undefined {
    const bars = Math.max(RECENT_BARS, this.lookback(length)) * (GROWTH.at(attempt) ?? Infinity);
    return this.spec.fullHistory || bars === Infinity ? undefined : { bars, until: this.spec.until };
  }
}

export const newestVisitor = (spec: NewestSpec): Visitor<Newest | undefined> => new NewestVisitor(spec);
