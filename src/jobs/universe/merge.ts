/* One symbol's rows, from any number of files and in any order, to its bars. */
import { closesOf, pickRows, type Bars, type Column } from '../../core/bars.js';
import { IndicaError } from '../../core/errors.js';
import { formatTime } from '../../core/time.js';
import type { Warning } from '../../core/warnings.js';

export interface RowsToMerge {
  readonly symbol: string;
  readonly bars: Bars;
  /** Where each row is from: see `originOf`. */
  readonly origins: Float64Array;
  readonly pathOf: (origin: number) => string;
}

export interface Merged {
  readonly bars: Bars;
  readonly warnings: readonly Warning[];
  /** How many rows repeated a date. */
  readonly repeats: number;
}

const isMissing = (value: number | string | null): boolean => value === null || Number.isNaN(value);

/** Numbers need only agree to 7 digits, since one file may have stored them as 32-bit floats. */
export const differ = (a: number | string | null, b: number | string | null): boolean =>
  typeof a === 'number' && typeof b === 'number'
    ? Math.abs(a - b) > 2e-7 * Math.abs(a)
    : a !== b && !isMissing(a) && !isMissing(b);

interface Overlap {
  readonly files: readonly [number, number];
  shared: number;
  conflicts: number;
}

/** A corrected bar or two is an update. Files that mostly disagree are two instruments under one name. */
function checkAgreement({ symbol, pathOf }: RowsToMerge, overlaps: readonly Overlap[], bars: number): void {
  const disputed = overlaps.filter(({ shared, conflicts }) => 2 * conflicts > shared);
  const total = disputed.reduce((sum, { conflicts }) => sum + conflicts, 0);
  const worst = disputed.find(({ conflicts }) => conflicts >= 3 || (total >= 2 && 2 * total > bars));
  if (!worst) return;
  const [a, b] = worst.files.map(pathOf);
  const counts = `on ${worst.conflicts} of the ${worst.shared} dates that they share`;
  throw new IndicaError(
    `${symbol}: ${a} and ${b} have different closes ${counts}, so they are not merged. Give only one of them`,
  );
}

/** The rows in order of time, and the later origin last among equals. Undefined if they are so already, with none equal. */
function orderOf({ bars: { time }, origins }: RowsToMerge): Int32Array | undefined {
  let [sorted, distinct] = [true, true];
  for (let row = 1; row < time.length && sorted; row++) {
    if (time[row] > time[row - 1]) continue;
    distinct = false;
    sorted = time[row] === time[row - 1] && origins[row] >= origins[row - 1];
  }
  if (distinct) return undefined;
  const order = new Int32Array(time.length);
  for (let row = 0; row < order.length; row++) order[row] = row;
  return sorted ? order : order.sort((a, b) => time[a] - time[b] || origins[a] - origins[b] || a - b);
}

/** Of rows with one date the last wins. An earlier row with the same close fills in what it leaves unknown. */
export function mergeRows(rows: RowsToMerge): Merged {
  const { symbol, bars, origins, pathOf } = rows;

  const order = orderOf(rows);
  if (!order) return { bars, warnings: [], repeats: 0 };

  const { time } = bars;
  const close = closesOf(bars);
  const all = [...bars.columns.values()];
  const winners: number[] = [];
  const losers: { bar: number; row: number }[] = [];
  const overlaps = new Map<string, Overlap>();
  const conflicts: [loser: number, winner: number][] = [];
  for (let i = 0; i < order.length; i++) {
    const row = order[i];
    if (i + 1 === order.length || time[order[i + 1]] !== time[row]) {
      winners.push(row);
      continue;
    }
    const next = order[i + 1];
    losers.push({ bar: winners.length, row });
    if (all.some((column) => differ(column[row], column[next]))) conflicts.push([row, next]);
    const files = [Math.floor(origins[row]), Math.floor(origins[next])] as const;
    if (files[0] === files[1]) continue;
    const overlap = overlaps.get(files.join()) ?? { files, shared: 0, conflicts: 0 };
    overlaps.set(files.join(), overlap);
    overlap.shared++;
    if (differ(close[row], close[next])) overlap.conflicts++;
  }
  checkAgreement(rows, [...overlaps.values()], winners.length);

  const mergedColumn = (column: Column): Column => {
    const picks = winners.slice();
    for (const { bar, row } of losers.toReversed())
      if (isMissing(column[picks[bar]]) && !differ(close[row], close[winners[bar]])) picks[bar] = row;
    return pickRows(column, picks);
  };
  const columns = new Map([...bars.columns].map(([name, column]) => [name, mergedColumn(column)]));
  const warnings = conflicts.slice(0, 1).map(([loser, winner]) => {
    const [a, b] = [pathOf(origins[loser]), pathOf(origins[winner])];
    const detail = `${symbol} on ${formatTime(time[winner])}: ${a === b ? `twice in ${a} (if it holds several symbols, give --columns symbol=HEADER)` : `${b} replaces ${a}`}`;
    return {
      cause: '{n} {row differs|rows differ} from another row of the same symbol and date',
      detail,
      advice: 'The later row is used. If it is the wrong one, delete it.',
      count: conflicts.length,
    };
  });
  return { bars: { time: pickRows(time, winners) as Float64Array, columns }, warnings, repeats: losers.length };
}
