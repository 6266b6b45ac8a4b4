import { expect, it } from 'vitest';
import { scratch } from '../support/cli.js';
import { runCli } from '../support/in-process.js';
import { screened } from '../support/jobs.js';
import { reportsOf } from '../support/reports.js';

const SYMBOLS = Array.from({ length: 40 }, (_, i) => `S${String(i).padStart(2, '0')}`);
const REPORTS = reportsOf(4, Object.fromEntries(SYMBOLS.map((symbol) => [symbol, () => true])));
const NAMES = Object.keys(REPORTS);
const WARNING = 'a trading day is missing for some symbols';

const firstRows = (count) => (text) => `${text.split('\n', count + 1).join('\n')}\n`;
const folderWith = (day, change) => scratch({ ...REPORTS, [NAMES[day]]: change(REPORTS[NAMES[day]]) });
const warningsOf = async (folder, options = {}) =>
  (await screened(folder, { asOf: '2025-09-17', ...options })).warnings;

it.each([
  [0, 9],
  [2, 1],
  [2, 20],
  [2, 37],
  [3, 9],
  [3, 30],
])('names report %i when it keeps only %i of 40 rows', async (day, rows) => {
  const folder = folderWith(day, firstRows(rows));
  const expected = new RegExp(`^1 daily report is incomplete, .*${NAMES[day]} .* lacks symbols such as S39$`);
  expect(await warningsOf(folder)).toMatch(expected);
  expect(await warningsOf(folder, { symbols: 'S39' })).toMatch(expected);
});

it('tells cron of a report that stops in its last row', async () => {
  const folder = folderWith(3, (text) => text.slice(0, -25));
  expect((await runCli(['screen', folder, '--as-of', '2025-09-17', '--quiet'])).stderr).toContain(WARNING);
});

it('says nothing of a later day than --as-of, or of a whole copy beside a cut one', async () => {
  expect(await warningsOf(folderWith(3, firstRows(9)), { asOf: '2025-09-16' })).toBe('');
  expect(await warningsOf(scratch({ ...REPORTS, 'copy.csv': firstRows(9)(REPORTS[NAMES[2]]) }))).toBe('');
});

/** On the 16th only some symbols trade. Every close is 100 plus the number of days on which its symbol has traded. */
function withShortSession(trades, days = [12, 15, 16, 17]) {
  const files = days.map((day, nth) => {
    const rows = SYMBOLS.flatMap((symbol, i) => {
      const close = 100 + nth - (day > 16 && !trades(i) ? 1 : 0);
      return day === 16 && !trades(i) ? [] : `${symbol},EQ,2025-09-${day},${close - 1},${close}\n`;
    });
    return [`${day}.csv`, `SYMBOL,SERIES,DATE,PREV_CLOSE,CLOSE\n${rows.join('')}`];
  });
  return scratch(Object.fromEntries(files));
}

it('takes a short session for what it is', async () => {
  const first = withShortSession((i) => i < 9);
  expect([await warningsOf(first), await warningsOf(first, { asOf: '2025-09-16' })]).toEqual(['', '']);
  const cwd = withShortSession((i) => i % 5 === 0, [12, 15, 16]);
  expect(await warningsOf(cwd)).toBe('');
  await runCli(['convert', '15.csv', '-o', 'out'], { cwd });
  expect((await runCli(['convert', '16.csv', '-o', 'out', '--quiet'], { cwd })).stderr).toBe('');
});

it('takes a report with its rows in another order for a whole one', async () => {
  const reverse = (text) => text.replace(/\n(.*)\n$/s, (_, rows) => `\n${rows.split('\n').reverse().join('\n')}\n`);
  expect([await warningsOf(folderWith(2, reverse)), await warningsOf(folderWith(3, reverse))]).toEqual(['', '']);
});

it("compares one evening's report with what convert has stored", async () => {
  const [cwd, said] = [folderWith(2, firstRows(20)), []];
  for (const flags of [[NAMES[0]], [NAMES[1], '--symbols', 'S00'], [NAMES[1]], [NAMES[2]]])
    said.push((await runCli(['convert', ...flags, '-o', 'out', '--quiet'], { cwd })).stderr);
  expect(said).toEqual(['', '', '', expect.stringContaining(WARNING)]);
});
