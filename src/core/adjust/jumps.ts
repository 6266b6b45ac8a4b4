/* An unadjusted split or bonus looks like a crash. This finds the moves that are more likely a split than a crash. */
import { closesOf, type Bars } from '../bars.js';
import { allocate, heap, wasm } from '../engine/wasm.js';
import { countUntil } from '../time.js';
import type { Action } from './actions.js';
import type { ExDay } from './ex-days.js';

/**
 * Each limit is the previous close divided by the new one. A 1:2 bonus gives 1.5; this limit is lower, in case the
 * price also rose that day.
 */
const FALL = 1.4;
/**
 * A 1:3 bonus gives 1.333. Real crashes of this size happen, so only a ratio close to it counts. Smaller bonuses cannot
 * be told from an ordinary fall within the circuit limit.
 */
const SMALL_FALL = 1.3;
const SMALL_FALL_END = 1.367;
/** A consolidation of two shares into one, or more. */
const RISE = 1 / 1.9;

export function isJump(before: number, after: number): boolean {
  const ratio = before / after;
  return after > 0 && ratio > 0 && (ratio <= RISE || (ratio >= SMALL_FALL && ratio < SMALL_FALL_END) || ratio >= FALL);
}

const ROOM = 4096;
let room: number | undefined;

/** Rules out most symbols in WebAssembly, since a screen ends before V8 has made a quick loop. */
function mayJump(close: Float64Array): boolean {
  if (close.length < 3 || close.length > ROOM) return true;
  room ??= allocate(ROOM);
  heap().set(close, room);
  return wasm().hasLargeMove(8 * room, close.length, RISE, SMALL_FALL) !== 0;
}

/** The bars from `from` on whose close is a suspect jump from the one before. */
export function jumpsIn(close: Float64Array, from = 1): number[] {
  const bars: number[] = [];
  if (!mayJump(from > 1 ? close.subarray(from - 1) : close)) return bars;
  for (let bar = Math.max(1, from), before = close[bar - 1]; bar < close.length; bar++) {
    const after = close[bar];
    // Nearly every bar is ruled out without a division.
    if ((before <= RISE * after || before >= SMALL_FALL * after) && isJump(before, after)) bars.push(bar);
    before = after;
  }
  return bars;
}

/** A break in a symbol's prices that is left after its actions were applied. */
export interface Jump {
  readonly time: number;
  /** What explains it: a dividend, or an action that gives no factor. Undefined for a suspected split. */
  readonly action?: Action;
}

/** `traded` are the bars before they were adjusted, since a dividend is in the rupees of its day. */
function findDividend({ time, actions }: ExDay, traded: Bars): Action | undefined {
  const bar = countUntil(traded.time, time) - 1;
  const fall = closesOf(traded)[bar - 1] - closesOf(traded)[bar];
  const paid = actions.reduce((sum, { action }) => sum + (action.kind === 'dividend' ? action.amount : 0), 0);
  return fall > 0 && paid >= fall / 2 ? actions.find(({ action }) => action.kind === 'dividend')?.action : undefined;
}

/** The jumps from bar `from` on, oldest first. An action that gives no factor counts whatever the day's move. */
export function findJumps(traded: Bars, adjusted: Bars, exDays: readonly ExDay[], from = 1): Jump[] {
  const jumps = jumpsIn(closesOf(adjusted), from).map((bar): Jump => ({ time: adjusted.time[bar] }));
  if (exDays.length === 0) return jumps;
  const byTime = new Map(jumps.map((jump) => [jump.time, jump]));
  for (const day of exDays.filter(({ time }) => time >= adjusted.time[Math.max(0, from)])) {
    const other = day.actions.find(({ action }) => action.kind === 'other')?.action;
    const action = other ?? (byTime.has(day.time) ? findDividend(day, traded) : undefined);
    if (action) byTime.set(day.time, { time: day.time, action });
  }
  return [...byTime.values()].sort((a, b) => a.time - b.time);
}
