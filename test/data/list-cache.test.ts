/* The cache of long lists against reading them. */
import fs, { appendFileSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { screen } from '../../src/jobs/commands/screen/screen.js';
import { Diagnostics } from '../../src/jobs/context/diagnostics.js';
import { withRun } from '../../src/jobs/evaluate/run.js';
import { scratch } from '../support/cli.js';
import { spyOnBuiltIn } from '../support/spies.js';

const filler = (line) => Array.from({ length: 1000 }, (_, i) => `${line(`FILLER${i}`)}\n`).join('');
const FILES = {
  'indica.js': '1',
  'in/ACME.csv': 'date,close\n2025-09-15,100\n2025-09-16,50\n2025-09-17,51\n',
  'renames.csv': `ACME,APEX,2025-09-18\n${filler((name) => `${name},${name}X,2020-01-01`)}`,
  'actions.csv': `APEX,2025-09-16,2\nAPEX,never,3\n${filler((name) => `${name},2020-01-01,2`)}`,
  'meta.csv': `symbol,score\nAPEX,7\n${filler((name) => `${name},123456789`)}`,
};
/** A file that was written a moment ago is not kept, since another change could get the same time. */
const letClockTick = () => sleep(30);

async function setUp() {
  const [root, cache] = [scratch(FILES), scratch()];
  const program = join(root, 'indica.js');
  const lists = Object.fromEntries(['renames', 'actions', 'meta'].map((name) => [name, join(root, `${name}.csv`)]));
  async function run(options = {}, folder = cache) {
    const diagnostics = new Diagnostics();
    const { openSync } = fs;
    const spy = spyOnBuiltIn(fs, 'openSync', (...args) => openSync(...args));
    try {
      const all = { ...lists, select: 'close[2], score', ...options };
      const { rows } = await withRun(
        [join(root, 'in')],
        all,
        { diagnostics, findCache: () => ({ folder, program }) },
        screen,
      );
      const opened = Object.keys(lists).filter((name) => spy.calls.some(([path]) => path === lists[name]));
      return { row: rows[0].toSpliced(1, 1), warnings: diagnostics.allWarnings(), opened };
    } finally {
      spy.restore();
    }
  }
  await letClockTick();
  return { lists, cache, program, run };
}

it('gives the same rows and warnings, and opens no list again', async () => {
  const { run } = await setUp();
  const first = await run();
  expect(first).toMatchObject({ row: ['APEX', 50, 7], opened: ['renames', 'actions', 'meta'] });
  expect(first.warnings.map(({ detail }) => detail).join()).toContain('never');
  expect(await run()).toEqual({ ...first, opened: [] });
  expect(await run({ fullHistory: true })).toEqual(first);
  expect((await run({ dateOrder: 'mdy' })).opened).toEqual(first.opened);
});

it('notices a changed list, even if its size and its time of modification are the same', async () => {
  const { lists, program, run } = await setUp();
  await run();
  async function change(path, from, to) {
    const { atime, mtime } = statSync(path);
    writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
    utimesSync(path, atime, mtime);
    await letClockTick();
  }
  await change(lists.meta, 'APEX,7', 'APEX,8');
  expect(await run()).toMatchObject({ row: ['APEX', 50, 8], opened: ['meta'] });
  // Actions follow the renames, so they are read again too.
  await change(lists.renames, 'ACME,APEX', 'ACME,APES');
  expect(await run()).toMatchObject({ row: ['APES', 100, null], opened: ['renames', 'actions'] });
  await change(program, '1', '2');
  expect((await run()).opened).toEqual(['renames', 'actions', 'meta']);
});

it('reads the lists if the cache is damaged or cannot be written', async () => {
  const { lists, cache, run } = await setUp();
  const first = await run();
  const [cut, extended, changed] = readdirSync(join(cache, 'lists')).map((name) => join(cache, 'lists', name));
  writeFileSync(cut, readFileSync(cut).subarray(0, 100));
  appendFileSync(extended, 'more');
  writeFileSync(changed, readFileSync(changed).fill(0, 20, 40));
  expect(await run()).toEqual(first);
  expect(await run({}, lists.meta)).toEqual(first);
});
