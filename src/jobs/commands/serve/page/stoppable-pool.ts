import { Pool, type TaskOptions } from '../../../pool/pool.js';
import type { Task } from '../../../pool/task.js';

/** In milliseconds, how soon the work notices that it is to stop, or that another request has come. */
const TURN = 8;

/** A pool whose task ends with an error once `signal` is aborted. Its workers finish their item and stay ready. */
export class StoppablePool extends Pool {
  signal: AbortSignal | undefined;

  constructor(size?: number) {
    super(size, { turn: TURN });
  }

  override run<Input, Result>(
    task: Task<Input, Result>,
    input: Input,
    count: number,
    options: TaskOptions = {},
  ): AsyncGenerator<Result[]> {
    this.signal?.throwIfAborted();
    const onProgress = (done: number): void => {
      this.signal?.throwIfAborted();
      options.onProgress?.(done, count);
    };
    return super.run(task, input, count, { ...options, onProgress });
  }
}
