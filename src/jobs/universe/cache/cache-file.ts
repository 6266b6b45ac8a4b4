/*
 * The file that holds a cache: blocks of bytes, then an index as JSON, then the index's length. It is written whole and
 * renamed into place. Its time of modification is also in the index, so any later write to it is noticed.
 */
import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  futimesSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCodeOf } from '../../../core/errors.js';

const LENGTH_BYTES = 4;

export interface OpenCacheFile<Index> {
  /** Every thread of the process can read from it. The caller closes it. */
  readonly descriptor: number;
  readonly index: Index;
}

export function readAt(descriptor: number, into: Uint8Array, position: number): void {
  if (readSync(descriptor, into, 0, into.length, position) !== into.length) {
    throw new Error('a cache was cut short while it was being read. Run the command again');
  }
}

/** Undefined if the file is missing or damaged. */
export function openCacheFile<Index>(path: string): OpenCacheFile<Index> | undefined {
  let descriptor;
  try {
    descriptor = openSync(path, 'r');
    const { size, mtimeMs } = fstatSync(descriptor);
    const length = Buffer.alloc(LENGTH_BYTES);
    readAt(descriptor, length, size - LENGTH_BYTES);
    const text = Buffer.allocUnsafe(Math.min(length.readUInt32LE(), size - LENGTH_BYTES));
    readAt(descriptor, text, size - LENGTH_BYTES - text.length);
    const { modified, index } = JSON.parse(text.toString()) as { modified: number; index: Index };
    if (modified === mtimeMs) return { descriptor, index };
  } catch {
    // Without its cache a run is only slower.
  }
  if (descriptor !== undefined) closeSync(descriptor);
  return undefined;
}

function removeOldestFiles(folder: string, mostFiles: number): void {
  const files = readdirSync(folder).map((name) => ({ name, modified: statSync(join(folder, name)).mtimeMs }));
  files.sort((a, b) => b.modified - a.modified);
  for (const { name } of files.slice(mostFiles)) rmSync(join(folder, name), { force: true });
}

/**
 * `writeBlocks` appends the blocks and returns the index. Nothing is kept or thrown if the file cannot be written. Its
 * folder keeps only the newest `mostFiles`.
 */
export function writeCacheFile(
  path: string,
  mostFiles: number,
  writeBlocks: (append: (block: Uint8Array) => void) => unknown,
): void {
  const draft = `${path}.${process.pid}`;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const descriptor = openSync(draft, 'w', 0o600);
    try {
      const append = (block: Uint8Array): void => writeFileSync(descriptor, block);
      const index = writeBlocks(append);
      // An even second in the past: every file system can store it, and no later write can be given it.
      const seconds = 2 * Math.floor(Date.now() / 2000) - 2;
      const text = Buffer.from(JSON.stringify({ modified: 1000 * seconds, index }));
      const length = Buffer.alloc(LENGTH_BYTES);
      length.writeUInt32LE(text.length);
      append(Buffer.concat([text, length]));
      futimesSync(descriptor, seconds, seconds);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, path);
    removeOldestFiles(dirname(path), mostFiles);
  } catch (error) {
    if (errorCodeOf(error) === '') throw error;
    if (existsSync(draft)) rmSync(draft, { force: true });
  }
}
