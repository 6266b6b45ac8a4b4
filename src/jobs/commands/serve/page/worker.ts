/* The thread that answers the page. Its requests take turns, so a long backtest does not hold up a chart. */
import { parentPort, workerData } from 'node:worker_threads';
import type { ThreadData } from '../../../pool/threads.js';
import { Answerer } from './answerer.js';
import type { PageRequest } from './requests.js';
import type { FromThread, PageSetup, ToThread } from './thread.js';

export function answerRequests(collectGarbage: () => Promise<void>): void {
  const answerer = new Answerer((workerData as ThreadData<PageSetup>).data, collectGarbage);
  const running = new Map<number, AbortController>();

  async function reply(id: number, request: PageRequest): Promise<void> {
    const controller = new AbortController();
    running.set(id, controller);
    const answer = await answerer.answer(request, controller.signal);
    running.delete(id);
    parentPort?.postMessage({ id, answer } satisfies FromThread);
  }

  parentPort?.on('message', ({ id, request }: ToThread) => {
    if (request) void reply(id, request);
    else running.get(id)?.abort();
  });
}
