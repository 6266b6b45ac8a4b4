import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { barsOf, csvOf } from '../support/bars.js';
import { scratch } from '../support/cli.js';
import { backtested, computed, screened } from '../support/jobs.js';

/** A folder of prices on the weekdays up to 2025-09-17, and the paths of some files beside it. */
function setUp(closes, files) {
  const beside = scratch(files);
  const folder = scratch(
    Object.fromEntries(
      Object.entries(closes).map(([symbol, own]) => [`${symbol}.csv`, csvOf(barsOf({ open: own, close: own }))]),
    ),
  );
  return { folder, path: (name) => join(beside, name) };
}

const valuesOf = async (folder, options) => (await computed(folder, options)).rows.map(({ x }) => x);

describe('valid_from', () => {
  const meta = 'Symbol,Valid From,eps,grade\nA,17/09/2025,7,\nA,15/09/2025,5,good\nB,,1,poor\n';

  it('holds from its date until the next row, in any order of rows', async () => {
    const { folder, path } = setUp({ A: [1, 1, 1, 1], B: [1] }, { 'm.csv': meta });
    expect(await valuesOf(folder, { meta: path('m.csv'), select: 'eps as x' })).toEqual([null, 5, 5, 7, 1]);
    expect(await valuesOf(folder, { meta: path('m.csv'), select: 'grade as x' })).toEqual([
      null,
      'good',
      'good',
      null,
      'poor',
    ]);
    expect(await valuesOf(folder, { meta: path('m.csv'), select: 'eps as x', timeframe: '1w' })).toEqual([null, 7, 1]);
    const { rows } = await screened(folder, {
      meta: path('m.csv'),
      select: 'eps, eps[2] as before',
      asOf: '2025-09-16',
    });
    expect(rows).toMatchObject([{ symbol: 'A', eps: 5, before: null }]);
  });

  it("joins a symbol's rows from several files, and the later file wins on one date", async () => {
    const { folder, path } = setUp(
      { A: [1, 1, 1, 1] },
      { 'm.csv': meta, 'n.csv': 'symbol,valid_from,eps\nA,2025-09-17,8\n' },
    );
    const options = { meta: [path('m.csv'), path('n.csv')], select: 'eps as x' };
    expect(await valuesOf(folder, options)).toEqual([null, 5, 5, 8]);
  });

  it('reports a date that it cannot read', async () => {
    const { folder, path } = setUp({ A: [1] }, { 'm.csv': 'symbol,valid_from,eps\nA,soon,7\n' });
    const { rows, warnings } = await screened(folder, { meta: path('m.csv'), select: 'eps' });
    expect([rows[0].eps, warnings]).toEqual([null, expect.stringContaining('m.csv:2: cannot read the date "soon"')]);
  });
});

it('gives the facts of an old symbol to the new one, unless that has its own', async () => {
  const files = {
    'r.csv': 'old,new,date\nOLD,A,2025-01-02\nGONE,B,2025-01-02\n',
    'm.csv': 'symbol,pe\nB,1\nOLD,2\nGONE,3\n',
  };
  const { folder, path } = setUp({ A: [1], B: [1] }, files);
  expect(await valuesOf(folder, { meta: path('m.csv'), renames: path('r.csv'), select: 'pe as x' })).toEqual([2, 1]);
});

it('compares text whose accents are stored apart from their letters', async () => {
  const { folder, path } = setUp({ A: [1] }, { 'm.csv': 'symbol,sector\nA,Cafe\u0301\n' });
  expect(await valuesOf(folder, { meta: path('m.csv'), select: 'sector == "Caf\u00e9" as x' })).toEqual([true]);
});

it('refuses a dated list that has no symbols', async () => {
  const { folder, path } = setUp({ A: [1] }, { 'l.csv': 'valid_from,valid_to\n2025-01-01,\n' });
  await expect(screened(folder, { list: `l=${path('l.csv')}`, where: 'in_list("l")' })).rejects.toThrow(
    'no column of symbols',
  );
});

it('warns of a list in an encoding that it cannot tell', async () => {
  const withName = (name) => Buffer.from(`symbol,name\nA,${name}\n`, 'latin1');
  const { folder, path } = setUp(
    { A: [1] },
    { 'gbk.csv': withName('\xd2\xf8\xd0\xd0'), 'west.csv': withName('A\xe7\xe3o') },
  );
  expect((await computed(folder, { meta: path('gbk.csv'), select: 'name' })).warnings).toContain(
    'its encoding is unknown',
  );
  expect(await computed(folder, { meta: path('west.csv'), select: 'name' })).toMatchObject({
    rows: [{ name: 'Ação' }],
    warnings: '',
  });
});

it('refuses a column that has two types in two files', async () => {
  const { folder, path } = setUp({ A: [1] }, { 'a.csv': 'symbol,size\nA,3\n', 'b.csv': 'symbol,size\nB,large\n' });
  await expect(screened(folder, { meta: [path('a.csv'), path('b.csv')], select: 'size' })).rejects.toThrow(
    /size is a text in .*b\.csv/,
  );
});

