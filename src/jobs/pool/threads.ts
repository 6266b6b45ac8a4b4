import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

export interface ThreadData<Data = unknown> {
  readonly role: 'worker' | 'answerer';
  readonly data: Data;
}

/** The program's own Node flags, such as a loader, are not passed on to the thread. */
export function startThread(role: ThreadData['role'], data?: unknown): Worker {
  return new Worker(createRequire(import.meta.url).resolve('#dist/thread.cjs'), {
    execArgv: [],
    workerData: { role, data },
  });
}
