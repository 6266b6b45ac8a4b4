/* A file's bytes, on disk or in memory, behind one small interface. */
import { closeSync, constants, fstatSync, openSync, readdirSync, readSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCodeOf, InputError, messageOf } from '../../core/errors.js';
import { isSibling } from './file-names.js';
import { KeptRanges } from './kept-ranges.js';
import type { Source } from './table.js';

export interface Bytes {
  /** Its name in messages. */
  readonly path: string;
  /** The path from which its symbol or date may be taken. For an archive's entry, this ends in the entry's name. */
  readonly name: string;
  /** The number of its first line in messages, if not 1. It is 0 for a header that was added to the file's records. */
  readonly firstLine?: number;
  readonly size: number;
  /** The first bytes, which are all of a small file. Valid until it is closed. */
  readonly head: Buffer;
  /** Copies the bytes `from` up to `to` into `target`, starting at `at`. */
  copy(target: Uint8Array, at: number, from: number, to: number): void;
  /**
   * Whether the file was written to since it was opened. To save a system call, this is checked only after a long read.
   */
  hasChanged(): boolean;
  /** Saves a copy where the file is about to be read whole, and only once. See kept-ranges.ts. */
  stopKeeping?(): void;
  /** The files with its extension in its folder, in order of name. They may show its date order or decimal mark. */
  readonly listSiblings?: (() => SiblingOpener[]) | undefined;
  close(): void;
}

export type SiblingOpener = () => Bytes;

/** A file below this size is read with one call. A year of daily bars fits. */
const SMALL_FILE = 32 << 10;
const HEAD_SIZE = 2 << 10;
const CHECK_CHANGES_AFTER = 128 << 10;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'a folder, not a file',
  ELOOP: 'a loop of symbolic links',
  ESPIPE: 'a pipe, not a file',
};

export const systemFailure = (path: string, error: unknown): InputError =>
  new InputError(path, REASONS[errorCodeOf(error)] ?? messageOf(error));

export const changedFailure = (path: string): InputError =>
  new InputError(path, 'changed while it was being read; try again once it is written');

/** Head buffers of closed files, kept for the next ones. */
const spareHeads: Buffer[] = [];

/**
 * The files of a folder tend to be of one size, so the previous file decides how many bytes the first read asks for.
 */
let lastWasSmall = true;

const headLength = (size: number): number => (size < SMALL_FILE ? size : HEAD_SIZE);

const kept = new KeptRanges();

class DiskBytes implements Bytes {
  readonly path: string;
  readonly name: string;
  readonly size: number;
  readonly head: Buffer;
  private readonly modified: number | undefined;
  /** How many bytes were asked for, and how many of those came from the disk. */
  private asked = 0;
  private copied = 0;
  private readonly buffer = spareHeads.pop() ?? Buffer.allocUnsafeSlow(SMALL_FILE);

  private readonly memory = this.buffer.buffer;
  private isKept: boolean;

  constructor(
    private readonly source: Source,
    private readonly descriptor: number,
    readsEnd: boolean,
  ) {
    const { path } = source;
    this.path = this.name = path;
    const before = kept.source === source ? fstatSync(descriptor) : undefined;
    if (before && kept.isUnchanged(before)) {
      [this.size, this.modified, this.isKept] = [before.size, before.mtimeMs, true];
      this.head = this.buffer.subarray(0, HEAD_SIZE);
      kept.copy(this.head, 0, 0, HEAD_SIZE, this);
      return;
    }
    const wanted = lastWasSmall ? SMALL_FILE : HEAD_SIZE;
    const length = readSync(descriptor, this.buffer, 0, wanted, 0);
    const stats = length < wanted ? undefined : fstatSync(descriptor);
    this.size = stats ? stats.size : length;
    this.modified = stats?.mtimeMs;
    if (this.size < length) throw changedFailure(path);
    lastWasSmall = this.size < SMALL_FILE;
    this.head = this.buffer.subarray(0, headLength(this.size));
    if (length < this.head.length) this.read(this.buffer, length, length, this.size);
    const first = length === HEAD_SIZE ? this.head : this.buffer;
    this.isKept = readsEnd && !lastWasSmall && stats !== undefined && kept.begin(source, stats, first);
  }

  copy(target: Uint8Array, at: number, from: number, to: number): void {
    this.asked += to - from;
    if (to <= this.head.length) target.set(new Uint8Array(this.memory, from, to - from), at);
    else if (this.isKept && kept.source === this.source) kept.copy(target, at, from, to, this);
    else this.read(target, at, from, to);
  }

  stopKeeping(): void {
    this.isKept = false;
  }

  hasChanged(): boolean {
    return this.copied > CHECK_CHANGES_AFTER && fstatSync(this.descriptor).mtimeMs !== this.modified;
  }

  listSiblings(): SiblingOpener[] {
    const folder = dirname(this.path);
    try {
      const names = readdirSync(folder).filter((name) => isSibling(name, this.path));
      return names.sort().map((name) => () => openBytes({ path: join(folder, name) }));
    } catch (error) {
      if (errorCodeOf(error) === '') throw error;
      return [];
    }
  }

  read(target: Uint8Array, at: number, from: number, to: number): void {
    this.copied += to - from;
    for (let position = from, length; position < to; position += length) {
      try {
        length = readSync(this.descriptor, target, at + position - from, Math.min(to - position, 1 << 30), position);
      } catch (error) {
        throw systemFailure(this.path, error);
      }
      if (length === 0) throw changedFailure(this.path);
    }
  }

  close(): void {
    kept.noteUse(this.size < SMALL_FILE ? this.size : this.asked, this.size);
    spareHeads.push(this.buffer);
    closeSync(this.descriptor);
  }
}

export function inMemory(content: Uint8Array, like: Pick<Bytes, 'path' | 'name' | 'listSiblings'>): Bytes {
  const buffer = Buffer.from(content.buffer, content.byteOffset, content.length);
  return {
    path: like.path,
    name: like.name,
    listSiblings: like.listSiblings?.bind(like),
    size: buffer.length,
    head: buffer.subarray(0, headLength(buffer.length)),
    copy: (target, at, from, to) => void buffer.copy(target, at, from, to),
    hasChanged: () => false,
    close: () => undefined,
  };
}

/** Set `readsEnd` if only the newest rows are wanted at first. */
export function openBytes(source: Source, readsEnd = false): Bytes {
  const { path, bytes } = source;
  if (bytes) return inMemory(bytes, { path, name: path });
  let descriptor;
  try {
    // Without O_NONBLOCK, opening a pipe that nobody writes to would wait for ever.
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    return new DiskBytes(source, descriptor, readsEnd);
  } catch (error) {
    if (descriptor !== undefined) closeSync(descriptor);
    throw error instanceof InputError ? error : systemFailure(path, error);
  }
}

/** Copies a range of the file, by default all of it, to a new buffer. */
export function readRange(bytes: Bytes, from = 0, to = bytes.size): Buffer {
  const buffer = Buffer.allocUnsafeSlow(to - from);
  bytes.copy(buffer, 0, from, to);
  return buffer;
}

/** Joins the chunks in memory that every thread can read. */
export function toSharedMemory(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(new SharedArrayBuffer(chunks.reduce((size, chunk) => size + chunk.length, 0)));
  let filled = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}
