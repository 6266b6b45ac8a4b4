/* One symbol of a live feed, and which lines may come next for it. */
import { UsageError } from '../../../core/errors.js';
import type { FactValue } from '../../../core/facts.js';
import { formatTime, SECOND, startOfDay } from '../../../core/time.js';
import { formatTimeframe, type Timeframe } from '../../../core/timeframes/timeframe.js';
import type { ForwardClock } from '../../../io/input/intraday/repeated-hour.js';
import { BadLine, type Quote } from '../../../io/live/quotes.js';
import type { LiveEvaluator } from './live-evaluator.js';
import type { PendingActions } from './pending-actions.js';

export interface Followed {
  readonly symbol: string;
  readonly live: LiveEvaluator;
  readonly facts: ReadonlyMap<string, FactValue>;
  readonly clock: ForwardClock;
  /** That of its history's bars. */
  length?: Timeframe;
  intraday: boolean;
  pending?: PendingActions | undefined;
}

export interface WantedBars {
  /** Whether any timeframe in use is shorter than a day. */
  readonly needsClock: boolean;
  /** Whether `--timeframe` is given. */
  readonly isResampled: boolean;
}

const toWholeSecond = (time: number): number => Math.floor(time / SECOND) * SECOND;

/** A line must not be late, and must be a bar like those before it unless bars are being built from it. */
export function checkTime(
  { symbol, live, length, intraday }: Followed,
  { time, shape }: Quote,
  placed: number,
  { needsClock, isResampled }: WantedBars,
): void {
  if (placed < live.time) throw new BadLine(`it is late: ${symbol} is already at ${formatTime(live.time)}`);
  const hasClock = time !== startOfDay(time);
  if (needsClock && !hasClock && !intraday && time > live.time && live.time > -Infinity) {
    throw new UsageError(`${symbol} has daily bars, which cannot be split into the shorter bars of --timeframe`);
  }
  if (!length || isResampled) return;
  const isSameDay = startOfDay(time) === startOfDay(live.time);
  // Milliseconds are ignored, because the bars of a repeated hour are placed that far apart.
  const isOnGrid = (toWholeSecond(time) - toWholeSecond(live.time)) % length.size === 0;
  const fits = intraday ? !shape.isTick && (!isSameDay || isOnGrid) : !hasClock;
  if (fits) return;
  const name = formatTimeframe(length);
  throw new BadLine(
    `it is not one of the ${name} bars that the history has. Give --timeframe ${name} to build them from such lines`,
  );
}
