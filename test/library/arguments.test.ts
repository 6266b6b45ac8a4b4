import { expect, test } from 'vitest';
import {
  batchComputeIndicatorsParallel,
  bbands,
  calcPivotPoints,
  defineIndicator,
  evaluate,
  sma,
  sweep,
} from '../../src/index.js';
import { failureOf } from './support.js';

const closes = [1, 2, 3];
const buffer = new Float64Array(3);

test.each([
  ['high', () => calcPivotPoints(90, 110, 100)],
  ['stp', () => sweep(sma, closes, { period: { start: 1, end: 3, stp: 2 } })],
  ['param', () => defineIndicator({ name: 'mine', param: { n: 1 }, formula: 'close' })],
  ['into.lower', () => bbands(closes, { into: { upper: buffer, lower: buffer } })],
  ['options', () => evaluate('close', closes, null)],
  ['benchmark', () => evaluate('benchmark(close)', closes, { benchmark: null })],
])('a fault in %s is named', (argument, call) => {
  expect(failureOf(call)).toMatchObject({ name: 'ArgumentError', argument });
});

test('a misspelt option gets a suggestion', async () => {
  await expect(batchComputeIndicatorsParallel([], { wokers: 2 })).rejects.toThrow('Did you mean "workers"?');
});

test('a formula that names a column is told how to', () => {
  expect(() => defineIndicator({ name: 'mine', formula: 'dlv_qty / volume' })).toThrow('write col("dlv_qty")');
});
