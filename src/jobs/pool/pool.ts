import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { IndicaError, messageOf, UsageError } from '../../core/errors.js';
import { countThreadsThatFit } from './address-limit.js';
import { Pace, STRETCH, WORKER_COST } from './pace.js';
import { Queue } from './queue.js';
import { takeSpareWorker } from './spare-worker.js';
import type { ResultMessage, Task, TaskMessage, TaskRunner } from './task.js';

/** How many milliseconds this thread works before it lets timers, signals and the workers' messages through. */
const TURN = 50;

const PENDING = Symbol('pending');

/** Changes V8's settings to suit the work. They hold for the whole process, so only the command line does this. */
export interface Tuning {
  /** How many times slower than a quick machine this one seems to be. Its workers take that much longer to start. */
  readonly slowness: number;
  beforeShortRun(): Promise<void>;
  beforeWorkersStart(): Promise<void>;
}

export interface PoolOptions {
  readonly tuning?: Tuning;
  /** In place of `TURN`, for a thread that must notice messages sooner. */
  readonly turn?: number;
}

export interface TaskOptions {
  /** How many items the work may run ahead of whoever takes the results. Set it when results are large. */
  readonly ahead?: number;
  readonly onProgress?: (done: number, count: number) => void;
  /** Other work for this thread, which it does once the workers have the task and before it joins them. It must not use the pool. */
  readonly meanwhile?: () => Promise<void>;
}

/** `size` threads that share a queue: the calling one, and workers that start when there is enough to do. */
export class Pool {
  private readonly workers: Worker[] = [];
  private mostWorkers: number;
  /** The task that is running, which a worker that starts late is sent too. */
  private current: TaskMessage | undefined;
  private tasksStarted = 0;
  private onMessage: ((message: ResultMessage) => void) | undefined;
  private wake: (() => void) | undefined;
  private failure: Error | undefined;

  constructor(
    readonly size = availableParallelism(),
    private readonly options: PoolOptions = {},
  ) {
    this.mostWorkers = Math.min(size, countThreadsThatFit()) - 1;
  }

  /** A pool that has failed once fails every later task too. */
  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  /** Gets ready for work that would take this thread `time` milliseconds alone: starts the workers if that is quicker. */
  async prepareFor(time: number): Promise<void> {
    const spare = this.workers.length < this.mostWorkers ? takeSpareWorker() : undefined;
    if (spare) this.add(spare);
    if (this.workersWouldHelp(time)) await this.start();
    else if (this.workers.length === 0 && time > STRETCH) await this.options.tuning?.beforeShortRun();
  }

  /** Starts the workers, if they are not running. Where no thread can start, this one does all the work. */
  async start(): Promise<void> {
    if (this.workers.length === this.mostWorkers) return;
    const { tuning } = this.options;
    await tuning?.beforeWorkersStart();
    const { canStartThreads, startThread } = await import('./threads.js');
    if (!canStartThreads()) this.mostWorkers = 0;
    while (this.workers.length < this.mostWorkers)
      this.add(takeSpareWorker() ?? startThread('worker', { isTuned: tuning !== undefined }));
  }

  /** Does items 0 to `count` - 1 of a task, and yields their results in that order, as many at a time as are ready. */
  async *run<Input, Result>(
    task: Task<Input, Result>,
    input: Input,
    count: number,
    { ahead = count, onProgress, meanwhile }: TaskOptions = {},
  ): AsyncGenerator<Result[]> {
    if (count === 0) return await meanwhile?.();
    const queue = new Queue(count);
    const ready = new Array<Result | typeof PENDING>(count).fill(PENDING);
    const batch = ahead < count ? 1 : Math.min(128, Math.ceil(count / this.size / 8));
    const id = ++this.tasksStarted;
    this.current = { id, name: task.name, input, count, memory: queue.memory, batch };
    this.onMessage = (message) => {
      if (message.id === id) this.receive(message, ready);
    };
    queue.allowUpTo(ahead);
    if (count > 1) for (const worker of this.workers) worker.postMessage(this.current);

    let runner: TaskRunner<Result> | undefined;
    try {
      await meanwhile?.();
      runner = task.start(input);
      const pace = new Pace(count);
      for (let given = 0; given < count;) {
        await this.takeTurn(runner, queue, ready, pace);
        const missing = ready.indexOf(PENDING, given);
        const results = ready.slice(given, missing < 0 ? count : missing) as Result[];
        ready.fill(PENDING, given, (given += results.length));
        onProgress?.(given, count);
        if (this.failure) throw this.failure;
        if (results.length > 0) yield results;
        queue.allowUpTo(given + ahead);
        if (given < count) await this.pause(ready[given] === PENDING && !queue.hasRoom);
      }
    } finally {
      queue.abandon();
      runner?.close?.();
      this.current = this.onMessage = undefined;
    }
  }

  /** Says whether the running workers keep the process from ending, as they do at first. */
  keepProcessAlive(keeps: boolean): void {
    for (const worker of this.workers) worker[keeps ? 'ref' : 'unref']();
  }

  /** From now on, this thread does all the work. */
  async stopWorkers(): Promise<void> {
    this.mostWorkers = 0;
    await this.close();
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.removeAllListeners('exit').terminate()));
  }

  private add(worker: Worker): void {
    const died = (cause: unknown): void => {
      const text = `a worker thread died (${messageOf(cause)}), so the result would be incomplete. Try --workers 1`;
      this.fail(Object.assign(new IndicaError(text), { cause }));
    };
    worker.on('message', (message: ResultMessage) => this.onMessage?.(message));
    worker.on('messageerror', died);
    worker.on('error', died);
    worker.on('exit', (code) => died(`exit code ${code}`));
    if (this.current) worker.postMessage(this.current);
    this.workers.push(worker);
  }

  private workersWouldHelp(time: number): boolean {
    return time * (1 - 1 / this.size) > WORKER_COST;
  }

  private receive(message: ResultMessage, ready: unknown[]): void {
    if ('error' in message) {
      const error = message.isUsage ? new UsageError(message.error) : new IndicaError(message.error);
      error.stack = message.stack ?? error.stack;
      this.fail(error);
      return;
    }
    message.items.forEach((item, i) => (ready[item] = message.results[i]));
    this.wake?.();
  }

  private async takeTurn<Result>(
    runner: TaskRunner<Result>,
    queue: Queue,
    ready: (Result | typeof PENDING)[],
    pace: Pace,
  ): Promise<void> {
    for (
      let now = Date.now(), end = now + (this.options.turn ?? TURN), item;
      now < end && (item = queue.claim()) !== undefined;
    ) {
      const result = runner.run(item);
      ready[item] = result instanceof Promise ? await result : result;
      now = Date.now();
      if (this.workers.length === this.mostWorkers) continue;
      if (this.workersWouldHelp(pace.timeLeft(item, now) / (this.options.tuning?.slowness ?? 1))) await this.start();
    }
  }

  /** Lets the event loop turn. If this thread has nothing to do, waits for a worker's next message. */
  private pause(isIdle: boolean): Promise<void> {
    return new Promise((resume) => (isIdle && !this.failure ? (this.wake = resume) : setImmediate(resume)));
  }

  private fail(error: Error): void {
    this.failure ??= error;
    this.wake?.();
  }
}

/** Waits for all the batches of results, and joins them. */
export async function collect<Item>(batches: AsyncIterable<readonly Item[]>): Promise<Item[]> {
  const all: (readonly Item[])[] = [];
  for await (const batch of batches) all.push(batch);
  return all.flat();
}
