import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { listPluginFiles, type PluginFile } from '../../core/indicators/plugins.js';

export interface ThreadData<Data = unknown> {
  readonly role: 'worker' | 'requestWorker' | 'pageWorker';
  readonly data: Data;
  /** The thread loads these before it takes up its role. */
  readonly plugins: readonly PluginFile[];
}

const findThreadFile = (): string => createRequire(import.meta.url).resolve('#dist/thread.cjs');

/** False where the library has been bundled into another program, which leaves the threads' file behind. */
export function canStartThreads(): boolean {
  try {
    findThreadFile();
    return true;
  } catch {
    return false;
  }
}

/** The program's own Node flags, such as a loader, are not passed on to the thread. */
export function startThread(role: ThreadData['role'], data?: unknown): Worker {
  return new Worker(findThreadFile(), { execArgv: [], workerData: { role, data, plugins: listPluginFiles() } });
}