describe('market_cap', () => {
  it.each([
    ['on the ex-date', 'A,2025-09-15,200\n'],
    ['two days late', 'A,2025-09-17,200\n'],
    ['a day early', 'A,2025-09-12,200\n'],
    ['not yet', ''],
  ])('does not move with a bonus when the share count changes %s', async (_, change) => {
    const { folder, path } = setUp(
      { A: [10, 10, 5, 5, 6] },
      { 'm.csv': `symbol,valid_from,shares_outstanding\nA,2025-01-01,100\n${change}`, 'a.csv': 'A,2025-09-15,2\n' },
    );
    const options = { meta: path('m.csv'), actions: path('a.csv') };
    expect(await valuesOf(folder, { ...options, select: 'market_cap as x' })).toEqual([1000, 1000, 1000, 1000, 1200]);
    expect((await screened(folder, { ...options, select: 'market_cap[4] as x' })).rows[0].x).toBe(1000);
  });

  it.each([
    ['the next count is a year later', 'A,2025-03-31,100\nA,2026-03-31,200\n'],
    ['the first count is just before it', 'A,2025-05-27,100\nA,2025-09-01,200\n'],
  ])('does not move with a bonus when %s', async (_, counts) => {
    // The bonus is on the third of these 80 weekdays.
    const closes = Array.from({ length: 80 }, (_, day) => (day < 2 ? 10 : 5));
    const { folder, path } = setUp(
      { A: closes },
      { 'm.csv': `symbol,valid_from,shares_outstanding\n${counts}`, 'a.csv': 'A,2025-06-02,2\n' },
    );
    const caps = await valuesOf(folder, { meta: path('m.csv'), actions: path('a.csv'), select: 'market_cap as x' });
    expect(caps).toEqual(closes.map(() => 1000));
  });

  it("yields to the user's own column", async () => {
    const { folder, path } = setUp(
      { A: [10] },
      { 'm.csv': 'symbol,valid_from,shares_outstanding,market_cap\nA,2025-01-01,100,7\n' },
    );
    expect(await valuesOf(folder, { meta: path('m.csv'), select: 'market_cap as x' })).toEqual([7]);
  });
});

describe('in_list', () => {
  const DATED = 'symbol,valid_from,valid_to\nA,2025-09-15,2025-09-16\nB,2025-09-16,\nA,2025-09-17,\n';
  const PRICES = { A: [1, 1, 1, 1], B: [1, 1, 1, 1] };

  it('goes by the dates of membership, and uses the first members before them', async () => {
    const { folder, path } = setUp(PRICES, { 'l.csv': DATED });
    const values = await valuesOf(folder, { list: `My List=${path('l.csv')}`, select: 'in_list("my_list") as x' });
    expect(values).toEqual([true, true, false, true, false, false, true, true]);
  });

  it('takes valid_to without valid_from', async () => {
    const { folder, path } = setUp({ A: [1, 1, 1] }, { 'l.csv': 'symbol,valid_to\nA,2025-09-17\n' });
    expect(await valuesOf(folder, { list: `l=${path('l.csv')}`, select: 'in_list("l") as x' })).toEqual([
      true,
      true,
      false,
    ]);
  });

  it.each([
    ['', '1 list is empty'],
    ['Acme Mills\nBolt Works\n', 'in the price files: l, which starts with ACME MILLS'],
    ['A*\n', 'matches nothing: A*'],
    ['symbol,valid_from,valid_to\nA,2025-09-17,2025-09-01\n', 'l.csv:2: valid_to is before valid_from'],
  ])('warns of the list %j', async (text, warning) => {
    const { folder, path } = setUp(PRICES, { 'l.csv': text });
    expect((await screened(folder, { list: `l=${path('l.csv')}`, where: 'in_list("l")' })).warnings).toContain(warning);
  });

  it('warns of survivorship only where a list is used before it was known', async () => {
    const { folder, path } = setUp(PRICES, {
      'l.csv': DATED,
      'new.csv': 'symbol,valid_from\nA,2026-01-01\n',
      'plain.txt': 'NSE:A',
    });
    const warns = async (job, file, options) =>
      (await job(folder, { list: `l=${path(file)}`, where: 'in_list("l")', ...options })).warnings.includes(
        'used on dates before it was made',
      );
    expect(await warns(backtested, 'l.csv', {})).toBe(true);
    expect(await warns(backtested, 'l.csv', { from: '2025-09-15' })).toBe(false);
    expect(await warns(backtested, 'plain.txt', { from: '2025-09-15' })).toBe(true);
    expect(await warns(backtested, 'new.csv', { where: 'close > 0' })).toBe(false);
    expect(await warns(computed, 'new.csv', {})).toBe(true);
    expect(await warns(screened, 'new.csv', { asOf: '2025-09-17' })).toBe(true);
    expect(await warns(screened, 'new.csv', {})).toBe(false);
    expect((await screened(folder, { list: `l=${path('plain.txt')}`, where: 'in_list("l")' })).symbols).toEqual(['A']);
  });

  it.each([
    [{ where: 'in_list("nifty500")' }, 'Give it with --list nifty500=FILE'],
    [{ list: 'watch' }, '--list takes NAME=FILE'],
    [{ list: 'watch=gone.txt' }, 'gone.txt: no such file'],
    [{ where: 'in_list(symbol)' }, 'must be a text in quotes'],
  ])('refuses %j', async (options, message) => {
    await expect(screened(setUp(PRICES, {}).folder, options)).rejects.toThrow(message);
  });
});
