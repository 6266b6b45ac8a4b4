/* A worker thread: it takes orders one after another, and works through each one's queue. */
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, UsageError } from '../core/errors.js';
import { setOptimiser } from './pool/optimiser.js';
import { Queue } from './pool/queue.js';
import { beginShare, type Order, type Reply, type Share } from './pool/tasks.js';
import type { ThreadData } from './pool/threads.js';

const reply = (message: Reply): void => parentPort?.postMessage(message);

async function fulfil({ id, name, input, count, memory, batch }: Order): Promise<void> {
  const queue = new Queue(count, memory);
  let share: Share<unknown> | undefined;
  const items: number[] = [];
  const results: unknown[] = [];
  try {
    for (let item; (item = queue.claim()) !== undefined || !queue.isEmpty || items.length > 0;) {
      if (item !== undefined) {
        share ??= await beginShare(name, input);
        items.push(item);
        const result = share.run(item);
        results.push(result instanceof Promise ? await result : result);
        if (items.length < batch) continue;
      }
      if (items.length > 0) reply({ id, items: items.splice(0), results: results.splice(0) });
      queue.waitForRoom();
    }
  } finally {
    share?.close?.();
  }
}

const { ownsProcess } = (workerData as ThreadData<{ ownsProcess: boolean }>).data;
let orders = ownsProcess ? setOptimiser('patient') : Promise.resolve();
parentPort?.on('message', (order: Order) => {
  orders = orders
    .then(() => fulfil(order))
    .catch((error: unknown) => reply({ id: order.id, error: messageOf(error), isUsage: error instanceof UsageError }));
});
