/* Hands requests to worker threads. The server's own thread stays free, so it can stop a request that takes too long. */
import type { Worker } from 'node:worker_threads';
import { messageOf } from '../../../core/errors.js';
import { startThread } from '../../pool/threads.js';
import type { Answer } from './answer.js';
import type { ApiRequest } from './requests.js';
import { refusal, timedOut } from './responses.js';
import type { ServerSetup } from './setup.js';

/** Each uses every core. There are two so that one slow request does not hold up all the others. */
const THREADS = 2;
/** A thread's memory never shrinks, so it is replaced now and then. */
const REQUESTS_PER_THREAD = 1000;

interface RequestWorker {
  readonly thread: Worker;
  answered: number;
}

interface PendingRequest {
  readonly request: ApiRequest;
  readonly respond: (answer: Answer) => void;
  worker?: RequestWorker;
}

export class RequestPool {
  private readonly idle: RequestWorker[] = [];
  private readonly waiting: PendingRequest[] = [];
  private readonly serving = new Map<RequestWorker, PendingRequest>();

  /** `timeout` is in milliseconds, and includes the wait for a thread. */
  constructor(
    private readonly served: ServerSetup,
    private readonly timeout: number,
  ) {
    this.idle.push(this.spawn());
  }

  ask(request: ApiRequest): Promise<Answer> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.abandon(pending, timedOut(this.timeout)), this.timeout);
      const respond = (answer: Answer): void => {
        clearTimeout(timer);
        resolve(answer);
      };
      const pending: PendingRequest = { request, respond };
      this.waiting.push(pending);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    await Promise.all([...this.idle.splice(0), ...this.serving.keys()].map(({ thread }) => thread.terminate()));
  }

  private spawn(): RequestWorker {
    const worker = { thread: startThread('requestWorker', this.served), answered: 0 };
    const died = (cause: string): void => {
      const pending = this.serving.get(worker);
      if (pending) this.abandon(pending, refusal(500, `the thread for this request died (${cause})`));
      else if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
    };
    worker.thread.on('error', (error) => died(messageOf(error))).on('exit', (code) => died(`exit code ${code}`));
    worker.thread.on('message', (answer: Answer) => {
      const pending = this.serving.get(worker);
      if (!pending) return;
      this.serving.delete(worker);
      pending.respond(answer);
      if (++worker.answered < REQUESTS_PER_THREAD) this.idle.push(worker);
      else void worker.thread.terminate();
      this.dispatch();
    });
    return worker;
  }

  private dispatch(): void {
    for (let pending; this.serving.size < THREADS && (pending = this.waiting.shift());) {
      pending.worker = this.idle.pop() ?? this.spawn();
      this.serving.set(pending.worker, pending);
      pending.worker.thread.postMessage(pending.request);
    }
  }

  private abandon(pending: PendingRequest, answer: Answer): void {
    if (pending.worker) {
      this.serving.delete(pending.worker);
      void pending.worker.thread.terminate();
    } else {
      this.waiting.splice(this.waiting.indexOf(pending), 1);
    }
    pending.respond(answer);
    this.dispatch();
  }
}
