/* A symbol's values on every bar of a range, a block at a time, each as it stood on its own date. */
import { adjust, changesBars } from '../../core/adjust/actions.js';
import { findJumps, isJump, jumpsIn, type Jump } from '../../core/adjust/jumps.js';
import { closesOf, numberColumn, sliceBars, sliceColumn, type Bars, type Column } from '../../core/bars.js';
import { TRADED_OPEN } from '../../core/column-kinds.js';
import type { SymbolContext } from '../../core/engine/evaluator.js';
import { countUntil, startOfDay } from '../../core/time.js';

import { Resampler } from '../../core/timeframes/resample.js';
import type { Session } from '../../core/timeframes/session.js';
import type { Timeframe } from '../../core/timeframes/timeframe.js';
import type { History } from '../universe/history.js';
import { reachOfJump } from './splits.js';
import { warningsOfExDays } from './symbol-actions.js';
import type { SymbolEvaluator } from './symbol-evaluator.js';

export interface Block {
  /** Adjusted for all actions, later ones too, so that later returns can be measured. `values` do not come from these. */
  readonly bars: Bars;
  /** A column for each of the plan's outputs. */
  readonly values: readonly Column[];
  readonly length: Timeframe;
  readonly session: Session | undefined;
  /** Those met since the block before. */
  readonly jumps: readonly Jump[];
  /** For how long after a jump the values still depend on it. */
  readonly reach: number;
}

export type Blocks = AsyncIterable<Block> | Iterable<Block>;

/** The values that a block holds at most, which keeps memory flat however long the history or wide the sweep. */
const BLOCK_VALUES = 2 ** 16;

/** The part of a block from a time on. */
export function blockFrom(block: Block, from: number): Block {
  const skipped = countUntil(block.bars.time, from - 1);
  return {
    ...block,
    jumps: block.jumps.filter(({ time }) => time + block.reach >= from),
    bars: sliceBars(block.bars, skipped),
    values: block.values.map((column) => sliceColumn(column, skipped)),
  };
}

function jumpsInChunk(bars: Bars, closeBefore = NaN): Jump[] {
  const close = closesOf(bars);
  return [...(isJump(closeBefore, close[0]) ? [0] : []), ...jumpsIn(close)].map((bar) => ({ time: bars.time[bar] }));
}

/** Makes the blocks of a symbol that has no actions, from its bars a chunk at a time. */
class BlockMaker {
  lastChunk: Bars | undefined;
  private context: SymbolContext = {};
  private resampler: Resampler | undefined;
  private readonly unreported: Jump[] = [];

  constructor(
    private readonly evaluator: SymbolEvaluator,
    private readonly symbol: string,
    private readonly from: number,
  ) {}

  /** `length` is that of the symbol's own bars. */
  *take(chunk: Bars, length: Timeframe): Generator<Block> {
    const { evaluator, lastChunk } = this;
    const { timeframe } = evaluator.spec;
    const own = evaluator.withFacts(this.symbol, evaluator.dropLaterBars(chunk));
    if (own.time.length === 0) return;
    if (!lastChunk) {
      evaluator.checkTimeframes(this.symbol, length);
      evaluator.engine.start((this.context = evaluator.contextOf(this.symbol, own)));
    }
    for (const jump of jumpsInChunk(own, lastChunk && closesOf(lastChunk).at(-1))) this.unreported.push(jump);
    const bars = (this.lastChunk = evaluator.withBenchmark(own));
    this.resampler ??= timeframe && new Resampler(timeframe, bars, this.context.session);
    yield* this.evaluate(this.resampler?.take(bars, false) ?? bars, timeframe ?? length);
  }

  /** With `--timeframe`, evaluates the last period, which the bars left unfinished. */
  *finish(): Generator<Block> {
    const { resampler, lastChunk } = this;
    const { timeframe } = this.evaluator.spec;
    if (timeframe && resampler && lastChunk)
      yield* this.evaluate(resampler.take(sliceBars(lastChunk, 0, 0), true), timeframe);
  }

  *takeAll(bars: Bars, length: Timeframe): Generator<Block> {
    yield* this.take(bars, length);
    yield* this.finish();
  }

