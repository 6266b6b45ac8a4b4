/* For bars that are only the end of a history: finds from which bar a plan's outputs are those of the whole history. */
import { isSource, type Plan } from '../plan/plan.js';
import type { MemoryLayout } from './layout.js';

/** For a step that carries state, and whose inputs are right from the bar `from`: the bar from which it is right too. */
type SettledFrom = (step: number, count: number, from: number) => number;

/** A value is right `delay` bars after the step `after` is. */
interface Wait {
  readonly after: number;
  readonly delay: number;
}

/** Stand for the plan's sources, and for the first bar, in place of a step. */
const [SOURCES, START] = [0, 1];
const FIRST_STAGE = 2;
/** A step that would wait for more steps than this is worked out by itself, so that no list grows long. */
const MOST_WAITS = 8;

function longestOfEach(waits: readonly Wait[]): Wait[] {
  const delays = new Map<number, number>();
  for (const { after, delay } of waits) delays.set(after, Math.max(delay, delays.get(after) ?? 0));
  return Array.from(delays, ([after, delay]) => ({ after, delay }));
}

/**
 * Most steps only add a fixed number of bars to the wait for their inputs. Those are added up once, here, so each symbol
 * costs only a look at the steps that carry state.
 */
export class Exactness {
  private readonly stages: { readonly step: number; readonly settles: boolean; readonly waits: readonly Wait[] }[] = [];
  private readonly outputs: readonly Wait[];
  /** For the sources, the start and each stage, the first bar that is right. */
  private readonly exact = [0, 0];

  constructor(
    { steps, outputs }: Plan,
    { placements }: MemoryLayout,
    private readonly settledFrom: SettledFrom,
  ) {
    const waitsOf: Wait[][] = [];
    steps.forEach((step, index) => {
      const { reach, reachingInputs, remembers } = placements[index];
      const inherited = step.inputs.flatMap((input, i) =>
        waitsOf[input].map(({ after, delay }) => ({ after, delay: delay + (i < reachingInputs ? reach : 0) })),
      );
      const own = [{ after: isSource(step) ? SOURCES : START, delay: 0 }];
      const waits = step.inputs.length > 0 ? longestOfEach(inherited) : own;
      if (remembers || waits.length > MOST_WAITS) {
        waitsOf.push([{ after: FIRST_STAGE + this.stages.length, delay: 0 }]);
        this.stages.push({ step: index, settles: remembers, waits });
      } else waitsOf.push(waits);
    });
    this.outputs = longestOfEach(outputs.flatMap((output) => waitsOf[output]));
  }

  /** The sources' own values are taken to be right from the bar `from`. There are `count` bars. */
  findFirstExact(from: number, count: number): number {
    const { stages, exact } = this;
    exact[SOURCES] = from;
    for (let i = 0; i < stages.length; i++) {
      const { step, settles, waits } = stages[i];
      const bar = this.endOf(waits);
      exact[FIRST_STAGE + i] = settles && bar < count ? this.settledFrom(step, count, bar) : bar;
    }
    return this.endOf(this.outputs);
  }

  private endOf(waits: readonly Wait[]): number {
    let bar = 0;
    for (let i = 0; i < waits.length; i++) bar = Math.max(bar, this.exact[waits[i].after] + waits[i].delay);
    return bar;
  }
}
