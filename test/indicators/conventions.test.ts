/* The rules of docs/conventions.md. */
import { expect, test } from 'vitest';
import { barsOf, randomBars, randomOf, valuesOf } from '../support/bars.js';
import { columnsOf } from './support.js';

const flat = (price: number) => {
  const prices = Array(150).fill(price);
  return barsOf({ open: prices, high: prices, low: prices, close: prices, volume: prices.map(() => 0) });
};
const last = (expression, bars) => valuesOf(expression, bars).at(-1);

const RATIOS = `rsi stoch stochf stochrsi smi willr cci cmo tsi ultosc bop imi adx dx plus_di vortex.plus chop mfi cmf vwap
  vwma rvol orderflow_imbalance vol_adj_trend volatility_regime trend_follower ht_dcphase correl(high,low)`;

test.each(RATIOS.split(/\s+/))('%s is unknown for a stock that has never traded', (expression) => {
  for (const price of [0.1, 101.35, 1e8 / 3]) expect(last(expression, flat(price))).toBeNaN();
});

test('a flat window is exactly flat, at any price', () => {
  for (const price of [0.1, 10.01, 333.33, 1e8 / 3, 2.853e-5]) {
    const bars = flat(price);
    for (const average of 'sma ema wma dema tema t3 trima hma zlema lsma vma kama rma mma ht_trendline'.split(' ')) {
      expect(last(average, bars), average).toBe(price);
    }
    for (const zero of ['macd', 'stdev', 'atr', 'linearreg_slope', 'ad']) expect(last(zero, bars), zero).toBe(0);
    expect(last('bbands.percent_b', bars)).toBe(0.5);
  }
});

test('a halt holds the RSI still, and leaves the stochastic RSI unknown', () => {
  const { close } = columnsOf(randomBars(100, 3));
  const bars = barsOf({ close: [...close, ...Array(400).fill(close.at(-1))] });
  expect(last('rsi', bars)).toBeCloseTo(valuesOf('rsi', bars)[99], 9);
  expect(valuesOf('stochrsi', bars).slice(120).every(Number.isNaN)).toBe(true);
});

test('an unknown bar blanks a window while it is inside, and a recursive average or a total only on that bar', () => {
  const bars = barsOf({ close: [2, 4, NaN, 6, 10, 12] });
  expect(valuesOf('sma(2)', bars)).toEqual([NaN, 3, NaN, NaN, 8, 11]);
  expect(valuesOf('rma(2)', bars)).toEqual([NaN, 3, NaN, 4.5, 7.25, 9.625]);
  expect(valuesOf('funding_rate_cumulative(close)', bars)).toEqual([2, 6, NaN, 12, 22, 34]);
});

test('a bar with no price adds no volume to the VWAP', () => {
  const bars = barsOf({ high: [10, NaN, 20], low: [10, 15, 20], close: [10, 15, 20], volume: [1, 1000, 1] });
  expect(valuesOf('vwap', bars)).toEqual([10, NaN, 15]);
});

test('a pattern is unknown, not absent, while a bar that it reads is', () => {
  const columns = columnsOf(randomBars(40, 4));
  columns.open[20] = NaN;
  const unknown = valuesOf('doji', barsOf(columns)).flatMap((value, bar) =>
    Number.isNaN(value) && bar >= 10 ? bar : [],
  );
  expect(unknown).toEqual([20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30]);
});

test('windows do not drift: a million bars and a huge spike leave no trace', () => {
  const random = randomOf(9);
  const close = Float64Array.from({ length: 1e6 }, () => 1e4 + random());
  close[500] = 1e15;
  const [long, short] = [close, close.slice(-20)].map((x) => ({
    time: new Float64Array(x.length),
    columns: new Map([['close', x]]),
  }));
  for (const expression of ['sma', 'wma', 'stdev', 'sum(close, 20)']) {
    expect((last(expression, long) as number) / (last(expression, short) as number)).toBeCloseTo(1, 12);
  }
});

test('parameters that contradict each other are refused', () => {
  expect(() => valuesOf('macd(26, 12)', flat(1))).toThrow('macd needs fast < slow');
  expect(() => valuesOf('mavp(close, volume, 9, 3)', flat(1))).toThrow('mavp needs min_period <= max_period');
  expect(() => valuesOf('atr(14, "rsi")', flat(1))).toThrow(/must be one of .*"kama"/);
});
