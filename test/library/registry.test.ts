import { afterEach, expect, test } from 'vitest';
import {
  ArgumentError,
  createStream,
  defineIndicator,
  evaluate,
  ExpressionError,
  getIndicator,
  listIndicators,
  removeIndicator,
  sweep,
} from '../../src/index.js';
import { failureOf } from './support.js';

const BUILT_IN = listIndicators();
afterEach(() => listIndicators().slice(BUILT_IN.length).reverse().forEach(removeIndicator));

const STRETCH = {
  name: 'Stretch',
  inputs: { source: 'close' },
  params: { period: 2, ma: 'sma' },
  parts: { centre: 'ma(source, period)' },
  formula: 'source - centre',
};

test('a defined indicator works as a function, in expressions, in streams and in sweeps', () => {
  const stretch = defineIndicator(STRETCH);
  expect([...stretch([1, 3, 8])]).toEqual([NaN, 1, 2.5]);
  expect([...stretch([1, 3, 8], 3)]).toEqual([NaN, NaN, 4]);
  expect(evaluate('STRETCH3 > 3', [1, 3, 8])).toEqual([null, null, true]);
  const stream = createStream(stretch);
  expect([1, 3].map((close) => stream.next(close))).toEqual([null, 1]);
  expect(sweep(stretch, [1, 3, 8], { period: [2, 3] }).map(({ values }) => values[2])).toEqual([2.5, 4]);
});

test('it can have several outputs', () => {
  const body = defineIndicator({
    name: 'body',
    outputs: { size: 'abs(close - open)', is_up: 'close > open' },
    main: 'size',
  });
  expect(body([{ open: 5, close: 3 }])).toEqual({ size: Float64Array.of(2), is_up: [false] });
  expect(evaluate('body > 1 and not body.is_up', [{ open: 5, close: 3 }])).toEqual([true]);
});

test('the registry lists and describes indicators, in any case', () => {
  defineIndicator(STRETCH);
  expect(listIndicators()).toEqual([...BUILT_IN, 'stretch']);
  expect(getIndicator('STRETCH')).toMatchObject({
    signature: 'stretch(source: close, period: 2, ma: "sma")',
    outputs: [{ type: 'number', firstBar: 1, settledAfter: 2 }],
  });
  expect(getIndicator('Bollinger').name).toBe('bbands');
  expect(getIndicator('obv').outputs[0].settledAfter).toBeNull();
  expect(getIndicator('constructor')).toBeUndefined();
});

test.each(['RSI', 'stddev', 'close', 'weekly', 'sma200', 'smooth', 'true', 'and', 'two words', ''])(
  'the name "%s" is refused',
  (name) => {
    expect(failureOf(() => defineIndicator({ name, formula: 'close' }))).toMatchObject({
      name: 'ArgumentError',
      argument: 'name',
    });
  },
);

test('a faulty definition is refused at once, and leaves nothing behind', () => {
  const error = failureOf(() => defineIndicator({ name: 'bad', formula: 'close - smaa(5)' }));
  expect(error).toBeInstanceOf(ExpressionError);
  expect(error).toMatchObject({ expression: 'close - smaa(5)', start: 8 });
  for (const definition of [
    { formula: 'bad + 1' },
    { formula: 'close > 1', type: 'number' },
    { formula: 'close', params: { n: NaN } },
    { formula: 'n', params: { n: 1 }, parts: { n: 'close' } },
    { outputs: { a: 'close' }, main: 'b' },
    { outputs: { isUp: 'close > open' } },
    {},
  ] as const) {
    expect(() => defineIndicator({ name: 'bad', ...definition })).toThrow(ArgumentError);
  }
  expect(listIndicators()).toEqual(BUILT_IN);
});

test('a name can be removed and used again, with its new meaning', () => {
  const old = defineIndicator({ name: 'mine', formula: 'close + 1' });
  expect([...evaluate('mine', [1])]).toEqual([2]);
  expect(() => defineIndicator({ name: 'MINE', formula: 'close' })).toThrow('already taken');
  expect([removeIndicator('Mine'), removeIndicator('mine')]).toEqual([true, false]);
  defineIndicator({ name: 'mine', formula: 'close + 2' });
  expect([...evaluate('mine', [1])]).toEqual([3]);
  expect(() => old([1])).toThrow('has been removed');
});

test('built-ins, and indicators that others use, stay', () => {
  defineIndicator(STRETCH);
  defineIndicator({ name: 'stretched', formula: 'stretch20 > 5' });
  expect(() => removeIndicator('rsi')).toThrow('built in');
  expect(() => removeIndicator('stretch')).toThrow('used by "stretched"');
});
