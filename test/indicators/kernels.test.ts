/* The kernels work in blocks, pairs and runs of four, so any length, period and gap must give what a plain loop does. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { barsOf, valuesOf } from '../support/bars.js';
import { average, deviation, ema, highest, lowest, rolling, sma, sum, wma } from './plain.js';
import { expectClose } from './support.js';

const price = fc.integer({ min: -500, max: 5000 }).map((cents) => cents / 100);
const series = fc.array(fc.oneof({ arbitrary: price, weight: 30 }, fc.constant(NaN)), {
  minLength: 1,
  maxLength: 150,
  size: 'max',
});

/** A recursive average passes over unknown bars. */
function skipping(x: number[], period: number): number[] {
  const values = ema(x.filter(Number.isFinite), period);
  return x.map((value) => (Number.isNaN(value) ? NaN : values.shift()));
}

const PLAIN = {
  sum,
  sma,
  wma,
  highest,
  lowest,
  ema: skipping,
  stdev: (x, period) => rolling(x, period, deviation),
  avgdev: (x, period) =>
    rolling(x, period, (window) => average(window.map((value) => Math.abs(value - average(window))))),
};

test.each(Object.entries(PLAIN))('%s', (name, plain) => {
  fc.assert(
    fc.property(series, fc.integer({ min: 1, max: 24 }), (close, period) => {
      const want = plain(close, period);
      // Shifted from zero, so that a value which cancels to nothing is judged by the size of the prices.
      const shifted = (values) => values.map((value) => value + 100);
      expectClose(shifted(valuesOf(`${name}(close, ${period})`, barsOf({ close }))), shifted(want), name, 1e-13);
    }),
  );
});

test('adosc is the difference between two averages of the running total', () => {
  const period = fc.integer({ min: 2, max: 12 });
  fc.assert(
    fc.property(series, period, period, (close, fastPeriod, extra) => {
      const slowPeriod = fastPeriod + extra;
      const toward = (mean, value, bars) => (2 * value + (bars - 1) * (mean ?? value)) / (bars + 1);
      let [known, total, fast, slow] = [0, 0, undefined, undefined];
      const want = close.map((value) => {
        if (Number.isNaN(value)) return NaN;
        total += value;
        [fast, slow] = [toward(fast, total, fastPeriod), toward(slow, total, slowPeriod)];
        return ++known < slowPeriod ? NaN : fast - slow;
      });
      // With these, each bar's money flow is its close.
      const [high, low, volume] = [100, -100, 100].map((value) => close.map(() => value));
      const got = valuesOf(`adosc(${fastPeriod}, ${slowPeriod})`, barsOf({ high, low, close, volume }));
      // Shifted from zero, so that a gap of nothing is judged by the size of the totals.
      const shifted = (values) => values.map((value) => value + 1000);
      expectClose(shifted(got), shifted(want), 'adosc', 1e-13);
    }),
  );
});

test('adosc comes to exactly zero when a stock stops trading', () => {
  const [high, low, close] = [12, 10, 12].map((price) => Array(300).fill(price));
  const volume = close.map((_, bar) => (bar < 50 ? 1000 : 0));
  const values = valuesOf('adosc', barsOf({ high, low, close, volume }));
  expect(values[150]).toBeGreaterThan(0);
  expect(values.slice(230)).toEqual(Array(70).fill(0));
});
