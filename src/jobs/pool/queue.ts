/* The queue that threads share: two counters in shared memory. */

const NEXT = 0;
const LIMIT = 1;

export class Queue {
  private readonly counters: Int32Array;

  constructor(
    readonly count: number,
    readonly memory = new SharedArrayBuffer(8),
  ) {
    this.counters = new Int32Array(memory);
  }

  get isEmpty(): boolean {
    return Atomics.load(this.counters, NEXT) >= this.count;
  }

  get hasRoom(): boolean {
    return Atomics.load(this.counters, NEXT) < Atomics.load(this.counters, LIMIT);
  }

  /** The next item, unless there is none or it is past the limit. */
  claim(): number | undefined {
    for (;;) {
      const next = Atomics.load(this.counters, NEXT);
      if (next >= Atomics.load(this.counters, LIMIT)) return undefined;
      if (Atomics.compareExchange(this.counters, NEXT, next, next + 1) === next) return next;
    }
  }

  /** Blocks a worker while the next item is past the limit. This is how a slow reader of the output slows the work. */
  waitForRoom(): void {
    const limit = Atomics.load(this.counters, LIMIT);
    if (!this.isEmpty && Atomics.load(this.counters, NEXT) >= limit) Atomics.wait(this.counters, LIMIT, limit);
  }

  allowUpTo(limit: number): void {
    Atomics.store(this.counters, LIMIT, Math.min(limit, this.count));
    Atomics.notify(this.counters, LIMIT);
  }

  abandon(): void {
    Atomics.store(this.counters, NEXT, this.count);
    this.allowUpTo(this.count);
  }
}
