/* Expressions on Heikin-Ashi bars, and series in place of candles. Each must equal the plain call on bars made by hand. */
import { expect, test } from 'vitest';
import { resample } from '../../src/core/timeframes/resample.js';
import { evaluate } from '../../src/index.js';
import { columnsOf, expectClose } from '../indicators/support.js';
import { barsOf, randomBars, valuesOf } from '../support/bars.js';
import { folderOf, screened } from '../support/jobs.js';

const BARS = randomBars(300, 3);

function toHeikinAshi(bars) {
  const { open, high, low, close, volume } = columnsOf(bars);
  const closes = close.map((_, i) => (open[i] + high[i] + low[i] + close[i]) / 4);
  const opens = [(open[0] + close[0]) / 2];
  for (let i = 1; i < close.length; i++) opens.push((opens[i - 1] + closes[i - 1]) / 2);
  const extreme = (pick, own) => own.map((price, i) => pick(price, opens[i], closes[i]));
  const time = [...bars.time];
  return barsOf({
    time,
    open: opens,
    high: extreme(Math.max, high),
    low: extreme(Math.min, low),
    close: closes,
    volume,
  });
}

test.each(['rsi14', 'supertrend.direction', 'close > open', 'mfi', 'macd.crossover', 'high[2] - low', 'spinning_top'])(
  'heikin_ashi(%s)',
  (text) => expectClose(valuesOf(`heikin_ashi(${text})`, BARS), valuesOf(text, toHeikinAshi(BARS))),
);

test('Heikin-Ashi weeks are made from the weeks, in either order', () => {
  const want = valuesOf('atr(5)', toHeikinAshi(resample({ unit: 'week', size: 1 }, BARS))).at(-1);
  for (const text of ['weekly(heikin_ashi(atr(5)))', 'heikin_ashi(weekly(atr(5)))'])
    expect(valuesOf(text, BARS).at(-1)).toBeCloseTo(want, 9);
});

test('heikin_ashi reaches into definitions, ranks and the benchmark', async () => {
  const symbols = { a: BARS, b: randomBars(300, 4), c: randomBars(300, 5), index: randomBars(300, 6) };
  const smoothed = Object.fromEntries(Object.entries(symbols).map(([name, bars]) => [name, toHeikinAshi(bars)]));
  const select = 'f(round(rsi14, 6)) as x, f(rank(roc5)) as y, f(round(benchmark(open), 6)) as z';
  const run = async (bars, body) =>
    (await screened(folderOf(bars), { select, let: `f(x)=${body}`, benchmark: 'INDEX' })).rows;
  expect(await run(symbols, 'heikin_ashi(x)')).toEqual(await run(smoothed, 'x'));
});

test('heikin_ashi is still an indicator with outputs', () => {
  expect(valuesOf('heikin_ashi().close', BARS)).toEqual(valuesOf('ohlc4', BARS));
  expect(() => valuesOf('heikin_ashi(close).open', BARS)).toThrow('must come straight after its indicator');
});

test.each([
  ['stoch(rsi14).d', 'stoch.d'],
  ['stoch(5, source: rsi14).d', 'stoch(5).d'],
  ['cci(rsi14, 10)', 'cci10'],
  ['supertrend(rsi14, 7, 2)', 'supertrend(7, 2)'],
  ['mfi(rsi14)', 'mfi'],
  ['bullish_fractal(rsi14)', 'bullish_fractal'],
])('%s is %s on candles of that series', (text, plain) => {
  const x = valuesOf('rsi14', BARS);
  const candles = barsOf({ high: x, low: x, close: x, volume: columnsOf(BARS).volume });
  expectClose(valuesOf(text, BARS), valuesOf(plain, candles));
});

test.each([
  ['atr(high, low, close, 10)', 'atr10'],
  ['adxr(high, low, close)', 'adxr'],
  ['atr(2 * high, 2 * low, 2 * close)', '2 * atr'],
  ['cdlengulfing(open, high, low, close)', 'cdlengulfing'],
  ['mfi(high, low, close)', 'mfi'],
  ['obv(close, volume / 2)', 'obv / 2'],
  ['rvol(high)', 'high / sma(high, 20)[1]'],
])('%s is %s', (text, plain) => expectClose(valuesOf(text, BARS), valuesOf(plain, BARS)));

test('the stochastic of a halted RSI is unknown, not rounding noise', () => {
  const closes = [...columnsOf(BARS).close, ...Array(60).fill(80.15)];
  for (const text of ['stoch(rsi14)', 'willr(rsi14)', 'cci(rsi14)'])
    expect([...evaluate(text, closes).slice(-30)]).toEqual(Array(30).fill(NaN));
});

test.each([
  ['doji(rsi14)', 'cannot be computed on one series'],
  ['cmf(close)', 'cmf(high, low, close, volume)'],
  ['atr(high, low)', 'cannot be computed on 2 series'],
  ['stoch(close, high, low, 14)', 'out of order'],
  ['stoch(close > open)', 'a number is needed'],
  ['stoch(rank(close))', 'exists only for the date'],
  ['session_bar(close)', 'cannot be given a series'],
  ['atr(14, close)', 'must be a fixed value'],
])('%s is refused', (text, message) => expect(() => valuesOf(text, BARS)).toThrow(message));

test('the close in place of candles gets a warning, where that drops the highs and lows', async () => {
  const warningsOf = async (select) => (await screened(folderOf({ a: BARS }), { select })).warnings;
  expect(await warningsOf('adx(close, 14).plus_di')).toContain('For the usual indicator, write adx(14)');
  expect(await warningsOf('obv(close), stoch(rsi14), atr(high, low, close)')).not.toContain('stands in');
});

test('a shorthand of an indicator that has gained periods yields to a column', () => {
  expect([...evaluate('fcb3 + bullish_fractal_5', { fcb3: [1], bullish_fractal_5: [2] })]).toEqual([3]);
  expect(valuesOf('bullish_fractal5', BARS)).toEqual(valuesOf('bullish_fractal(5)', BARS));
});
