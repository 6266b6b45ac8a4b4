import { describe, expect, test } from 'vitest';
import { formatTime } from '../../src/core/time.js';
import * as indica from '../../src/index.js';
import {
  ArgumentError,
  atr,
  bbands,
  correl,
  doji,
  evaluate,
  ExpressionError,
  highest,
  macd,
  relative_strength,
  rsi,
  sma,
  streak,
  sweep,
  toOHLCV,
  value_when,
  vwap_session,
} from '../../src/index.js';
import { columnsOf, expectClose } from '../indicators/support.js';
import { randomBars, valuesOf } from '../support/bars.js';
import { failureOf } from './support.js';

const BARS = randomBars(5000, 31);
const COLUMNS = columnsOf(BARS);
const { open, high, low, close, volume } = COLUMNS;
const DATES = Array.from(BARS.time, (time) => formatTime(time));
const CANDLES = close.map((_, i) => ({
  date: DATES[i],
  open: open[i],
  high: high[i],
  low: low[i],
  close: close[i],
  volume: volume[i],
}));
const SHORT_KEYS = CANDLES.map((candle, i) => ({
  t: BARS.time[i],
  o: open[i],
  h: high[i],
  l: low[i],
  c: close[i],
  v: volume[i],
}));

describe('bars', () => {
  test('a series is an array or a typed array', () => {
    for (const series of [[1, 2, 6], Float64Array.of(1, 2, 6), Int32Array.of(1, 2, 6)]) {
      expect(sma(series, 2)).toEqual(Float64Array.of(NaN, 1.5, 4));
    }
    expect(sma([], 2)).toEqual(new Float64Array(0));
    expect(atr([])).toEqual(new Float64Array(0));
  });

  test('null and undefined are unknown, never zero', () => {
    expect([...sma([1, 3, null, 5, 7, undefined], 2)]).toEqual([NaN, 2, NaN, NaN, 6, NaN]);
  });

  test('candles, one-letter candles, capitalised keys and columns all agree', () => {
    const capitalised = CANDLES.map(({ high, low, close }) => ({ High: high, Low: low, Close: close }));
    for (const data of [CANDLES, SHORT_KEYS, capitalised, COLUMNS, toOHLCV(SHORT_KEYS)]) {
      expect([...atr(data, 10)]).toEqual(valuesOf('atr(10)', BARS));
    }
  });

  test('dates are text, Dates, seconds or milliseconds', () => {
    const want = valuesOf('vwap_session("week")', BARS);
    const times = [...BARS.time];
    const inIndia = times.map((time) => new Date(time - 5.5 * 3600e3));
    const zoned = DATES.map((date) => `${date}T00:00:00+05:30`);
    for (const time of [
      DATES,
      times,
      times.map((one) => one / 1000),
      times.map((one) => new Date(one)),
      inIndia,
      zoned,
    ]) {
      expect([...vwap_session({ ...COLUMNS, time }, 'week')]).toEqual(want);
    }
  });

  test('toOHLCV copies, and fills in what is missing', () => {
    const closes = Float64Array.of(1, 2);
    const columns = toOHLCV({ close: closes });
    expect(columns.close).toEqual(closes);
    expect(columns.close).not.toBe(closes);
    expect([...columns.volume]).toEqual([NaN, NaN]);
    expect(toOHLCV(CANDLES).time).toEqual(BARS.time);
  });
});

