import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DAY, formatTime } from '../../src/core/time.js';
import { barsOf, csvOf, weekdays } from '../support/bars.js';
import { scratch } from '../support/cli.js';
import { cliRows, runCli } from '../support/in-process.js';
import { computed, folderOf, screened } from '../support/jobs.js';

const DAYS = weekdays(60);
const MONDAYS = DAYS.filter((day) => new Date(day).getUTCDay() === 1);
const flat = (time, close = 10) => barsOf({ time, close: time.map(() => close) });
const every = (days, count, last = '2025-09-17') =>
  Array.from({ length: count }, (_, i) => Date.parse(last) - (count - 1 - i) * days * DAY);
const monthly = (step) => Array.from({ length: 9 }, (_, i) => Date.UTC(2015, i * step));

async function lengthsOf(folder, ...flags) {
  const rows = await cliRows(['check', folder, ...flags]);
  return Object.fromEntries(rows.map(({ symbol, bar_length }) => [symbol, bar_length]));
}

it.each([
  ['1w', MONDAYS],
  ['2w', every(14, 9)],
  ['3d', every(3, 9)],
  ['4d', every(4, 9)],
  ['1mo', monthly(1)],
  ['3mo', monthly(3)],
  ['12mo', monthly(12)],
])('takes a lone file for %s bars, and refuses daily values of it', async (length, time) => {
  const folder = folderOf({ A: flat(time) });
  expect(await lengthsOf(folder)).toEqual({ A: length });
  await expect(screened(folder, { select: 'daily(close)' })).rejects.toThrow(`A has ${length} bars`);
});

it('keeps every bar of a lone stock whose uneven gaps average a month', async () => {
  const time = ['01-06', '01-09', '03-20', '03-25', '05-06', '05-28'].map((day) => Date.parse(`2025-${day}`));
  const folder = folderOf({ A: flat(time) });
  expect([await lengthsOf(folder), (await computed(folder, { select: 'close' })).rows.length]).toEqual([
    { A: '1d' },
    6,
  ]);
});

describe('a stock that trades only on Mondays', () => {
  it('has daily bars beside daily files, also when it is the only symbol asked for', async () => {
    const folder = folderOf({ BUSY: flat(DAYS), THIN: flat(MONDAYS) });
    expect(await lengthsOf(folder)).toEqual({ BUSY: '1d', THIN: '1d' });
    const { rows } = await screened(folder, { select: 'daily(close) as c', symbols: 'THIN' });
    expect(rows).toMatchObject([{ symbol: 'THIN', c: 10 }]);
  });

  it('is warned of beside daily files, since its file may be a weekly one', async () => {
    const daily = { A: flat(DAYS), B: flat(DAYS), THIN: flat(DAYS.filter((_, day) => day % 11 < 2)) };
    const folder = folderOf({ ...daily, MONDAY: flat(MONDAYS) });
    for (const run of [screened, computed]) {
      const { warnings } = await run(folder, { select: 'close' });
      expect(warnings.match(/one bar a week.*/g)).toEqual([expect.stringMatching(/MONDAY\.csv$/)]);
    }
  });

  it('has daily bars in a long table, also when it is the only symbol asked for', async () => {
    const all = csvOf(flat(DAYS), 'BUSY') + csvOf(flat(MONDAYS), 'THIN').replace(/.*\n/, '');
    const { rows } = await screened(scratch({ 'all.csv': all }), { select: 'daily(close) as c', symbols: 'THIN' });
    expect(rows).toMatchObject([{ symbol: 'THIN', c: 10 }]);
  });

  it("has daily bars in a lone file with an exchange's columns", async () => {
    const rows = MONDAYS.map((day) => `${formatTime(day)},10,EQ,10\n`).join('');
    expect(await lengthsOf(scratch({ 'A.csv': `date,close,exchange_series,prev_close\n${rows}` }))).toEqual({
      A: '1d',
    });
  });

  it('keeps a Tuesday as a bar of its own', async () => {
    const time = [...MONDAYS, MONDAYS.at(-1) + DAY];
    const { rows } = await computed(folderOf({ BUSY: flat(DAYS), THIN: flat(time) }), { symbols: 'THIN' });
    expect(rows.map(({ date }) => date)).toEqual(time.map((day) => formatTime(day)));
  });

  it('goes on being stored when it starts to trade daily', async () => {
    const [early, late] = [(day) => day < DAYS[45], (day) => day >= DAYS[45]];
    const cwd = scratch();
    await runCli(
      ['convert', folderOf({ BUSY: flat(DAYS.filter(early)), THIN: flat(MONDAYS.filter(early)) }), '-o', 'out'],
      { cwd },
    );
    const run = await runCli(['convert', folderOf({ THIN: flat(DAYS.filter(late)) }), '-o', 'out'], { cwd });
    expect(run).toMatchObject({ status: 0, stderr: expect.stringContaining('1 updated') });
  });
});

it('still knows weekly and monthly files among daily ones', async () => {
  const sundays = MONDAYS.map((day) => day - DAY);
  const monthEnds = weekdays(200).filter(
    (day, i, all) => new Date(all[i + 1]).getUTCDate() < new Date(day).getUTCDate(),
  );
  const folder = folderOf({ A: flat(weekdays(200)), B: flat(DAYS), WEEKS: flat(sundays), MONTHS: flat(monthEnds) });
  expect(await lengthsOf(folder)).toEqual({ A: '1d', B: '1d', WEEKS: '1w', MONTHS: '1mo' });
});

