import { buildSync } from 'esbuild';
import { zipSync } from 'fflate';
import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ROOT, scratch } from '../support/cli.js';
import { barsOf, closesOf, detailsOf, readText } from './support.js';

const closing = (close) => Buffer.from(`Date,Close\n2025-09-17,${close}\n`);

test('a gzip file is read under the name that it had', async () => {
  expect(barsOf(await readText(gzipSync(closing(7)), { path: 'acme.csv.gz' }))).toEqual([
    { symbol: 'ACME', date: '2025-09-17', close: 7 },
  ]);
});

test('a gzip file of several members is read to its end, however large', async () => {
  const rows = gzipSync(`2025-09-18,8,${'x'.repeat(1000)}\n`.repeat(1000));
  const table = await readText(Buffer.concat([gzipSync('Date,Close,Note\n'), ...new Array(40).fill(rows)]), {
    columns: [],
  });
  expect(table.time).toHaveLength(40_000);
});

test('a zip is read like a folder', async () => {
  const files = {
    'in/b.csv': closing(2),
    'in/a.csv': closing(1),
    'bad.csv': Buffer.from('<html>'),
    'README.txt': closing(9),
    '__MACOSX/._a.csv': closing(9),
  };
  const table = await readText(zipSync(files), { path: 'all.zip' });
  expect(barsOf(table)).toMatchObject([
    { symbol: 'A', close: 1 },
    { symbol: 'B', close: 2 },
  ]);
  expect(detailsOf(table)).toEqual([expect.stringContaining('all.zip/bad.csv: a web page')]);
});

test.each([0, 6])('a changed byte in a zip of level %d never changes a price', async (level) => {
  const zip = zipSync({ 'a.csv': closing(1419.6) }, { level });
  for (let at = 0; at < zip.length; at++) {
    const outcome = await readText(zip.with(at, zip[at] ^ 1)).then(closesOf, (error) => error.name);
    expect([[1419.6], 'InputError']).toContainEqual(outcome);
  }
});

describe('past a limit', () => {
  /** Reads a file in a process of its own, and answers with the error and the most memory used, in MB. */
  function refusalOf(folder, name) {
    const contents = `require('./src/io/input/index.ts')
      .readTable({ path: process.argv[2] }, { options: {}, columns: [] })
      .catch((error) => console.log(JSON.stringify([error.reason, process.resourceUsage().maxRSS / 1024])));`;
    const outfile = join(folder, 'read.cjs');
    buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, platform: 'node', outfile, logLevel: 'error' });
    const { stdout } = spawnSync(process.execPath, ['--max-old-space-size=64', outfile, join(folder, name)]);
    return JSON.parse(stdout);
  }

  const megabyte = gzipSync('2025-09-17,1.25\n'.repeat(1 << 16));
  const overstated = Buffer.from(zipSync({ 'a.csv': closing(1) }));
  overstated.writeUInt32LE(3e9, overstated.indexOf('PK\x01\x02') + 24);

  test.each([
    ['a first line', 'x'.repeat(99), 1 << 30, '16 MB'],
    ['a later line', closing(1).toString().repeat(3000), 1 << 30, '16 MB'],
    ['a zip entry', overstated, undefined, '2 GB'],
    ['a gzip file that hides its size', Buffer.concat(new Array(2100).fill(megabyte)), undefined, '2 GB'],
  ])('%s is refused in little memory', (_, content, size, limit) => {
    const folder = scratch({ file: content });
    if (size) truncateSync(join(folder, 'file'), size);
    const [reason, megabytes] = refusalOf(folder, 'file');
    expect(reason).toContain(limit);
    expect(megabytes).toBeLessThan(300);
  });
});
