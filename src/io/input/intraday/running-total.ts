/* Brokers' feeds give the volume traded so far in the day. Summed like a bar's volume, it would be counted many times. */
import { HOUR, startOfDay } from '../../../core/time.js';
import type { TextColumn } from '../columns.js';
import { normalizeHeader } from '../layout/headers.js';
import type { Table } from '../table.js';
import { sortRows } from './row-order.js';

/** Headers that feeds use for the day's total. Some files use them for a bar's volume too. */
const TOTAL_HEADER = /^(cum|acc|running|day|today|total|ttl|tot)|^(volumetraded(today)?|volumetradefortheday|ttq|vtt)$/;
/** Headers that mean nothing else. */
const CUMULATIVE_HEADER = /^(cum|acc|running)/;
const SIZE_HEADER = /size|qty|quantity/;
/** A quote has the last price, and usually the volume of the day so far. */
const QUOTE_HEADER = /^(ltp|last)/;
const MOST_STEPS_EXAMINED = 20_000;
/** A feed now and then delivers a tick out of turn, so one fall is allowed for so many rises. */
const RISES_PER_FALL = 50;

/** How many rises without a fall show a running total, whatever its header. */
export const RISES_NEEDED = { trades: 8, bars: 12 };

export const namesRunningTotal = (header: string): boolean => TOTAL_HEADER.test(normalizeHeader(header));

export const namesTradeSize = (header: string): boolean => SIZE_HEADER.test(normalizeHeader(header));

/** Whether two times are in one session. A session may run through midnight. */
export const isSameSession = (a: number, b: number): boolean =>
  startOfDay(a) === startOfDay(b) || Math.abs(a - b) < HOUR;

/** Turns one symbol's running totals into what each row adds. */
export class RunningTotal {
  private total = 0;
  private time = NaN;

  /** `restartsDaily` is false for a counter that runs on from day to day. */
  constructor(private readonly restartsDaily = true) {}

  /** Rows must come in order of time. */
  next(time: number, total: number): number {
    if (Number.isNaN(total)) return NaN;
    const isNewDay = startOfDay(time) !== startOfDay(this.time);
    const startsSession = this.restartsDaily && !isSameSession(time, this.time);
    // Within a day, a fall to zero or by a little is a fault of the feed. A steep one is the start of another session.
    if (startsSession || (isNewDay ? total < this.total : total > 0 && total < this.total / 2)) this.total = 0;
    const added = Math.max(0, total - this.total);
    this.total = Math.max(this.total, total);
    this.time = time;
    return added;
  }
}

interface RawRows {
  readonly time: Float64Array;
  readonly symbol: TextColumn | string;
  readonly values: Float64Array;
}

/** The rises from one of a symbol's rows to its next on the same day. Undefined if they also fall, or no day has two rows. */
function listRises({ time, symbol, values }: RawRows): number[] | undefined {
  const lastRows = new Map<string | null, number>();
  const rises: number[] = [];
  let [falls, steps] = [0, 0];
  for (let row = 0; row < time.length && steps < MOST_STEPS_EXAMINED; row++) {
    if (Number.isNaN(time[row] + values[row])) continue;
    const name = typeof symbol === 'string' ? symbol : symbol[row];
    const last = lastRows.get(name);
    lastRows.set(name, row);
    if (last === undefined || startOfDay(time[last]) !== startOfDay(time[row])) continue;
    steps++;
    const rise = (values[row] - values[last]) * Math.sign(time[row] - time[last]);
    if (rise > 0) rises.push(rise);
    else if (rise < 0 && ++falls > 2 + rises.length / RISES_PER_FALL) return undefined;
  }
  return steps === 0 || falls > rises.length / RISES_PER_FALL ? undefined : rises;
}

/**
 * Whether a column is a running total. Real volumes seldom rise five times in a row, and practically never twelve. Fewer
 * rises are enough where the header or a file of trades makes a total likely. Bars whose volume rises in equal steps
 * are probably made up, so they are only `suspected`. So is a likely total in a file that is too short to tell.
 * `priceHeader` is that of the close.
 */
export function detectRunningTotal(
  rows: RawRows,
  header: string,
  { areTrades, priceHeader }: { areTrades: boolean; priceHeader: string | undefined },
): 'certain' | 'suspected' | undefined {
  const rises = listRises(rows);
  if (!rises) return undefined;
  const name = normalizeHeader(header);
  if (CUMULATIVE_HEADER.test(name) && rises.length > 0) return 'certain';
  if (namesRunningTotal(header)) {
    if (rises.length >= (areTrades ? 1 : 5)) return 'certain';
    return rises.length > 0 || (areTrades && rows.values.some(Boolean)) ? 'suspected' : undefined;
  }
  if (areTrades && rises.length >= RISES_NEEDED.trades) return 'certain';
  if (rises.length >= RISES_NEEDED.bars) return new Set(rises).size > 2 ? 'certain' : 'suspected';
  if (!areTrades && !QUOTE_HEADER.test(normalizeHeader(priceHeader ?? ''))) return undefined;
  return rises.length >= (name.startsWith('vol') ? 1 : 4) ? 'suspected' : undefined;
}

/** Replaces each total in `totals`, a column of `table`, by what its row adds. */
export function toIncreases(table: Table, totals: Float64Array): void {
  const { time, symbolOfRow } = table;
  const { rows } = sortRows(table);
  const isSameSymbol = (at: number) => at > 0 && symbolOfRow?.[rows[at]] === symbolOfRow?.[rows[at - 1]];
  const restartsDaily = rows.some((row, at) => {
    const before = rows[at - 1];
    return isSameSymbol(at) && !isSameSession(time[row], time[before]) && totals[row] < totals[before];
  });
  let running = new RunningTotal(restartsDaily);
  rows.forEach((row, at) => {
    if (!isSameSymbol(at)) running = new RunningTotal(restartsDaily);
    totals[row] = running.next(time[row], totals[row]);
  });
}
