/* Against values that bench/golden.ts took from TA-Lib. */
import { describe, expect, test } from 'vitest';
import { allIndicators } from '../../src/core/indicators/registry.js';
import { digestOf, hitsOf, patternBars, PRICE_BARS } from '../golden/bars.js';
import { CASES } from '../golden/cases.js';
import indicators from '../golden/indicators.json';
import golden from '../golden/patterns.json';
import { valuesOf } from '../support/bars.js';

const { seeds, ...patterns } = golden;

test.each(CASES.map(({ expression }) => expression))('%s has the values of TA-Lib', (expression) => {
  const want = indicators[expression];
  const got = digestOf(valuesOf(expression, PRICE_BARS));
  expect(got.first).toBe(want.first);
  const pairs = [...got.values.map((value, i) => [value, want.values[i]]), [got.checksum, want.checksum]];
  for (const [value, wanted] of pairs) {
    if (wanted === null) expect(value).toBeNaN();
    else expect(Math.abs(value - wanted)).toBeLessThanOrEqual(1e-9 * Math.max(want.scale, Math.abs(wanted)));
  }
});

describe('patterns', () => {
  const bars = patternBars(seeds);

  test('all 61 are here, and each fires', () => {
    const names = allIndicators().flatMap(({ name }) => (name.startsWith('cdl') ? name : []));
    expect(names).toHaveLength(61);
    for (const name of names) expect(Object.keys(patterns[name].gaps), name).not.toEqual([]);
  });

  test.each(Object.keys(patterns))('%s fires where it does in TA-Lib', (expression) => {
    expect(hitsOf(valuesOf(expression, bars))).toEqual(patterns[expression]);
  });

  test.each([
    ['doji', 'cdldoji', 1],
    ['dragonfly_doji', 'cdldragonflydoji', 1],
    ['gravestone_doji', 'cdlgravestonedoji', 1],
    ['spinning_top', 'cdlspinningtop', 0],
    ['hammer', 'cdlhammer', 1],
    ['inverted_hammer', 'cdlinvertedhammer', 1],
    ['hanging_man', 'cdlhangingman', -1],
    ['shooting_star', 'cdlshootingstar', -1],
    ['bullish_marubozu', 'cdlmarubozu', 1],
    ['bearish_marubozu', 'cdlmarubozu', -1],
    ['bullish_engulfing', 'cdlengulfing', 1],
    ['bearish_engulfing', 'cdlengulfing', -1],
    ['bullish_harami', 'cdlharami', 1],
    ['bearish_harami', 'cdlharami', -1],
    ['piercing_line', 'cdlpiercing', 1],
    ['dark_cloud_cover', 'cdldarkcloudcover', -1],
    ['morning_star', 'cdlmorningstar', 1],
    ['evening_star', 'cdleveningstar', -1],
    ['three_white_soldiers', 'cdl3whitesoldiers', 1],
    ['three_black_crows', 'cdl3blackcrows', -1],
  ])('%s is true where %s has that sign', (name, pattern, sign) => {
    const lists = Object.entries<number[]>(patterns[pattern].gaps).filter(([value]) => Number(value) * sign >= 0);
    const want = lists.flatMap(([, gaps]) => gaps.map((_, i) => gaps.slice(0, i + 1).reduce((a, b) => a + b)));
    expect(valuesOf(name, bars).flatMap((value, bar) => (value ? bar : []))).toEqual(want.sort((a, b) => a - b));
  });
});