it("does not blend one symbol's weekly file with its daily one, whatever its neighbours are", async () => {
  const files = {
    'a.csv': csvOf(flat(DAYS), 'A'),
    'b.csv': csvOf(flat(DAYS), 'B'),
    'w.csv': csvOf(flat(MONDAYS), 'A'),
  };
  const { summary, warnings } = await screened(scratch(files), { asOf: '2025-09-17' });
  expect(summary.unreadable).toEqual(['A']);
  expect(warnings).toMatch(/a\.csv has 1d bars and .*w\.csv has 1w bars/);
});

it.each([
  ['week', MONDAYS, '2025-09-16'],
  ['week', MONDAYS, '2025-09-19 15:29:58+05:30'],
  ['month', monthly(1), '2015-09-18'],
])('adds a live last row to its %s', async (_, time, live) => {
  const rows = time.map((day) => `${formatTime(day)},100,105,95,100,40\n`).join('');
  const folder = scratch({ 'A.csv': `date,open,high,low,close,volume\n${rows}${live},101,112,99,110,2\n` });
  const result = await computed(folder, { select: 'open, high, low, close, volume, change_pct' });
  const date = formatTime(time.at(-1));
  expect(result.rows).toHaveLength(time.length);
  expect(result.rows.at(-1)).toEqual({
    symbol: 'A',
    date,
    open: 100,
    high: 112,
    low: 95,
    close: 110,
    volume: 42,
    change_pct: 10,
  });
  expect(result.warnings).toContain('was added to that bar');
});

const monthEnds = Array.from({ length: 8 }, (_, i) => Date.UTC(2025, i + 1, 0));

it.each([
  ['Sundays', every(7, 9, '2025-09-14'), '2025-09-15', true],
  ['Sundays', every(7, 9, '2025-09-14'), '2025-09-17', true],
  ['Sundays', every(7, 9, '2025-09-14'), '2025-09-21', false],
  ['Fridays', every(7, 9, '2025-09-12'), '2025-09-17', false],
  ['month ends', monthEnds, '2025-09-17', true],
  ['month ends', monthEnds, '2025-09-30', false],
])('keeps a last row after %s as a bar, and says if it may be a live row (%#)', async (_, time, last, warns) => {
  const folder = folderOf({ A: flat([...time, Date.parse(last)]) });
  const { rows, warnings } = await screened(folder, { select: 'close', asOf: last });
  expect([rows[0].date, warnings.includes('may belong to the week or month')]).toEqual([last, warns]);
});

const quarterHours = Array.from({ length: 25 }, (_, i) => Date.parse('2025-09-17T09:15Z') + i * 900_000);

it.each([
  [quarterHours, { timeframe: '125m' }, '15m bars, which do not divide evenly into 125m'],
  [quarterHours, { select: 'timeframe("20m", close)' }, '15m bars, which do not divide evenly into 20m'],
  [quarterHours, { timeframe: '30m', select: 'timeframe("75m", close)' }, '--timeframe gives 30m bars'],
  [MONDAYS, { select: 'monthly(close)' }, '1w bars, which do not divide evenly into 1mo'],
  [every(4, 9), { timeframe: '1w' }, '4d bars, which do not divide evenly into 1w'],
])('refuses a timeframe that is no multiple of the bars (%#)', async (time, options, message) => {
  await expect(screened(folderOf({ A: flat(time) }), options)).rejects.toThrow(message);
});

it("takes a thin stock's intraday bars to be as long as the others'", async () => {
  const folder = folderOf({ BUSY: flat(quarterHours), THIN: flat(quarterHours.filter((_, i) => i % 4 === 0)) });
  expect((await computed(folder, { timeframe: '45m' })).warnings).toBe('');
  await expect(computed(join(folder, 'THIN.csv'), { timeframe: '45m' })).rejects.toThrow('THIN has 1h bars');
});

it('believes a name that says weekly, beside daily files', async () => {
  const folder = scratch({ 'BUSY.csv': csvOf(flat(DAYS)), 'INDEX_weekly.csv': csvOf(flat(MONDAYS)) });
  expect(Object.values(await lengthsOf(folder))).toEqual(['1d', '1w']);
});

it('does not take a pause in a few one-minute bars for their length', async () => {
  const folder = scratch({
    'A.csv': 'date,close,volume\n2025-09-17 09:15,1,1\n2025-09-17 09:22,1,3\n2025-09-17 09:36,1,1\n',
  });
  expect((await computed(folder, { timeframe: '15m', select: 'volume' })).rows.map(({ volume }) => volume)).toEqual([
    4, 1,
  ]);
});

describe('a new listing with a row for today', () => {
  const on = (...days) => flat(days.map((day) => Date.parse(`2025-${day}`)));
  const datesOf = async (folder) => {
    const { rows, warnings } = await computed(folder, { select: 'close', symbols: 'NEW' });
    return [rows.map(({ date }) => date.slice(5)).join(' '), warnings.includes('was added to that bar')];
  };

  it.each([
    [['07-01', '08-01', '09-01', '09-17'], '07-01 08-01 09-01'],
    [['09-08', '09-15', '09-17'], '09-08 09-15'],
  ])('joins that row to its few longer bars, with a warning: %s', async (days, expected) => {
    expect(await datesOf(folderOf({ NEW: on(...days) }))).toEqual([expected, true]);
  });

  it('goes by the files beside it', async () => {
    const NEW = on('09-15', '09-17');
    expect(await datesOf(folderOf({ NEW, OLD: flat(MONDAYS) }))).toEqual(['09-15', true]);
    expect(await datesOf(folderOf({ NEW }))).toEqual(['09-15 09-17', false]);
    const thin = on('09-08', '09-15', '09-17');
    expect(await datesOf(folderOf({ NEW: thin, OLD: flat(DAYS) }))).toEqual(['09-08 09-15 09-17', false]);
  });
});
