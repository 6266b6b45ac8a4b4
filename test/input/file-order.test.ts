/* A file gives the same bars whichever files were read before it, and however little of it is read. */
import { describe, expect, test } from 'vitest';
import { restoreDecimals } from '../../src/io/input/parquet/float32.js';
import { randomBars, weekdays } from '../support/bars.js';
import { folderOf, screened } from '../support/jobs.js';
import { barsOf, closesOf, csvOf, isoOf, readText } from './support.js';

describe('after a plain file with the same first line', () => {
  const HEADER = 'Date,Open,High,Low,Close';
  const bar = { symbol: 'ACME', date: '2025-09-17', close: 11 };
  const rows = (header) => Array(12).fill(header === HEADER ? '2025-09-17,10,12,9,11' : '2025-09-17,11');

  test.each([
    ["R's row names", HEADER, ['1,2025-09-17,10,12,9,11'], bar],
    ['long row names', HEADER, ['100001,2025-09-17,10,12,9,11'], bar],
    [
      'a row of tickers',
      HEADER,
      ['Ticker,7203.T,7203.T,7203.T,7203.T', '2025-09-17,10,12,9,11'],
      { ...bar, symbol: '7203.T' },
    ],
    ['a title of figures', 'Date,Close', ['2025-01-01,5', '', HEADER, '2025-09-17,10,12,9,11'], bar],
  ])('a file with %s is still read by its own layout', async (_, header, lines, expected) => {
    await readText(csvOf(rows(header), header));
    expect(barsOf(await readText(csvOf(lines, header), { columns: [] }))).toEqual([expected]);
  });
});

describe('a gap that was filled by appending it', () => {
  const HOLIDAY = 1990;
  const LINES = weekdays(2000)
    .map((time, row) => `${isoOf(time)},${row + 1},1000`)
    .toSpliced(HOLIDAY, 1);
  const newest = { bars: 100, until: Infinity };

  /** The file held `early` recent rows when 400 older ones were appended, and `late` more have been added since. */
  function backfilled(early, late, lines = LINES, block = 400) {
    const [from, to] = [lines.length - late - early - block, lines.length - late - early];
    return [
      ...lines.slice(0, from),
      ...lines.slice(to, to + early),
      ...lines.slice(from, to),
      ...lines.slice(to + early),
    ];
  }

  test.each([
    [19, 1, ','],
    [1, 1, ','],
    [1, 30, ';'],
    [3, 0, ','],
  ])('loses none of the %d rows above it, with %d below', async (early, late, delimiter) => {
    const options = {};
    const read = (lines) => readText(csvOf(lines).replaceAll(',', delimiter), { options, newest });
    for (const isFirstFile of [true, false]) {
      if (!isFirstFile) expect((await read(LINES)).partial).toBe(true);
      for (const lines of [backfilled(early, late), backfilled(early, late).reverse()]) {
        expect(closesOf(await read(lines))).toHaveLength(LINES.length);
      }
    }
  });

  test.each([5, 80])('loses no row of a day that the files read before it lack, among %d', async (count) => {
    const short = LINES.slice(-900);
    const thin = csvOf(short.toSpliced(-2, 1));
    const files = Array.from({ length: count }, (_, i) => [`S${100 + i}`, i < 4 ? thin : csvOf(short)]);
    const folder = folderOf({ ...Object.fromEntries(files), S104: csvOf(backfilled(1, 1, short)) });
    const { rows } = await screened(folder, { select: 'close[1] as before' });
    expect(rows.map(({ before }) => before)).toEqual(files.map((_, i) => (i < 4 ? 1998 : 1999)));
  });

  test('loses no row when every file of a market was filled that way', async () => {
    const text = csvOf(backfilled(1, 1, LINES.slice(-900)));
    const folder = folderOf(Object.fromEntries(Array.from({ length: 70 }, (_, i) => [`S${i}`, text])));
    const { rows } = await screened(folder, { select: 'close[1] as before' });
    expect(rows.map(({ before }) => before)).toEqual(Array(70).fill(1999));
  });

  describe('with more rows than are always checked', () => {
    const MINUTE = 60_000;
    const minutes = (days) => days.flatMap((day) => Array.from({ length: 75 }, (_, i) => day + (555 + 5 * i) * MINUTE));
    const linesOf = (times) => times.map((time, row) => `${isoOf(time)},${row + 1},1000`);
    const FIVE_MINUTES = linesOf(minutes(weekdays(200)));

    test.each([
      ['one day of daily bars', linesOf(weekdays(15_000)), 1, 1],
      ['a day of five-minute bars', FIVE_MINUTES, 75, 75],
      ['one five-minute bar', FIVE_MINUTES, 1, 10],
      ["a day's last five-minute bar", FIVE_MINUTES, 1, 75],
    ])('loses none of %s', async (_, lines, early, late) => {
      expect((await readText(csvOf(lines), { newest })).partial).toBe(true);
      const table = await readText(csvOf(backfilled(early, late, lines, 7000)), { newest });
      expect(closesOf(table)).toHaveLength(lines.length);
    });

    test('loses no bar up to --as-of, when the file ends in the older ones', async () => {
      const request = { newest: { bars: 100, until: Date.parse('2025-09-18') - 1 } };
      const table = await readText(csvOf(backfilled(75, 0, FIVE_MINUTES, 7000)), request);
      expect(closesOf(table)).toHaveLength(FIVE_MINUTES.length);
    });

    test("does not read on for a thin stock's usual pauses", async () => {
      const table = await readText(csvOf(FIVE_MINUTES.filter((_, row) => row % 7 > 1)), { newest });
      expect([table.partial, table.isKnownEnd]).toEqual([true, undefined]);
    });
  });

  test('is told from days on which a stock did not trade', async () => {
    const table = await readText(csvOf(LINES.toSpliced(1970, 19)), { newest, borrow: true });
    expect(table.partial).toBe(true);
    expect(closesOf(table).slice(-10)).toEqual([1990, 1992, 1993, 1994, 1995, 1996, 1997, 1998, 1999, 2000]);
  });
});

test('a 32-bit float becomes the decimal that was meant', () => {
  const meant = [1419.6, 100.05, 0.00002853, 131072.05, -36.98, 1.1e-30, 99999.95, 123456792, NaN, 0];
  meant.push(
    ...randomBars(2000, 1)
      .columns.get('close')
      .map((price) => Number(price.toPrecision(6))),
  );
  const values = Float64Array.from(meant, Math.fround);
  restoreDecimals(values);
  expect([...values]).toEqual(meant);
});
