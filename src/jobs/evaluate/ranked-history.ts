/* Values over a range of dates for a query with ranks. A rank needs every symbol, so all histories are in memory at once. */
import { pickRows, type Column } from '../../core/bars.js';
import { TRADED_OPEN } from '../../core/column-kinds.js';
import type { Query } from '../../core/query/query.js';
import { periodStarts } from '../../core/timeframes/periods.js';
import { resample } from '../../core/timeframes/resample.js';
import type { Timeframe } from '../../core/timeframes/timeframe.js';
import { collect } from '../pool/pool.js';
import { symbolTask } from '../universe/symbol-task.js';
import { blockFrom, blocksOf, blocksOfCleanFile, type Block } from './blocks.js';
import { datesOf, type CrossSectionSpec } from './cross-sections.js';
import { maxAgeOf } from './freshness.js';
import { mapSymbols } from './map-symbols.js';
import { rankEveryDate, readResults, type RankResults } from './ranks.js';
import type { Run } from './run.js';
import { HistoryStore, readBars, type Allocate, type SharedHistory } from './shared-history.js';
import { SymbolEvaluator, type EvaluationSpec } from './symbol-evaluator.js';

export interface HistorySpec {
  /** The first date that is wanted. Of the earlier bars only the last is kept, since a symbol may still be fresh on it. */
  readonly from: number;
  /** The columns of the bars to keep. */
  readonly prices: readonly string[];
}

/** A symbol's values on all its bars; undefined if it has no bars. */
export const historyTask = symbolTask('history', (spec: EvaluationSpec & HistorySpec) => {
  const evaluator = new SymbolEvaluator(spec);
  const store = new HistoryStore(spec.prices, spec.from);
  return {
    runFast(symbol, table, length) {
      const blocks = blocksOfCleanFile(evaluator, symbol, table, length, -Infinity);
      return blocks && store.add([...blocks]);
    },
    async run(history) {
      const blocks: Block[] = [];
      for await (const block of blocksOf(evaluator, history, -Infinity)) blocks.push(block);
      return store.add(blocks);
    },
    close: () => evaluator.dispose(),
  };
});

/** Every symbol's values of the plan's first stage, on its own bars, and the second stage that is still to be run. */
export interface Histories extends Omit<CrossSectionSpec, 'dates'> {
  readonly histories: readonly SharedHistory[];
  readonly symbols: readonly string[];
}

/** `columns` are those that the command needs besides the query's. */
export async function readHistories(
  run: Run,
  query: Query,
  columns: readonly string[],
  kept: HistorySpec,
): Promise<Histories> {
  const { timeframe, maxAge } = run.settings;
  // Symbols end their weeks on different days, so the running weeks are ranked day by day, and resampled afterwards.
  const { each, across = each } = query.plan(timeframe);
  const input = { ...kept, timeframe: undefined };
  const { batches } = await mapSymbols(run, { query, plan: each, task: historyTask, input, onePass: true, columns });
  const results = (await collect(batches)).filter(({ result }) => result);
  const histories = results.flatMap(({ result }) => result ?? []);
  return {
    across,
    histories,
    symbols: results.map(({ member }) => member.symbol),
    maxAges: histories.map(({ length }) => maxAgeOf(timeframe ?? length, maxAge)),
  };
}

/** Keeps each period's last values, on its resampled bar. */
function atPeriodEnds(block: Block, timeframe: Timeframe): Block {
  const { session } = block;
  const { time } = block.bars;
  const ends = [...periodStarts(timeframe, time, session).starts.slice(1), time.length].map((start) => start - 1);
  const values = block.values.map((column) => pickRows(column, ends));
  return { ...block, bars: resample(timeframe, block.bars, session), values, length: timeframe };
}

/** Makes each of some conditions hold only where it did not on the bar before. */
function onlyNewMatches(block: Block, outputs: readonly number[]): Block {
  const turns = (column: Column): Column =>
    (column as Float64Array).map((value, bar) => Number(value === 1 && column[bar - 1] !== 1));
  return {
    ...block,
    values: block.values.map((column, output) => (outputs.includes(output) ? turns(column) : column)),
  };
}

/** All symbols after the second stage. It is plain data, so any thread can make a symbol's block from it. */
export interface RankedMarket extends Pick<Histories, 'symbols' | 'histories'> {
  readonly ranks: RankResults;
  readonly from: number;
  readonly timeframe: Timeframe | undefined;
  /** The outputs that `--new` applies to, if it is given. */
  readonly onlyNew: readonly number[];
}

/** `filters` are the outputs that `--new` applies to. `columns` are those that the command needs besides the query's and the close. */
export async function rankMarket(
  run: Run,
  query: Query,
  filters: readonly number[],
  columns: readonly string[],
): Promise<RankedMarket> {
  const { from, to, timeframe } = run.settings;
  const onlyNew = run.options.new ?? false;
  const firstRanked = onlyNew ? -Infinity : from;
  const prices = ['close', ...columns, ...(columns.includes('open') ? [TRADED_OPEN] : [])];
  const kept = { prices, from: timeframe ? -Infinity : firstRanked };
  const { symbols, ...spec } = await readHistories(run, query, columns, kept);
  const dates = datesOf(spec.histories, firstRanked, timeframe ? Infinity : to);
  const ranks = await rankEveryDate(run.pool, { ...spec, dates });
  const histories = spec.histories.map((history) => ({ ...history, values: [] }));
  return { symbols, histories, ranks, from, timeframe, onlyNew: onlyNew ? filters : [] };
}

export function readBlock(
  { histories, ranks, from, timeframe, onlyNew }: RankedMarket,
  symbol: number,
  allocate: Allocate = (length) => new Float64Array(length),
): Block {
  const bars = readBars(histories[symbol], allocate);
  const daily = { ...histories[symbol], bars, values: readResults(ranks, symbol, bars.time, allocate) };
  return blockFrom(onlyNewMatches(timeframe ? atPeriodEnds(daily, timeframe) : daily, onlyNew), from);
}
