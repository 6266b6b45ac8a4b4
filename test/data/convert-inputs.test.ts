import { linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../support/cli.js';
import { runCli } from '../support/in-process.js';

const RAW = 'Date,Close,Note\n2025-09-16,10,mine\n';
const NEWER = 'Date,Close\n2025-09-17,11\n';

function folderWithLinks() {
  const cwd = scratch({ 'data/raw/TCS.csv': RAW, 'data/new/TCS.csv': NEWER });
  symlinkSync('data/raw', join(cwd, 'alias'));
  for (const [folder, link] of Object.entries({ soft: symlinkSync, hard: linkSync })) {
    mkdirSync(join(cwd, folder));
    link(join(cwd, 'data/raw/TCS.csv'), join(cwd, folder, 'TCS.csv'));
  }
  return cwd;
}

async function expectRefusal(cwd, ...args) {
  const run = await runCli(['convert', ...args], { cwd });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining('is an input') });
}

it.each([
  ['data/raw/**/*.csv', 'data/raw'],
  ['data/r*/*.csv', 'data/raw'],
  ['data/raw/TCS.csv', 'alias'],
  ['alias/*.csv', 'data/raw'],
  ['soft', 'data/raw'],
  ['hard', 'data/raw'],
  ['data/raw', 'soft'],
  ['data', 'data/raw'],
])('never replaces or removes its input: %s to %s', async (input, output) => {
  const cwd = folderWithLinks();
  await expectRefusal(cwd, input, '-o', output, '--format', 'parquet');
  expect(readdirSync(join(cwd, output))).toEqual(['TCS.csv']);
  expect(readFileSync(join(cwd, 'data/raw/TCS.csv'), 'utf8')).toBe(RAW);
});

it.each([
  ['soft', 'data/raw'],
  ['hard', 'data/raw'],
  ['data/raw', 'soft'],
  ['data/raw', 'hard'],
])('finds its input among many other files: %s to %s', async (input, output) => {
  const cwd = folderWithLinks();
  for (let other = 0; other < 9; other++) writeFileSync(join(cwd, output, `notes-${other}`), '');
  await expectRefusal(cwd, input, '-o', output);
  expect(readFileSync(join(cwd, output, 'TCS.csv'), 'utf8')).toBe(RAW);
});

it('never replaces a list that it was given', async () => {
  const cwd = scratch({ 'in/TCS.csv': NEWER, 'out/TCS.csv': 'symbol,date,close\nTCS,2025-09-16,10\n' });
  expect((await runCli(['convert', 'in', '-o', 'out', '--symbols', '@out/TCS.csv'], { cwd })).status).toBe(2);
});

it.each([
  ['**/*.csv', 'symbol,date,close\nTCS,2025-09-16,10\n'],
  ['.', 'symbol,date,Close,My Note\nTCS,16/09/2025,10,mine\n'],
])('keeps an input that starts like a stored file: %s', async (input, text) => {
  const cwd = scratch({ 'in/TCS.csv': NEWER, 'raw/TCS.csv': text });
  expect((await runCli(['convert', input, '-o', 'raw', '-f', 'parquet'], { cwd })).status).toBe(2);
  expect(readFileSync(join(cwd, 'raw/TCS.csv'), 'utf8')).toBe(text);
});

it.each(['**/*.csv', '.'])('moves its own files to Parquet when %s takes them in', async (input) => {
  const cwd = scratch({ 'in/M&M.csv': 'Date,Close,ISIN\n2025-09-17,11,INE000000001\n' });
  const env = { XDG_CACHE_HOME: scratch() };
  await runCli(['convert', input, '-o', 'out'], { cwd, env });
  await runCli(['convert', input, '-o', 'out', '-f', 'parquet'], { cwd, env });
  expect(readdirSync(join(cwd, 'out'))).toEqual(['M&M.parquet']);
});
