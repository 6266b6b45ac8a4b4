import { execFileSync, spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { OutputError } from '../../src/core/errors.js';
import { writeRows, writeWhole } from '../../src/io/output/index.js';
import { scratch } from '../support/cli.js';
import { headingsOf, startScript } from './support.js';

const contentsOf = (folder) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'utf8')]));

describe('a file is written whole or not at all', () => {
  test('when the rows fail halfway', async () => {
    const folder = scratch({ 'out.csv': 'old' });
    const failure = new Error('a worker died');
    function* batches() {
      yield [[1]];
      throw failure;
    }
    await expect(writeRows(headingsOf('a'), batches(), { format: 'csv', file: join(folder, 'out.csv') })).rejects.toBe(
      failure,
    );
    expect(contentsOf(folder)).toEqual({ 'out.csv': 'old' });
  });

  test.each(['SIGINT', 'SIGTERM'])('on %s, even while the rows never pause', async (signal) => {
    const folder = scratch({ out: 'old' });
    const { child, ended, spoke } = startScript(`
      function* chunks() { yield 'new'; fs.writeSync(1, 'writing'); for (;;) yield ''; }
      await writeWhole(${JSON.stringify(join(folder, 'out'))}, chunks());`);
    await spoke();
    expect(fs.readdirSync(folder).sort()).toEqual([expect.stringMatching(/^\./), 'out']);
    child.kill(signal);
    expect((await ended).signal).toBe(signal);
    expect(contentsOf(folder)).toEqual({ out: 'old' });
  });

  test('when the system refuses more bytes', async () => {
    const folder = scratch({ out: 'old' });
    const limited = ['sh', '-c', 'ulimit -f 2000 && exec "$@"', 'sh'];
    const { ended } = startScript(
      `await writeWhole(${JSON.stringify(join(folder, 'out'))}, 'x'.repeat(4e6));`,
      limited,
    );
    expect((await ended).stderr).toMatch(/OutputError: cannot write .*out: the file is larger than the system allows/);
    expect(contentsOf(folder)).toEqual({ out: 'old' });
  });
});

describe('what is at the path', () => {
  test('a file keeps its mode', async () => {
    const file = join(scratch({ out: 'old' }), 'out');
    fs.chmodSync(file, 0o662);
    await writeWhole(file, ['ne', Buffer.from('w')]);
    expect([fs.readFileSync(file, 'utf8'), fs.statSync(file).mode & 0o777]).toEqual(['new', 0o662]);
  });

  test('a link stays a link, whether or not its file exists', async () => {
    const folder = scratch({ 'real/other': '' });
    fs.symlinkSync('real/out', join(folder, 'link'));
    for (const content of ['first', 'second']) {
      await writeWhole(join(folder, 'link'), content);
      expect(fs.readFileSync(join(folder, 'real/out'), 'utf8')).toBe(content);
    }
    expect(fs.readlinkSync(join(folder, 'link'))).toBe('real/out');
  });

  test('a named pipe is written to, not replaced', async () => {
    const pipe = join(scratch(), 'pipe');
    execFileSync('mkfifo', [pipe]);
    const read = text(spawn('cat', [pipe]).stdout);
    await writeWhole(pipe, 'rows');
    expect([await read, fs.statSync(pipe).isFIFO()]).toEqual(['rows', true]);
  });

  test('/dev/stdout appends where the shell does', async () => {
    const log = join(scratch({ log: 'old ' }), 'log');
    await startScript(`await writeWhole('/dev/stdout', 'new');`, ['sh', '-c', 'exec "$@" >> "$0"', log]).ended;
    expect(fs.readFileSync(log, 'utf8')).toBe('old new');
  });

  test.each([
    ['missing/out', 'its folder does not exist'],
    ['file/out', /folder/],
    ['.', 'it is a folder'],
    ['loop', 'its symbolic links form a loop'],
  ])('%s fails with its reason', async (name, reason) => {
    const folder = scratch({ file: '' });
    fs.symlinkSync('loop', join(folder, 'loop'));
    const written = writeWhole(join(folder, name), 'x');
    await expect(written).rejects.toThrow(OutputError);
    await expect(written).rejects.toThrow(reason);
  });
});

describe('stdout', () => {
  const writing = (batches) => `await writeRows([{ name: 'a', type: 'number' }], ${batches}, { format: 'csv' })`;

  test('a batch is seen before the next is asked for', async () => {
    const { child } = startScript(writing('(async function* () { yield [[7]]; await forever(); })()'));
    let seen = '';
    for await (const chunk of child.stdout) if ((seen += chunk).endsWith('7\n')) break;
    expect(seen).toBe('a\n7\n');
  });

  test('a full non-blocking pipe loses nothing', async () => {
    // Touching process.stdout is what makes a pipe non-blocking.
    const { child } = startScript(`process.stdout; ${writing('[Array.from({ length: 5e5 }, (_, row) => [row])]')}`);
    expect(await text(child.stdout)).toBe(`a\n${Array.from({ length: 5e5 }, (_, row) => `${row}\n`).join('')}`);
  });

  test('a reader that leaves ends endless rows with ClosedPipe', async () => {
    const endless = writing('(function* () { for (;;) yield [[1]]; })()');
    const piped = ['sh', '-c', '"$@" | head -1', 'sh'];
    const { ended } = startScript(`${endless}.catch((error) => console.error(error instanceof ClosedPipe));`, piped);
    expect((await ended).stderr).toContain('true');
  });

  test.skipIf(!fs.existsSync('/dev/full'))('a full disk is named', async () => {
    const { ended } = startScript(writing('[[[1]]]'), ['sh', '-c', 'exec "$@" > /dev/full', 'sh']);
    expect((await ended).stderr).toContain('cannot write stdout: the disk is full');
  });
});
