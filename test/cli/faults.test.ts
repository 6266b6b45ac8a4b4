/* When things go wrong around the command: each ends with a clear message and the right exit code. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { csvOf, randomBars } from '../support/bars.js';
import { BIN, indica, ROOT, SAMPLES, scratch } from '../support/cli.js';
import { runCli } from '../support/in-process.js';
import { closesCsv } from '../support/jobs.js';

const GOOD = { 'in/good.csv': closesCsv(1, 2) };
/** Seconds of work, which gives a test time to interfere. */
const SLOW = ['compute', SAMPLES, '--select', 'median(close, n)', '--sweep', 'n=100..160'];
const shell = (script, args, cwd) =>
  spawnSync('bash', ['-c', script, 'bash', process.execPath, BIN, ...args], { cwd, encoding: 'utf8', timeout: 60_000 });

/** Runs the command with some code loaded first in every thread. */
function withPreload(code, args, cwd) {
  const preload = join(
    scratch({ 'preload.cjs': `const fs = require('fs'), { isMainThread } = require('worker_threads');\n${code}` }),
    'preload.cjs',
  );
  return indica(args, { cwd, env: { NODE_OPTIONS: `--require ${JSON.stringify(preload)}` } });
}

it.each([
  [['screen', 'in', '--where', 'close > 5'], 0, '0 of 1 matched on 2025-09-17'],
  [['screen', 'in', '--where', 'close > 5', '--fail-empty'], 3, '0 of 1'],
  [['screen', 'in', 'missing'], 0, 'missing'],
  [['screen', 'in', 'missing', '--strict', '--quiet'], 1, 'missing'],
  [['screen', 'missing'], 1, 'nothing could be read'],
  [['screen', 'in', '--symbols', 'nope'], 1, 'no data: NOPE'],
  [['screen', 'in', '--as-of', '2026-01-01'], 1, 'stale'],
  [['screen', 'in', '-o', 'no/folder.csv'], 1, 'its folder does not exist'],
  [['screen', 'in', '-o', 'in/good.csv'], 2, 'one of the inputs'],
  [['screen', 'in', '--config', 'my.toml', '-o', 'my.toml', '-f', 'csv'], 2, 'one of the inputs'],
  [['backtest', 'in', '--scan', 'nr7', '--scan', 'gap_up'], 2, 'one scan'],
  [['screen', 'in', '--as-of', '2025-09-20', '--new'], 0, '--new finds nothing'],
  [['screen', 'in', '-o', 'out.xlsx'], 2, 'cannot tell the format'],
  [['screen', 'in', '--where', 'close'], 2, 'a condition is needed'],
  [['screen', 'in', '--wher', 'true'], 2, '--where'],
  [['screen', 'in', '--limit', 'ten'], 2, '--limit must be a whole number'],
  [['screen', 'in', '--workers', '0'], 2, '--workers'],
  [['screen', 'in', '--as-of', '17-09-2025'], 2, '--as-of must be a date'],
  [['screen', 'in', '--meta', 'missing.csv'], 2, 'missing.csv'],
  [['screen', 'in', 'close > 5'], 0, 'If this is a filter, write it as --where'],
  [
    ['screen', 'in', '--where'],
    2,
    '--where needs a value after it\n  For help and examples, run: indica screen --help',
  ],
  [['screen', 'in', '-f', 'xlsx'], 2, '--format cannot be "xlsx". Choose one of table, csv'],
  [['scren', 'in'], 2, 'unknown command "scren". Did you mean screen?'],
  [['convert', 'in'], 2, 'Add -o FOLDER'],
  [['explain', 'in'], 2, 'explain needs a symbol, and then the path'],
  [['explain', 'in', 'GOOD', '--where', 'true'], 1, 'Write: indica explain GOOD in'],
  [['screen'], 2, 'the path of the prices is missing'],
  [[], 2, 'Usage'],
])('%j exits with %i', async (args, status, message) => {
  const run = await runCli(args, { cwd: scratch({ ...GOOD, 'my.toml': '' }) });
  expect(run).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(run.stderr).not.toMatch(/^\s+at |has a bug/m);
  if (status === 1 || status === 2) expect(run.stdout).toBe('');
});

