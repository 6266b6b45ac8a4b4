import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { csvOf, randomBars } from '../support/bars.js';
import { BIN, indica, rowsOf, scratch } from '../support/cli.js';
import { cliRows, runCli } from '../support/in-process.js';
import { computed } from '../support/jobs.js';

const day = (date, close, symbols = ['AAA', 'M&M']) =>
  `SYMBOL,SERIES,TIMESTAMP,CLOSE,TOTTRDQTY,ISIN\n${symbols.map((symbol) => `${symbol},EQ,${date},${close},10,INF000000001\n`).join('')}`;
const DAYS = {
  'days/1.csv': day('15-SEP-2025', 1.5),
  'days/2.csv': day('16-SEP-2025', 1.6),
  'new.csv': day('17-SEP-2025', 1.7),
};
const start = (args, cwd) => spawn(process.execPath, [BIN, 'convert', ...args], { cwd, stdio: 'ignore' });
const visible = (folder) => (existsSync(folder) ? readdirSync(folder).filter((name) => !name.startsWith('.')) : []);

it('writes the stored format', async () => {
  const cwd = scratch(DAYS);
  await runCli(['convert', 'days', '-o', 'out'], { cwd });
  expect(readFileSync(join(cwd, 'out/M&M.csv'), 'utf8')).toBe(
    'symbol,date,close,volume,exchange_series,fund,isin\nM&M,2025-09-15,1.5,10,EQ,true,INF000000001\nM&M,2025-09-16,1.6,10,EQ,true,INF000000001\n',
  );
});

it.each(['csv', 'parquet'])('adds a day to stored %s files, and changes nothing the second time', async (format) => {
  const cwd = scratch(DAYS);
  expect((await runCli(['convert', 'days', '-o', 'out', '--format', format], { cwd })).stderr).toContain('2 created');
  expect((await runCli(['convert', 'new.csv', '-o', 'out'], { cwd })).stderr).toContain('2 updated');
  const written = statSync(join(cwd, `out/AAA.${format}`)).ino;
  expect((await runCli(['convert', '.', '-o', 'out'], { cwd })).stderr).toContain('0 created, 0 updated, 2 unchanged');
  expect(statSync(join(cwd, `out/AAA.${format}`)).ino).toBe(written);
  const select = ['--select', 'close, volume, fund, isin'];
  expect(await cliRows(['compute', 'out', ...select], { cwd })).toEqual(
    await cliRows(['compute', 'days', 'new.csv', ...select], { cwd }),
  );
});

it('keeps every symbol inside the folder, and apart', async () => {
  const symbols = [
    '../../UP',
    '/ABS',
    'A\\B',
    '..',
    '.HIDDEN',
    'NUL',
    'A/B',
    'A%2FB',
    '=1+1',
    'NSE:TCS',
    'X'.repeat(300),
    `${'X'.repeat(300)}Y`,
    'BTC-1H-2025-06',
  ];
  const cwd = scratch({ 'in.csv': day('15-SEP-2025', 1, symbols) });
  expect((await runCli(['convert', 'in.csv', '-o', 'deep/out'], { cwd })).status).toBe(0);
  expect([readdirSync(cwd), readdirSync(join(cwd, 'deep')), visible(join(cwd, 'deep/out')).length]).toEqual([
    ['deep', 'in.csv'],
    ['out'],
    symbols.length,
  ]);
  expect((await cliRows(['screen', 'deep/out'], { cwd })).map(({ symbol }) => symbol)).toEqual(symbols.toSorted());
  expect((await runCli(['convert', 'in.csv', '-o', 'deep/out'], { cwd })).stderr).toContain(
    `${symbols.length} unchanged`,
  );
});

