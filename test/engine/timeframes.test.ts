import { expect, it } from 'vitest';
import { sliceBars } from '../../src/core/bars.js';
import { formatTime, parseTime } from '../../src/core/time.js';
import { resample } from '../../src/core/timeframes/resample.js';
import { parseTimeframe } from '../../src/core/timeframes/timeframe.js';
import { barsOf, randomBars, valuesOf } from '../support/bars.js';

const at = (dates, columns = {}) =>
  barsOf({ time: dates.map(parseTime), close: dates.map((_, i) => i + 1), ...columns });
const datesOf = ({ time }) => Array.from(time, (one) => formatTime(one));

it('makes one week of New Year, with its Saturday and Sunday sessions, dated by its last bar', () => {
  const bars = at(['2024-12-27', '2024-12-30', '2025-01-02', '2025-01-04', '2025-01-05', '2025-01-06'], {
    open: [10, 20, 30, 40, 50, 60],
    high: [1, 5, 9, 2, 2, 1],
    low: [1, 5, 3, 4, 4, 1],
    volume: [1, 10, 10, 20, 0, 1],
    dlv_qty: [1, 2, 3, 4, 0, 1],
    delivery_pct: [100, 20, 30, 20, NaN, 100],
  });
  const weeks = resample(parseTimeframe('1w'), bars);
  expect(datesOf(weeks)).toEqual(['2024-12-27', '2025-01-05', '2025-01-06']);
  const week = Object.fromEntries([...weeks.columns].map(([name, column]) => [name, column[1]]));
  expect(week).toEqual({ open: 20, high: 9, low: 3, close: 5, volume: 40, dlv_qty: 9, delivery_pct: 22.5 });
});

it('ends a week on Sunday, also where that is its only bar', () => {
  const bars = at(['2025-01-05', '2025-01-06', '2025-01-12', '2025-01-19', '2025-01-20']);
  expect(datesOf(resample(parseTimeframe('1w'), bars))).toEqual([
    '2025-01-05',
    '2025-01-12',
    '2025-01-19',
    '2025-01-20',
  ]);
});

it('shows the running week as it stood on each day, and the finished one at an offset', () => {
  const bars = at(['2025-09-11', '2025-09-12', '2025-09-15', '2025-09-16', '2025-09-22'], { high: [5, 4, 7, 9, 1] });
  expect(valuesOf('weekly(high)', bars)).toEqual([5, 5, 7, 9, 1]);
  expect(valuesOf('weekly(high[1])', bars)).toEqual([NaN, NaN, 5, 5, 9]);
  expect(valuesOf('weekly(sma2)', bars)).toEqual([NaN, NaN, 2.5, 3, 4.5]);
});

it('counts intraday buckets from the usual open, or from the one that is given', () => {
  const bars = at(
    ['09:15', '10:14', '10:15', '15:29']
      .map((time) => `2025-09-16T${time}`)
      .concat('2025-09-17T09:18', '2025-09-17T10:16'),
  );
  const clocks = (session) => datesOf(resample(parseTimeframe('1h'), bars, session)).map((date) => date.slice(11, 16));
  expect(clocks()).toEqual(['09:15', '10:15', '15:15', '09:15', '10:15']);
  expect(clocks(9 * 3_600_000)).toEqual(['09:00', '10:00', '15:00', '09:00', '10:00']);
});

it.each([
  ['1w', 'rsi(5) + atr(3) + sma4 + supertrend(3, 1)'],
  ['1mo', 'ema3 + highest(high, 2) + streak(close > open)'],
  ['1w', 'monthly(close[1] + high)'],
])('gives on every day what %s bars cut at that day give for %s', (length, expression) => {
  const bars = randomBars(130, 7);
  const running = valuesOf(`timeframe("${length}", ${expression})`, bars);
  const cut = running.map((_, day) =>
    valuesOf(expression, resample(parseTimeframe(length), sliceBars(bars, 0, day + 1))).at(-1),
  );
  expect(running).toEqual(cut);
  expect(running.at(-1)).not.toBeNaN();
});
