/* The thread that answers the page. Its requests take turns, so a long backtest does not hold up a chart. */
import { parentPort, workerData } from 'node:worker_threads';
import { parseSettings } from '../../../context/settings.js';
import type { ThreadData } from '../../../pool/threads.js';
import { answerPage } from './answer.js';
import type { PageRequest } from './requests.js';
import { StoppablePool } from './stoppable-pool.js';
import type { FromThread, PageSetup, ToThread } from './thread.js';

export function answerRequests(collectGarbage: () => Promise<void>): void {
  void collectGarbage;
  const setup = (workerData as ThreadData<PageSetup>).data;
  const { workers } = parseSettings(setup.options);
  const running = new Map<number, AbortController>();

  async function reply(id: number, request: PageRequest): Promise<void> {
    const controller = new AbortController();
    running.set(id, controller);
    const pool = new StoppablePool(workers);
    pool.signal = controller.signal;
    const answer = await answerPage(request, setup, { pool });
    void pool.close();
    running.delete(id);
    parentPort?.postMessage({ id, answer } satisfies FromThread);
  }

  parentPort?.on('message', ({ id, request }: ToThread) => {
    if (request) void reply(id, request);
    else running.get(id)?.abort();
  });
}
