import { isSource, primitiveOf, reachOf, type Plan, type Step } from '../plan/plan.js';
import type { Frame } from '../primitives/primitive.js';
import { encodeConstant } from './constant.js';
import { Exactness } from './exactness.js';
import { fuseSteps, type Pass } from './fusion/fuse.js';
import { layOut, type MemoryLayout } from './layout.js';
import { KernelRunner, frameGetter, JsRunner, type Runner, type StepAddresses } from './runners.js';
import { load, type SourceValues } from './sources.js';
import { TimeframeRunner } from './timeframe-runner.js';
import { allocate, heap, kernel, release } from './wasm.js';
import type { Session } from '../timeframes/session.js';

/** Called after each batch of a source's values has been copied to the heap, starting at the index `column`. */
type Inspector = (source: number, column: number, count: number) => void;

/** A runner, with what the machine needs to know to skip the bars whose values are not needed. */
interface ScheduledRunner {
  readonly runner: Runner;
  readonly lead: number;
  readonly remembers: boolean;
}

/** Fusing takes about a millisecond, which it saves again over about this many bars. */
const BARS_BEFORE_FUSING = 2 ** 19;

/**
 * Runs a plan over one symbol's bars, any number at a time: the newest bars for a screen, chunks of a long history, or
 * one more bar for a stream. Each column holds `capacity` bars. When the columns are full, the few bars that steps
 * still need are moved to the front. The memory is on the WebAssembly heap, and must be freed with `dispose`.
 */
export class Machine {
  private readonly layout: MemoryLayout;
  private readonly base: number;
  private readonly runners: readonly (Runner | undefined)[];
  private readonly scheduled: ScheduledRunner[] = [];
  private readonly sources: { readonly column: number; readonly lead: number }[] = [];
  private readonly histories: { readonly column: number; readonly history: number }[] = [];
  private readonly outputs: readonly number[];
  /** What the kernels' states hold before the first bar, and the runners that keep their state elsewhere. */
  private readonly firstStates: Float64Array;
  private readonly otherRunners: readonly Runner[];
  private exactness: Exactness | undefined;
  private readonly frames: (() => Frame)[] = [];
  private passes: readonly Pass[] | undefined;
  private session: Session | undefined;
  /** Where the next bar goes, where the last one that was filled is, and whether any have been dropped. */
  private next = 0;
  private newest = -1;
  private hasDroppedBars = true;

  constructor(
    readonly plan: Plan,
    readonly capacity: number,
    private barsBeforeFusing = BARS_BEFORE_FUSING,
  ) {
    this.layout = layOut(plan, capacity);
    this.base = allocate(this.layout.size);
    this.runners = plan.steps.map((step, index) => this.createRunner(step, this.addressesOf(index)));
    plan.steps.forEach((step, index) => {
      const { history, lead, remembers } = this.layout.placements[index];
      const column = this.columnOf(index);
      const runner = this.runners[index];
      if (runner) this.scheduled.push({ runner, lead, remembers });
      if (isSource(step)) this.sources.push({ column, lead });
      if (step.op === 'constant') heap().fill(encodeConstant(step), column - history, column + capacity + 1);
      else if (step.op !== 'lag' && history > 0) this.histories.push({ column, history });
    });
    this.outputs = plan.outputs.map((index) => this.columnOf(index));
    const runners = this.scheduled.map(({ runner }) => runner);
    this.otherRunners = runners.filter((runner) => !(runner instanceof KernelRunner));
    for (const runner of runners) if (runner instanceof KernelRunner) runner.reset();
    this.firstStates = heap().slice(this.base, this.base + this.layout.statesSize);
    this.reset();
  }

  /** Starts over, for another symbol. `session` is the time of day from which intraday buckets are counted. */
  reset(session?: Session): void {
    this.session = session;
    this.next = 0;
    if (this.hasDroppedBars)
      for (const { column, history } of this.histories) heap().fill(NaN, column - history, column);
    this.hasDroppedBars = false;
    heap().set(this.firstStates, this.base);
    for (let i = 0; i < this.otherRunners.length; i++) this.otherRunners[i].reset(session);
  }

  /**
   * Adds `count` bars, given as the values of each source of the plan, and writes the outputs for the bars from
   * `wanted` on to `into`. For earlier bars it computes only what the wanted bars, or bars added later, depend on.
   */
  run(
    sourceValues: readonly SourceValues[],
    count: number,
    wanted = 0,
    into: readonly Float64Array[] = [],
    inspect?: Inspector,
  ): void {
    for (let done = 0; done < count;) {
      this.makeRoom();
      const from = this.next;
      const to = Math.min(this.capacity, from + count - done);
      const firstWanted = from + wanted - done;
      for (let i = 0; i < sourceValues.length; i++) {
        const { column, lead } = this.sources[i];
        const start = Math.max(from, firstWanted - lead);
        if (start >= to) continue;
        load(sourceValues[i], done + start - from, column + start, to - start);
        inspect?.(i, column + start, to - start);
      }
      if (firstWanted > from || !this.runFused(from, to)) this.runSteps(from, to, firstWanted);
      const start = Math.max(from, firstWanted);
      for (let i = 0; i < into.length && start < to; i++) {
        into[i].set(heap().subarray(this.outputs[i] + start, this.outputs[i] + to), start - firstWanted);
      }
      done += to - from;
      this.next = to;
      this.newest = to - 1;
    }
  }

