import type { AnswerOf, PageRoute, RequestOf } from '../jobs/commands/serve/page-api.js';
import { type Failure, askServer } from './server.js';

export type Status = 'idle' | 'waiting' | 'answered' | 'failed';

/** The newest request to one route. A newer request cancels an older one, whose reply is never used. */
export class LiveQuery<Route extends PageRoute> {
  status: Status = 'idle';
  /** The last good answer. It answers the newest request only if `status` is `answered`. */
  answer: AnswerOf<Route> | undefined;
  /** The request that `answer` is for. */
  answered: RequestOf<Route> | undefined;
  /** Set if the last reply was a failure. */
  failure: Failure | undefined;
  private answerText = '';
  private asked: string | undefined;
  private cancel: (() => void) | undefined;

  constructor(
    private readonly route: Route,
    private readonly onReply: () => void,
  ) {}

  /** The answer, if it is to the newest request. */
  get current(): AnswerOf<Route> | undefined {
    return this.status === 'answered' ? this.answer : undefined;
  }

  /** Sends the request after `delay` milliseconds, unless it is the one before. Undefined only cancels. */
  ask(request: RequestOf<Route> | undefined, delay = 0): void {
    const asked = request && JSON.stringify(request);
    if (request && asked === this.asked) return;
    this.cancel?.();
    this.asked = asked;
    this.status = request ? 'waiting' : 'idle';
    if (!request) return;
    const controller = new AbortController();
    const send = (): void => void this.send(request, controller.signal);
    // Even a timer of 0 would wait for the page to be painted.
    const timer = delay > 0 ? setTimeout(send, delay) : undefined;
    if (delay === 0) send();
    this.cancel = () => {
      clearTimeout(timer);
      controller.abort();
    };
  }

  /** For a request that cannot be made until another has been answered. */
  wait(): void {
    this.ask(undefined);
    this.status = 'waiting';
  }

  /** Makes the next `ask` go to the server, even with the same request. */
  expire(): void {
    this.ask(undefined);
  }

  private async send(request: RequestOf<Route>, signal: AbortSignal): Promise<void> {
    const reply = await askServer(this.route, request, signal);
    if (signal.aborted) return;
    if ('failure' in reply) {
      this.status = 'failed';
      this.failure = reply.failure;
    } else {
      this.status = 'answered';
      this.failure = undefined;
      this.answered = request;
      // An equal answer stays the same object, so it is not drawn again and a chart keeps its zoom.
      if (reply.text !== this.answerText) [this.answer, this.answerText] = [reply.answer, reply.text];
    }
    this.onReply();
  }
}
