/*
 * Keeps the bundle's compiled code between runs. Node's own cache, from 22.8 on, is saved before a file has run, so it
 * lacks the functions that V8 compiles when they are first called. Those are nearly all of the bundle.
 *
 * V8 crashes on damaged code, and compares only the length of the source. So a cache file holds, in this order: which
 * Node and which copy of indica made it, the code, the code again, and the source. Comparing these bytes is exact, and
 * takes less time than loading a hash function.
 */
import {
  closeSync,
  fstatSync,
  openSync,
  readSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { hashText } from '../core/hash.js';
import { isPrivate } from './cache-folder.js';

const EXTENSION = '.v8';
/** A file is about 2 MB. There is one for each command, copy of indica and version of Node. */
const MOST_FILES = 24;
/** An older file is saved again, so that it gains the functions that the first run did not call. */
const REFRESH_AFTER = 24 * 3600 * 1000;

/** A failure of the cache must cost only time. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Everything but the source that compiled code depends on. Node's own file tells two builds of one version apart. */
function describeOrigin(bundle: string): string {
  const { version, arch, execPath, env } = process;
  const builtAt = attempt(() => statSync(execPath).mtimeMs);
  return `${JSON.stringify([version, arch, execPath, builtAt, env.NODE_OPTIONS ?? '', bundle])}\n`;
}

function withFile<Result>(path: string, use: (descriptor: number, stats: Stats) => Result): Result {
  const descriptor = openSync(path, 'r');
  try {
    return use(descriptor, fstatSync(descriptor));
  } finally {
    closeSync(descriptor);
  }
}

/** Reads the bundle straight into its wrapper. Joining them afterwards would copy it, and add a millisecond. */
function readWrapped(bundle: string): Buffer {
  const [head, tail] = ['(function (module, require, __filename) {', '\n})'];
  return withFile(bundle, (descriptor, { size }) => {
    const bytes = Buffer.allocUnsafe(head.length + size + tail.length);
    let end = bytes.write(head);
    for (let count; (count = readSync(descriptor, bytes, end, head.length + size - end, null)) > 0;) end += count;
    return bytes.subarray(0, end + bytes.write(tail, end));
  });
}

/** Whether a file goes on with these parts. It is read through one small buffer, since fresh memory is slow to use. */
function continuesWith(descriptor: number, ...parts: Buffer[]): boolean {
  const piece = Buffer.allocUnsafe(1 << 16);
  return parts.every((part) => {
    for (let at = 0; at < part.length; at += piece.length) {
      const expected = part.subarray(at, at + piece.length);
      const count = readSync(descriptor, piece, 0, expected.length, null);
      if (!expected.equals(piece.subarray(0, count))) return false;
    }
    return true;
  });
}

/** Other runs see the old file or the new one, never a part. `makeBytes` is not called if the folder is read-only. */
function replaceFile(path: string, makeBytes: () => Buffer): void {
  const draft = `${path}.${process.pid}${EXTENSION}`;
  writeFileSync(draft, '', { flag: 'wx', mode: 0o600 });
  try {
    writeFileSync(draft, makeBytes(), { mode: 0o600 });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

function removeOldestFiles(folder: string): void {
  const files = readdirSync(folder)
    .filter((name) => name.endsWith(EXTENSION))
    .map((name) => ({ path: join(folder, name), savedAt: statSync(join(folder, name)).mtimeMs }))
    .sort((a, b) => b.savedAt - a.savedAt);
  for (const { path } of files.slice(MOST_FILES)) rmSync(path, { force: true });
}

/** The compiled code of one CommonJS bundle. Each command has its own file, since each calls other functions. */
export class CodeCache {
  private readonly source: Buffer;
  private readonly origin: Buffer;
  private readonly suffix: string;

  constructor(
    private readonly folder: string,
    private readonly bundle: string,
  ) {
    const origin = describeOrigin(bundle);
    this.source = readWrapped(bundle);
    this.origin = Buffer.from(origin);
    // The hash only spreads origins over file names, so a collision does no harm.
    this.suffix = `-${hashText(origin).toString(16)}${EXTENSION}`;
  }

  /** The commands that have a file. */
  listCommands(): string[] {
    const names = attempt(() => readdirSync(this.folder)) ?? [];
    return names.filter((name) => name.endsWith(this.suffix)).map((name) => name.slice(0, -this.suffix.length));
  }

  /** The script's value is the bundle as a function of `module`, `require` and `__filename`. */
  compile(command: string): { script: Script; needsSaving: boolean } {
    const saved = attempt(() => this.read(command));
    const script = new Script(this.source.toString(), { filename: this.bundle, cachedData: saved?.code });
    const isRecent = saved !== undefined && Math.abs(Date.now() - saved.savedAt) < REFRESH_AFTER;
    return { script, needsSaving: !isRecent || script.cachedDataRejected === true };
  }

  /** V8 compiles a function when it is first called, so call this when the command has run. */
  save(command: string, script: Script): void {
    attempt(() => {
      replaceFile(this.pathOf(command), () => {
        const code = script.createCachedData();
        return Buffer.concat([this.origin, code, code, this.source]);
      });
      removeOldestFiles(this.folder);
    });
  }

  private pathOf(command: string): string {
    return join(this.folder, command + this.suffix);
  }

  /** Undefined unless the file is private and whole, and was made by this Node from this source. */
  private read(command: string): { code: Buffer; savedAt: number } | undefined {
    const { origin, source } = this;
    return withFile(this.pathOf(command), (descriptor, stats) => {
      const length = (stats.size - origin.length - source.length) / 2;
      if (!isPrivate(stats) || !Number.isInteger(length) || length <= 0) return undefined;
      if (!continuesWith(descriptor, origin)) return undefined;
      const code = Buffer.allocUnsafe(length);
      const isWhole = readSync(descriptor, code) === length && continuesWith(descriptor, code, source);
      return isWhole ? { code, savedAt: stats.mtimeMs } : undefined;
    });
  }
}
