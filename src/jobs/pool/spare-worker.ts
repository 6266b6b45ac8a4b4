/* A worker that the command line started before there was a pool. The first pool that may have a worker takes it. */
import type { Worker } from 'node:worker_threads';

let spare: Worker | undefined;

export function keepSpareWorker(worker: Worker): void {
  spare = worker;
  // One that fails before it is taken has done no work, so it is just dropped.
  const drop = (): void => void (spare = undefined);
  worker.once('error', drop).once('exit', drop);
}

export function takeSpareWorker(): Worker | undefined {
  const worker = spare;
  spare = undefined;
  return worker;
}
