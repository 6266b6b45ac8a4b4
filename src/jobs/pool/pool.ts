import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { IndicaError, messageOf, UsageError } from '../../core/errors.js';
import { Queue } from './queue.js';
import { beginShare, type InputOf, type Order, type Reply, type ResultOf, type Share, type TaskName } from './tasks.js';

/** Work that has taken this many milliseconds is worth the start of more threads. */
const WORTH_THREADS = 15;
/** How long this thread works before it lets timers, signals and the workers' messages through. */
const TURN = 40;

export interface RunOptions {
  /** How far the work may run ahead of whoever takes the results. Set it when results are large. */
  readonly ahead?: number;
  readonly onProgress?: (done: number, count: number) => void;
}

/** `size` threads that share a queue: the calling one, and workers that start when there is enough to do. */
export class Pool {
  private readonly workers: Worker[] = [];
  private order: Order | undefined;
  private orders = 0;
  private onReply: ((reply: Reply) => void) | undefined;
  private wake: (() => void) | undefined;
  private failure: Error | undefined;

  constructor(readonly size = availableParallelism()) {}

  /** Such a pool fails every later run too. */
  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  /** Starts the workers, if they are not running. */
  async start(): Promise<void> {
    if (this.workers.length === this.size - 1) return;
    const { startThread } = await import('./threads.js');
    while (this.workers.length < this.size - 1) {
      const worker = startThread('worker');
      const died = (cause: string): void => {
        this.fail(
          new IndicaError(`a worker thread died (${cause}), so the result would be incomplete. Try --workers 1`),
        );
      };
      worker.on('message', (reply: Reply) => this.onReply?.(reply));
      worker.on('messageerror', (error) => died(messageOf(error)));
      worker.on('error', (error) => died(messageOf(error)));
      worker.on('exit', (code) => died(`exit code ${code}`));
      if (this.order) worker.postMessage(this.order);
      this.workers.push(worker);
    }
  }

  /** Does items 0 to `count` - 1 of a task, and yields their results in that order, as many at a time as are ready. */
  async *run<Name extends TaskName>(
    name: Name,
    input: InputOf<Name>,
    count: number,
    { ahead = count, onProgress }: RunOptions = {},
  ): AsyncGenerator<ResultOf<Name>[]> {
    if (count === 0) return;
    const queue = new Queue(count);
    const ready = new Map<number, ResultOf<Name>>();
    const batch = ahead < count ? 1 : Math.min(128, Math.ceil(count / this.size / 8));
    const order = (this.order = { id: ++this.orders, name, input, count, memory: queue.memory, batch });
    this.onReply = (reply) => {
      if (reply.id !== order.id) return;
      if ('error' in reply) this.fail(reply.isUsage ? new UsageError(reply.error) : new IndicaError(reply.error));
      else reply.items.forEach((item, i) => ready.set(item, reply.results[i] as ResultOf<Name>));
      this.wake?.();
    };
    queue.allowUpTo(ahead);
    if (count > 1) for (const worker of this.workers) worker.postMessage(order);

    let share: Share<ResultOf<Name>> | undefined;
    try {
      share = await beginShare(name, input);
      const began = Date.now();
      for (let given = 0; given < count;) {
        const turnEnds = Date.now() + TURN;
        for (let item; Date.now() < turnEnds && (item = queue.claim()) !== undefined;) {
          const result = share.run(item);
          ready.set(item, result instanceof Promise ? await result : result);
          if (Date.now() - began > WORTH_THREADS && !queue.isEmpty) await this.start();
        }
        const results: ResultOf<Name>[] = [];
        for (; ready.has(given); ready.delete(given++)) results.push(ready.get(given) as ResultOf<Name>);
        onProgress?.(given + ready.size, count);
        if (this.failure) throw this.failure;
        if (results.length > 0) yield results;
        queue.allowUpTo(given + ahead);
        if (given < count) await this.pause(!ready.has(given) && !queue.hasRoom);
      }
    } finally {
      queue.abandon();
      share?.close?.();
      this.order = this.onReply = undefined;
    }
  }

  /** All of a task's results. */
  async all<Name extends TaskName>(
    name: Name,
    input: InputOf<Name>,
    count: number,
    options?: RunOptions,
  ): Promise<ResultOf<Name>[]> {
    const batches: ResultOf<Name>[][] = [];
    for await (const results of this.run(name, input, count, options)) batches.push(results);
    return batches.flat();
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.removeAllListeners('exit').terminate()));
  }

  /** Lets the event loop turn; when there is nothing for this thread to do, until a worker has news. */
  private pause(isIdle: boolean): Promise<void> {
    return new Promise((resume) => (isIdle && !this.failure ? (this.wake = resume) : setImmediate(resume)));
  }

  private fail(error: Error): void {
    this.failure ??= error;
    this.wake?.();
  }
}
