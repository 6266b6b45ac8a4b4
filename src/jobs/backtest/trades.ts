/* One symbol's matches, and what came after each. A match on bar t is entered at the open of t+1 and left at the close of t+h. */
import { closesOf, joinBars, numbersOf, type Bars } from '../../core/bars.js';
import { countUntil } from '../../core/time.js';
import { blocksOf, type Blocks } from '../study/blocks.js';
import { percentGain } from '../study/cells.js';
import { Study, type StudySpec } from '../study/study.js';
import type { Visitor } from '../universe/visit.js';

export interface TradesSpec {
  readonly from: number;
  readonly to: number;
  /** The filter's output for each combination of the sweep. */
  readonly filters: readonly number[];
  readonly holds: readonly number[];
}

/** The fields of a signal, which its returns follow, one for each hold. */
export const [COMBINATION, TIME, ENTRY, JUMP, RETURNS] = [0, 1, 2, 3, 4];

export interface Trades {
  /** Signals end to end. `JUMP` is the shortest hold that spans a suspected split, and a return is NaN until finished. */
  readonly signals: Float64Array;
  /** For each year with a bar in the range: the year, then the sum and the count of all its bars' returns for each hold. */
  readonly baseline: Float64Array;
  /** The times of the suspected splits that some signal's values depend on. */
  readonly causes: readonly number[];
  readonly intraday: boolean;
}

const returnOf = (open: Float64Array, close: Float64Array, bar: number, hold: number): number =>
  bar + hold < close.length ? percentGain(open[bar + 1], close[bar + hold]) : NaN;

function addReturns(
  open: Float64Array,
  close: Float64Array,
  from: number,
  to: number,
  hold: number,
  into: number[],
): void {
  let sum = 0;
  let count = 0;
  for (let bar = from, end = Math.min(to, close.length - hold); bar < end; bar++) {
    const percent = percentGain(open[bar + 1], close[bar + hold]);
    if (Number.isNaN(percent)) continue;
    sum += percent;
    count++;
  }
  into.push(sum, count);
}

function addMatches(held: Float64Array, end: number, offset: number, into: number[]): void {
  for (let bar = 0; bar < end; bar++) if (held[bar] === 1) into.push(offset + bar);
}

export async function tradesOf(
  blocks: Blocks,
  { to, filters, holds }: TradesSpec,
  isResampled: boolean,
): Promise<Trades> {
  const pieces: Bars[] = [];
  const jumps: number[] = [];
  const matches = filters.map((): number[] => []);
  let [count, intraday, reach] = [0, false, 0];
  for await (const { bars, values, length, jumps: met, reach: own } of blocks) {
    const end = countUntil(bars.time, to);
    filters.forEach((filter, combination) => {
      const held = values[filter] as Float64Array;
      addMatches(held, end, count, matches[combination]);
    });
    pieces.push({ time: bars.time, columns: new Map(['open', 'close'].map((name) => [name, numbersOf(bars, name)])) });
    for (const jump of met) jumps.push(jump);
    count += bars.time.length;
    intraday = length.unit === 'ms';
    reach = own;
  }
  const bars = joinBars(pieces);
  const [{ time }, open, close] = [bars, numbersOf(bars, 'open'), closesOf(bars)];

  // A jump falls between two closes. It spares a trade entered at the next open, unless it is inside a longer bar.
  const jumpBars = jumps.map((jump) => (intraday ? countUntil(time, jump) - 1 : countUntil(time, jump - 1)));
  const signals: number[] = [];
  matches.forEach((own, combination) => {
    for (const bar of own) {
      const jump =
        jumpBars.length === 0 ? Infinity : (jumpBars.find((one) => one > bar + (isResampled ? 0 : 1)) ?? Infinity);
      signals.push(combination, time[bar], bar + 1 < count ? open[bar + 1] : NaN, jump - bar);
      for (const hold of holds) signals.push(returnOf(open, close, bar, hold));
    }
  });

  const causes = jumps.filter((jump) =>
    matches.some((own) => own.some((bar) => time[bar] >= jump && time[bar] <= jump + reach)),
  );

  const baseline: number[] = [];
  for (let start = 0, end = countUntil(time, to); start < end;) {
    const year = new Date(time[start]).getUTCFullYear();
    const next = Math.min(end, countUntil(time, Date.UTC(year + 1, 0) - 1));
    baseline.push(year);
    for (const hold of holds) addReturns(open, close, start, next, hold, baseline);
    start = next;
  }
  return { signals: new Float64Array(signals), baseline: new Float64Array(baseline), causes, intraday };
}

export function tradesVisitor(spec: StudySpec & TradesSpec): Visitor<Trades> {
  const study = new Study(spec);
  return {
    visit: (history) => tradesOf(blocksOf(study, history, spec.from), spec, spec.timeframe !== undefined),
    close: () => study.evaluator.dispose(),
  };
}
