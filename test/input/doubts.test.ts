/* Files that could be read in two ways are read in the right one, or with a warning. */
import { expect, test } from 'vitest';
import { formatWarning } from '../../src/core/warnings.js';
import { scratch } from '../support/cli.js';
import { cliRows } from '../support/in-process.js';
import { barsOf, csvOf, datesOf, readText } from './support.js';

const readDates = (dates, request) => readText(csvOf(dates.map((date) => `${date},5,1`)), request);
const causesOf = (table) => table.warnings.map(formatWarning).join();

test('a few rows with no header get a warning, unless their gaps confirm that the open comes first', async () => {
  const rows = [
    [10, 13, 9, 12],
    [12, 15, 11, 14],
    [14, 17, 13, 16],
  ];
  const text = (order) => rows.map((row, day) => `2025-09-1${day},${order.map((at) => row[at])}\n`).join('');
  expect(causesOf(await readText(text([0, 1, 2, 3])))).toBe('');
  expect(causesOf(await readText(text([3, 1, 2, 0])))).toContain('--columns open=');
  expect(causesOf(await readText(text([3, 1, 2, 0]), { options: { columns: { open: '5', close: '2' } } }))).toBe('');
});

test.each([
  [['25-Sep-15', '25-Sep-16'], ['2025-09-15', '2025-09-16'], 'year first'],
  [['24-Dec-30', '24-Dec-31', '25-Jan-02'], ['2024-12-30', '2024-12-31', '2025-01-02'], 'year first'],
  [['15-Sep-25', '16-Sep-25'], ['2025-09-15', '2025-09-16'], '^$'],
  [['31-Mar-24', '31-Mar-25'], ['2024-03-31', '2025-03-31'], '^$'],
  // Python: (datetime(2025, 9, 16) - datetime(1, 1, 1)).days * 864 * 10**9, and the same from 1601.
  [['638935776000000000', '638936640000000000'], ['2025-09-16', '2025-09-17'], '^$'],
  [['134024544000000000', '134025408000000000'], ['2025-09-16', '2025-09-17'], '^$'],
  [['638928000000000000', '639014400000000000'], ['1990-04-01', '1990-04-02'], '^$'],
  [['2025-09-15T16:00:00Z', '2025-09-16T16:00:00Z'], ['2025-09-15', '2025-09-16'], 'a day early'],
  [['2025-09-15 18:30', '2025-09-16 18:30'], ['2025-09-15', '2025-09-16'], 'a day early'],
  [['2025-09-18T16:00:00Z', '2025-09-19T16:00:00Z'], ['2025-09-18', '2025-09-19'], '^$'],
  [['2025-09-15T13:30:00Z', '2025-09-16T13:30:00Z'], ['2025-09-15', '2025-09-16'], '^$'],
])('%j are read as %j', async (cells, dates, warning) => {
  const table = await readDates(cells);
  expect(datesOf(table)).toEqual(dates);
  expect(causesOf(table)).toMatch(new RegExp(warning));
});

test('--tz settles an 18:30 that has no zone', async () => {
  const table = await readDates(['2025-09-15 18:30', '2025-09-16 18:30'], { options: { tz: 'Asia/Kolkata' } });
  expect([datesOf(table), table.warnings]).toEqual([['2025-09-16', '2025-09-17'], []]);
});

test('one intraday bar a day gets a warning when it is taken for a daily bar', async () => {
  const stamps = [15, 22, 17, 40, 15, 31, 28, 19].map((minute, day) => `2025-09-1${day} 09:${minute}`);
  expect(causesOf(await readDates(stamps))).toContain('read as daily bars');
});

test('a live row after a few daily bars does not make them intraday', async () => {
  const table = await readDates(['2025-03-05', '2025-03-06', '2025-03-06 15:29:58+05:30']);
  expect(datesOf(table)).toEqual(['2025-03-05', '2025-03-06', '2025-03-06']);
});

test.each([
  ['SILVER1.csv', '2025.09.17,00:00', 'SILVER1'],
  ['COPPERM25.csv', '2025.09.17,00:00', 'COPPERM25'],
  ['EURUSD1440.csv', '2025.09.17,00:00', 'EURUSD'],
  ['EURUSD1.csv', '2025.09.16,00:01', 'EURUSD'],
  ['EURUSDH4.csv', '2025.09.16,04:00', 'EURUSD'],
  ['CME_MINI_ZZ1!, 1D.csv', '2025.09.17,00:00', 'CME_MINI:ZZ1!'],
  ['NSE_M_M, 1D.csv', '2025.09.17,00:00', 'NSE:M_M'],
])('%s with a second bar at %s is %s', async (path, stamp, symbol) => {
  expect((await readText(`2025.09.16,00:00,10,12,9,11,5\n${stamp},11,13,10,12,5\n`, { path })).symbols).toEqual([
    symbol,
  ]);
});

test.each(['TRD_QTY', 'Volume(Lots)'])('Start Date, HI_PRICE, LO_PRICE and %s are known', async (volume) => {
  const table = await readText(
    `OPEN_PRICE,Start Date,HI_PRICE,LO_PRICE,CLOSE_PRICE,${volume}\n10,2025-09-17,12,9,11,5\n`,
  );
  expect(barsOf(table)).toEqual([
    { symbol: 'ACME', date: '2025-09-17', open: 10, high: 12, low: 9, close: 11, volume: 5 },
  ]);
});

test('a column that goes by its role can be named by its own header too', async () => {
  const folder = scratch({ 'a.csv': 'date,ltp,adjusted,TRD_QTY\n2025-09-17,10,9,5\n' });
  const rows = await cliRows(['screen', folder, '--select', 'col("adjusted") as a, ltp, trd_qty, volume']);
  expect(rows).toMatchObject([{ a: 9, ltp: 10, trd_qty: 5, volume: 5 }]);
});
