/* A thread that answers requests one at a time, with a pool of its own that stays warm between them. */
import { parentPort, workerData } from 'node:worker_threads';
import { Pool } from '../../pool/pool.js';
import type { ThreadData } from '../../pool/threads.js';
import { parseSettings } from '../../context/settings.js';
import { answer } from './answer.js';
import type { ApiRequest } from './requests.js';
import type { ServerSetup } from './setup.js';

const served = (workerData as ThreadData<ServerSetup>).data;
let pool = new Pool(parseSettings(served.options).workers);

async function reply(request: ApiRequest): Promise<void> {
  const answered = await answer(request, served, pool);
  if (pool.hasFailed) {
    void pool.close();
    pool = new Pool(pool.size);
  }
  parentPort?.postMessage(answered);
}

parentPort?.on('message', (request: ApiRequest) => void reply(request));