describe('arguments', () => {
  test('parameters go in order, by name, or both', () => {
    const want = valuesOf('macd(8, 26, 5).histogram', BARS);
    for (const result of [
      macd(close, 8, 26, 5),
      macd(CANDLES, { fast: 8, signal: 5 }),
      macd(close, 8, undefined, { signal: 5 }),
    ]) {
      expect([...result.histogram]).toEqual(want);
    }
  });

  test('an input is an expression or an array, such as another indicator', () => {
    expect([...sma(CANDLES, { source: 'high - low', period: 5 })]).toEqual(valuesOf('sma(high - low, 5)', BARS));
    expect([...sma(CANDLES, { source: volume, period: 5 })]).toEqual(valuesOf('sma(volume, 5)', BARS));
    expect([...sma(rsi(close), 5)]).toEqual(valuesOf('sma(rsi14, 5)', BARS));
    expect([...correl(high, volume, 9)]).toEqual(valuesOf('correl(high, volume, 9)', BARS));
    const bars = { high: [1, 3, 8], low: [1, 3, 8], close: [1, 3, 8], volume: [1, 1, 1] };
    expect([...vwap_session(bars, { session: ['a', 'a', 'b'] })]).toEqual([1, 2, 8]);
  });

  test('conditions and texts go in and come out as plain arrays', () => {
    expect([...streak([true, true, false, null, true])]).toEqual([1, 2, 0, NaN, 1]);
    expect(value_when([false, true, false], ['a', 'b', 'c'])).toEqual([null, 'b', 'b']);
    expect(doji(CANDLES)).toEqual(valuesOf('doji', BARS).map((value) => (Number.isNaN(value) ? null : value === 1)));
    expect(new Set(macd(close).crossover)).toEqual(new Set([null, 'none', 'bullish', 'bearish']));
  });

  test('a benchmark is matched by date, or without dates by position', () => {
    expectClose(relative_strength([100, 110, 132], [50, 51, 51], 1), [NaN, 1.08, 1.2]);
    const stock = { date: DATES.slice(1, 4), close: [100, 110, 132] };
    const market = { date: [DATES[0], DATES[1], DATES[2], DATES[4]], close: [1, 50, 51, 999] };
    expectClose(relative_strength(stock, market, 1), [NaN, 1.08, 1.2]);
  });

  test('every function gives what its expression does', () => {
    const extra = { funding_rate: volume.map((x) => x / 1e9), delivery_pct: volume.map((x) => x % 100) };
    const data = Object.fromEntries(
      Object.entries({ ...COLUMNS, ...extra, date: DATES }).map(([name, x]) => [name, x.slice(0, 300)]),
    );
    for (const name of indica.listIndicators()) {
      const { inputs, outputs, needsAllSymbols, needsBenchmark } = indica.getIndicator(name);
      expect(name in indica, name).toBe(!needsAllSymbols);
      if (needsAllSymbols || inputs.some((input) => input.default === null)) continue;
      const result = needsBenchmark ? indica[name](data, data.open) : indica[name](data);
      for (const { name: output } of outputs) {
        const want = evaluate(output ? `${name}().${output}` : `${name}()`, data, { benchmark: data.open });
        expectClose(output ? result[output] : result, want, name, 0);
      }
    }
  });
});

describe('memory', () => {
  test('a result is its own, whatever is computed next', () => {
    const first = sma([1, 2, 3], 2);
    for (let period = 1; period < 200; period++) sma(close, period);
    expect([...first]).toEqual([NaN, 1.5, 2.5]);
    expect(first.buffer.byteLength).toBe(24);
    expect([...sma([1, 2, 3], 2)]).toEqual([NaN, 1.5, 2.5]);
  });

  test('into is written and returned, even when it is the input', () => {
    const buffer = Float64Array.from(close);
    expect(highest(buffer, 252, { into: buffer })).toBe(buffer);
    expect([...buffer]).toEqual(valuesOf('highest(close, 252)', BARS));
    const answers = Array(close.length);
    expect(doji(CANDLES, { into: answers })).toBe(answers);
  });

  test('of several outputs, only those with a buffer are computed', () => {
    const lower = new Float64Array(close.length);
    expect(Object.entries(bbands(close, { into: { lower } }))).toEqual([['lower', lower]]);
    expect([...lower]).toEqual(valuesOf('bbands.lower', BARS));
  });
});

