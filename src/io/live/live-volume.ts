/* Brokers' ticks carry the volume traded so far in the day. Bars that are built from them need what each tick adds. */
import { type Bars, columnName, numberColumn } from '../../core/bars.js';
import { startOfDay } from '../../core/time.js';
import type { Warning } from '../../core/warnings.js';
import { RISES_NEEDED, RunningTotal, namesRunningTotal } from '../input/intraday/running-total.js';
import type { LineShape, Quote } from './quotes.js';

const LAST_SIZE = /^(ltq|last_(traded?_)?(quantity|qty|size))$/;

/** A tick's volume is a total if its key says so, or if the size of the last trade has another key. */
function statesRunningTotal({ keys, places, isTick }: LineShape): boolean {
  const volume = places.get('volume');
  if (!isTick || volume === undefined) return false;
  return namesRunningTotal(keys[volume]) || keys.some((key, at) => at !== volume && LAST_SIZE.test(columnName(key)));
}

interface SymbolVolume {
  readonly running: RunningTotal;
  time: number;
  volume: number;
}

/** Watches a feed's volumes until they show whether they are running totals, and then converts them if they are. */
export class LiveVolume {
  private verdict: 'running' | 'own' | undefined;
  private rises = 0;
  private checkedShape: LineShape | undefined;
  private readonly symbols = new Map<string, SymbolVolume>();

  constructor(private readonly warn: (warning: Warning) => void) {}

  /** The volume of the history's last day is part of the feed's totals, if the feed continues that day. */
  warmUp(symbol: string, bars: Bars): void {
    const { time } = bars;
    const volume = numberColumn(bars, 'volume');
    const last = time[time.length - 1];
    let total = 0;
    for (let bar = time.length - 1; bar >= 0 && time[bar] >= startOfDay(last); bar--) total += volume[bar] || 0;
    this.find(symbol).running.next(last, total);
  }

  /** Returns the volume that a line adds. A symbol's lines must come in order of time. */
  take(symbol: string, quote: Quote, volume: number): number {
    if (this.verdict === 'own') return volume;
    const state = this.find(symbol);
    const added = state.running.next(quote.time, volume);
    if (!this.verdict) this.watch(symbol, state, quote, volume);
    return this.verdict === 'running' ? added : volume;
  }

  private watch(symbol: string, state: SymbolVolume, { time, shape }: Quote, volume: number): void {
    // A bar that is sent again has grown, so its volume is compared only with that of an earlier bar.
    if (startOfDay(time) === startOfDay(state.time) && (shape.isTick || time > state.time)) {
      if (volume < state.volume) this.verdict = 'own';
      if (volume > state.volume) this.rises++;
    }
    [state.time, state.volume] = [time, volume];
    const isStated = shape !== this.checkedShape && statesRunningTotal((this.checkedShape = shape));
    if (this.verdict || (!isStated && this.rises < RISES_NEEDED[shape.isTick ? 'trades' : 'bars'])) return;
    this.verdict = shape.isTick ? 'running' : 'own';
    const warning = shape.isTick
      ? {
          cause: "the feed's volume is a running total for the day",
          advice:
            "From here on, each tick counts for the increase. A symbol's first tick counts for all of the day's volume that its history lacks.",
        }
      : {
          cause: "the volume of the feed's bars only rises",
          advice: "If it is a running total, the volume of longer bars is too high. Send each bar's own volume.",
        };
    this.warn({ ...warning, detail: symbol });
  }

  private find(symbol: string): SymbolVolume {
    let state = this.symbols.get(symbol);
    if (!state) this.symbols.set(symbol, (state = { running: new RunningTotal(), time: NaN, volume: NaN }));
    return state;
  }
}
