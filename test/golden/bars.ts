/* The seeded bars that the golden values are for. */
import { barsOf, randomBars, randomOf } from '../support/bars.js';

export const PRICE_BARS = randomBars(400, 7);

/** The bars whose values are kept, besides each case's first. */
export const SAMPLED = [70, 123, 208, 311, 399];

const CALM = 10;
export const SCENE = CALM + 7;

/**
 * Ten calm candles, then seven of every shape: long and tiny bodies, missing shadows, gaps, and opens or closes level
 * with the bar before. Shapes tend to repeat, as they do in patterns. Prices are not rounded, so no threshold is met exactly.
 */
function scene(seed: number, columns: Record<string, number[]>): void {
  const random = randomOf(Math.imul(seed, 0x9e3779b1));
  const pick = (...options) => options[Math.floor(random() * options.length)];
  const around = (size) => size * (0.5 + random());
  let [open, close, side, body, head, foot] = [100, 100, pick(1, -1), 1, 0.5, 0.5];
  for (let bar = 0; bar < SCENE; bar++) {
    if (bar >= CALM) {
      body = pick(body, body, 0.1, 0.5, 2, 4);
      [head, foot] = [pick(head, 0, 0, 0.5, 3), pick(foot, 0, 0, 0.5, 3)];
    }
    const inside = open + (close - open) * random();
    const gap = side * around(pick(0.5, 2)) * pick(1, 1, -1);
    open =
      bar < CALM ? close + random() - 0.5 : pick(close, open, inside, inside, close + gap, close + gap, open - gap);
    side = bar < CALM ? pick(1, -1) : pick(side, side, -side);
    close = open + side * around(body);
    columns.open.push(open);
    columns.high.push(Math.max(open, close) + around(head));
    columns.low.push(Math.min(open, close) - around(foot));
    columns.close.push(close);
  }
}

export function sceneColumns(seeds: Iterable<number>): Record<string, number[]> {
  const columns = { open: [], high: [], low: [], close: [] };
  for (const seed of seeds) scene(seed, columns);
  return columns;
}

/** One scene for each seed, end to end. */
export const patternBars = (seeds: Iterable<number>) => barsOf(sceneColumns(seeds));

/** What is kept of a series: its first known bar, some values, and a sum in which every bar has its own weight. */
export function digestOf(values: ArrayLike<number>) {
  const all = Array.from(values);
  const first = all.findIndex((value) => !Number.isNaN(value));
  const known = all.slice(first);
  return {
    first,
    values: [first, ...SAMPLED].map((bar) => all[bar]),
    checksum: known.reduce((sum, value, bar) => sum + value * Math.cos(bar), 0),
    scale: known.reduce((sum, value) => sum + Math.abs(value), 0) / known.length,
  };
}

/** What is kept of a pattern: its first known bar and, for each value but 0, the distances between the bars that have it. */
export function hitsOf(values: ArrayLike<number>) {
  const gaps: Record<string, number[]> = {};
  const last: Record<string, number> = {};
  Array.from(values).forEach((value, bar) => {
    if (!value) return;
    (gaps[value] ??= []).push(bar - (last[value] ?? 0));
    last[value] = bar;
  });
  return { first: Array.from(values).findIndex((value) => !Number.isNaN(value)), gaps };
}
