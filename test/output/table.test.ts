import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatNumber, renderRows } from '../../src/io/output/index.js';
import { tableChunks } from '../../src/io/output/table/table.js';
import { COLOURED, PLAIN } from '../../src/io/output/terminal.js';
import { headingsOf } from './support.js';

async function chunksOf(headings, batches, options = {}) {
  const chunks = [];
  for await (const chunk of tableChunks(headings, batches, {
    width: Infinity,
    style: PLAIN,
    live: false,
    ...options,
  })) {
    chunks.push(chunk);
  }
  return chunks;
}

const draw = async (headings, rows, options) => (await chunksOf(headings, [rows], options)).join('');
const cellsOf = (table) => table.split(/[│\n]/).map((cell) => cell.trim());

const HEADINGS = headingsOf('symbol', 'close', 'change_pct', 'volume');
const ROWS = [
  ['TCS', 3172.8, -0.4567, 5777575],
  ['贵州', 0.00002853, 12, null],
];

test('numbers are right-aligned and rounded, unknown is marked, and wide characters are measured', async () => {
  expect(await renderRows(HEADINGS, ROWS, 'table')).toBe(`\
┌────────┬────────────┬────────────┬───────────┐
│ symbol │      close │ change_pct │    volume │
├────────┼────────────┼────────────┼───────────┤
│ TCS    │    3172.80 │      -0.46 │ 5,777,575 │
│ 贵州   │ 0.00002853 │      12.00 │         – │
└────────┴────────────┴────────────┴───────────┘
`);
});

test('colour marks the sign of a change, and moves nothing', async () => {
  const table = await draw(HEADINGS, ROWS, { style: COLOURED });
  expect(table).toContain('\x1b[31m-0.46\x1b[39m');
  expect(table).toContain('\x1b[32m12.00\x1b[39m');
  expect(table).toContain(' 3172.80 ');
  expect(stripVTControlCharacters(table)).toBe(await draw(HEADINGS, ROWS));
});

test.each([
  [1419.6, '1419.60'],
  [2025, '2025'],
  [-1234567.891, '-1,234,567.89'],
  [1.08347, '1.0835'],
  [0.5, '0.50'],
  [0.999999, '1.00'],
  [-0.00002853, '-0.00002853'],
  [1.23456e-13, '1.235e-13'],
  [1e21, '1.000e+21'],
  [-0, '0'],
  [NaN, 'unknown'],
])('%d is shown as %s', (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

test('rounding keeps four significant digits of any number', () => {
  fc.assert(
    fc.property(fc.double({ min: 1, max: 10, noNaN: true }), fc.integer({ min: -20, max: 20 }), (digits, power) => {
      const value = digits * 10 ** power;
      expect(Math.abs(Number(formatNumber(value).replaceAll(',', '')) / value - 1)).toBeLessThan(5.01e-4);
    }),
  );
});

test('too narrow a terminal wraps headings and notes, then continues below with the symbol', async () => {
  const headings = headingsOf('symbol', 'highest(high, 252)[1]', 'note:text', 'volume');
  expect(await draw(headings, [['TCS', 4592.25, 'Information Technology services', 123456789]], { width: 42 })).toBe(`\
┌────────┬────────────┬──────────────────┐
│ symbol │   highest( │ note             │
│        │      high, │                  │
│        │    252)[1] │                  │
├────────┼────────────┼──────────────────┤
│ TCS    │    4592.25 │ Information      │
│        │            │ Technology       │
│        │            │ services         │
└────────┴────────────┴──────────────────┘
┌────────┬─────────────┐
│ symbol │      volume │
├────────┼─────────────┤
│ TCS    │ 123,456,789 │
└────────┴─────────────┘
`);
});

test.each([80, 200])('any table fits %d columns with every number whole', (width) =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.stringMatching(/^[a-z_(), ]{1,60}$/), fc.integer()), {
        minLength: 1,
        maxLength: 40,
        size: 'max',
      }),
      async (columns) => {
        const headings = headingsOf('symbol', 'date', ...columns.map(([name]) => `x ${name}`));
        const values = columns.map(([, value]) => value);
        const table = await draw(headings, [['BAJAJ-AUTO', '2025-09-17', ...values]], { width });
        expect(Math.max(...table.split('\n').map((line) => line.length))).toBeLessThanOrEqual(width);
        const numbers = cellsOf(table).filter((cell) => /^-?\d[\d,]*$/.test(cell));
        expect(numbers.map((cell) => Number(cell.replaceAll(',', '')))).toEqual(values);
        expect(table).not.toContain('…');
      },
    ),
  ),
);

test('every panel has its own headings', async () => {
  const table = await draw(headingsOf('symbol', 'a', 'b'), [['TCS', 123456789, 987654321]], { width: 24 });
  expect(cellsOf(table).filter((cell) => /^\w/.test(cell))).toEqual(
    'symbol a TCS 123,456,789 symbol b TCS 987,654,321'.split(' '),
  );
});

test('100,000 rows make one table', async () => {
  const rows = Array.from({ length: 100_000 }, (_, row) => ['TCS', 1000 + (row % 900), 1, 7]);
  const lines = (await renderRows(HEADINGS, rows, 'table')).trimEnd().split('\n');
  expect(lines).toHaveLength(100_004);
  expect(new Set(lines.map((line) => line.length)).size).toBe(1);
});

test('a live table prints each row at once, and starts anew only when a column must widen', async () => {
  const batches = [[['A', 9.5]], [['RELIANCE', 1419.6]], [['B', 123456789012.5]]];
  const chunks = await chunksOf(headingsOf('symbol', 'close'), batches, { live: true });
  expect(chunks[0]).toMatch(/^┌.*\n.*symbol.*\n.*\n│ A {10}│ {7}9\.50 │\n$/);
  expect(chunks[1]).toBe('│ RELIANCE   │    1419.60 │\n');
  expect(chunks[2]).toMatch(/^└.*\n┌[^]*│ 123,456,789,012\.50 │\n$/);
});
