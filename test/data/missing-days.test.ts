import { expect, it } from 'vitest';
import { scratch } from '../support/cli.js';
import { cliRows, runCli } from '../support/in-process.js';
import { screened } from '../support/jobs.js';

/** The report of a day in September 2025, which is trading day `nth`: every close rises by 1 on each. */
function report(day, nth, symbols, previous) {
  const rows = Array.from(
    { length: symbols },
    (_, i) => `S${i},EQ,2025-09-${day},${100 + i + nth - 1},${100 + i + nth}\n`,
  );
  return [`${day}.csv`, `SYMBOL,SERIES,DATE,${previous},CLOSE\n${rows.join('')}`];
}

// The 10th is a holiday, and the file of the 15th is missing.
const DAYS = Object.entries({ '09': 1, 11: 2, 12: 3, 16: 5, 17: 6 });
const folderOf = (symbols, previous = 'PREV_CLOSE') =>
  scratch(Object.fromEntries(DAYS.map(([day, nth]) => report(day, nth, symbols, previous))));
const WARNING = 'trading days are missing in 1 place: between 2025-09-12 and 2025-09-16';

it.each([
  [5, 'PREV_CLOSE'],
  [2000, 'PREVCLOSE'],
  [5, 'PrvsClsgPric'],
  [5, 'PREV_CL_PR'],
])('tells a missing day from a holiday, with %i symbols and %s', async (symbols, previous) => {
  const folder = folderOf(symbols, previous);
  expect((await screened(folder, { asOf: '2025-09-17' })).warnings).toBe(WARNING);
  expect((await screened(folder, { asOf: '2025-09-17', symbols: 'S1' })).warnings).toBe(WARNING);
  expect((await screened(folder, { asOf: '2025-09-12' })).warnings).toBe('');
});

it('is a finding of check, and a warning of convert', async () => {
  const folder = folderOf(5);
  expect(
    (await cliRows(['check', folder])).flatMap(({ date, findings }) => (findings ? [[date, findings]] : [])),
  ).toEqual([['2025-09-16', expect.stringContaining(WARNING)]]);
  expect((await runCli(['convert', folder, '-o', scratch()])).stderr).toContain(WARNING);
});

it('invents no missing day for a stock that did not trade on one', async () => {
  const files = Object.entries({ 10: 1, 11: 2, 12: 3 }).map(([day, nth]) =>
    report(day, nth, nth === 2 ? 5 : 6, 'PREV_CLOSE'),
  );
  const folder = scratch(Object.fromEntries(files));
  expect((await screened(folder, { asOf: '2025-09-12', symbols: 'S5' })).warnings).toBe('');
});

it('tells cron of an error page saved as a report, and of the day that it cost', async () => {
  const files = DAYS.map(([day, nth]) => report(day, nth, 5, 'PREV_CLOSE'));
  const folder = scratch({ ...Object.fromEntries(files), '15.csv': '<html><body>Access Denied</body></html>\n' });
  const { stderr } = await runCli(['screen', folder, '--as-of', '2025-09-17', '--quiet']);
  expect(stderr).toMatch(/unreadable, and was skipped: .*15\.csv/);
  expect(stderr).toContain(WARNING);
});

it.each([
  ['a Saturday', { 12: 1, 15: 3 }, 'between 2025-09-12 and 2025-09-15'],
  ['a Sunday after a Saturday', { 12: 1, 13: 2, 15: 4 }, 'between 2025-09-13 and 2025-09-15'],
  ['no day', { 12: 1, 15: 2 }, undefined],
])('looks at a weekend that lacks the session of %s', async (_, days, expected) => {
  // The first row is a bond's, whose price never moves.
  const withBond = (text, day) => text.replace('\n', `\nBOND,GS,2025-09-${day},99,99\n`);
  const files = Object.entries(days).map(([day, nth]) => [
    `${day}.csv`,
    withBond(report(day, nth, 9, 'PREV_CLOSE')[1], day),
  ]);
  const { warnings } = await screened(scratch(Object.fromEntries(files)), { asOf: '2025-09-15' });
  expect(warnings.split(': ').at(1)).toBe(expected);
});

it('tells cron of a day that was skipped between two runs of convert', async () => {
  const [cwd, said] = [folderOf(5), []];
  const output = scratch();
  for (const day of ['09', '11', '12', '16', '17', '17'])
    said.push((await runCli(['convert', `${day}.csv`, '-o', output, '--quiet'], { cwd })).stderr);
  expect(said).toEqual(['', '', '', expect.stringMatching(`^warning: ${WARNING}\n.*--recheck.*\n$`), '', '']);
});
