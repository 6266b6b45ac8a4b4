import { writeSync } from 'node:fs';
import { errorCodeOf, OutputError, messageOf } from '../../core/errors.js';
import type { OutputChunk } from './rows.js';

/** The reader closed the pipe, as `head` does once it has enough lines. This does not count as a failure. */
export class ClosedPipe extends Error {
  override name = 'ClosedPipe';
}

const REASONS: Partial<Record<string, string>> = {
  ENOSPC: 'the disk is full. Free some space, and run the command again',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  ENOENT: 'its folder does not exist. Make the folder first',
  ENOTDIR: 'part of its path is not a folder but a file. Choose another name',
  EEXIST: 'a file is in the way. Move it, or choose another name',
  EISDIR: 'it is a folder. Give the name of a file',
  EACCES: 'permission denied. Choose a place that you may write to',
  EPERM: 'permission denied. Choose a place that you may write to',
  EROFS: 'the file system is read-only. Choose a place on another disk',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'its name is too long',
};

export function throwWriteError(name: string, error: unknown): never {
  if (errorCodeOf(error) === 'EPIPE') throw new ClosedPipe(`${name} was closed by its reader`);
  throw new OutputError(`cannot write ${name}: ${REASONS[errorCodeOf(error)] ?? messageOf(error)}`, { cause: error });
}

/** Runs file system calls, and turns their errors into messages for the user. */
export function withWriteErrors<T>(name: string, calls: () => T): T {
  try {
    return calls();
  } catch (error) {
    throwWriteError(name, error);
  }
}

/** Hands all of `chunk` to the system, waiting for as long as a slow reader takes. */
export async function writeChunk(descriptor: number, chunk: OutputChunk, name: string): Promise<void> {
  const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
  for (let done = 0, pause = 1; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
      pause = 1;
    } catch (error) {
      // A full pipe gives EAGAIN if any process that shares it has made it non-blocking. Wait and try again.
      if (errorCodeOf(error) !== 'EAGAIN') throwWriteError(name, error);
      await new Promise((resume) => setTimeout(resume, pause));
      pause = Math.min(2 * pause, 50);
    }
  }
}
