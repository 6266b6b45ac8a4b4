import fc from 'fast-check';
import { zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/core/errors.js';
import { findFiles } from '../../src/io/input/index.js';
import { FIXTURES, barsOf, closesOf, csvOf, dailyLines, detailsOf, readText } from './support.js';

const HEADER = 'Date,Open,High,Low,Close,Volume';
const [FIRST, LAST] = ['2025-09-15,10,12,9,11,100', '2025-09-17,10,12,9,10.75,100'];

describe.each([
  ['plain', (text) => text],
  ['quoted', (text) => text.replace('2025-09-15', '"2025-09-15"')],
])('in a %s file', (_, spell) => {
  const between = (line) => readText(spell(csvOf([FIRST, line, LAST], HEADER)));

  test.each([
    '2025-09-16,10,12,9,,100',
    '2025-09-16,0,0,0,0,0',
    '2025-09-16,null,null,null,null,null',
    '',
    ',,,,,',
    HEADER,
    '# a remark',
  ])('%j is no bar and no fault', async (line) => {
    const table = await between(line);
    expect([closesOf(table), table.warnings]).toEqual([[11, 10.75], []]);
  });

  test.each([
    ['2025-09-16,10,12,9,1O.5,100', 'close "1O.5" is not a number'],
    ['2025-09-31,10,12,9,11,100', 'date "2025-09-31" is not a date'],
    [',10,12,9,11,100', 'date "" is not a date'],
    ['2025-09-16,1,010,12,9,11,100', '7 cells where 6 are expected'],
    ['2025-09-16,10,12,9,1', '5 cells where 6 are expected'],
    ['connection \x1b reset', '"connection \\u001b reset" is not a row of prices'],
  ])('%j is no bar, and is reported', async (line, reason) => {
    const table = await between(line);
    expect(closesOf(table)).toEqual([11, 10.75]);
    expect(table.warnings).toMatchObject([
      { cause: '{n} damaged {row|rows}', detail: `acme.csv:3: ${reason}`, level: 'damage' },
    ]);
  });

  test('a zero, missing or spoilt cell is unknown for that bar alone', async () => {
    const table = await between('2025-09-16,0,x,,-11,0');
    expect(barsOf(table)[1]).toMatchObject({ open: NaN, high: NaN, low: NaN, close: -11, volume: 0 });
    expect(detailsOf(table)).toEqual(['acme.csv:3: high "x" is not a number']);
  });

  test('a last row that is cut off gives no half number', async () => {
    for (let length = 1; length < LAST.lastIndexOf(',') + 1; length++) {
      const table = await readText(spell(csvOf([FIRST], HEADER)) + LAST.slice(0, length));
      expect([closesOf(table), detailsOf(table)]).toEqual([[11], ['acme.csv:3: the last row is cut off']]);
    }
  });

  test('a second header with the columns in another order is refused', async () => {
    await expect(between('Date,Close,High,Low,Open,Volume')).rejects.toThrow('acme.csv:3: a second header');
  });
});

test.each([
  ['Date,Low,Close', '2025-09-15,1402,1419.6', '2025-09-16,1402,141'],
  ['Symbol,Series,Close,Date', 'ACME,EQ,1419.6,2025-09-15', 'BOLT,E'],
])('under %s a cut shows too', async (header, whole, cut) => {
  const table = await readText(csvOf([whole], header) + cut);
  expect([closesOf(table), detailsOf(table)]).toEqual([[1419.6], ['acme.csv:3: the last row is cut off']]);
});

test('a stray quote spoils only its own row', async () => {
  const table = await readText(csvOf(['2025-09-15,1,"a', '2025-09-16,2,b', '2025-09-17,3,c"'], 'Date,Close,Note'));
  expect(closesOf(table)).toEqual([1, 2, 3]);
});

test('many faults are counted, and few are listed', async () => {
  const { warnings } = await readText(csvOf(dailyLines(500).map((line) => `${line}?`)));
  expect(warnings.map(({ count }) => count ?? 1)).toEqual([1, 1, 498]);
});

test.each([
  ['', 'the file is empty'],
  ['Date,Close\n', 'no bars'],
  ['Date,Close\nsoon,1\n', ':2: no bars: date "soon" is not a date'],
  ['<html>Access denied</html>', 'a web page'],
  ['{"error": "limit"}', 'JSON'],
  ['Dear reader', 'no table of prices'],
  [Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0, 0]), 'a binary file'],
  [zipSync({ 'xl/workbook.xml': new Uint8Array(1) }), 'save it as CSV'],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'save it as CSV'],
  ['PAR1 and no more', 'an unfinished Parquet file'],
])('what holds no prices is refused by name (%#)', async (content, reason) => {
  await expect(readText(content)).rejects.toThrow(reason);
});

test('damaged bytes give a table or a typed error', async () => {
  const { sources } = await findFiles([FIXTURES]);
  const plain = Buffer.from(csvOf(dailyLines(3000)));
  const files = [...sources.map(({ path }) => readFileSync(path)), plain, gzipSync(plain), zipSync({ 'a.csv': plain })];
  const edit = fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 10, 13, 34, 44, 255)));
  await fc.assert(
    fc.asyncProperty(
      fc.nat(),
      fc.array(edit, { maxLength: 4 }),
      fc.option(fc.nat(), { freq: 2 }),
      async (file, edits, cut) => {
        const bytes = Buffer.from(files[file % files.length]);
        for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
        const content = bytes.subarray(0, cut === null ? undefined : cut % bytes.length);
        try {
          const { time, columns } = await readText(content, { newest: { bars: 50, until: Infinity } });
          expect(time.every(Number.isFinite) && columns.get('close')?.every(Number.isFinite)).toBe(true);
          expect([...columns.keys()].filter((name) => columns.get(name).length !== time.length)).toEqual([]);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      },
    ),
    { numRuns: Number(process.env.RUNS ?? 3000) },
  );
});
