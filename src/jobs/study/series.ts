/* Whole histories brought to one thread, for the ranks of every date. */
import { joinBars, joinColumns, pickRows, type Column } from '../../core/bars.js';
import { CrossSection } from '../../core/engine/across.js';
import type { Plan } from '../../core/plan/plan.js';
import { periodStarts } from '../../core/timeframes/periods.js';
import { resample } from '../../core/timeframes/resample.js';
import type { Timeframe } from '../../core/timeframes/timeframe.js';
import type { Visitor } from '../universe/visit.js';
import { blocksOf, type Block } from './blocks.js';
import { isStale } from './freshness.js';
import { Study, type StudySpec } from './study.js';

/** A symbol's blocks as one; undefined if it has no bars. */
export function seriesVisitor(spec: StudySpec): Visitor<Block | undefined> {
  const study = new Study(spec);
  return {
    async visit(history) {
      const blocks: Block[] = [];
      for await (const block of blocksOf(study, history, -Infinity)) blocks.push(block);
      if (blocks.length === 0) return undefined;
      const lengths = blocks.map(({ bars }) => bars.time.length);
      const { time, columns } = joinBars(blocks.map(({ bars }) => bars));
      return {
        bars: { time, columns: new Map([...columns].filter(([name]) => name === 'open' || name === 'close')) },
        values: spec.plan.outputs.map((_, output) =>
          joinColumns(
            blocks.map(({ values }) => values[output]),
            lengths,
          ),
        ),
        length: blocks[0].length,
        reach: blocks[0].reach,
        jumps: blocks.flatMap(({ jumps }) => jumps),
      };
    },
    close: () => study.evaluator.dispose(),
  };
}

/**
 * Runs a plan's second stage on every date from `from` on, over the symbols that are fresh then,
 * each on its own newest bar: exactly as a screen of that date would.
 */
export function rankSeries(
  across: Plan,
  series: readonly Block[],
  from: number,
  to: number,
  maxAgeOf: (block: Block) => number,
): Block[] {
  const dates = new Set<number>();
  for (const { bars } of series) for (const time of bars.time) if (time >= from && time <= to) dates.add(time);
  const results = series.map(({ bars: { time } }) =>
    across.outputs.map((step): Float64Array | (string | null)[] =>
      across.steps[step].type === 'text' ? Array.from(time, () => null) : new Float64Array(time.length).fill(NaN),
    ),
  );
  const maxAges = series.map(maxAgeOf);
  const newest = new Int32Array(series.length).fill(-1);
  const fresh = new Int32Array(series.length);
  const section = new CrossSection(across, series.length);
  for (const date of Float64Array.from(dates).sort()) {
    let count = 0;
    series.forEach(({ bars: { time } }, symbol) => {
      while (newest[symbol] + 1 < time.length && time[newest[symbol] + 1] <= date) newest[symbol]++;
      if (newest[symbol] >= 0 && !isStale(time[newest[symbol]], date, maxAges[symbol])) fresh[count++] = symbol;
    });
    const columns = section.evaluate(count, (i, output) => series[fresh[i]].values[output][newest[fresh[i]]]);
    for (let i = 0; i < count; i++) {
      const symbol = fresh[i];
      if (series[symbol].bars.time[newest[symbol]] !== date) continue;
      for (let output = 0; output < columns.length; output++)
        results[symbol][output][newest[symbol]] = columns[output][i];
    }
  }
  section.dispose();
  return series.map((block, symbol) => ({ ...block, values: results[symbol] }));
}

/** Keeps each period's last values, on its resampled bar. */
export function atPeriodEnds(block: Block, timeframe: Timeframe, session?: number): Block {
  const { time } = block.bars;
  const ends = [...periodStarts(timeframe, time, session).starts.slice(1), time.length].map((start) => start - 1);
  const values = block.values.map((column) => pickRows(column, ends));
  return { ...block, bars: resample(timeframe, block.bars, session), values, length: timeframe };
}

/** Makes each of some conditions hold only where it did not on the bar before. */
export function onlyTurns(block: Block, outputs: readonly number[]): Block {
  const turns = (column: Column): Column =>
    (column as Float64Array).map((value, bar) => Number(value === 1 && column[bar - 1] !== 1));
  return {
    ...block,
    values: block.values.map((column, output) => (outputs.includes(output) ? turns(column) : column)),
  };
}
