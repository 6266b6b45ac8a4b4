import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pickBars } from '../../src/core/bars.js';
import { formatTime } from '../../src/core/time.js';
import { barsOf, csvOf, randomBars, randomOf, weekdays } from '../support/bars.js';
import { scratch } from '../support/cli.js';
import { runCli } from '../support/in-process.js';
import { expressions } from '../support/expressions.js';
import { backtested, folderOf, screened } from '../support/jobs.js';

// Matches on bars 0, 2 and 4. Held for one bar they return +10%, -20% and nothing yet; for two, +25%, +50% and nothing yet.
const TRADED = barsOf({
  time: ['2024-12-30', '2024-12-31', '2025-01-02', '2025-01-03', '2025-01-06'].map(Date.parse),
  open: [100, 100, 125, 100, 120],
  close: [100, 110, 125, 80, 150],
  volume: [9, 1, 9, 1, 9],
});
const rounded = (rows) =>
  JSON.parse(JSON.stringify(rows, (_, value) => (typeof value === 'number' ? Number(value.toFixed(9)) : value)));
const run = async (options) =>
  rounded((await backtested(folderOf({ a: TRADED }), { where: 'volume > 5', hold: '1,2', ...options })).rows);

it('enters at the next open and leaves at a later close', async () => {
  expect(await run()).toEqual([
    { hold: 1, signals: 2, win_rate: 50, mean: -5, median: -5, baseline_mean: (10 + 0 - 20 + 25) / 4 },
    { hold: 2, signals: 2, win_rate: 100, mean: 37.5, median: 37.5, baseline_mean: (25 - 36 + 50) / 3 },
  ]);
});

it('bounds the matches and the baseline by --from and --to, but not the trades', async () => {
  expect(await run({ from: '2024-12-31', to: '2025-01-02', hold: '2' })).toEqual([
    { hold: 2, signals: 1, win_rate: 100, mean: 50, median: 50, baseline_mean: 7 },
  ]);
  expect(await run({ asOf: '2025-01-03', hold: '2' })).toMatchObject([{ signals: 1, mean: 25 }]);
});

it('groups, sweeps and lists', async () => {
  expect(await run({ by: 'year', hold: '1' })).toMatchObject([
    { year: 2024, mean: 10, baseline_mean: 5 },
    { year: 2025, mean: -20, baseline_mean: 2.5 },
  ]);
  expect(await run({ by: 'symbol', hold: '1' })).toMatchObject([{ symbol: 'A', signals: 2 }]);
  expect(await run({ where: 'busy', let: ['busy=volume > n', 'n=0'], sweep: 'n=0..10:5', hold: '1' })).toMatchObject([
    { n: 0, signals: 4 },
    { n: 5, signals: 2 },
    { n: 10, signals: 0, mean: null },
  ]);
  expect((await run({ signals: true })).slice(1)).toEqual([
    { symbol: 'A', date: '2025-01-02', entry: 100, return_1: -20, return_2: 50, suspected_split: false },
    { symbol: 'A', date: '2025-01-06', entry: null, return_1: null, return_2: null, suspected_split: false },
  ]);
});

it.each([
  [{ sweep: 'm=1,2' }, 'no expression uses'],
  [{ sweep: ['a=1..101', 'b=1..100'] }, 'limit of 10,000'],
  [{ sweep: 'a=1..1e9' }, 'cannot read'],
  [{ hold: '0' }, '--hold must be'],
  [{ from: '2025-02-30' }, '--from must be a date'],
])('refuses %o', (options, message) => expect(run(options)).rejects.toThrow(message));

it('flags the trades across a suspected split, and says what it leaves out', async () => {
  const prices = [100, 100, 100, 50, 50, 50];
  const folder = folderOf({ a: barsOf({ open: prices, close: prices }) });
  const { stdout, stderr } = await runCli([
    'backtest',
    folder,
    '--where',
    'close > 0',
    '--hold',
    '2',
    '--signals',
    '--format',
    'json',
  ]);
  expect(JSON.parse(stdout).map((row) => row.suspected_split)).toEqual([false, true, false, false, false, false]);
  expect(stderr).toMatch(/looks like a split.*A \(1\)[^]*Left out: costs.*overlap.*missing/);
});

it('matches on any date exactly what a screen as of that date does', async () => {
  const days = weekdays(400);
  const random = randomOf(3);
  const thinned = (bars, keep) => csvOf(pickBars(bars, [...bars.time.keys()].filter(keep)));
  const split = randomBars(400, 6);
  for (const name of ['open', 'high', 'low', 'close'])
    split.columns.get(name).set(
      split.columns
        .get(name)
        .slice(0, 330)
        .map((price) => 2 * price),
    );
  const root = scratch({
    ...Object.fromEntries([1, 2, 3].map((seed) => [`in/full${seed}.csv`, csvOf(randomBars(400, seed))])),
    'in/thin.csv': thinned(randomBars(400, 4), () => random() > 0.3),
    'in/paused.csv': thinned(randomBars(400, 5), (bar) => bar > 20 && (bar < 300 || bar > 340)),
    'in/split.csv': csvOf(split),
    'in/index.csv': thinned(randomBars(400, 7), () => random() > 0.05),
    'actions.csv': `SPLIT,${formatTime(days[330])},2\n`,
  });
  const { condition } = expressions(['benchmark(close)', 'mansfield_rs(20)', 'weekly(relative_strength(2))']);
  const ranked = fc.constantFrom(
    '',
    ' and rank(change_pct(3)) <= 3',
    ' or percentile(rsi(3) + relative_strength(2)) > 70',
    ' and close > 400',
  );
  let matches = 0;
  await fc.assert(
    fc.asyncProperty(
      condition,
      ranked,
      fc.boolean(),
      fc.constantFrom(undefined, undefined, '1w'),
      fc.array(fc.integer({ min: 280, max: 399 }), { minLength: 3, maxLength: 3 }),
      async (filter, rank, onlyNew, timeframe, picks) => {
        const options = {
          where: filter + rank,
          new: onlyNew,
          timeframe,
          benchmark: 'index',
          actions: join(root, 'actions.csv'),
        };
        const signals = (await backtested(join(root, 'in'), { ...options, signals: true })).rows;
        // A week is judged once, on its last bar.
        for (const date of picks.map((day) => formatTime(days[timeframe ? day - ((day + 4) % 5) : day]))) {
          if (timeframe) expect(new Date(date).getUTCDay()).toBe(5);
          const expected = (await screened(join(root, 'in'), { ...options, asOf: date })).rows.filter(
            (row) => row.date === date,
          );
          expect(
            signals.filter((row) => row.date === date).map(({ symbol }) => symbol),
            date,
          ).toEqual(expected.map(({ symbol }) => symbol));
          matches += expected.length;
        }
      },
    ),
    { numRuns: 100 },
  );
  expect(matches).toBeGreaterThan(150);
});

it('counts a rise from below zero as a gain', async () => {
  const folder = folderOf({ a: barsOf({ open: [1, -10], close: [1, -5] }) });
  expect((await backtested(folder, { where: 'close > 0', hold: '1' })).rows[0]).toMatchObject({
    win_rate: 100,
    mean: 50,
  });
});
