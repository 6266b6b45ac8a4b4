import { expect, it } from 'vitest';
import { adviceOn } from '../../src/core/language/advice.js';
import { Compiler } from '../../src/core/language/compile.js';
import { definitionsOf, parseDefinition } from '../../src/core/language/definitions.js';
import { ExpressionError } from '../../src/core/language/error.js';
import { parse } from '../../src/core/language/parse.js';

function adviceFor(text, definitions = {}) {
  const defined = Object.entries(definitions).map(([head, body]) => parseDefinition(head, body));
  const compiler = new Compiler({ definitions: definitionsOf(defined), columns: new Map([['vwap', 'number']]) });
  compiler.node(parse(text));
  return adviceOn(compiler.resolutions).map(({ detail }) => detail);
}

function errorOf(text, definitions) {
  try {
    adviceFor(text, definitions);
  } catch (error) {
    expect(error).toBeInstanceOf(ExpressionError);
    return error;
  }
  throw new Error(`${text.slice(0, 80)} compiled`);
}

it('points a caret at a typo and suggests the name', () => {
  expect(errorOf('rsl14 < 30 && close > sma200').message).toBe(
    'unknown name "rsl14". Did you mean "rsi14"?\n  rsl14 < 30 && close > sma200\n  ^^^^^',
  );
});

it('shows only the line with the fault', () => {
  expect(errorOf('close > 1\n  and clsoe > 2\n  and true').message).toMatch(/"close"\?\n {4}and clsoe > 2\n {8}\^{5}$/);
});

it.each([
  ['close && 3', 'close', 'a condition is needed'],
  ['sum(close > open, 5)', 'close > open', 'count(condition, n)'],
  ['volume_trend > "stable"', 'volume_trend > "stable"', 'only be compared with =='],
  ['date > 2025', '2025', 'Write a date in quotes'],
  ['close[-1]', '-1', 'later bar'],
  ['close[volume]', 'volume', 'constant'],
  ['close > bbands', 'bbands', 'bbands.upper, bbands.middle'],
  ['macd.signl', 'macd.signl', 'Did you mean "signal"'],
  ['rsi.value', 'rsi.value', 'just one value'],
  ['macd[1].signal', 'macd[1].signal', 'straight after its indicator'],
  ['rsi(0)', '0', 'whole number from 1'],
  ['sma(2.5)', '2.5', 'whole number'],
  ['sma(100001)', '100001', 'limit of 100000'],
  ['rsi(lenght: 3)', '3', 'has no "lenght"'],
  ['rsi(14, 3)', '3', 'too many arguments'],
  ['macd(26, 12)', 'macd(26, 12)', 'fast < slow'],
  ['atr(14, ma: "nope")', '"nope"', '"ema"'],
  ['highest(20)', '20', 'needs a series such as close first'],
  ['close > vwap', 'vwap', 'col("vwap") for the column, or vwap() for'],
  ['relative_strength(20)', 'relative_strength(20)', '--benchmark'],
  ['rank(close)[1]', 'rank(close)', 'rank(x[1])'],
  ['sma(rs_rating, 5)', 'sma(rs_rating, 5)', 'rank(x[1])'],
  ['monthly(weekly(close))', 'monthly(weekly(close))', 'finer'],
  ['timeframe("1M", close)', '"1M"', 'not a timeframe'],
  ['rolling_sum(close, 3)', 'rolling_sum', 'unknown function'],
  ['constructor', 'constructor', 'unknown name'],
  ['close >', '', 'ends where a value'],
  ['(close > 1', '', 'ends where ")"'],
  ['"open', '"', 'no closing quote'],
  ['52w_h > 1', '52w_h', 'col("52w_h")'],
  // Habits from other tools
  ['change_pct > 5%', '%', 'already in percent'],
  ['close > max(high, 20)', 'max(high, 20)', 'highest(high, 20)'],
  ['close < min(20, low)', 'min(20, low)', 'lowest(low, 20)'],
  ['sma(20, volume)', 'sma(20, volume)', 'sma(volume, 20)'],
  ['ta.rsi(close, 14)', 'ta.rsi', 'write rsi(...)'],
  ['crossover(close, sma20)', 'crossover', 'crosses above'],
  ['latest close > 1', 'close', 'write close'],
  ['1 day ago close', 'day', 'close[1]'],
  ['weekly close', 'close', 'weekly(close)'],
  ['close crossed above sma20', 'crossed', '"crosses above"'],
  ['rsi14 between 30 and 70', 'between', '30 <= rsi14 <= 70'],
  ['volume > 1,00,000', ',', 'without commas'],
  ['close(-1)', 'close', 'close[1]'],
  ['close > 1 & close < 2', '&', '&&'],
  ['close <> 1', '<', '!='],
  ['close => 1', '=', '>='],
  ['rsi 14 < 30', '14', 'write rsi(14)'],
  ['rsi14 < 30 close > 5', 'close', '&& between two conditions'],
  ['close > 200dma', '200dma', 'write sma200'],
  ['close > 20EMA', '20EMA', 'write ema20'],
  ['in_list(nifty500)', 'in_list(nifty500)', 'in_list("nifty500")'],
])('%s', (text, underlined, advice) => {
  const { reason, start, end } = errorOf(text);
  expect(reason).toContain(advice);
  expect(text.slice(start, end)).toBe(underlined);
});

