import { describe, expect, test } from 'vitest';
import {
  batchComputeIndicators,
  calcAtr,
  calcBollingerBands,
  calcEma,
  calcMacd,
  calcPivotPoints,
  calcRelativeStrength,
  calcRsi,
  calcSma,
  calcVolumeTrend,
} from '../../src/index.js';
import { fusedSnapshot } from '../../src/core/indicators/snapshot.js';
import { plainSnapshot } from '../../src/library/snapshot.js';
import { average, deviation, ema, rma } from '../indicators/plain.js';
import { columnsOf } from '../indicators/support.js';
import { randomBars } from '../support/bars.js';
import { failureOf } from './support.js';

const CLOSES = [
  44.34, 44.09, 44.15, 43.61, 44.33, 44.83, 45.1, 45.42, 45.84, 46.08, 45.89, 46.03, 45.61, 46.28, 46.28, 46.0, 46.03,
  46.41, 46.22, 46.21,
];

function stockOf(count: number, seed: number, scale = 1) {
  const { high, low, close, volume } = columnsOf(randomBars(count, seed));
  const [closes, highs, lows] = [close, high, low].map((prices) => prices.map((price) => price * scale));
  return { symbol: `S${seed}`, closes, highs, lows, volumes: volume };
}

describe('calc functions', () => {
  test('give the newest value, unrounded', () => {
    expect(calcSma(CLOSES, 20)).toBeCloseTo(45.4375, 12);
    expect(calcRsi(CLOSES, 14)).toBeCloseTo(66.1297, 4);
    expect(calcEma(CLOSES, 5)).toBeCloseTo(ema(CLOSES, 5).at(-1), 12);
    expect(calcAtr([5, 6, 9, 8], [4, 4, 7, 7], [5, 6, 8, 7], 2)).toBe(rma([2, 3, 1], 2).at(-1));
    expect(calcPivotPoints(12, 6, 9)).toEqual({ r3: 18, r2: 15, r1: 12, pivot: 9, s1: 6, s2: 3, s3: 0 });
    expect(calcRelativeStrength([1, 100, 105, 120], [1, 50, 70, 55], 3)).toBeCloseTo(1.1, 12);
    expect(calcVolumeTrend([...Array(15).fill(1), ...Array(5).fill(3)])).toBe('surging');
    const [middle, sigma] = [average(CLOSES), deviation(CLOSES)];
    expect(calcBollingerBands(CLOSES, 20, 2)).toEqual({
      upper: expect.closeTo(middle + 2 * sigma, 11),
      middle: expect.closeTo(middle, 11),
      lower: expect.closeTo(middle - 2 * sigma, 11),
      percentB: expect.closeTo((46.21 - middle + 2 * sigma) / (4 * sigma), 11),
    });
  });

  test('tell a crossover only on its bar', () => {
    const closes = [...Array(40).fill(10), 11, 12];
    const crossovers = [40, 41, 42].map((end) => calcMacd(closes.slice(0, end), 12, 26, 9).crossover);
    expect(crossovers).toEqual(['none', 'bullish', 'none']);
    expect(calcMacd([...Array(40).fill(10), 9], 12, 26, 9).crossover).toBe('bearish');
  });

  test('give null, never NaN, on too few bars', () => {
    const { closes } = stockOf(35, 1);
    expect(calcMacd(closes, 12, 26, 9)).not.toBeNull();
    const answers = [
      calcMacd(closes.slice(1), 12, 26, 9),
      calcSma([], 1),
      calcEma(CLOSES, 21),
      calcRsi(CLOSES, 20),
      calcRsi(Array(30).fill(5), 14),
      calcAtr([2], [1], [1], 1),
      calcBollingerBands(CLOSES, 21, 2),
      calcRelativeStrength([0, 1], [1, 1], 2),
      calcPivotPoints(NaN, 1, 1),
    ];
    expect(answers).toEqual(answers.map(() => null));
    expect(calcVolumeTrend([1, 2])).toBe('insufficient data');
    expect(calcVolumeTrend(Array(20).fill(0))).toBe('insufficient data');
  });

  test.each<[() => unknown, string, number?]>([
    [() => calcSma([1, Infinity, 2, 3], 2), 'values', 1],
    [() => calcEma(CLOSES, 0), 'period'],
    [() => calcRsi(CLOSES, undefined), 'period'],
    [() => calcAtr([1, 2], [1], [1, 2], 1), 'lows'],
    [() => calcMacd(CLOSES, 12, 26, 1.5), 'signal'],
    [() => calcBollingerBands(CLOSES, 20, -1), 'stdDev'],
    [() => calcPivotPoints(1, -Infinity, 1), 'low'],
    [() => calcRelativeStrength([1, 2], [1], 2), 'benchmark'],
  ])('refuse bad arguments: %#', (call, argument, index) => {
    expect(failureOf(call)).toMatchObject({ name: 'ArgumentError', argument, index });
  });
});

describe('batchComputeIndicators', () => {
  const nearly = (want, size) =>
    typeof want === 'number'
      ? expect.toSatisfy((got) => Math.abs(got - want) <= 1e-11 * Math.max(Math.abs(want), size))
      : typeof want === 'object'
        ? Object.fromEntries(Object.entries(want).map(([key, value]) => [key, nearly(value, size)]))
        : want;

  test('the fused loop equals the formulas', () => {
    const seen = new Set();
    for (let seed = 0; seed < 260; seed++) {
      const scale = [1, 1e-8, 1e8][seed % 3];
      const stock = stockOf(35 + seed, seed, scale);
      if (seed % 20 === 19)
        for (const name of ['closes', 'highs', 'lows', 'volumes'])
          stock[name].fill(name === 'volumes' ? 0 : 7.1 * scale, -25);
      const want = plainSnapshot(stock, 0);
      expect(fusedSnapshot(stock), `seed ${seed}`).toStrictEqual(nearly(want, Math.min(1, scale)));
      seen.add(want.macd.crossover).add(want.volumeTrend);
    }
    expect(seen.size).toBe(9);
  });

  test('leaves out what a stock is too short or too flat for', () => {
    const flat = Array(60).fill(5);
    const stocks = [
      stockOf(0, 1),
      stockOf(20, 2),
      { symbol: 'FLAT', closes: flat, highs: flat, lows: flat, volumes: flat },
    ];
    expect(batchComputeIndicators(stocks).map((snapshot) => Object.keys(snapshot).join(' '))).toEqual([
      'symbol volumeTrend',
      'symbol sma20 ema20 rsi14 bollinger atr14 volumeTrend',
      'symbol sma20 sma50 ema20 macd bollinger atr14 volumeTrend',
    ]);
  });

  test.each(['closes', 'highs', 'lows', 'volumes'])('checks every one of the %s', (name) => {
    for (const bar of [0, 1, 30, 249]) {
      const spoiled = (value) => {
        const stock = stockOf(250, 3);
        stock[name][bar] = value;
        return stock;
      };
      for (const gap of [null, NaN])
        expect(batchComputeIndicators([spoiled(gap)])).toEqual([plainSnapshot(spoiled(NaN), 0)]);
      for (const fault of [Infinity, -Infinity, '5']) {
        const error = failureOf(() => batchComputeIndicators([stockOf(40, 1), spoiled(fault)]));
        expect(error).toMatchObject({ argument: `stocks[1].${name}`, index: bar });
      }
    }
    expect(() => batchComputeIndicators([{ ...stockOf(50, 1), [name]: stockOf(49, 1)[name] }])).toThrow(
      'has a length of',
    );
  });
});
