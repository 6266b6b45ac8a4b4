import { expect, test } from 'vitest';
import { heap } from '../../src/core/engine/wasm.js';
import {
  correl,
  createStream,
  evaluate,
  highest,
  macd,
  relative_strength,
  rsi,
  sma,
  streak,
  supertrend,
} from '../../src/index.js';
import { columnsOf } from '../indicators/support.js';
import { randomBars } from '../support/bars.js';

const BARS = randomBars(700, 41);
const { open, high, low, close, volume } = columnsOf(BARS);
const CANDLES = close.map((_, i) => ({
  t: BARS.time[i],
  o: open[i],
  h: high[i],
  l: low[i],
  c: close[i],
  v: volume[i],
}));

const withNulls = (values) => Array.from(values, (value) => (Number.isNaN(value) ? null : value));
const play = (stream, bars) => bars.map((bar) => stream.next(bar));

test('a stream gives what the whole series does', () => {
  expect(play(createStream(rsi, 9), close)).toEqual(withNulls(rsi(close, 9)));
  expect(play(createStream(sma, { source: 'hl2' }), CANDLES)).toEqual(withNulls(sma(CANDLES, { source: 'hl2' })));
  expect(play(createStream(highest, 300), high)).toEqual(withNulls(highest(high, 300)));
  expect(play(createStream(streak), [true, true, null, false])).toEqual([1, 2, null, 0]);
});

test('several outputs come as an object', () => {
  const whole = Object.entries(macd(close, { fast: 8 })).map(([name, values]) => [name, withNulls(values)] as const);
  const want = close.map((_, bar) => Object.fromEntries(whole.map(([name, values]) => [name, values[bar]])));
  expect(play(createStream(macd, { fast: 8 }), close)).toEqual(want);
});

test('several inputs, and a benchmark, go in by name', () => {
  expect(
    play(
      createStream(correl, 9),
      high.map((a, i) => ({ a, b: volume[i] })),
    ),
  ).toEqual(withNulls(correl(high, volume, 9)));
  const bars = close.map((price, i) => ({ close: price, benchmark: open[i] }));
  expect(play(createStream(relative_strength, 5), bars)).toEqual(withNulls(relative_strength(close, open, 5)));
});

test.each(['rsi14 < 45 or close > sma200', 'supertrend(7, 2)', 'weekly(macd.histogram)', 'volume_trend', 'high_52w'])(
  'revising the forming bar of %s leaves no trace',
  (expression) => {
    const stream = createStream(expression);
    const values = CANDLES.map((candle) => {
      stream.next({ ...candle, h: 1e4, c: 9e3, v: 1 });
      stream.revise({ ...candle, l: 1, c: 2 });
      return stream.revise(candle);
    });
    expect(values).toEqual(withNulls(evaluate(expression, CANDLES)));
  },
);

test('a bad bar is refused, and the stream carries on', () => {
  const stream = createStream(sma, 2);
  stream.next(1);
  expect(() => stream.next(Infinity)).toThrow('bar[1] must be a finite number');
  expect(() => stream.next({ close: 2 })).toThrow('same shape');
  expect(stream.next(3)).toBe(2);

  const weekly = createStream('weekly(close)');
  weekly.next(CANDLES[1]);
  expect(() => weekly.next(CANDLES[1])).toThrow('not dated after');
  expect(() => createStream(supertrend).next(5)).toThrow('has no "high"');
});

test('mistakes show when the stream is made, or on its first bar if they could be columns', () => {
  expect(() => createStream(rsi, 0)).toThrow('period must be');
  expect(() => createStream(macd, 30, 20)).toThrow('fast < slow');
  expect(() => createStream('close >')).toThrow('the expression ends');
  expect(() => createStream('rsl14').next(1)).toThrow('Did you mean "rsi14"?');
  expect(createStream('open_interest * 2').next({ openInterest: 4 })).toBe(8);
});

test('memory does not grow with the history', () => {
  const stream = createStream('ema200 + highest(close, 500)');
  stream.next(1);
  const size = heap().length;
  for (let bar = 0; bar < 200_000; bar++) stream.next(close[bar % close.length]);
  expect(heap().length).toBe(size);
});
