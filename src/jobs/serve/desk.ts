/* Hands requests to answering threads. None is answered on the server's own, which so stays free and can stop any. */
import type { Worker } from 'node:worker_threads';
import { messageOf } from '../../core/errors.js';
import { SECOND } from '../../core/time.js';
import { startThread } from '../pool/threads.js';
import type { Answer, Served } from './answer.js';
import type { Asking } from './requests.js';

/** Each uses every core. There are two so that one slow request does not hold up all the others. */
const THREADS = 2;
/** A thread's memory never shrinks, so it is replaced now and then. */
const REQUESTS_PER_THREAD = 1000;

export const refusal = (status: number, message: string): Answer => ({
  status,
  format: 'json',
  body: JSON.stringify({ error: { message } }),
});

interface Clerk {
  readonly thread: Worker;
  answered: number;
}

interface Ticket {
  readonly asking: Asking;
  readonly settle: (answer: Answer) => void;
  clerk?: Clerk;
}

export class Desk {
  private readonly idle: Clerk[] = [];
  private readonly waiting: Ticket[] = [];
  private readonly serving = new Map<Clerk, Ticket>();

  /** `timeout` is in milliseconds, and includes the wait for a thread. */
  constructor(
    private readonly served: Served,
    private readonly timeout: number,
  ) {
    this.idle.push(this.hire());
  }

  ask(asking: Asking): Promise<Answer> {
    return new Promise((resolve) => {
      const timer = setTimeout(
        () => this.abandon(ticket, refusal(504, `the request timed out after ${this.timeout / SECOND} s`)),
        this.timeout,
      );
      const settle = (answer: Answer): void => {
        clearTimeout(timer);
        resolve(answer);
      };
      const ticket: Ticket = { asking, settle };
      this.waiting.push(ticket);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    await Promise.all([...this.idle.splice(0), ...this.serving.keys()].map(({ thread }) => thread.terminate()));
  }

  private hire(): Clerk {
    const clerk = { thread: startThread('answerer', this.served), answered: 0 };
    const died = (cause: string): void => {
      const ticket = this.serving.get(clerk);
      if (ticket) this.abandon(ticket, refusal(500, `the thread for this request died (${cause})`));
      else if (this.idle.includes(clerk)) this.idle.splice(this.idle.indexOf(clerk), 1);
    };
    clerk.thread.on('error', (error) => died(messageOf(error))).on('exit', (code) => died(`exit code ${code}`));
    clerk.thread.on('message', (answer: Answer) => {
      const ticket = this.serving.get(clerk);
      if (!ticket) return;
      this.serving.delete(clerk);
      ticket.settle(answer);
      if (++clerk.answered < REQUESTS_PER_THREAD) this.idle.push(clerk);
      else void clerk.thread.terminate();
      this.dispatch();
    });
    return clerk;
  }

  private dispatch(): void {
    for (let ticket; this.serving.size < THREADS && (ticket = this.waiting.shift());) {
      ticket.clerk = this.idle.pop() ?? this.hire();
      this.serving.set(ticket.clerk, ticket);
      ticket.clerk.thread.postMessage(ticket.asking);
    }
  }

  private abandon(ticket: Ticket, answer: Answer): void {
    if (ticket.clerk) {
      this.serving.delete(ticket.clerk);
      void ticket.clerk.thread.terminate();
    } else {
      this.waiting.splice(this.waiting.indexOf(ticket), 1);
    }
    ticket.settle(answer);
    this.dispatch();
  }
}
