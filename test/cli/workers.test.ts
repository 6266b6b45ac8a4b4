import { spawnSync } from 'node:child_process';
import { linkSync, readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { sliceBars } from '../../src/core/bars.js';
import { Pool } from '../../src/jobs/pool/pool.js';
import { withRun } from '../../src/jobs/evaluate/run.js';
import { screen } from '../../src/jobs/commands/screen/screen.js';
import { csvOf, randomBars } from '../support/bars.js';
import { BIN, indica, SAMPLES, scratch } from '../support/cli.js';
import { runCli } from '../support/in-process.js';
import { expressions } from '../support/expressions.js';
import { indicaWithWorkersFirst, withWorkersFirst } from '../support/workers.js';

/** Files of one symbol, pieces of one, tables of many, and a bad one. */
function mixedMarket() {
  const files = { 'bad.csv': 'no prices here' };
  for (let i = 0; i < 60; i++) files[`s${i}.csv`] = csvOf(randomBars(300, i));
  for (let piece = 0; piece < 10; piece++) {
    const rows = [200, 201, 202].map((seed) =>
      csvOf(sliceBars(randomBars(300, seed), 30 * piece, 30 * piece + 30), `T${seed}`),
    );
    files[`s${piece}table.csv`] = rows.map((text, i) => (i > 0 ? text.replace(/.*\n/, '') : text)).join('');
  }
  return scratch(files);
}

const pools = [1, 2, 5].map((size) => new Pool(size));
afterAll(() => Promise.all(pools.map((pool) => pool.close())));

it('gives the same rows for any expression and number of threads', async () => {
  const folder = mixedMarket();
  const { series, condition } = expressions();
  await fc.assert(
    fc.asyncProperty(condition, series, async (where, x) => {
      const results = [];
      for (const pool of pools) {
        await pool.start();
        const options = { where, select: `${x} as x, percentile(${x}), volume_trend`, sort: 'x desc' };
        const { result, shared } = await withWorkersFirst(() => withRun([folder], options, { pool }, screen));
        if (pool.size > 1) expect(shared).toContain('latest');
        const { rows, summary } = result;
        results.push(JSON.stringify({ rows, summary }));
      }
      expect(new Set(results).size).toBe(1);
    }),
    { numRuns: 15 },
  );
});

it.each([
  ['compute', ['rows'], '--select', 'rsi14, macd.crossover, weekly(ema5)', '--format', 'json'],
  ['backtest', ['trades'], '--where', 'rsi(n) < 40', '--sweep', 'n=5..25', '--by', 'year', '--format', 'csv'],
  ['check', ['survey', 'inspect'], '--format', 'csv'],
])('prints the same bytes for %s', (command, tasks, ...flags) => {
  const folder = mixedMarket();
  const [one, ...others] = ['1', '2', '4'].map((workers) =>
    indicaWithWorkersFirst([command, folder, ...flags, '--workers', workers, '--quiet']),
  );
  expect(one.stdout.length).toBeGreaterThan(1000);
  expect(one.shared).toEqual([]);
  for (const other of others) {
    expect(other.shared, other.stderr).toEqual(expect.arrayContaining(tasks));
    expect(other.stdout === one.stdout).toBe(true);
  }
});

it('gives each symbol to one shard, always the same', async () => {
  const shards = [];
  for (const shard of ['1/3', '2/3', '3/3']) {
    shards.push((await runCli(['screen', SAMPLES, '--shard', shard, '--format', 'symbols'])).stdout.trim().split('\n'));
  }
  expect(shards.flat().sort().join('\n')).toBe(
    (await runCli(['screen', SAMPLES, '--format', 'symbols'])).stdout.trim(),
  );
  expect(Math.min(...shards.map(({ length }) => length))).toBeGreaterThan(4);
  // FNV-1a of "A" is 0xc40bf6cc. Folded, it is 0xc40b32c7, which leaves 231 when divided by 1000.
  const cwd = scratch({ 'a.csv': 'date,close\n2025-09-17,1\n' });
  expect((await runCli(['screen', '.', '--shard', '232/1000', '--format', 'symbols'], { cwd })).stdout).toBe('A\n');
  expect(await runCli(['screen', '.', '--shard', '1/1000', '--format', 'csv'], { cwd })).toMatchObject({
    status: 0,
    stdout: 'symbol,date,close,change_pct\n',
  });
});

const hasParallel = spawnSync('parallel', ['--version'], { encoding: 'utf8' }).stdout?.includes('GNU');
if (!hasParallel) console.warn('GNU Parallel is not installed, so the recipe for shards is not tested.');

it.skipIf(!hasParallel)('spreads a run with GNU Parallel, and ranks over the joined shards', () => {
  const cwd = scratch();
  const [day, rank] = [
    ['--as-of', '2025-09-17'],
    ['--where', 'percentile(score) >= 80', '--select', 'score, rank(score)', '--sort', 'score desc', '--format', 'csv'],
  ];
  const shard = [
    process.execPath,
    BIN,
    'screen',
    SAMPLES,
    '--shard',
    '{}/4',
    ...day,
    '--select',
    'close, roc63 as score',
    '--format',
    'csv',
    '--quiet',
  ];
  const joined = spawnSync('parallel', ['--quote', ...shard, ':::', '1', '2', '3', '4'], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, PARALLEL_HOME: join(cwd) },
  });
  const whole = indica(['screen', SAMPLES, ...day, '--let', 'score=roc63', ...rank]).stdout;
  expect(whole.split('\n')).toHaveLength(8);
  expect(indica(['screen', '-', ...day, ...rank, '--strict'], { input: joined.stdout }).stdout).toBe(whole);
});

describe('the worker that starts early, for a large folder', () => {
  function screenOfLargeFolder() {
    const folder = scratch({ 'A.csv': csvOf(randomBars(6000, 1)), 'B.csv': csvOf(randomBars(6000, 2)) });
    for (let i = 0; i < 250; i++) linkSync(join(folder, i % 2 ? 'A.csv' : 'B.csv'), join(folder, `S${i}.csv`));
    return ['screen', folder, '--select', 'rsi14', '--format', 'csv'];
  }

  it('does a share of the same result', async () => {
    const args = screenOfLargeFolder();
    const { stdout, shared } = indicaWithWorkersFirst(args);
    expect(shared).toEqual(availableParallelism() > 1 ? ['latest'] : []);
    expect(stdout).toBe((await runCli([...args, '--workers', '1'])).stdout);
  });

  it('leaves a code cache that the next run can use', () => {
    const [args, cache] = [screenOfLargeFolder(), scratch()];
    const [first, second] = [1, 2].map(() => {
      indica(args, { env: { XDG_CACHE_HOME: cache } });
      const names = readdirSync(cache, { recursive: true }).filter((name) => name.endsWith('.v8'));
      return names.map((name) => statSync(join(cache, name)).mtimeMs);
    });
    expect(second).toEqual(first);
  });
});
