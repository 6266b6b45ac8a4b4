import childProcess from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { withDrafts, writeDraft } from '../../src/io/output/drafts.js';
import { canFlushDisk } from '../../src/io/output/flush-disk.js';
import { scratch } from '../support/cli.js';
import { spyOnBuiltIn } from '../support/spies.js';

const COUNT = 200;

/** Stores many files, with `command` in place of the system's `sync`. Returns how many were flushed one by one. */
async function storeMany(command) {
  const folder = scratch({});
  const [{ spawn }, { openSync }] = [childProcess, fs];
  let flushed = 0;
  const spies = [
    spyOnBuiltIn(childProcess, 'spawn', (own, ...rest) => {
      expect(fs.readdirSync(folder).filter((name) => !name.startsWith('.'))).toEqual([]);
      return spawn(command ?? own, ...rest);
    }),
    spyOnBuiltIn(
      fs,
      'openSync',
      (path, flags, mode) => ((flushed += Number(flags === 'r+')), openSync(path, flags, mode)),
    ),
  ];
  onTestFinished(() => spies.forEach((spy) => spy.restore()));
  const names = Array.from({ length: COUNT }, (_, i) => `${i}.csv`).sort();
  await withDrafts(folder, async (drafts) => {
    for (const name of names) {
      const path = join(folder, name);
      drafts.submit({ path, temporary: await writeDraft(drafts.folder, path, [name]), replaces: [] });
    }
  });
  const stored = fs.readdirSync(folder).sort();
  expect(stored.map((name) => fs.readFileSync(join(folder, name), 'utf8'))).toEqual(names);
  return { flushed, couldFlushDisk: canFlushDisk(folder) };
}

it('flushes many drafts in one call where the system can, before any has its name', async () => {
  const { flushed, couldFlushDisk } = await storeMany();
  expect(flushed).toBe(couldFlushDisk ? 0 : COUNT);
});

it.each(['false', 'no-such-command'])('flushes each draft if the call ends as "%s" does', async (command) => {
  expect((await storeMany(command)).flushed).toBe(COUNT);
});
