/* All times are in milliseconds. */

/** What a worker takes to start and warm up on a quick machine. Workers start once they would save more than that. */
export const WORKER_COST = 70;
/** The pace of the work is measured over stretches of this length. */
export const STRETCH = 8;

/** Estimates how long a task will go on for, from the stretch of it just done. */
export class Pace {
  private since = Date.now();
  private done = 0;
  private stretches = 0;
  private lastEach = Infinity;

  constructor(private readonly count: number) {}

  /**
   * Gives an estimate at the end of each stretch, and zero in between. The first three stretches run on code that is not
   * yet optimised, so they give zero too unless they are very slow. Of the last two stretches the quicker counts, since
   * either may have had a pause for garbage collection.
   */
  timeLeft(item: number, now: number): number {
    const time = now - this.since;
    if (time < STRETCH) return 0;
    const each = time / (item + 1 - this.done);
    const usual = time > WORKER_COST ? each : Math.min(each, this.lastEach);
    [this.since, this.done, this.lastEach] = [now, item + 1, each];
    return ++this.stretches > 3 || time > WORKER_COST ? usual * (this.count - this.done) : 0;
  }
}