describe('errors name the argument and the index', () => {
  const spoiled = (bar) => Float64Array.from(close).fill(-Infinity, bar, bar + 1);
  test.each<[string, () => unknown, string, number?]>([
    ['an infinity', () => sma([1, Infinity], 2), 'data', 1],
    ['an infinity in a later chunk', () => rsi(spoiled(4500)), 'data', 4500],
    ['an infinity on the last bar', () => rsi(spoiled(4998).subarray(0, 4999)), 'data', 4998],
    ['an infinity in a column', () => atr({ high, low: spoiled(7), close }), 'data.low', 7],
    ['a price as text', () => sma([{ close: 1 }, { close: '2' }] as never, 2), 'data.close', 1],
    ['a hole among candles', () => sma([{ close: 1 }, null] as never, 2), 'data', 1],
    ['unequal columns', () => atr({ high, low: low.slice(1), close }), 'data.low'],
    ['unequal series', () => correl(high, [1]), 'b'],
    ['a missing column', () => atr(close), 'data'],
    ['no data', () => sma(undefined), 'data'],
    ['newest first', () => sma(CANDLES.toReversed()), 'data', 1],
    [
      'a repeated date',
      () => indica.high_52w({ high: [1, 2, 3], date: [DATES[0], DATES[1], DATES[1]] }),
      'data.date',
      2,
    ],
    ['a bad date', () => indica.high_52w({ high: [1], date: ['03/04/2025'] }), 'data.date', 0],
    ...[0, -1, 2.5, NaN, '14', null, 100_001].map(
      (period): never => [`a period of ${period}`, () => rsi(close, period as number), 'period'] as never,
    ),
    ['a missing period', () => indica.count([true], undefined), 'period'],
    ['periods out of order', () => macd(close, 26, 12), 'fast'],
    ['a misspelt option', () => rsi(close, { periods: 3 } as never), 'periods'],
    ['too many parameters', () => rsi(close, 3, 4 as never), 'arguments'],
    ['a short buffer', () => rsi(close, { into: new Float64Array(3) }), 'into'],
    ['a buffer for no output', () => macd(close, { into: { line: new Float64Array(3) } } as never), 'into.line'],
    ['a shorter benchmark', () => relative_strength(close, close.slice(1)), 'benchmark'],
  ])('%s', (_, call, argument, index) => {
    const error = failureOf(call);
    expect(error).toBeInstanceOf(ArgumentError);
    expect(error).toMatchObject({ argument, index });
    expect(error.message).toContain(index === undefined ? argument : `${argument}[${index}]`);
  });
});

describe('evaluate', () => {
  test('gives numbers, conditions or texts, and reads any column', () => {
    const data = [
      { close: 1, 'Open Interest': 5, side: 'buy' },
      { close: 3, 'Open Interest': 7, side: 'sell' },
    ];
    expect(evaluate('change(open_interest) * close', data)).toEqual(Float64Array.of(NaN, 6));
    expect(evaluate('close > close[1] and side == "SELL"', data)).toEqual([false, true]);
    expect(evaluate('if(close > 2, "dear", side)', data)).toEqual(['buy', 'dear']);
    expect([...evaluate('weekly(rsi14)', CANDLES)]).toEqual(valuesOf('weekly(rsi14)', BARS));
  });

  test('points at a mistake', () => {
    const error = failureOf(() => evaluate('close > rsl14', close));
    expect(error).toBeInstanceOf(ExpressionError);
    expect(error).toMatchObject({ start: 8, end: 13 });
    expect(() => evaluate('rank(close)', close)).toThrow('a rank needs all symbols');
  });
});

describe('sweep', () => {
  test('gives each combination with its parameters', () => {
    const rows = sweep(bbands, close, { period: [10, 20], deviations: { start: 0.1, end: 0.3, step: 0.1 } });
    const grid = [10, 20].flatMap((period) => [0.1, 0.2, 0.3].map((deviations) => ({ period, deviations })));
    expect(rows.map(({ params }) => params)).toEqual(grid);
    for (const { params, values } of rows) expectClose(values.upper, bbands(close, params).upper);
  });

  test('leaves out combinations that break a rule, unless all do', () => {
    const rows = sweep(macd, CANDLES, { fast: [5, 20], slow: [10, 30] });
    expect(rows.map(({ params }) => `${params.fast} ${params.slow}`)).toEqual(['5 10', '5 30', '20 30']);
    expect(() => sweep(macd, close, { fast: [30, 40] })).toThrow('fast < slow');
  });

  test("writes into the caller's buffers", () => {
    const into = [new Float64Array(3), new Float64Array(3)];
    sweep(sma, [1, 3, 8], { period: { start: 2, end: 3 }, into });
    expect(into.map((values) => values[2])).toEqual([5.5, 4]);
  });

  test('refuses bad ranges', () => {
    expect(() => sweep(sma, close, { period: { start: 2, end: 9, step: 0 } })).toThrow('period.step must be above 0');
    expect(() => sweep(sma, close, { period: { start: 0, end: 9 } })).toThrow('period must be a whole number');
    expect(() => sweep(macd, close, { fast: { start: 1, end: 200 }, slow: { start: 1, end: 200 } })).toThrow('10,000');
  });
});
