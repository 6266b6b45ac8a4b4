import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Machine } from '../../src/core/engine/machine.js';
import { compileExpressions } from '../../src/core/language/expression.js';
import { firstKnownBars, lookbackOf } from '../../src/core/plan/lookback.js';
import { barsOf, randomOf, valuesOf } from '../support/bars.js';
import { isClose } from '../support/jobs.js';

const total = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => total(values) / values.length;

/** Each window by its textbook definition, oldest value first. */
const WINDOWS = {
  sum: total,
  sma: mean,
  wma: (values) => total(values.map((value, i) => value * (i + 1))) / total(values.map((_, i) => i + 1)),
  highest: (values) => Math.max(...values),
  lowest: (values) => Math.min(...values),
  stdev: (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2))),
  median: (values) =>
    mean([values.length >> 1, (values.length - 1) >> 1].map((i) => values.toSorted((a, b) => a - b)[i])),
  bars_since_highest: (values) => values.toReversed().indexOf(Math.max(...values)),
};

const cell = fc.oneof(
  { weight: 20, arbitrary: fc.integer({ min: -9, max: 9 }) },
  { weight: 1, arbitrary: fc.constant(NaN) },
);

it.each(Object.entries(WINDOWS))('%s is its definition, in chunks of any size and from any bar on', (name, define) => {
  const small = fc.integer({ min: 1, max: 9 });
  fc.assert(
    fc.property(
      fc.array(cell, { maxLength: 60, size: 'max' }),
      small,
      small,
      fc.nat(60),
      (close, period, capacity, skipped) => {
        const wanted = Math.min(skipped, close.length);
        const machine = new Machine(compileExpressions([`${name}(close, ${period})[1]`]), capacity);
        const got = new Float64Array(close.length - wanted);
        machine.run([close], close.length, wanted, [got]);
        machine.dispose();
        got.forEach((value, i) => {
          const window = close.slice(Math.max(0, wanted + i - period), wanted + i);
          const expected = window.length < period || window.some(Number.isNaN) ? NaN : define(window);
          expect(isClose(value, expected, 1), `bar ${wanted + i}: ${value}, not ${expected}`).toBe(true);
        });
      },
    ),
  );
});

it('leaves no trace of huge values once they are out of the window', () => {
  const random = randomOf(5);
  const close = [...Array.from({ length: 50_000 }, () => random() * 1e12), ...new Array(20).fill(0.1)];
  const bars = barsOf({ close, time: close.map((_, i) => i * 1000) });
  expect(['sma20', 'wma20', 'stdev20', 'sum(close - 0.1, 20)'].map((one) => valuesOf(one, bars).at(-1))).toEqual([
    0.1, 0.1, 0, 0,
  ]);
});

it('adds warm-up and look-back up through composition', () => {
  const measure = (text) => [firstKnownBars(compileExpressions([text]))[0], lookbackOf(compileExpressions([text]))];
  // (13/14)^373 is the first power under 1e-12.
  expect(measure('rsi14')).toEqual([14, 15 + 373]);
  expect(measure('sma200')).toEqual([199, 200]);
  expect(measure('sma(rsi14, 5)[2] > close')).toEqual([20, 21 + 373]);
  expect(measure('obv')).toEqual([0, Infinity]);
});