it('leaves alone a stored file that it cannot read whole, and any input', async () => {
  const stored = 'date,close\n2025-09-10,1\n2025-09-11,oops\n2025-09-12,1\n';
  const cwd = scratch({ ...DAYS, 'out/AAA.csv': stored });
  expect(await runCli(['convert', 'days', '-o', 'out', '-q'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('AAA.csv was left as it is'),
  });
  expect(readFileSync(join(cwd, 'out/AAA.csv'), 'utf8')).toBe(stored);
  expect((await runCli(['convert', 'days', '-o', 'days'], { cwd })).status).toBe(2);
  expect((await runCli(['convert', 'out/AAA.csv', '-o', 'out'], { cwd })).status).toBe(2);
});

it.each(['csv', 'parquet'])('adds to its own %s file in which a column has both numbers and text', async (format) => {
  const numbered = Array.from({ length: 28 }, (_, i) => `2025-08-${String(i + 1).padStart(2, '0')},10,${i},${i}\n`);
  const cwd = scratch({
    'numbers/A.csv': `date,close,note,score\n${numbered.join('')}`,
    'text/A.csv': 'date,close,note,score\n2025-08-29,10,halted,1.50\n',
    'later/A.csv': 'date,close,note,score\n2025-08-30,10,5,2.50\n',
  });
  const convert = (input) => runCli(['convert', input, '-o', 'out', '-f', format], { cwd });
  for (const input of ['numbers', 'text', 'later']) expect((await convert(input)).status).toBe(0);
  expect((await convert('later')).stderr).toContain('1 unchanged');
  await runCli(['convert', 'later', '-o', 'out', '-f', 'csv'], { cwd });
  expect(readFileSync(join(cwd, 'out/A.csv'), 'utf8')).toMatch(
    /A,2025-08-28,10,27,27\nA,2025-08-29,10,halted,1.5\nA,2025-08-30,10,5,2.5\n$/,
  );
});

const MANY = Array.from({ length: 120 }, (_, i) => `S${i}`);
const manyDays = () =>
  scratch({
    'a.csv': day('15-SEP-2025', 1, MANY),
    'b.csv': day('16-SEP-2025', 1, MANY),
    'c.csv': day('17-SEP-2025', 1, MANY),
  });
const barsIn = async (cwd) => (await computed(join(cwd, 'out'), { select: 'close', strict: true })).rows.length;

it('loses no bar when run three times at once', async () => {
  const cwd = manyDays();
  const exits = await Promise.all(
    ['a.csv', 'b.csv', 'c.csv'].map((file) => once(start([file, '-o', 'out'], cwd), 'exit')),
  );
  expect(exits.map(([code]) => code)).toEqual([0, 0, 0]);
  expect(await barsIn(cwd)).toBe(3 * MANY.length);
});

it('leaves whole files when killed, and the next run finishes the work', async () => {
  const cwd = manyDays();
  const child = start(['a.csv', 'b.csv', '-o', 'out'], cwd);
  const exit = once(child, 'exit');
  while (child.exitCode === null && visible(join(cwd, 'out')).length < 3) await sleep(1);
  child.kill('SIGKILL');
  await exit;
  expect(await barsIn(cwd)).toBe(2 * visible(join(cwd, 'out')).length);
  expect((await runCli(['convert', 'a.csv', 'b.csv', '-o', 'out'], { cwd })).status).toBe(0);
  expect([await barsIn(cwd), readdirSync(join(cwd, 'out')).length]).toEqual([2 * MANY.length, MANY.length]);
});

it.skipIf(process.platform === 'win32')(
  'leaves no draft and no lock after SIGTERM, while other threads write',
  async () => {
    const cwd = scratch({
      'a.csv': day(
        '15-SEP-2025',
        1,
        Array.from({ length: 5000 }, (_, i) => `S${i}`),
      ),
    });
    const child = start(['a.csv', '-o', 'out', '--workers', '2'], cwd);
    const exit = once(child, 'exit');
    while (child.exitCode === null && visible(join(cwd, 'out')).length < 300) await sleep(5);
    child.kill('SIGTERM');
    expect((await exit)[1]).toBe('SIGTERM');
    expect(readdirSync(join(cwd, 'out')).filter((name) => name.startsWith('.'))).toEqual([]);
  },
);

it.skipIf(process.platform === 'win32')('keeps the stored bars when there is no room for more', async () => {
  const cwd = scratch({ 'old/a.csv': 'date,close\n2001-01-01,5\n', 'new/a.csv': csvOf(randomBars(2000)) });
  await runCli(['convert', 'old', '-o', 'out'], { cwd });
  const before = readFileSync(join(cwd, 'out/A.csv'), 'utf8');
  const { status, stderr } = spawnSync(
    'sh',
    ['-c', 'ulimit -f 8; exec "$@"', 'sh', process.execPath, BIN, 'convert', 'new', '-o', 'out'],
    { cwd, encoding: 'utf8' },
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining('cannot write')]);
  expect([readdirSync(join(cwd, 'out')), readFileSync(join(cwd, 'out/A.csv'), 'utf8')]).toEqual([['A.csv'], before]);
});

it('moves a symbol to another format with all its bars', () => {
  const cwd = scratch(DAYS);
  indica(['convert', 'days', '-o', 'out'], { cwd });
  indica(['convert', 'new.csv', '-o', 'out', '--format', 'parquet', '--symbols', 'AAA'], { cwd });
  expect(visible(join(cwd, 'out'))).toEqual(['AAA.parquet', 'M&M.csv']);
  expect(rowsOf(['compute', 'out/AAA.parquet'], { cwd }).map(({ close }) => close)).toEqual([1.5, 1.6, 1.7]);
});