it('groups warnings, drops all but the urgent under --quiet, and names everything under --verbose', async () => {
  const cwd = scratch({ ...GOOD, ...Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`in/bad${i}.csv`, ''])) });
  const linesOf = async (...flags) =>
    (await runCli(['screen', 'in', '--where', 'sma5 > 0', ...flags], { cwd })).stderr.trimEnd().split('\n');
  expect((await linesOf()).length).toBeLessThan(10);
  expect((await linesOf()).at(-1)).toMatch(
    /^0 of 41 matched on 2025-09-17 \(1 too short, 40 unreadable\) in \d+\.\d s$/,
  );
  expect(await linesOf('--quiet')).toEqual([
    expect.stringContaining('40 files or symbols are unreadable, and were skipped'),
    expect.stringContaining('the data is old'),
    expect.stringContaining('Download the newer prices'),
  ]);
  expect((await linesOf('--verbose')).join()).toMatch(/bad39\.csv.*too short: GOOD/);
});

it('keeps terminal escapes in names out of its messages', async () => {
  const { stderr } = await runCli(['screen', 'in', '--verbose'], {
    cwd: scratch({ ...GOOD, 'in/\u001b[2Jbad.csv': '' }),
  });
  expect(stderr).toContain('\\u001b[2Jbad.csv');
  expect(stderr).not.toContain('\u001b');
});

describe.skipIf(process.platform !== 'linux')('on Linux', () => {
  it('survives a symlink loop, a named pipe and a binary file in the folder', () => {
    const cwd = scratch({
      ...GOOD,
      'in/binary.csv': Buffer.from(Array.from({ length: 4096 }, (_, i) => (i * 37) % 256)),
    });
    symlinkSync('.', join(cwd, 'in/loop'));
    symlinkSync('self.csv', join(cwd, 'in/self.csv'));
    spawnSync('mkfifo', [join(cwd, 'in/pipe.csv')]);
    const { status, stdout, stderr } = indica(['screen', 'in', '--format', 'symbols'], { cwd });
    expect([status, stdout]).toEqual([0, 'GOOD\n']);
    for (const name of ['binary.csv', 'self.csv', 'pipe.csv']) expect(stderr).toContain(name);
  });

  it('names a file that it may not read, in an empty environment and a read-only folder', () => {
    const cwd = scratch({ ...GOOD, 'in/secret.csv': closesCsv(1) });
    for (const part of ['bin', 'dist', 'package.json']) cpSync(join(ROOT, part), join(cwd, part), { recursive: true });
    chmodSync(cwd, 0o755);
    chmodSync(join(cwd, 'in/secret.csv'), 0);
    const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
    const run = spawnSync(process.execPath, ['bin/indica.js', 'screen', 'in', '--format', 'symbols'], {
      cwd,
      env: {},
      encoding: 'utf8',
      ...user,
    });
    expect(run).toMatchObject({
      status: 0,
      stdout: 'GOOD\n',
      stderr: expect.stringMatching(/secret\.csv: permission denied/i),
    });
  });

  it('fails on a full disk, and keeps the earlier output', () => {
    expect(shell('"$@" > /dev/full', ['screen', SAMPLES])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('the disk is full'),
    });
    const cwd = scratch({ 'out.csv': 'earlier' });
    expect(shell('ulimit -f 8; "$@"', ['compute', SAMPLES, '-o', 'out.csv'], cwd)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('cannot write out.csv'),
    });
    expect([readdirSync(cwd), readFileSync(join(cwd, 'out.csv'), 'utf8')]).toEqual([['out.csv'], 'earlier']);
  });

  it.each(['SIGINT', 'SIGTERM', 'SIGKILL'])('keeps the earlier output after %s', async (signal) => {
    const cwd = scratch({ 'out.csv': 'earlier' });
    const child = spawn(process.execPath, [BIN, ...SLOW, '-o', 'out.csv'], { cwd, stdio: 'ignore' });
    const exit = once(child, 'exit');
    while (child.exitCode === null && readdirSync(cwd).length < 2) await sleep(5);
    child.kill(signal);
    expect((await exit)[1]).toBe(signal);
    expect(readFileSync(join(cwd, 'out.csv'), 'utf8')).toBe('earlier');
    expect(readdirSync(cwd).filter((name) => signal !== 'SIGKILL' || !name.startsWith('.'))).toEqual(['out.csv']);
  });

  it.each([
    [['compute', SAMPLES, '--select', 'sma(n)', '--sweep', 'n=1..50', '--format', 'csv']],
    [['--help']],
    [['indicators']],
  ])('ends quietly when the pipe closes: %j', (args) => {
    expect(shell('set -o pipefail; "$@" | head -c 6', args)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^.{6}$/s),
      stderr: '',
    });
  });

  it('reads more files than it may have open', () => {
    const cwd = scratch(Object.fromEntries(Array.from({ length: 600 }, (_, i) => [`s${i}.csv`, closesCsv(1)])));
    expect(shell('ulimit -n 64; "$@"', ['screen', '.', '--limit', '1'], cwd).stderr).toContain('600 of 600 matched');
  });
});

