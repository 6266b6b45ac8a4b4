import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { IndicaError, messageOf, UsageError } from '../../core/errors.js';
import { setOptimiser } from './optimiser.js';
import { Queue } from './queue.js';
import { beginShare, type InputOf, type Order, type Reply, type ResultOf, type Share, type TaskName } from './tasks.js';

/* All times are in milliseconds. */
/** What a worker takes to start and warm up. Workers start once they would save more than that. */
const WORKER_COST = 70;
/** The pace of the work is judged over stretches of this length. */
const PACE_TIME = 8;
/** How long this thread works before it lets timers, signals and the workers' messages through. */
const TURN = 50;

const PENDING = Symbol('pending');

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

  /** `ownsProcess` lets it tune V8, which a library must not. */
  constructor(
    readonly size = availableParallelism(),
    private readonly ownsProcess = false,
  ) {}

  /** Such a pool fails every later run too. */
  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  /** Starts the workers if they would repay it, for work that would take this thread so long alone. */
  async expect(time: number): Promise<void> {
    if (time * (1 - 1 / this.size) > WORKER_COST) await this.start();
    else if (this.ownsProcess && this.workers.length === 0 && time > PACE_TIME) await setOptimiser('patient');
  }

  /** Starts the workers, if they are not running. */
  async start(): Promise<void> {
    if (this.workers.length === this.size - 1) return;
    if (this.ownsProcess) await setOptimiser('default');
    const { startThread } = await import('./threads.js');
    while (this.workers.length < this.size - 1) {
      const worker = startThread('worker', { ownsProcess: this.ownsProcess });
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
    const ready = new Array<ResultOf<Name> | typeof PENDING>(count).fill(PENDING);
    const batch = ahead < count ? 1 : Math.min(128, Math.ceil(count / this.size / 8));
    const order = (this.order = { id: ++this.orders, name, input, count, memory: queue.memory, batch });
    this.onReply = (reply) => {
      if (reply.id !== order.id) return;
      if ('error' in reply) this.fail(reply.isUsage ? new UsageError(reply.error) : new IndicaError(reply.error));
      else reply.items.forEach((item, i) => (ready[item] = reply.results[i] as ResultOf<Name>));
      this.wake?.();
    };
    queue.allowUpTo(ahead);
    if (count > 1) for (const worker of this.workers) worker.postMessage(order);

    let share: Share<ResultOf<Name>> | undefined;
    try {
      share = await beginShare(name, input);
      const pace = new Pace(count);
      for (let given = 0; given < count;) {
        await this.takeTurn(share, queue, ready, pace);
        const missing = ready.indexOf(PENDING, given);
        const results = ready.slice(given, missing < 0 ? count : missing) as ResultOf<Name>[];
        ready.fill(PENDING, given, (given += results.length));
        onProgress?.(given, count);
        if (this.failure) throw this.failure;
        if (results.length > 0) yield results;
        queue.allowUpTo(given + ahead);
        if (given < count) await this.pause(ready[given] === PENDING && !queue.hasRoom);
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

  private async takeTurn<Result>(
    share: Share<Result>,
    queue: Queue,
    ready: (Result | typeof PENDING)[],
    pace: Pace,
  ): Promise<void> {
    for (let now = Date.now(), end = now + TURN, item; now < end && (item = queue.claim()) !== undefined;) {
      const result = share.run(item);
      ready[item] = result instanceof Promise ? await result : result;
      now = Date.now();
      if (this.workers.length < this.size - 1 && pace.timeLeft(item, now) * (1 - 1 / this.size) > WORKER_COST)
        await this.start();
    }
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

/** Estimates how long a task will go on for, from the stretch of it just done. */
class Pace {
  private since = Date.now();
  private done = 0;
  private stretches = 0;

  constructor(private readonly count: number) {}

  /** Zero, except at the end of a stretch. The first few are slow from a cold start, and count only if they are long. */
  timeLeft(item: number, now: number): number {
    const time = now - this.since;
    if (time < PACE_TIME) return 0;
    const each = time / (item + 1 - this.done);
    [this.since, this.done] = [now, item + 1];
    return ++this.stretches > 3 || time > WORKER_COST ? each * (this.count - this.done) : 0;
  }
}
