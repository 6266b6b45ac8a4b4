import { evaluateOnce } from '../../src/core/engine/evaluator.js';
import { compileExpressions } from '../../src/core/language/expression.js';
import { DAY, formatTime } from '../../src/core/time.js';

/** A seeded generator of numbers from 0 up to 1. */
export function randomOf(seed) {
  let state = seed >>> 0;
  return () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** The times of `count` weekdays, the last of them `last`. */
export function weekdays(count, last = '2025-09-17') {
  const times = [];
  for (let time = Date.parse(last); times.length < count; time -= DAY)
    if (new Date(time).getUTCDay() % 6) times.push(time);
  return times.reverse();
}

/** Bars from plain arrays; by default they are on weekdays. */
export function barsOf({ time = undefined, ...columns }) {
  const entries = Object.entries(columns).map(([name, values]) => [
    name,
    values.some((value) => typeof value === 'string') ? values : Float64Array.from(values),
  ]);
  return { time: Float64Array.from(time ?? weekdays(entries[0][1].length)), columns: new Map(entries) };
}

/** A seeded random walk, in prices of two decimals. */
export function randomBars(count, seed = 1, time = weekdays(count)) {
  const random = randomOf(seed);
  const cents = (price) => Math.max(0.05, Math.round(price * 100) / 100);
  const columns = { open: [], high: [], low: [], close: [], volume: [] };
  for (let close = 50 + random() * 900; columns.close.length < count;) {
    const open = cents(close * (1 + (random() - 0.5) * 0.02));
    close = cents(open * (1 + (random() - 0.495) * 0.05));
    columns.open.push(open);
    columns.high.push(cents(Math.max(open, close) * (1 + random() * 0.015)));
    columns.low.push(cents(Math.min(open, close) * (1 - random() * 0.015)));
    columns.close.push(close);
    columns.volume.push(Math.floor(1e4 + random() * random() * 5e6));
  }
  return barsOf({ time, ...columns });
}

export function csvOf(bars, symbol = undefined) {
  const columns = [...bars.columns.values()];
  const intraday = bars.time.some((time) => time % DAY !== 0);
  const lead = symbol === undefined ? '' : `${symbol},`;
  const rows = Array.from(bars.time, (time, bar) => {
    const cells = columns.map((column) => (Number.isNaN(column[bar]) ? '' : column[bar]));
    return `${lead}${formatTime(time, intraday)},${cells.join(',')}\n`;
  });
  return `${lead && 'symbol,'}date,${[...bars.columns.keys()].join(',')}\n${rows.join('')}`;
}

/** An expression's value on every bar, as a plain array. */
export function valuesOf(expression, bars, environment = {}, subject = {}) {
  return Array.from(evaluateOnce(compileExpressions([expression], environment), bars, subject)[0]);
}
