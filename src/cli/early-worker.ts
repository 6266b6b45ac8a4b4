/*
 * A worker takes about as long to start as the command takes to load. So for a folder that is sure to need workers, the
 * first one is started before the command is loaded, and both are ready together.
 */
import { opendirSync, readdirSync, statSync } from 'node:fs';
import type * as Os from 'node:os';
import { dirname, join } from 'node:path';
import type * as Threads from 'node:worker_threads';
import { countThreadsThatFit } from '../jobs/pool/address-limit.js';
import type { ThreadData } from '../jobs/pool/threads.js';

const COMMANDS = ['screen', 'explain', 'compute', 'backtest', 'breadth', 'check', 'convert'];
/** These change how many threads there are, what they load, or how many files are read. */
const OTHER_WORK = /^(-[a-z]*j|--workers|--plugin|--symbols)/;
const FILES_SAMPLED = 3;
/** A folder of smaller files is read by one thread before a second would help. */
const LEAST_FILE_SIZE = 32 << 10;
const LEAST_FOLDER_SIZE = 50e6;

/** The size of the largest of a folder's first few files. */
function sampleFileSize(folder: string): number {
  const listing = opendirSync(folder, { bufferSize: FILES_SAMPLED });
  try {
    const names = Array.from({ length: FILES_SAMPLED }, () => listing.readSync()?.name ?? '');
    return Math.max(...names.map((name) => statSync(join(folder, name))).map((one) => (one.isFile() ? one.size : 0)));
  } finally {
    listing.closeSync();
  }
}

function isLargeFolder(path: string): boolean {
  try {
    const size = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? sampleFileSize(path) : 0;
    return size >= LEAST_FILE_SIZE && size * readdirSync(path).length >= LEAST_FOLDER_SIZE;
  } catch {
    // The command reports what is wrong with the path.
    return false;
  }
}

export function startEarlyWorker([command, ...args]: readonly string[]): Threads.Worker | undefined {
  if (!COMMANDS.includes(command) || args.some((arg) => OTHER_WORK.test(arg)) || !args.some(isLargeFolder))
    return undefined;
  const { availableParallelism } = module.require('node:os') as typeof Os;
  const threads = Math.min(availableParallelism(), countThreadsThatFit());
  if (threads < 2) return undefined;
  const { Worker } = module.require('node:worker_threads') as typeof Threads;
  // Workers that start later could not use the code cache if this one changed V8's flags first, so they do that.
  const workerData: ThreadData = { role: 'worker', data: { isTuned: threads === 2 }, plugins: [] };
  return new Worker(join(dirname(__filename), 'thread.cjs'), { execArgv: [], workerData });
}
