/* Gives each of the page's requests what is kept between them: the bars, the small files and the threads. */
import { Diagnostics } from '../../../context/diagnostics.js';
import { counted } from '../../../context/messages.js';
import { parseSettings } from '../../../context/settings.js';
import type { Host } from '../../../evaluate/run.js';
import { KeptBars } from '../../../universe/kept/kept-bars.js';
import { Remembered } from '../../../universe/kept/remembered.js';
import type { Answer } from '../answer.js';
import { answerPage } from './answer.js';
import type { PageRequest } from './requests.js';
import { StoppablePool } from './stoppable-pool.js';
import type { PageSetup } from './thread.js';

/** These evaluate one symbol or none, so they leave the threads to others. */
const LIGHT_ROUTES: readonly string[] = ['catalogue', 'chart', 'copy'];

export class Answerer {
  readonly kept: KeptBars;
  private readonly remembered = new Remembered();
  private readonly workers: number | undefined;
  /** Threads that are kept running. One request has them at a time, and any other works on this thread alone. */
  private pool: StoppablePool | undefined;
  private poolUser: { readonly signal: AbortSignal; readonly done: Promise<unknown> } | undefined;

  constructor(
    private readonly setup: PageSetup,
    collectGarbage?: () => Promise<void>,
  ) {
    const { workers } = parseSettings(setup.options);
    this.workers = workers;
    this.kept = new KeptBars({ mostBytes: setup.mostBytes, workers, collectGarbage, onDrop: () => this.stopThreads() });
  }

  async answer(request: PageRequest, signal: AbortSignal): Promise<Answer> {
    if (LIGHT_ROUTES.includes(request.route)) return this.answerOn(new StoppablePool(1), request, signal);
    // A request that has been cancelled is about to give the threads up.
    while (this.poolUser?.signal.aborted) await this.poolUser.done;
    if (this.poolUser) return this.answerOn(new StoppablePool(1), request, signal);

    const pool = (this.pool ??= new StoppablePool(this.workers));
    const done = this.answerOn(pool, request, signal).finally(() => {
      this.poolUser = undefined;
      if (pool !== this.pool) void pool.close();
      else if (pool.hasFailed) this.stopThreads();
    });
    this.poolUser = { signal, done };
    return done;
  }

  /** If a request is using them, they stop when it ends. */
  stopThreads(): void {
    if (!this.poolUser) void this.pool?.close();
    this.pool = undefined;
  }

  private answerOn(pool: StoppablePool, request: PageRequest, signal: AbortSignal): Promise<Answer> {
    pool.signal = signal;
    const diagnostics = new Diagnostics();
    const findKept: Host['findKept'] = async (readSpec) => {
      const kept = await this.kept.find(readSpec, signal);
      if (kept !== 'too large') return kept;
      const detail = `they need more than ${counted(this.setup.mostBytes / 2 ** 20)} MB. Start the server with a higher --memory`;
      diagnostics.warn([{ cause: 'answers are slow, because the bars are too many to keep in memory', detail }]);
      return undefined;
    };
    return answerPage(request, this.setup, { diagnostics, pool, remember: this.remembered.remember, findKept });
  }
}
