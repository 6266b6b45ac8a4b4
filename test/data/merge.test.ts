import { join } from 'node:path';
import { expect, it } from 'vitest';
import { sliceBars } from '../../src/core/bars.js';
import { csvOf, randomBars } from '../support/bars.js';
import { scratch } from '../support/cli.js';
import { closesCsv, computed, screened } from '../support/jobs.js';

const closesIn = async (paths, options) => {
  const { rows, warnings } = await computed(paths, { select: 'close', ...options });
  return { closes: rows.map(({ close }) => close), rows, warnings };
};

it('gives the same rows from a file per symbol, a long table, a file per day, and overlapping pieces', async () => {
  const symbols = Object.entries({ A: randomBars(40, 1), B: randomBars(40, 2), C: randomBars(40, 3) });
  const table = (from, to) =>
    symbols
      .map(([symbol, bars], i) => csvOf(sliceBars(bars, from, to), symbol).replace(i > 0 ? /.*\n/ : '', ''))
      .join('');
  const layouts = [
    symbols.map(([symbol, bars]) => [`${symbol}.csv`, csvOf(bars)]),
    [['all.csv', table(0, 40)]],
    Array.from({ length: 40 }, (_, day) => [`${(day * 7) % 40}.csv`, table(day, day + 1)]),
    [
      ['late.csv', table(25, 40)],
      ...symbols.flatMap(([symbol, bars]) => [
        [`2/${symbol}.csv`, csvOf(sliceBars(bars, 0, 20))],
        [`1/${symbol}.csv`, csvOf(sliceBars(bars, 15, 30))],
      ]),
    ],
  ];
  const options = { select: 'rsi14, atr(5), sum(volume, 40)', asOf: '2025-09-17' };
  const [first, ...others] = await Promise.all(
    layouts.map((files) => screened(scratch(Object.fromEntries(files)), options)),
  );
  expect(first.rows.flatMap(Object.values)).not.toContain(null);
  for (const { rows, warnings } of others) expect({ rows, warnings }).toEqual({ rows: first.rows, warnings: '' });
});

it('lets the later of two rows win, by argument, then path, then line', async () => {
  const folder = scratch({
    'x/a.csv': closesCsv(1, 2, 3),
    'y/a.csv': closesCsv(1, 2, 4),
    'z/b.csv': 'date,close\n2025-09-17,1\n2025-09-16,5\n2025-09-17,2\n',
  });
  const [x, y] = [join(folder, 'x'), join(folder, 'y')];
  expect((await closesIn([y, x])).closes).toEqual([1, 2, 3]);
  const { closes, warnings } = await closesIn(folder);
  expect(closes).toEqual([1, 2, 4, 5, 2]);
  expect(warnings).toMatch(/A on 2025-09-17: .*y.a\.csv replaces .*x.a\.csv[^]*B on 2025-09-17: twice in/);
});

it('keeps the columns that only the earlier of two files has', async () => {
  const folder = scratch({ '1/a.csv': 'date,close,volume\n2025-09-17,5,70\n', '2/a.csv': closesCsv(4, 5) });
  expect((await screened(folder, { select: 'close[1], volume' })).rows[0]).toMatchObject({ 'close[1]': 4, volume: 70 });
});

it.each([
  [
    'that mostly disagree',
    closesCsv(10.1, 11.1, 12.1, 13),
    /bse.tcs\.csv and .*nse.tcs\.csv have different closes on 3 of the 4/,
  ],
  [
    'with other bar lengths',
    'date,close\n2025-09-18 09:15,1\n2025-09-18 09:20,1\n',
    /bse.tcs\.csv has intraday bars and .*nse.tcs\.csv has 1d bars/,
  ],
])('does not blend files %s', async (_, other, message) => {
  const { symbols, summary, warnings } = await screened(
    scratch({ 'nse/tcs.csv': closesCsv(10, 11, 12, 13), 'bse/tcs.csv': other, 'infy.csv': closesCsv(1) }),
  );
  expect([symbols, summary.unreadable]).toEqual([['INFY'], ['TCS']]);
  expect(warnings).toMatch(message);
});

it('does not blend one-minute with five-minute bars', async () => {
  const minutes = (day, step) =>
    `date,close\n${[0, 1, 2, 3, 4, 5].map((i) => `2025-09-${day} 10:${10 + step * i},1\n`).join('')}`;
  await expect(screened(scratch({ '1/a.csv': minutes(16, 1), '5/a.csv': minutes(17, 5) }))).rejects.toThrow(
    'nothing could be read',
  );
});

it.each([
  ['old,new\nOLD,MID\nMID,NEW\n', { NEW: [1, 2, 3, 9] }],
  ['Old, and Sons Ltd,OLD,MID,15-SEP-2025\nMid Ltd,MID,NEW,16-SEP-2025\n', { NEW: [1, 2, 3], OLD: [9] }],
])("joins a renamed stock's history: %j", async (renames, expected) => {
  const folder = scratch({
    'in/all.csv': 'symbol,date,close\nOLD,2025-09-12,1\nMID,2025-09-15,2\nOLD,2025-09-17,9\n',
    'in/new.csv': 'date,close\n2025-09-16,3\n',
    'renames.csv': renames,
  });
  const { rows } = await closesIn(join(folder, 'in'), { renames: join(folder, 'renames.csv') });
  const bySymbol = {};
  for (const { symbol, close } of rows) (bySymbol[symbol] ??= []).push(close);
  expect(bySymbol).toEqual(expected);
});

it('makes no bar of two rows that disagree', async () => {
  const folder = scratch({ '1/a.csv': 'date,low,close\n2025-09-17,158,160\n', '2/a.csv': closesCsv(150) });
  expect((await screened(folder, { select: 'low, close' })).rows[0]).toMatchObject({ low: null, close: 150 });
});

it('renames a symbol with its exchange, and its actions with it', async () => {
  const folder = scratch({
    'in/old.ns.csv': 'date,close\n2025-09-12,20\n2025-09-15,10\n',
    'in/new.ns.csv': closesCsv(11),
    'renames.csv': 'OLD,NEW\n',
    'actions.csv': 'OLD,2025-09-15,2\nNEW,2025-09-15,2\n',
  });
  const options = {
    renames: join(folder, 'renames.csv'),
    actions: join(folder, 'actions.csv'),
    select: 'close[2] as first',
  };
  expect((await screened(join(folder, 'in'), options)).rows).toEqual([
    { symbol: 'NEW.NS', date: '2025-09-17', first: 10 },
  ]);
});
