import { expect, test } from 'vitest';
import { createStream, evaluate, sma } from '../../src/index.js';
import { failureOf } from './support.js';

const candlesOn = (dates) => dates.map((date, i) => ({ date, close: i + 1 }));
const DAYS = [10, 11, 12, 15, 16];
const SPELLINGS = {
  ISO: (day) => `2025-09-${day}`,
  slashes: (day) => `2025/09/${day}`,
  Date: (day) => new Date(Date.UTC(2025, 8, day)),
  seconds: (day) => Date.UTC(2025, 8, day) / 1000,
  digits: (day) => 20250900 + day,
};

test.each(Object.entries(SPELLINGS))('bars out of order or repeated are refused: %s', (_, spell) => {
  const candles = candlesOn(DAYS.map(spell));
  expect(sma(candles, 2).at(-1)).toBe(4.5);
  const faulty = [
    [candles.toReversed(), 1],
    [[...candles, candles[4]], 5],
    [[0, 2, 3, 1, 4].map((bar) => candles[bar]), 3],
  ];
  for (const [bars, index] of faulty) {
    expect(failureOf(() => sma(bars, 2))).toMatchObject({ name: 'ArgumentError', index });
    const stream = createStream(sma, 2);
    expect(failureOf(() => bars.forEach((bar) => stream.next(bar)))).toMatchObject({ name: 'ArgumentError', index });
  }
});

test('dates that only seem out of order are taken', () => {
  const coarse = ['2025-09-16', '2025-09-16', '2025-09-16', '2025-09-17', '2025-09-17'];
  const unpadded = ['2025/9/8', '2025/9/9', '2025/9/10', '2025/9/11', '2025/10/1'];
  const summerTime = ['00:30-04:00', '01:00-04:00', '01:30-04:00', '01:00-05:00', '01:30-05:00'].map(
    (time) => `2025-11-02T${time}`,
  );
  for (const dates of [coarse, unpadded, summerTime]) expect(sma(candlesOn(dates), 2).at(-1)).toBe(4.5);
});

test('a number like 20250917 is a date', () => {
  expect(evaluate('date == "2025-09-17"', candlesOn([20250916, 20250917]))).toEqual([false, true]);
});

test('a benchmark that has ended stands in for a week, and is then unknown', () => {
  const candles = candlesOn(['2025-09-01', '2025-09-02', '2025-09-09', '2025-09-10']);
  expect([...evaluate('benchmark(close)', candles, { benchmark: candles.slice(0, 2) })]).toEqual([1, 2, 2, NaN]);
});
