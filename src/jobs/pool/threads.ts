import { createRequire } from 'node:module';
import { Worker, type WorkerOptions } from 'node:worker_threads';

/** Starts one of the bundles in dist/ on a new thread. The program's own Node flags, such as a loader, stay behind. */
export function startThread(bundle: string, options?: WorkerOptions): Worker {
  return new Worker(createRequire(import.meta.url).resolve(`#dist/${bundle}.cjs`), { execArgv: [], ...options });
}
