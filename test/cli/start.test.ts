/* How the built command starts: its cache of compiled code, its stack traces, and what it loads. */
import { execFile, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { findCacheFolder } from '../../src/cli/cache-folder.js';
import { CodeCache } from '../../src/cli/code-cache.js';
import { collect, Pool } from '../../src/jobs/pool/pool.js';
import { BIN, ROOT, SAMPLES, scratch } from '../support/cli.js';
import { withWorkersFirst } from '../support/workers.js';

const SCREEN = ['screen', SAMPLES, '-w', 'rsi14 < 30 && close > sma200', '--as-of', '2025-09-17', '-qf', 'symbols'];
const MATCHED = { status: 0, stdout: 'AMALTASFIN\nDHOLELABS\nLANGURTYRE\n', stderr: '' };
const IS_ROOT = process.geteuid?.() === 0;

describe('the cache folder', () => {
  function useHome() {
    const home = scratch();
    vi.stubEnv('HOME', home);
    vi.stubEnv('XDG_CACHE_HOME', '');
    return home;
  }

  test('is made private, under XDG_CACHE_HOME or else the home folder, and only when asked', () => {
    const home = useHome();
    expect(findCacheFolder({ create: false })).toBeUndefined();
    expect(fs.readdirSync(home)).toEqual([]);
    expect(findCacheFolder({ create: true })).toBe(join(home, '.cache/indica'));
    expect(fs.statSync(join(home, '.cache/indica')).mode & 0o777).toBe(0o700);
    vi.stubEnv('XDG_CACHE_HOME', 'relative');
    expect(findCacheFolder({ create: true })).toBe(join(home, '.cache/indica'));
    vi.stubEnv('XDG_CACHE_HOME', join(home, 'other'));
    expect(findCacheFolder({ create: true })).toBe(join(home, 'other/indica'));
  });

  test.each([
    ['open to others', (folder) => (fs.mkdirSync(folder), fs.chmodSync(folder, 0o777))],
    ['a link', (folder) => fs.symlinkSync(scratch(), folder)],
    ['a file', (folder) => fs.writeFileSync(folder, '', { mode: 0o600 })],
  ])('is not used if it is %s', (_, make) => {
    const home = useHome();
    vi.stubEnv('XDG_CACHE_HOME', home);
    make(join(home, 'indica'));
    expect(findCacheFolder({ create: true })).toBeUndefined();
  });

  test('a missing home folder is not made', () => {
    const home = useHome();
    vi.stubEnv('HOME', join(home, 'missing'));
    expect(findCacheFolder({ create: true })).toBeUndefined();
    expect(fs.readdirSync(home)).toEqual([]);
  });

  // Only root can give a folder away.
  test.runIf(IS_ROOT)("root neither makes nor uses one in another user's home", () => {
    const home = useHome();
    fs.chownSync(home, 1234, 1234);
    expect(findCacheFolder({ create: true })).toBeUndefined();
    expect(fs.readdirSync(home)).toEqual([]);
    fs.mkdirSync(join(home, '.cache/indica'), { recursive: true, mode: 0o700 });
    fs.chownSync(join(home, '.cache/indica'), 1234, 1234);
    expect(findCacheFolder({ create: true })).toBeUndefined();
  });
});

describe('a cache file', () => {
  /** A bundle that exports 41, with its cache saved. `run` gives the export, and whether the cache was used. */
  function saveOne() {
    const [folder, bundle] = [scratch(), join(scratch({ 'bundle.cjs': 'module.exports = 41;' }), 'bundle.cjs')];
    const run = (command = 'screen') => {
      const cache = new CodeCache(folder, bundle);
      const { script, needsSaving } = cache.compile(command);
      const loaded = { exports: undefined };
      script.runInThisContext()(loaded);
      if (needsSaving) cache.save(command, script);
      return [loaded.exports, !needsSaving];
    };
    expect([run(), run()]).toEqual([
      [41, false],
      [41, true],
    ]);
    return { folder, bundle, run, file: join(folder, fs.readdirSync(folder)[0]) };
  }

  test('is not used if a byte of any part is changed or missing, and is then replaced', () => {
    const { file, run } = saveOne();
    const whole = fs.readFileSync(file);
    for (let at = 0; at < whole.length; at += 13) {
      fs.writeFileSync(file, at % 8 === 0 ? whole.subarray(0, at) : whole.with(at, whole[at] ^ 1));
      expect(run()).toEqual([41, false]);
    }
    expect(run()).toEqual([41, true]);
  });

  test('does not hide an edit that keeps the size and the time', () => {
    const { bundle, run } = saveOne();
    const { atime, mtime } = fs.statSync(bundle);
    fs.writeFileSync(bundle, 'module.exports = 42;');
    fs.utimesSync(bundle, atime, mtime);
    expect(run()).toEqual([42, false]);
  });

  test('is not used if it was made for another copy, or others could have written it', () => {
    const [{ file, run }, other] = [saveOne(), saveOne()];
    fs.copyFileSync(other.file, file);
    expect(run()).toEqual([41, false]);
    fs.chmodSync(file, 0o666);
    expect(run()).toEqual([41, false]);
  });

  test('is saved again after a day', () => {
    const { file, run } = saveOne();
    fs.utimesSync(file, 0, Date.now() / 1000 - 25 * 3600);
    expect([run()[1], run()[1]]).toEqual([false, true]);
  });

  test('that cannot be written leaves nothing behind', () => {
    const { folder, file, run } = saveOne();
    fs.rmSync(file);
    fs.mkdirSync(file);
    expect(run()).toEqual([41, false]);
    expect(fs.readdirSync(folder)).toHaveLength(1);
    fs.rmSync(folder, { recursive: true });
    expect(run()).toEqual([41, false]);
  });

  test('is removed once 24 are newer', () => {
    const { folder, file, run } = saveOne();
    fs.utimesSync(file, 0, 0);
    for (let i = 0; i < 24; i++) run(`command${i}`);
    expect([fs.readdirSync(folder).length, fs.existsSync(file)]).toEqual([24, false]);
  });
});

function start(args, env, flags = []) {
  const options = { env: { XDG_CONFIG_HOME: join(ROOT, 'no-config'), ...env }, encoding: 'utf8' } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, BIN, ...args], options);
  return { status, stdout, stderr };
}

