import { expect, it } from 'vitest';
import { csvOf, randomBars } from '../support/bars.js';
import { scratch } from '../support/cli.js';
import { cliRows, runCli } from '../support/in-process.js';

const clean = csvOf(randomBars(20));
const lines = clean.trimEnd().split('\n');
const edited = (change) => `${change([...lines]).join('\n')}\n`;

const FILES = {
  'clean.csv': clean,
  'damaged.csv': edited((rows) => rows.with(5, rows[5].replace(/,\d+$/, ',many'))),
  'empty.csv': '',
  'gap.csv': edited((rows) => rows.toSpliced(18, 1)),
  'inverted.csv': edited((rows) => rows.with(0, 'date,open,low,high,close,volume')),
  'repeated.csv': edited((rows) => [...rows, rows[3]]),
  'split.csv': 'Datum;Schluss\n16.09.2025;200,5\n17.09.2025;100,5\n',
  'stale.csv': edited((rows) => rows.slice(0, 10)),
};

it('tells how each file was read and what is off', async () => {
  const rows = await cliRows(['check', '.'], { cwd: scratch(FILES) });
  expect(rows[0]).toMatchObject({
    symbol: 'CLEAN',
    first_date: '2025-08-21',
    date: '2025-09-17',
    bars: 20,
    bar_length: '1d',
    findings: null,
  });
  expect(rows[6]).toMatchObject({ layout: expect.stringContaining('semicolons'), columns: 'close=Schluss' });
  expect(rows.slice(1).map(({ findings }) => findings)).toEqual([
    expect.stringMatching(/damaged\.csv:6: volume "many"/),
    expect.stringMatching(/^unreadable/),
    "1 gap against the other symbols' dates (2025-09-15)",
    expect.stringMatching(/20 bars with high below low/),
    expect.stringMatching(/^1 row is out of date order: first at 2025-08-25.* \| 1 duplicate row$/),
    '1 suspected split (2025-09-17)',
    'stale: most symbols go on to 2025-09-17',
  ]);
});

it('adds a row for a symbol with findings that shares its files', async () => {
  const day = (date, close) => `symbol,date,close\nA,${date},${close}\nB,${date},5\n`;
  const rows = await cliRows(['check', '.'], {
    cwd: scratch({
      '1.csv': day('2025-09-16', 100),
      '2.csv': day('2025-09-17', 20),
      'holiday.csv': day('2025-09-17', 20),
    }),
  });
  expect(rows.filter(({ findings }) => findings)).toMatchObject([
    { symbol: 'A', file: '3 files', findings: '1 suspected split (2025-09-17)' },
  ]);
});

it('exits with 1 for findings only under --strict', async () => {
  const cwd = scratch(FILES);
  const statusOf = async (...args) => (await runCli(['check', ...args], { cwd })).status;
  expect([
    await statusOf('.'),
    await statusOf('.', '--strict'),
    await statusOf('clean.csv', '--strict'),
    await statusOf('empty.csv'),
  ]).toEqual([0, 1, 0, 1]);
  expect((await runCli(['check', 'split.csv'], { cwd })).stdout).toMatch(
    /split\.csv {2}SPLIT {2}2 bars of 1d, 2025-09-16 to 2025-09-17\n.*\n {2}! 1 suspected split/,
  );
});

it('finds a long spell with no trading, which no other symbol shows', async () => {
  const rows = csvOf(randomBars(60)).split('\n');
  const findingsOf = async (count) =>
    (await cliRows(['check', scratch({ 'a.csv': rows.toSpliced(59 - count, count).join('\n') })]))[0].findings;
  expect(await findingsOf(5)).toBeNull();
  expect(await findingsOf(20)).toBe('1 bar after more than two weeks with no trading (2025-09-16)');
});
