/*
 * Hands the page's requests to the one thread that keeps the bars. A request that is no longer wanted is asked to stop,
 * since ending the thread would lose them.
 */
import type { Worker } from 'node:worker_threads';
import { messageOf } from '../../../../core/errors.js';
import { SECOND } from '../../../../core/time.js';
import { startThread } from '../../../pool/threads.js';
import type { Answer } from '../answer.js';
import { refusal, timedOut } from '../responses.js';
import type { ServerSetup } from '../setup.js';
import type { PageRequest } from './requests.js';

export interface PageSetup extends ServerSetup {
  /** The most memory for kept bars. */
  readonly mostBytes: number;
}

/** Without a request, it says to stop the earlier one of this id. */
export interface ToThread {
  readonly id: number;
  readonly request?: PageRequest;
}

/** One comes for every request, stopped or not. */
export interface FromThread {
  readonly id: number;
  readonly answer: Answer;
}

/** Work stops between two symbols. If one symbol holds it up for this long, the thread is replaced. */
const TIME_TO_STOP = 3 * SECOND;

interface OpenRequest {
  readonly request: PageRequest;
  readonly respond: (answer: Answer) => void;
  /** Set once it has been told to stop. */
  deadline?: NodeJS.Timeout;
}

export class PageThread {
  /** It starts with the first request, so a server whose page is never used keeps no bars. */
  private worker: Worker | undefined;
  private readonly open = new Map<number, OpenRequest>();
  private lastId = 0;

  /** `timeout` is in milliseconds. */
  constructor(
    private readonly setup: PageSetup,
    private readonly timeout: number,
  ) {}

  /** `signal` says that the client has gone. */
  ask(request: PageRequest, signal: AbortSignal): Promise<Answer> {
    const id = ++this.lastId;
    return new Promise((resolve) => {
      const cancel = (): void => this.stop(id, refusal(499, 'the request was cancelled'));
      const timer = setTimeout(() => this.stop(id, timedOut(this.timeout)), this.timeout);
      const respond = (answer: Answer): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', cancel);
        resolve(answer);
      };
      this.open.set(id, { request, respond });
      this.send({ id, request });
      if (signal.aborted) cancel();
      else signal.addEventListener('abort', cancel);
    });
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    for (const id of this.open.keys()) this.finish(id, refusal(503, 'the server is stopping'));
    await worker?.terminate();
  }

  private send(message: ToThread): void {
    (this.worker ??= this.spawn()).postMessage(message);
  }

  private spawn(): Worker {
    const worker = startThread('pageWorker', this.setup);
    const died = (cause: string): void => {
      if (worker !== this.worker) return;
      this.worker = undefined;
      for (const id of this.open.keys()) this.finish(id, refusal(500, `the thread for the page died (${cause})`));
    };
    return worker
      .on('message', ({ id, answer }: FromThread) => this.finish(id, answer))
      .on('error', (error) => died(messageOf(error)))
      .on('exit', (code) => died(`exit code ${code}`));
  }

  private finish(id: number, answer: Answer): void {
    const open = this.open.get(id);
    this.open.delete(id);
    clearTimeout(open?.deadline);
    open?.respond(answer);
  }

  private stop(id: number, answer: Answer): void {
    const open = this.open.get(id);
    if (!open) return;
    open.respond(answer);
    open.deadline = setTimeout(() => this.replaceThread(), TIME_TO_STOP);
    this.send({ id });
  }

  /** The new thread starts again on the requests that are still wanted. */
  private replaceThread(): void {
    void this.worker?.terminate();
    this.worker = undefined;
    for (const [id, { request, deadline }] of this.open) {
      if (deadline) this.finish(id, timedOut(this.timeout));
      else this.send({ id, request });
    }
  }
}