it('does not suggest a sign where a word is needed', () => {
  expect(errorOf('close crosses sma20').reason).toBe('expected "above" or "below", found "sma20"');
});

it('names the path of a cycle', () => {
  expect(errorOf('a > 0', { a: 'b + 1', b: 'c(2)', 'c(n)': 'a * n' }).reason).toContain('a -> b -> c -> a');
});

it('refuses what is past a limit, and takes what is at it', () => {
  const nested = (depth) => `${'('.repeat(depth)}close${')'.repeat(depth)}`;
  expect(adviceFor(nested(200))).toEqual([]);
  expect(adviceFor(`close${' + 1'.repeat(16_000)}`)).toEqual([]);
  for (const text of [nested(201), '-'.repeat(5000) + '1', `close${'[1]'.repeat(5000)}`, `2${'^2'.repeat(5000)}`]) {
    expect(errorOf(text).reason).toContain('deeper than the limit of 200');
  }
  expect(errorOf(`close${' + 1'.repeat(17_000)}`).reason).toContain('64 KB');
  const doubling = Object.fromEntries(
    Array.from({ length: 60 }, (_, i) => [`d${i}`, i === 0 ? 'close' : `d${i - 1} + d${i - 1}`]),
  );
  expect(errorOf('d59', doubling).reason).toContain('100,000 terms');
});

it.each([
  ['close > highest(high, 20)', 'highest(high, 20)[1]'],
  ['lowest(low, 20) > close', 'lowest(low, 20)[1]'],
  ['close crosses above high_52w', 'high_52w[1]'],
  ['low < low_52w', 'low_52w[1]'],
  ['close > donchian.upper', 'donchian.upper[1]'],
  ['close > high', 'high[1]'],
  ['rsi14 > 70 and rsi14 < 30', '"or"'],
  ['30 > rsi14 > 70', '"or"'],
  ['weekly(high)[1] > 0', 'weekly(high[1])'],
  ['sma(weekly(close), 20) > 0', 'weekly(sma(close, 20))'],
  ['(weekly(high - low))[1] > 0', 'write weekly((high - low)[1])'],
  ['sma(weekly(high) - weekly(low), 5) > 0', 'move it inside'],
  ['max(rsi14, 20) > 0', 'highest(rsi14, 20)'],
])('warns of %s', (text, fix) => {
  expect(adviceFor(text)).toEqual([expect.stringContaining(fix)]);
});

it.each([
  'close > highest(high, 20)[1]',
  'close >= highest(high, 20)',
  'high > highest(close, 20)',
  '30 < rsi14 < 70',
  'sma(close / weekly(close), 5) > 1',
  'rsi14 > 70 or rsi14 < 30',
  'max(close - open, 0) > 1',
  'weekly(close) crosses above weekly(sma20)',
])('has nothing against %s', (text) => {
  expect(adviceFor(text)).toEqual([]);
});

it('refuses a label that a value never has', () => {
  expect(errorOf('macd.crossover != "bearsh"').reason).toMatch(/never "bearsh", only .*Did you mean "bearish"/);
  expect(errorOf('weekly(volume_trend)[1] in ("stable", "surgin")').reason).toMatch(/Did you mean "surging"/);
  expect(errorOf('"c" == if(close > open, "a", "b")').start).toBe(0);
  expect(adviceFor('macd.crossover == "BULLISH" && if(close > open, symbol, "a") == "TCS"')).toEqual([]);
});
