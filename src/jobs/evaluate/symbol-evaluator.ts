/* Takes a symbol's bars to values: adds its facts, joins the benchmark, resamples them, and runs the plan. */
import { sliceBars, type Bars } from '../../core/bars.js';
import { joinBenchmark } from '../../core/engine/benchmark.js';
import { Evaluator, type SymbolContext } from '../../core/engine/evaluator.js';
import { FactFinder, type Fact } from '../../core/facts.js';
import { lookbackOf } from '../../core/plan/lookback.js';
import type { Plan } from '../../core/plan/plan.js';
import { countUntil, formatTime, startOfDay } from '../../core/time.js';
import { barLength, isDaily } from '../../core/timeframes/bar-length.js';
import { resample } from '../../core/timeframes/resample.js';
import { sessionOf, type Session } from '../../core/timeframes/session.js';
import { formatTimeframe, type Timeframe } from '../../core/timeframes/timeframe.js';
import type { Warning } from '../../core/warnings.js';
import { listIntradaySizes, warnOfGrid } from './grid-warnings.js';
import { requireBenchmarkFits, requireDailyBars, requireTimeframesFit } from './timeframe-checks.js';

import { SymbolActions, type ActionsBySymbol } from './symbol-actions.js';

export interface EvaluationSpec {
  readonly plan: Plan;
  /** Bars after this time are ignored. */
  readonly until: number;
  readonly timeframe?: Timeframe;
  readonly session?: Session;
  /** Set if the filter is a Chartink scan that was translated for daily bars. */
  readonly needsDailyBars?: boolean;
  /** The values of the plan's `benchmark` steps. */
  readonly benchmark?: Bars;
  /** The same values as they stood before each ex-date of the benchmark, oldest first. */
  readonly earlierBenchmarks?: readonly { readonly before: number; readonly bars: Bars }[];
  /** Those that the plan reads, under the names that it reads them by. */
  readonly facts?: ReadonlyMap<string, Fact>;
  readonly actions?: ActionsBySymbol;
}

function warnOfLateBenchmark({ time }: Bars, benchmark: Bars | undefined): Warning[] {
  const last = benchmark?.time.at(-1) ?? -Infinity;
  if (!benchmark?.columns.size || !(startOfDay(time[time.length - 1]) > last)) return [];
  const detail =
    last === -Infinity
      ? 'it has no bar on or before that date'
      : `it ends on ${formatTime(last)}, so its last value is reused for later dates`;
  return [{ cause: 'the benchmark is behind the symbols', detail, advice: "Download the benchmark's missing prices." }];
}

export class SymbolEvaluator {
  readonly engine: Evaluator;
  readonly actions: SymbolActions;

  private readonly benchmarkLength: Timeframe | undefined;
  private readonly lookbacks = new Map<string, number>();
  /** The last bar length that passed `checkTimeframes`. Nearly all symbols have the same. */
  private lengthThatFits: Timeframe | undefined;
  private readonly namesSymbol: boolean;
  private readonly intradaySizes: readonly number[];
  private readonly facts: FactFinder | undefined;

  constructor(readonly spec: EvaluationSpec) {
    this.engine = new Evaluator(spec.plan);

    this.benchmarkLength = spec.benchmark?.columns.size ? barLength(spec.benchmark.time) : undefined;
    this.namesSymbol = spec.plan.steps.some(({ op, text }) => op === 'column' && text === 'symbol');
    this.intradaySizes = listIntradaySizes(spec.plan, spec.timeframe);
    this.facts = spec.facts?.size ? new FactFinder(spec.facts) : undefined;
    this.actions = new SymbolActions(spec.actions);
  }

  dispose(): void {
    this.engine.dispose();
  }

  contextOf(symbol: string, { time }: Bars): SymbolContext {
    const market = this.spec.session;
    const session = typeof market === 'object' ? sessionOf(time, market) : market;
    const facts = this.facts?.constantsOf(symbol);
    return { facts: this.namesSymbol ? new Map(facts).set('symbol', symbol) : facts, session };
  }

  /** Leaves out the bars after `--as-of`. */
  dropLaterBars(bars: Bars): Bars {
    return this.spec.until === Infinity ? bars : sliceBars(bars, 0, countUntil(bars.time, this.spec.until));
  }

  /** Adds a column for each fact that changes with the date. The bars must not be adjusted yet. */
  withFacts(symbol: string, bars: Bars): Bars {
    return this.facts?.addDatedColumns(symbol, bars) ?? bars;
  }

  /** Adds the benchmark's values as they stood at `time`, which is by default that of the last bar. */
  withBenchmark(bars: Bars, time = bars.time[bars.time.length - 1]): Bars {
    const { benchmark, earlierBenchmarks, timeframe } = this.spec;
    const values = earlierBenchmarks?.find(({ before }) => time < before)?.bars ?? benchmark;
    return values ? joinBenchmark(bars, values, timeframe) : bars;
  }

  /** The bars that the plan sees. */
  prepare(bars: Bars, { session }: SymbolContext, time?: number): Bars {
    const { timeframe } = this.spec;
    const joined = this.withBenchmark(bars, time);
    return timeframe ? resample(timeframe, joined, session) : joined;
  }

  /** How many bars of this length the plan's newest values depend on. */
  lookback(length: Timeframe): number {
    const key = isDaily(length) ? 'day' : formatTimeframe(length);
    let bars = this.lookbacks.get(key);
    if (bars === undefined) this.lookbacks.set(key, (bars = lookbackOf(this.spec.plan, length)));
    return bars;
  }

  /** Warns of a benchmark that ends before these bars do, and of longer bars that do not fit them. */
  warningsFor(bars: Bars): Warning[] {
    const { session, benchmark } = this.spec;
    return [...warnOfGrid(bars.time, this.intradaySizes, session), ...warnOfLateBenchmark(bars, benchmark)];
  }

  /** Throws if the symbol's own bars, of this `length`, cannot give the timeframes or be matched with the benchmark's. */
  checkTimeframes(symbol: string, length: Timeframe): void {
    const { plan, timeframe } = this.spec;
    if (this.spec.needsDailyBars && !timeframe) requireDailyBars(symbol, length);
    if (this.benchmarkLength) requireBenchmarkFits(symbol, timeframe ?? length, this.benchmarkLength);
    if (length !== this.lengthThatFits) requireTimeframesFit(symbol, length, plan, timeframe);
    this.lengthThatFits = length;
  }
}