it.each([
  ['exits', 'process.exit(7)'],
  [
    'throws',
    "setImmediate(() => { throw new Error('boom'); }); require('worker_threads').parentPort.postMessage = () => {}",
  ],
])('fails, and writes nothing, when a worker %s', (_, death) => {
  const cwd = scratch();
  // The main thread waits until a worker has claimed a file, so that the death always matters.
  const code = `const open = fs.openSync;
    fs.openSync = (path, ...rest) => {
      if (!/nse.*csv$/.test(path)) return open(path, ...rest);
      if (!isMainThread) { fs.writeFileSync('.claimed', ''); ${death}; }
      while (!fs.existsSync('.claimed'));
      return open(path, ...rest);
    };`;
  const run = withPreload(code, ['screen', SAMPLES, '--workers', '2', '-o', 'out.csv'], cwd);
  expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('a worker thread died') });
  expect(existsSync(join(cwd, 'out.csv'))).toBe(false);
});

it('skips a file whose reading throws', () => {
  const code = `const open = fs.openSync;
    fs.openSync = (path, ...rest) => { if (/odd/.test(path)) throw new TypeError('strange'); return open(path, ...rest); };`;
  const run = withPreload(
    code,
    ['screen', 'in', '--format', 'symbols'],
    scratch({ ...GOOD, 'in/odd.csv': closesCsv(1) }),
  );
  expect(run).toMatchObject({ status: 0, stdout: 'GOOD\n', stderr: expect.stringMatching(/odd\.csv.*strange/) });
});

/** Runs `change` after each of the first `times` long reads of the file. */
function changedWhileRead(change, times) {
  const code = `const read = fs.readSync, path = 'in/busy.csv';
    let changes = 0;
    fs.readSync = (...args) => {
      const count = read(...args);
      if (count > 100000 && changes++ < ${times}) { ${change}; fs.utimesSync(path, changes, changes); }
      return count;
    };`;
  const cwd = scratch({ ...GOOD, 'in/busy.csv': csvOf(randomBars(5000)) });
  return withPreload(code, ['screen', 'in', '--select', 'bars', '--format', 'csv'], cwd);
}

it('reads a file again that changes while it is read, and skips one that keeps changing', () => {
  expect(changedWhileRead("fs.writeFileSync(path, 'date,close\\n2025-09-17,5\\n')", 1).stdout).toContain(
    'BUSY,2025-09-17,1\n',
  );
  const run = changedWhileRead("fs.appendFileSync(path, '\\n')", Infinity);
  expect(run).toMatchObject({
    status: 0,
    stdout: 'symbol,date,bars\nGOOD,2025-09-17,2\n',
    stderr: expect.stringMatching(/busy\.csv: changed while/),
  });
});
