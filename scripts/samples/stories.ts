/* How a sample's history ends, so that the common scans each find something on the last day. */
import type { Bar, Leg } from './market.js';

export interface Story {
  readonly legs: readonly Leg[];
  /** A walk is drawn again until this holds. */
  readonly holds: (bars: readonly Bar[]) => boolean;
}

const back = (bars: readonly Bar[], offset = 0) => bars[bars.length - 1 - offset];
const windowOf = (bars: readonly Bar[], length: number, offset: number) =>
  bars.slice(-length - offset, bars.length - offset);
const sma = (bars: readonly Bar[], length: number, offset = 0) =>
  windowOf(bars, length, offset).reduce((sum, { close }) => sum + close, 0) / length;
const yearHigh = (bars: readonly Bar[], offset: number) =>
  Math.max(...windowOf(bars, 252, offset).map(({ high }) => high));

function rsi14(bars: readonly Bar[]): number {
  let [gains, moves] = [0, 0];
  for (let bar = 1; bar < bars.length; bar++) {
    const change = bars[bar].close - bars[bar - 1].close;
    gains += (Math.max(change, 0) - gains) / 14;
    moves += (Math.abs(change) - moves) / 14;
  }
  return (100 * gains) / moves;
}

const ending = (...legs: Leg[]): Story => ({ legs, holds: (bars) => rsi14(bars) > 32 || back(bars).close < sma(bars, 200) });

export const STORIES = {
  drifting: ending(),
  pullback: {
    legs: [
      { bars: 190, drift: 0.3, noise: 0.8 },
      { bars: 13, drift: -0.9, noise: 0.5 },
    ],
    holds: (bars) => rsi14(bars) > 23 && rsi14(bars) < 29 && back(bars).close > 1.02 * sma(bars, 200),
  },
  leader: {
    legs: [{ bars: 260, drift: 0.22, noise: 0.8 }],
    holds: (bars) => back(bars).close > Math.max(sma(bars, 50), 0.97 * yearHigh(bars, 0)),
  },
  breakout: {
    legs: [
      { bars: 150, drift: 0.18 },
      { bars: 30, drift: 0, noise: 0.4, volume: 0.7 },
      { bars: 1, drift: 5.5, noise: 0.2, volume: 3 },
    ],
    holds: (bars) => back(bars).close > yearHigh(bars, 1) && back(bars, 1).close < 0.985 * yearHigh(bars, 1),
  },
  goldenCross: {
    legs: [
      { bars: 150, drift: -0.15 },
      { bars: 65, drift: 0.3 },
    ],
    holds: (bars) => sma(bars, 50) > sma(bars, 200) && sma(bars, 50, 1) < sma(bars, 200, 1),
  },
  deathCross: {
    legs: [
      { bars: 150, drift: 0.12 },
      { bars: 65, drift: -0.3 },
    ],
    holds: (bars) => sma(bars, 50) < sma(bars, 200) && sma(bars, 50, 1) > sma(bars, 200, 1),
  },
  slump: {
    legs: [
      { bars: 200, drift: -0.2 },
      { bars: 10, drift: -1.1, noise: 0.5 },
    ],
    holds: (bars) => rsi14(bars) < 28 && back(bars).close < sma(bars, 200),
  },
  engulfing: {
    legs: [
      { bars: 5, drift: -0.8, noise: 0.3 },
      { bars: 1, drift: 2.4, gap: -0.5, noise: 0.1, volume: 1.5 },
    ],
    holds: (bars) => back(bars, 1).close < back(bars, 1).open && back(bars).close > back(bars, 1).open && rsi14(bars) > 32,
  },
  gapUp: ending({ bars: 1, drift: 4.6, gap: 3.8, noise: 0.1, volume: 2.5 }),
  gapDown: ending({ bars: 1, drift: -5.2, gap: -4.1, noise: 0.1, volume: 2.5 }),
  climbing: ending({ bars: 6, drift: 1.2, noise: 0.2 }),
  accumulated: ending({ bars: 1, drift: 1.6, noise: 0.2, volume: 4, delivery: 0.84 }),
  upperCircuit: ending({ bars: 1, drift: 6, gap: 1, noise: 0, volume: 2 }),
  coiling: ending({ bars: 25, drift: 0, noise: 0.2, volume: 0.6 }),
} satisfies Record<string, Story>;