  /** Adds one bar, given as one value per source. */
  push(row: ArrayLike<number>): void {
    const bar = this.writeRow(row);
    for (const { runner } of this.scheduled) runner.run(bar, bar + 1, bar);
    this.next++;
  }

  /** Computes a bar that is still forming, without adding it. */
  peek(row: ArrayLike<number>): void {
    const bar = this.writeRow(row);
    const { base } = this;
    const copy = base + this.layout.statesSize;
    heap().copyWithin(copy, base, copy);
    for (const { runner } of this.scheduled) runner.peek(bar);
    heap().copyWithin(base, copy, copy + this.layout.statesSize);
  }

  /** An output's value on the bar last pushed or peeked at. */
  value(output: number): number {
    return heap()[this.outputs[output] + this.newest];
  }

  /**
   * For bars that are only the end of a history: returns the first bar whose outputs would be the same with the whole
   * history. The sources' own values are assumed to be right from bar `from`.
   */
  exactFrom(from = 0): number {
    if (this.hasDroppedBars) return Infinity;
    this.exactness ??= new Exactness(this.plan, this.layout, this.settledFrom.bind(this));
    return this.exactness.findFirstExact(from, this.newest + 1);
  }

  dispose(): void {
    for (const runner of this.runners) if (runner instanceof TimeframeRunner) runner.inner.dispose();
    release(this.base);
  }

  private runSteps(from: number, to: number, firstWanted: number): void {
    for (let i = 0; i < this.scheduled.length; i++) {
      const { runner, lead, remembers } = this.scheduled[i];
      const start = remembers ? from : Math.max(from, firstWanted - lead);
      if (start > from) runner.reset(this.session);
      if (start < to) runner.run(start, to, firstWanted - lead);
    }
  }

  /** Computes every step on all these bars, and returns true, once the machine has done enough to be worth fusing. */
  private runFused(from: number, to: number): boolean {
    if ((this.barsBeforeFusing -= to - from) > 0) return false;
    const passes = (this.passes ??= fuseSteps(this.plan, this.runners, (index) => this.columnOf(index)));
    for (let i = 0; i < passes.length; i++) passes[i].run(from, to, from);
    return true;
  }

  private settledFrom(index: number, count: number, from: number): number {
    const runner = this.runners[index];
    if (runner instanceof TimeframeRunner) return runner.exactFrom(count, from);
    const step = this.plan.steps[index];
    const primitive = primitiveOf(step);
    const frame = (this.frames[index] ??= frameGetter(this.addressesOf(index), 0, this.capacity))();
    if (primitive?.exactFrom) return primitive.exactFrom(frame, from, count);
    let left = primitive?.settle?.(step.params) ?? 0;
    for (let bar = from; bar < count; bar++) if (!Number.isNaN(frame.out[bar]) && left-- === 0) return bar;
    return Infinity;
  }

  private writeRow(row: ArrayLike<number>): number {
    this.makeRoom();
    const memory = heap();
    for (let i = 0; i < this.sources.length; i++) memory[this.sources[i].column + this.next] = row[i];
    return (this.newest = this.next);
  }

  private makeRoom(): void {
    if (this.next < this.capacity) return;
    for (const { column, history } of this.histories) {
      heap().copyWithin(column - history, column + this.capacity - history, column + this.capacity);
    }
    this.next = 0;
    this.hasDroppedBars = true;
  }

  private columnOf(index: number): number {
    return this.base + this.layout.placements[index].column;
  }

  private addressesOf(index: number): StepAddresses {
    const { inputs, params } = this.plan.steps[index];
    const { state, scratch } = this.layout.placements[index];
    return {
      out: this.columnOf(index),
      inputs: inputs.map((input) => this.columnOf(input)),
      params,
      state: state < 0 ? undefined : this.base + state,
      scratch: this.base + scratch,
    };
  }

  private createRunner(step: Step, addresses: StepAddresses): Runner | undefined {
    if (step.timeframe && step.inner) {
      return new TimeframeRunner(
        step.timeframe,
        step.names ?? [],
        new Machine(step.inner, this.capacity),
        addresses,
        this.capacity,
      );
    }
    const primitive = primitiveOf(step);
    if (isSource(step) || step.op === 'constant' || step.op === 'lag') return undefined;
    if (!primitive) throw new Error(`this thread has no primitive named ${step.op}`);
    if ('kernel' in primitive) return new KernelRunner(kernel(primitive.kernel), addresses);
    return new JsRunner(primitive, addresses, reachOf(step), this.capacity);
  }
}