test('runs that start together leave one cache, which the next run accepts', async () => {
  const env = { XDG_CACHE_HOME: scratch() };
  // With a worker, V8 is tuned when the run ends, and a cache saved in that state would be rejected.
  const args = [BIN, ...SCREEN, '--workers', '2'];
  const runs = await Promise.all([1, 2, 3].map(() => promisify(execFile)(process.execPath, args, { env })));
  expect(runs.map(({ stdout }) => stdout)).toEqual(Array(3).fill(MATCHED.stdout));

  const folder = join(env.XDG_CACHE_HOME, 'indica');
  const listFiles = () =>
    fs.readdirSync(folder).flatMap((name) => (name.endsWith('.v8') ? fs.statSync(join(folder, name)).ino : []));
  const saved = listFiles();
  expect(saved).toHaveLength(1);
  expect(start(SCREEN, env)).toEqual(MATCHED);
  expect(listFiles()).toEqual(saved);
});

test('NODE_DISABLE_COMPILE_CACHE leaves the disk alone', () => {
  const env = { XDG_CACHE_HOME: scratch(), NODE_DISABLE_COMPILE_CACHE: '1' };
  expect(start(SCREEN, env)).toEqual(MATCHED);
  expect(fs.readdirSync(env.XDG_CACHE_HOME)).toEqual([]);
});

test('INDICA_TRACE shows the function, file and line that threw', () => {
  const { stderr } = start(['screen', SAMPLES, '--where', 'close >'], { INDICA_TRACE: '1' });
  const [, name, file, line] = /at (?:\w+\.)?(\w{4,}) \((.*src\/core\/language\/.*\.ts):(\d+):/.exec(stderr) ?? [];
  expect(file, stderr).toBeDefined();
  const lines = fs.readFileSync(file, 'utf8').split('\n');
  expect(lines.slice(0, Number(line)).join('\n')).toContain(name);
  expect(lines[Number(line) - 1]).toMatch(/throw|Error/);
});

test("an error in a worker keeps the worker's stack", async () => {
  vi.stubEnv('INDICA_TRACE', '1');
  const pool = new Pool(2);
  onTestFinished(() => pool.close());
  await pool.start();
  // The worker looks this name up in its registry, and its task throws at the missing input.
  const task = { name: 'snapshot', start: () => ({ run: () => 0 }) };
  const failure = await withWorkersFirst(() => collect(pool.run(task, undefined, 2))).catch((error) => error);
  expect(failure.stack).toMatch(/^TypeError[^]*at (async )?runTask/);
});

test('a screen of plain CSV files loads no package', () => {
  const listing = 'process.on("exit", () => console.error(Object.keys(require.cache).join()))';
  const preload = join(scratch({ 'list.cjs': listing }), 'list.cjs');
  const { stderr } = start(SCREEN.with(1, join(SAMPLES, 'DEMO50.csv')), { XDG_CACHE_HOME: scratch() }, ['-r', preload]);
  expect(stderr).toContain('start.cjs');
  expect(stderr).not.toMatch(/node_modules|imports\.cjs/);
});

test('no dependency is both bundled and installed', () => {
  const { dependencies } = JSON.parse(fs.readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const bundled = ['traced-roles', 'index'].flatMap((name) => {
    const { sources } = JSON.parse(fs.readFileSync(join(ROOT, `dist/${name}.cjs.map`), 'utf8'));
    return sources.flatMap((path) => /node_modules\/([^/]+)/.exec(path)?.[1] ?? []);
  });
  expect([...new Set(bundled)]).toEqual(['commander']);
  expect(dependencies).not.toHaveProperty('commander');
});
