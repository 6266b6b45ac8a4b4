/* Textbook building blocks over plain arrays, with NaN for unknown. They share no code with the engine. */

export const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
export const average = (values: number[]) => total(values) / values.length;
export const deviation = (values: number[], lost = 0) =>
  Math.sqrt(total(values.map((value) => (value - average(values)) ** 2)) / (values.length - lost));

export const zip = (combine: (...values: number[]) => number, ...lists: number[][]) =>
  lists[0].map((_, bar) => {
    const values = lists.map((list) => list[bar]);
    return values.some(Number.isNaN) ? NaN : combine(...values);
  });

export const lag = (x: number[], bars = 1) => x.map((_, bar) => x[bar - bars] ?? NaN);
export const minus = (a: number[], b: number[]) => zip((x, y) => x - y, a, b);
export const ratio = (a: number[], b: number[], factor = 1) => zip((x, y) => (factor * x) / y, a, b);
export const from = (first: number, x: number[]) => x.map((value, bar) => (bar < first ? NaN : value));

export const rolling = (x: number[], period: number, measure: (window: number[]) => number) =>
  x.map((_, bar) => {
    const window = x.slice(Math.max(0, bar + 1 - period), bar + 1);
    return window.length < period || window.some(Number.isNaN) ? NaN : measure(window);
  });

/** Like `rolling`, but the window starts with the first known value alone, and grows. */
export const growing = (x: number[], period: number, measure: (window: number[]) => number) =>
  x.map((value, bar) =>
    Number.isNaN(value)
      ? NaN
      : measure(x.slice(Math.max(0, bar + 1 - period), bar + 1).filter((one) => !Number.isNaN(one))),
  );

export const sum = (x, period) => rolling(x, period, total);
export const sma = (x, period) => rolling(x, period, average);
export const highest = (x, period) => rolling(x, period, (window) => Math.max(...window));
export const lowest = (x, period) => rolling(x, period, (window) => Math.min(...window));
export const wma = (x, period) =>
  rolling(x, period, (window) => total(window.map((value, i) => value * (i + 1))) / ((period * (period + 1)) / 2));

/** The least squares line's value on each window's last bar. */
export const regression = (x, period) =>
  rolling(x, period, (window) => {
    const offsets = window.map((_, i) => i - (period - 1) / 2);
    const slope = total(zip((a, b) => a * b, offsets, window)) / total(offsets.map((offset) => offset ** 2));
    return average(window) + (slope * (period - 1)) / 2;
  });

export function recursive(x: number[], seed: number, weight: number): number[] {
  let value = NaN;
  return sma(x, seed).map((mean, bar) => (value = Number.isNaN(value) ? mean : weight * x[bar] + (1 - weight) * value));
}

export const ema = (x, period) => recursive(x, period, 2 / (period + 1));
export const rma = (x, period) => recursive(x, period, 1 / period);

export function running(x: number[], restarts: (bar: number) => boolean = () => false): number[] {
  let soFar = 0;
  return x.map((value, bar) => (soFar = (restarts(bar) ? 0 : soFar) + value));
}

/** The last known value. */
export const held = (x) => x.map((_, bar) => x.slice(0, bar + 1).findLast((value) => !Number.isNaN(value)) ?? NaN);
export const times = (a, b) => zip((x, y) => x * y, a, b);
export const halfway = (a, b) => zip((x, y) => (x + y) / 2, a, b);
export const truth = (test, ...lists) => zip((...values) => Number(test(...values)), ...lists);
