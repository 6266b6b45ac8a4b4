/* Corrects the merging of a symbol's rows for files that hold a contract, or had a running total for their volume. */
import { pickBars, pickRows, type Bars } from '../../core/bars.js';
import { countUntil } from '../../core/time.js';
import type { Warning } from '../../core/warnings.js';
import { isSameSession } from '../../io/input/intraday/running-total.js';
import type { Table } from '../../io/input/table.js';
import type { RowsToMerge } from './merge.js';

export type FileTraits = Pick<Table, 'contracts' | 'runningVolume'>;

/** By origin. Files that have neither trait, as most do, are left out. */
export type TraitsByOrigin = ReadonlyMap<number, FileTraits>;

export const hasTraits = ({ contracts, runningVolume }: FileTraits): boolean =>
  contracts === true || runningVolume === true;

/** Where a symbol has a share's prices, the history of a future or an option on it is left out. */
export function withoutContracts(
  rows: RowsToMerge,
  traits: TraitsByOrigin,
): { rows: RowsToMerge; warnings: Warning[] } {
  const { symbol, bars, origins, pathOf } = rows;
  const isContract = (origin: number) => traits.get(origin)?.contracts === true;
  const contract = traits.size > 0 ? origins.find(isContract) : undefined;
  if (contract === undefined || origins.every(isContract)) return { rows, warnings: [] };
  const kept = [...origins.keys()].filter((row) => !isContract(origins[row]));
  const cause = 'futures and options are left out, because other files have share prices under the same symbol';
  const advice = 'To screen them, keep them in a folder of their own.';
  return {
    rows: { ...rows, bars: pickBars(bars, kept), origins: pickRows(origins, kept) as Float64Array },
    warnings: [{ cause, detail: `${symbol} in ${pathOf(contract)}`, advice }],
  };
}

/**
 * The first row of a file with a running total holds all that was traded earlier that day. Where other files have
 * those earlier bars, their volume is taken off it.
 */
export function continueRunningVolume(merged: Bars, { bars, origins }: RowsToMerge, traits: TraitsByOrigin): Bars {
  const [totals, mergedVolume] = [bars.columns.get('volume'), merged.columns.get('volume')];
  if (traits.size === 0 || !(totals instanceof Float64Array) || !(mergedVolume instanceof Float64Array)) return merged;
  const firstRows = new Map<number, number>();
  origins.forEach((origin, row) => {
    const first = firstRows.get(origin);
    const isEarlier = first === undefined || bars.time[row] < bars.time[first];
    if (isEarlier && traits.get(origin)?.runningVolume) firstRows.set(origin, row);
  });

  const { time } = merged;
  const volume = mergedVolume.slice();
  for (const row of [...firstRows.values()].sort((a, b) => bars.time[a] - bars.time[b])) {
    const bar = countUntil(time, bars.time[row]) - 1;
    let earlier = 0;
    for (let at = bar - 1; at >= 0 && isSameSession(time[at], time[bar]); at--) earlier += volume[at] || 0;
    // A smaller total has started again, with a new session.
    if (totals[row] >= earlier) volume[bar] = totals[row] - earlier;
  }
  return { time, columns: new Map(merged.columns).set('volume', volume) };
}
