/*
 * Replaces many files of one folder, each whole or not at all. Any thread writes a draft, and the calling thread flushes
 * it and renames it into place. Flushing waits for the disk, so drafts are flushed many at a time while the threads work on.
 */
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { attempt, temporaryIn, withCleanup } from './cleanup.js';
import { throwWriteError, withWriteErrors, writeChunk } from './descriptor.js';
import { canFlushDisk, flushDisk } from './flush-disk.js';
import type { OutputChunk } from './rows.js';
import { renameWhenFree, writeWhole } from './whole.js';

export interface Draft {
  readonly path: string;
  /** Where its content waits. Left out if it is in place already. */
  readonly temporary?: string;
  /** Files to remove once it is in place. */
  readonly replaces: readonly string[];
}

/** Each flush holds a file open. */
const MOST_FLUSHES = 192;
/** Drafts wait until there are so many, or until no more will come. */
const BATCH = 1200;
/** Fewer files than this are quicker to flush one by one, and need not wait for other programs' writes. */
const LEAST_FOR_WHOLE_DISK = 200;

const flush = promisify(fs.fsync);

/** Writes the next content of `path` into the folder `drafts`. Each chunk is written before the next is asked for. */
export async function writeDraft(
  drafts: string,
  path: string,
  chunks: Iterable<OutputChunk> | AsyncIterable<OutputChunk>,
  isKnownNew = false,
): Promise<string | undefined> {
  const existing = isKnownNew ? undefined : withWriteErrors(path, () => fs.lstatSync(path, { throwIfNoEntry: false }));
  // A link may lead to another disk, which a rename cannot reach.
  if (existing && !existing.isFile()) return writeWhole(path, chunks).then(() => undefined);

  const temporary = join(drafts, `${basename(path)}.tmp`);
  const descriptor = withWriteErrors(path, () => {
    if (existing) fs.accessSync(path, fs.constants.W_OK);
    return fs.openSync(temporary, 'wx', existing?.mode);
  });
  try {
    if (existing && fs.fstatSync(descriptor).mode !== existing.mode)
      withWriteErrors(path, () => fs.fchmodSync(descriptor, existing.mode));
    for await (const chunk of chunks) await writeChunk(descriptor, chunk, path);
  } finally {
    withWriteErrors(path, () => fs.closeSync(descriptor));
  }
  return temporary;
}

async function flushFile({ path, temporary }: Draft): Promise<void> {
  if (temporary === undefined) return;
  const descriptor = withWriteErrors(path, () => fs.openSync(temporary, 'r+'));
  try {
    await flush(descriptor);
  } catch (error) {
    throwWriteError(path, error);
  } finally {
    fs.closeSync(descriptor);
  }
}

async function putInPlace({ path, temporary, replaces }: Draft): Promise<void> {
  if (temporary !== undefined) await renameWhenFree(temporary, path, path);
  for (const old of replaces) withWriteErrors(old, () => fs.rmSync(old));
}

export class Drafts {
  private readonly waiting: Draft[] = [];
  private running: Promise<void> | undefined;
  private readonly errors: unknown[] = [];

  /** `folder` is the hidden one that the drafts are written into. */
  constructor(readonly folder: string) {}

  /** Throws if an earlier draft could not be put in place. */
  submit(draft: Draft): void {
    if (this.errors.length > 0) throw this.errors[0];
    if (this.waiting.push(draft) < BATCH) return;
    this.running ??= this.placeWaiting().then(() => (this.running = undefined));
  }

  /** Waits until no draft is on its way, and returns the errors. */
  async settle(): Promise<readonly unknown[]> {
    await this.running;
    await this.placeWaiting();
    return this.errors;
  }

  private async placeWaiting(): Promise<void> {
    const batch = this.waiting.splice(0);
    const isLarge = batch.length >= LEAST_FOR_WHOLE_DISK;
    const isFlushed = isLarge && canFlushDisk(this.folder) && (await flushDisk(this.folder));
    const placeSome = async (): Promise<void> => {
      for (let draft; this.errors.length === 0 && (draft = batch.pop());) {
        if (!isFlushed) await flushFile(draft);
        await putInPlace(draft);
      }
    };
    const record = (error: unknown): void => void this.errors.push(error);
    await Promise.all(Array.from({ length: isFlushed ? 1 : MOST_FLUSHES }, () => placeSome().catch(record)));
  }
}

/**
 * After a signal or an error, other threads may still be adding drafts. The folder is renamed first, which stops them.
 * This never throws, since the lock has yet to be released.
 */
function removeDrafts(folder: string): void {
  const moved = temporaryIn(dirname(folder));
  const remove = (path: string) => () => fs.rmSync(path, { recursive: true, force: true });
  // A draft that was being created during the rename can make the first removal fail. Windows may refuse the rename.
  for (const step of [() => fs.renameSync(folder, moved), remove(moved), remove(moved), remove(folder)]) attempt(step);
}

/** Resolves when every draft that `work` submitted is in place. Any other draft is removed. */
export function withDrafts(folder: string, work: (drafts: Drafts) => Promise<void>): Promise<void> {
  const drafts = new Drafts(temporaryIn(folder));
  const remove = () => removeDrafts(drafts.folder);
  return withCleanup(remove, async () => {
    withWriteErrors(folder, () => fs.mkdirSync(drafts.folder, { recursive: true }));
    await work(drafts).finally(() => drafts.settle());
    for (const error of await drafts.settle()) throw error;
  });
}
