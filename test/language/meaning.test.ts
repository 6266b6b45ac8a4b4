import { describe, expect, it } from 'vitest';
import { definitionsOf, parseDefinition } from '../../src/core/language/definitions.js';
import { compileExpressions } from '../../src/core/language/expression.js';
import { barsOf, randomBars, valuesOf } from '../support/bars.js';

const _ = NaN;
const ONE = barsOf({ close: [10] });
const valueOf = (expression) => valuesOf(expression, ONE)[0];

// Every expected value in this file is worked out by hand.
describe('on one bar', () => {
  it.each([
    ['1 + 2 * 3 ^ 2', 19],
    ['-2 ^ 2', -4],
    ['2 ^ 3 ^ 2', 512],
    ['2 ^ -1', 0.5],
    ['10 - 4 - 3', 3],
    ['24 / 4 / 2', 3],
    ['1.1k + 1.5M + 1B', 1_001_501_100],
    ['5lakh + 10cr + 2 crore', 120_500_000],
    ['1e3 + .5 + 1_000', 2000.5],
    ['close / 0', _],
    ['ln(0)', _],
    ['sqrt(-close)', _],
    ['1e308 * close', _],
    ['round(2.5) + round(-2.5) + round(1.005, 2)', 1.01],
    ['max(close - 12, 0) + min(close, 3.0, 7)', 3],
    ['coalesce(close[1], unknown, 7)', 7],
    ['if(close > 5, 1, 2)', 1],
    ['if(close[1] > 5, 1, 2)', _],
    ['CLOSE # a comment\n + 1', 11],
  ])('%s is %s', (expression, value) => expect(valueOf(expression)).toBe(value));

  it.each([
    ['1 < close < 20', 1],
    ['1 < close < 5', 0],
    ['not close > 20 and close > 5', 1],
    ['close > 20 and close > 30 or close = 10', 1],
    ['close in (5, 10)', 1],
    ['close not in (5, 10)', 0],
    ['"Surging" == \'SURGING\'', 1],
    ['0.1 + 0.2 == 0.3', 1],
    ['close * (1 + 1e-12) > close', 0],
    ['close * (1 + 1e-10) > close', 1],
    ['close * (1 + 1e-12) <= close', 1],
    ['date == "2025-09-17" and date > "2025-09-16"', 1],
    ['!(close[1] > 0)', _],
    ['close > 0 || close[1] > 0', 1],
    ['close < 0 || close[1] > 0', _],
    ['close < 0 && close[1] > 0', 0],
    ['close > 0 && close[1] > 0', _],
    ['close[1] != 5', _],
    ['known(close[1])', 0],
  ])('%s is %s, where 1 is true', (expression, value) => expect(valueOf(expression)).toBe(value));
});

describe('along the bars', () => {
  const bars = barsOf({ close: [3, 1, 2, 2, 5, 6, 4], volume: [1, 2, _, 4, 5, 6, 7] });
  it.each([
    ['(close + 1)[2]', [_, _, 4, 2, 3, 3, 6]],
    ['close[1][2]', [_, _, _, 3, 1, 2, 2]],
    ['sum(volume, 2)', [_, 3, _, _, 9, 11, 13]],
    ['rma(volume, 2)', [_, 1.5, _, 2.75, 3.875, 4.9375, 5.96875]],
    ['median(close, 3)', [_, _, 2, 2, 2, 5, 5]],
    ['percentrank(close, 3)', [_, _, 50, 75, 100, 100, 0]],
    ['rising(close, 2)', [_, _, 0, 0, 0, 1, 0]],
    ['falling(close, 1)', [_, 1, 0, 0, 0, 0, 1]],
    ['count(close > 2, 3)', [_, _, 1, 0, 1, 2, 3]],
    ['any(close > 2, 3)', [_, _, 1, 0, 1, 1, 1]],
    ['all(close > 2, 3)', [_, _, 0, 0, 0, 0, 1]],
    ['close crosses above 2', [_, 0, 0, 0, 1, 0, 0]],
    ['crosses_below(close, 5)', [_, 0, 0, 0, 0, 0, 1]],
    ['close crosses above sma3', [_, _, _, 1, 0, 0, 0]],
    ['streak(close >= close[1])', [_, 0, 1, 2, 3, 4, 0]],
    ['bars_since(close == 2)', [_, _, 0, 0, 1, 2, 3]],
    ['value_when(close < 3, volume)', [_, 2, _, 4, 4, 4, 4]],
    ['bars', [1, 2, 3, 4, 5, 6, 7]],
    ['if(close > 4, "up", "down")[5]', [null, null, null, null, null, 'down', 'down']],
  ])('%s', (expression, values) => expect(valuesOf(expression, bars)).toEqual(values));
});

describe('names', () => {
  const planOf = (...texts) => compileExpressions(texts);

  it('has one term for every spelling of a call', () => {
    expect(
      new Set(planOf('rsi', 'RSI14', 'rsi_14', 'rsi(14)', 'rsi(period: 14)', 'rsi(close, 7 * 2)', 'rsi()').outputs)
        .size,
    ).toBe(1);
  });

  it('shares the terms that indicators have in common', () => {
    expect(planOf('bbands.middle', 'sma20').steps).toHaveLength(planOf('sma20').steps.length);
  });

  it('prefers a whole name to a shorthand', () => {
    const bars = randomBars(120);
    expect(valuesOf('rocr100', bars)).toEqual(valuesOf('rocr100(10)', bars));
    expect(valuesOf('rocr100', bars)).not.toEqual(valuesOf('rocr(100)', bars));
  });

  it("lets a definition replace a built-in in the user's expressions, but not in other built-ins", () => {
    const bars = randomBars(30);
    const definitions = definitionsOf([parseDefinition('sma(n)', 'n + 1'), parseDefinition('twice(x)', 'x * 2')]);
    expect(valuesOf('twice(sma20)', bars, { definitions }).at(-1)).toBe(42);
    expect(valuesOf('bbands.middle', bars, { definitions })).toEqual(valuesOf('sma20', bars));
  });

  it('finds a column by its header, and a symbol without its exchange', () => {
    const bars = barsOf({ close: [1], '52w_h': [9], series: ['eq'] });
    const columns = new Map([
      ['52w_h', 'number'],
      ['series', 'text'],
    ]);
    const facts = new Map([['symbol', 'TCS.NS']]);
    expect(
      valuesOf('col("52W H") == 9 and series == "EQ" and symbol in ("infy", "tcs")', bars, { columns }, { facts }),
    ).toEqual([1]);
  });
});
