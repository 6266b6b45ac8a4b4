/* A name in a list that was meant for a symbol either finds it or gets a warning. */
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../support/cli.js';
import { closesCsv, folderOf, screened } from '../support/jobs.js';

const folder = () => folderOf({ AAA: closesCsv(1), BBB: closesCsv(2), 'M&M': closesCsv(3) });
const listOf = (text) => join(scratch({ 'list.txt': text }), 'list.txt');

it.each(['\u200bAAA\n', 'AAA\u00a0\n', 'A\u00adAA\n'])('ignores invisible characters in %j', async (text) => {
  const { symbols, warnings } = await screened(folder(), { exclude: `@${listOf(text)}`, asOf: '2025-09-17' });
  expect([symbols, warnings]).toEqual([['BBB', 'M&M'], '']);
});

it.each([
  ['AAA BBB\n', '"AAA BBB" (AAA, BBB)'],
  ['AAA-EQ\n', '"AAA-EQ" (AAA)'],
  ['M_M\n', '"M_M" (M&M)'],
])('warns of %j in --exclude and --list', async (text, detail) => {
  expect((await screened(folder(), { exclude: `@${listOf(text)}` })).warnings).toContain(detail);
  expect((await screened(folder(), { list: `mine=${listOf(text)}`, where: 'in_list("mine")' })).warnings).toContain(
    detail,
  );
});

it('says nothing of an excluded symbol that the files do not have', async () => {
  expect((await screened(folder(), { exclude: 'AAA,GONE,NIFTY AAA', asOf: '2025-09-17' })).warnings).toBe('');
});
