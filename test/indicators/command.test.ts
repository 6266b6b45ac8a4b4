import { expect, test } from 'vitest';
import { allIndicators } from '../../src/core/indicators/registry.js';
import { indica, rowsOf, SAMPLES } from '../support/cli.js';

test('lists every indicator under its family', () => {
  const { stdout } = indica(['indicators']);
  for (const { name } of allIndicators()) expect(stdout).toContain(`\n  ${name} `);
  expect(stdout).toMatch(/^Momentum\n( {2}.*\n)*? {2}rsi +Relative Strength Index$/m);
});

test('shows one, by any of the ways that an expression names it', () => {
  const { stdout } = indica(['indicators', 'rsi']);
  expect(stdout).toContain('rsi(source: close, period: 14)');
  expect(stdout).toMatch(/period +default 14 +a whole number from 1/);
  expect(stdout).toMatch(/needs 15 bars, +settled after 388/);
  expect(stdout).toContain('rsi = 100 * (rma(gain(source), period)');
  for (const name of ['RSI14', 'rsi(9)']) expect(indica(['indicators', name]).stdout).toBe(stdout);
  expect(indica(['indicators', 'bollinger.upper']).stdout).toContain('bbands.upper = centre + reach');
});

test('shows only the parts that a formula uses, each before its use', () => {
  const formula = /Formula\n([^]*?)\n\n/.exec(indica(['indicators', 'cdldoji']).stdout)[1];
  expect(formula.match(/^ +\w+/gm).map((name) => name.trim())).toEqual([
    'body',
    'tiny',
    'bodiless',
    'found',
    'cdldoji',
  ]);
});

test('its example runs', () => {
  const example = /indica screen \S+ (\S+) '(.*)'/.exec(indica(['indicators', 'correl']).stdout);
  expect(rowsOf(['screen', SAMPLES, example[1], example[2]]).length).toBeGreaterThan(0);
});

test('searches by words, and suggests a name when nothing has them', () => {
  expect(indica(['indicators', 'stochastic', 'oscillator', '-f', 'symbols']).stdout).toBe('stoch\nstochf\n');
  expect(indica(['indicators', 'supertrnd'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"supertrend"'),
  });
});

test('as data, has a row for each output', () => {
  expect(rowsOf(['indicators', 'stochrsi'])).toMatchObject([
    { name: 'stochrsi', output: 'k', type: 'number', first_bar: 29 },
    { name: 'stochrsi', output: 'd', type: 'number', first_bar: 31 },
  ]);
  expect(rowsOf(['indicators', 'obv'])).toMatchObject([{ output: null, first_bar: 0, settled_after: null }]);
});
