import { Pool, type TaskOptions } from '../../../pool/pool.js';
import type { Task } from '../../../pool/task.js';

/** A pool whose task ends with an error once `signal` is aborted. Its workers finish their item and stay ready. */
export class StoppablePool extends Pool {
  signal: AbortSignal | undefined;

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
