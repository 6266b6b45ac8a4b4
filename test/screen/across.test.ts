import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/cli.js';
import { closesCsv, computed, folderOf, screened } from '../support/jobs.js';

describe('ranks', () => {
  const FILES = {
    'in/a.csv': closesCsv(10, 40),
    'in/b.csv': closesCsv(30, 20),
    'in/c.csv': closesCsv(20, 20),
    'in/d.csv': closesCsv(10),
    'in/stale.csv': 'date,close\n2025-01-01,99\n',
    'meta.csv':
      'Symbol,Industry,Market Cap,Band,Volume held\nA,Banks,"1,200",20,1\nB.NS,banks,300,No Band,2\nC,Steel,50,5,3\n',
  };
  const run = (options) => {
    const folder = scratch(FILES);
    return screened(join(folder, 'in'), { meta: join(folder, 'meta.csv'), ...options });
  };
  const columnOf = async (expression) => (await run({ select: `${expression} as x` })).rows.map(({ x }) => x);

  it.each([
    ['rank(close)', [1, 2, 2, 4]],
    ['percentile(close)', [100, 50, 50, 0]],
    ['rank(close[1])', [3, 1, 2, null]],
    ['rank(close, by: industry)', [1, 2, 1, null]],
    ['percentile(close, by: industry)', [100, 0, null, null]],
    ['rank(rank(close) + rank(market_cap))', [3, 2, 1, null]],
    ['band', [20, null, 5, null]],
    ['weekly(market_cap + volume_held)', [1201, 302, 53, null]],
  ])('%s leaves out the stale and the unknown', async (expression, values) => {
    expect(await columnOf(expression)).toEqual(values);
  });

  it('come before the filter, and after --exclude', async () => {
    expect((await run({ where: 'close < 30 and rank(close) <= 2' })).symbols).toEqual(['B', 'C']);
    expect((await run({ where: 'rank(close) == 1', exclude: 'A' })).symbols).toEqual(['B', 'C']);
  });

  it('are taken again for the bar before with --new', async () => {
    expect((await run({ where: 'rank(close) <= 2', new: true })).symbols).toEqual(['A']);
  });

  it('are refused in a shard, with the way to get them', async () => {
    await expect(run({ where: 'rs_rating > 80', shard: '1/2' })).rejects.toThrow('indica screen -');
  });
});

describe('a benchmark', () => {
  const INDEX = 'date,close\n2025-09-11,100\n2025-09-12,110\n2025-09-16,121\n2025-09-18,500\n';
  const STOCK = 'date,close\n2025-09-10,9\n2025-09-12,10\n2025-09-15,12\n2025-09-16,15\n';

  it.each(['symbol', 'file'])('as a %s is matched by date, and left out of the results', async (kind) => {
    const folder = folderOf({ stock: STOCK, 'nifty 50': INDEX });
    const benchmark = kind === 'file' ? join(folder, 'nifty 50.csv') : 'Nifty 50';
    const { rows } = await computed(folder, {
      benchmark,
      select: 'benchmark(close) as b, benchmark(close[1]) as before, weekly(benchmark(close)[1]) as week',
    });
    expect(rows.map(({ symbol, b, before, week }) => [symbol, b, before, week])).toEqual([
      ['STOCK', null, null, null],
      ['STOCK', 110, 100, null],
      ['STOCK', 110, 100, 110],
      ['STOCK', 121, 110, 110],
    ]);
    const [row] = (
      await screened(folder, {
        benchmark,
        select: 'relative_strength(2) as rs, mansfield_rs(2) as m, rank(close) as r',
      })
    ).rows;
    expect(row.rs).toBeCloseTo(1 + 0.5 - 0.1, 12);
    expect(row.m).toBeCloseTo(100 * (15 / 121 / ((15 / 121 + 12 / 110) / 2) - 1), 10);
    expect(row.r).toBe(1);
  });

  it("does not show an intraday bar its day's close", async () => {
    const folder = folderOf({ stock: 'date,close\n2025-09-16 09:15,1\n2025-09-16 09:20,1\n', index: INDEX });
    expect((await screened(folder, { benchmark: 'index', select: 'benchmark(close) as b' })).rows[0].b).toBe(110);
  });

  it('shows a longer bar once it has ended, or to bars that are resampled to its length', async () => {
    const times = ['09:15', '09:20', '09:25', '09:30', '09:35', '09:40'].map((time) => `2025-09-16 ${time}`);
    const stock = `date,close\n${times.join(',1\n')},1\n`;
    const seen = async (index, timeframe) =>
      (
        await computed(folderOf({ stock, index }), { benchmark: 'index', select: 'benchmark(close) as b', timeframe })
      ).rows.map(({ b }) => b);
    const quarters = `date,close\n${times[0]},10\n${times[3]},20\n`;
    expect(await seen(quarters)).toEqual([null, null, 10, 10, 10, 20]);
    expect(await seen(quarters, '15m')).toEqual([10, 20]);
    expect(await seen(INDEX, '1d')).toEqual([121]);
    await expect(
      seen(`date,close\n${['08-18', '08-25', '09-01', '09-08', '09-15'].map((day) => `2025-${day},5\n`).join('')}`),
    ).rejects.toThrow('--timeframe 1w');
  });

  it('is reported when it is behind, or not there', async () => {
    const folder = folderOf({ stock: closesCsv(1, 2), index: 'date,close\n2025-08-01,5\n' });
    expect((await screened(folder, { benchmark: 'index', select: 'benchmark(close)' })).warnings).toContain(
      'benchmark is behind',
    );
    expect((await computed(folder, { benchmark: 'index', select: 'benchmark(close)' })).warnings).toContain(
      'benchmark is behind',
    );
    await expect(screened(folder, { benchmark: 'indx' })).rejects.toThrow('Did you mean "INDEX"');
  });
});