  /** The bars before `from` are evaluated too, so that a value does not change in its last digit with the range. */
  private *evaluate(bars: Bars, length: Timeframe): Generator<Block> {
    const { evaluator, from } = this;
    const { session } = this.context;
    const size = Math.max(256, Math.floor(BLOCK_VALUES / (evaluator.spec.plan.outputs.length + 1)));
    const reach = reachOfJump(evaluator.lookback(length), length);
    for (let start = 0; start < bars.time.length; start += size) {
      const part = sliceBars(bars, start, Math.min(start + size, bars.time.length));
      const values = evaluator.engine.resume(part);
      if (part.time[part.time.length - 1] >= from)
        yield blockFrom({ bars: part, values, length, session, reach, jumps: this.unreported.splice(0) }, from);
    }
  }
}

/** A value must not see later actions, so each stretch between two is evaluated on prices adjusted up to its start. */
async function* adjustedBlocks(evaluator: SymbolEvaluator, history: History, from: number): AsyncGenerator<Block> {
  const { symbol } = history;
  const own = evaluator.withFacts(symbol, evaluator.dropLaterBars(await history.all()));
  evaluator.checkTimeframes(symbol, history.length);
  const length = evaluator.spec.timeframe ?? history.length;
  const context = evaluator.contextOf(symbol, own);
  const exDays = await evaluator.actions.findExDays(history, own);
  history.warn([...evaluator.warningsFor(own), ...warningsOfExDays(symbol, exDays)]);
  const actions = exDays.filter(changesBars);
  const adjusted = adjust(own, actions);
  const columns = new Map(adjusted.columns).set(TRADED_OPEN, numberColumn(own, 'open'));
  const bars = evaluator.prepare({ time: own.time, columns }, context);
  const jumps = findJumps(own, adjusted, exDays);
  const firstBarAt = (time: number): number => countUntil(bars.time, Math.max(from, time) - 1);
  // A resampled bar is dated before the first trade of an ex-date, so a stretch starts at midnight.
  const changes = [
    ...actions.map(({ time }) => startOfDay(time)),
    ...(evaluator.spec.earlierBenchmarks ?? []).map(({ before }) => before),
  ];
  const starts = [-Infinity, ...changes.sort((a, b) => a - b)];
  for (const [stretch, since] of starts.entries()) {
    const [start, end] = [since, starts.at(stretch + 1) ?? Infinity].map(firstBarAt);
    if (start === end) continue;
    const known = actions.filter(({ time }) => startOfDay(time) <= since);
    const seen = sliceBars(evaluator.prepare(adjust(own, known), context, since), 0, end);
    const values = evaluator.engine.evaluate(seen, start, context);
    yield blockFrom(
      {
        bars: sliceBars(bars, start, end),
        values,
        length,
        session: context.session,
        reach: reachOfJump(evaluator.lookback(length), length),
        jumps: jumps.splice(0),
      },
      from,
    );
  }
}

async function* plainBlocks(evaluator: SymbolEvaluator, history: History, from: number): AsyncGenerator<Block> {
  const maker = new BlockMaker(evaluator, history.symbol, from);
  for await (const chunk of history.chunks()) {
    if (chunk.time[0] > evaluator.spec.until) break;
    yield* maker.take(chunk, history.length);
  }
  if (maker.lastChunk) history.warn(evaluator.warningsFor(maker.lastChunk));
  yield* maker.finish();
}

const needsAdjusting = (evaluator: SymbolEvaluator, symbol: string): boolean =>
  evaluator.actions.of(symbol).length > 0 || (evaluator.spec.earlierBenchmarks?.length ?? 0) > 0;

/** The fast path of `blocksOf`, given all of a symbol's bars. Undefined if there are actions to apply or warnings to give. */
export function blocksOfCleanFile(
  evaluator: SymbolEvaluator,
  symbol: string,
  bars: Bars,
  length: Timeframe,
  from: number,
): Iterable<Block> | undefined {
  if (needsAdjusting(evaluator, symbol) || evaluator.warningsFor(evaluator.dropLaterBars(bars)).length > 0)
    return undefined;
  return new BlockMaker(evaluator, symbol, from).takeAll(bars, length);
}

/** The blocks from `from` to the end of the symbol's bars. */
export const blocksOf = (evaluator: SymbolEvaluator, history: History, from: number): AsyncGenerator<Block> =>
  (needsAdjusting(evaluator, history.symbol) ? adjustedBlocks : plainBlocks)(evaluator, history, from);
