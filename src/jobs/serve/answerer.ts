/* A thread that answers requests one at a time, with a pool of its own that stays warm between them. */
import { parentPort, workerData } from 'node:worker_threads';
import { Pool } from '../pool/pool.js';
import type { ThreadData } from '../pool/threads.js';
import { settingsOf } from '../run/options.js';
import { answer, type Served } from './answer.js';
import type { Asking } from './requests.js';

const served = (workerData as ThreadData<Served>).data;
let pool = new Pool(settingsOf(served.options).workers);

async function reply(asking: Asking): Promise<void> {
  const answered = await answer(asking, served, pool);
  if (pool.hasFailed) {
    void pool.close();
    pool = new Pool(pool.size);
  }
  parentPort?.postMessage(answered);
}

parentPort?.on('message', (asking: Asking) => void reply(asking));
