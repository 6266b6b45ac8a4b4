/* Ranks on every date of a range. The threads share the dates, and write each result beside its symbol's other ones. */
import type { Column, ValueType } from '../../core/bars.js';
import { decodeText } from '../../core/engine/texts.js';
import { countUntil } from '../../core/time.js';
import { collect, type Pool } from '../pool/pool.js';
import type { Task } from '../pool/task.js';
import { countDatesPerRun, countRuns, CrossSections, type CrossSectionSpec } from './cross-sections.js';
import { CONDITION_VALUES, type Allocate } from './shared-history.js';

interface RanksSpec extends CrossSectionSpec {
  /** For each output, the results of one symbol's bars after another's. A condition is stored as its code. */
  readonly results: readonly (Float64Array | Uint8Array)[];
  /** For each symbol, where in `results` its first bar would be. Only its bars in the range have a place. */
  readonly starts: Float64Array;
}

/** The texts in a run's results, by their codes, which differ from thread to thread. */
type Texts = Map<number, string | null>;

function noteTexts({ dates, counts, width, outputs }: CrossSections, output: number, into: Texts): void {
  const codes = outputs[output];
  for (let date = 0; date < dates.length; date++) {
    for (let cell = date * width, end = cell + counts[date]; cell < end; cell++) {
      if (!into.has(codes[cell])) into.set(codes[cell], decodeText(codes[cell]));
    }
  }
}

/** An item is one run of dates. */
export const ranksTask: Task<RanksSpec, Texts> = {
  name: 'ranks',
  start(spec) {
    const { across, results, starts } = spec;
    const sections = new CrossSections(spec);
    return {
      run(run) {
        sections.evaluate(run);
        const texts: Texts = new Map();
        results.forEach((into, output) => {
          if (into instanceof Uint8Array) sections.storeConditions(output, starts, into);
          else sections.storeNumbers(output, starts, into);
          if (across.steps[across.outputs[output]].type === 'text') noteTexts(sections, output, texts);
        });
        return texts;
      },
      close: () => sections.dispose(),
    };
  },
};

const CONDITION_NUMBERS = new Float64Array(CONDITION_VALUES);

function readConditions(codes: Uint8Array, into: Float64Array): void {
  for (let bar = 0; bar < codes.length; bar++) into[bar] = CONDITION_NUMBERS[codes[bar]];
}

/** The second stage's values on every date. It is plain data, so any thread can read it. */
export interface RankResults extends Pick<RanksSpec, 'results' | 'starts'> {
  readonly types: readonly ValueType[];
  /** For each symbol, its bars that are within the dates. */
  readonly ranges: readonly { readonly first: number; readonly end: number }[];
  /** For each run of dates: its first date, and its texts. */
  readonly runStarts: Float64Array;
  readonly texts: readonly Texts[];
}

export async function rankEveryDate(pool: Pool, spec: CrossSectionSpec): Promise<RankResults> {
  const { across, histories, dates } = spec;
  const types = across.outputs.map((step) => across.steps[step].type);
  const ranges = histories.map(({ bars: { time } }) => {
    const end = countUntil(time, dates.at(-1) ?? -Infinity);
    return { first: Math.min(end, countUntil(time, dates[0] - 1)), end };
  });
  let total = 0;
  const starts = Float64Array.from(ranges, ({ first, end }) => (total += end - first) - end);
  const results = types.map((type) =>
    type === 'condition'
      ? new Uint8Array(new SharedArrayBuffer(total))
      : new Float64Array(new SharedArrayBuffer(8 * total)),
  );
  const needed = histories.map(({ bars, values }) => ({ bars, values }));
  const texts = await collect(pool.run(ranksTask, { ...spec, histories: needed, results, starts }, countRuns(spec)));
  const datesPerRun = countDatesPerRun(spec);
  const runStarts = dates.filter((_, date) => date % datesPerRun === 0);
  return { results, starts, types, ranges, runStarts, texts };
}

/** The values of the symbol whose bars have these times. They are unknown on the bars outside the dates. */
export function readResults(ranks: RankResults, symbol: number, time: Float64Array, allocate: Allocate): Column[] {
  const { results, starts, types, ranges, runStarts, texts } = ranks;
  const { first, end } = ranges[symbol];
  const decode = (code: number, bar: number): string | null =>
    Number.isNaN(code) ? null : (texts[countUntil(runStarts, time[bar]) - 1].get(code) ?? null);
  return results.map((all, output) => {
    const stored = all.subarray(starts[symbol] + first, starts[symbol] + end);
    const values = allocate(time.length).fill(NaN, 0, first).fill(NaN, end);
    if (stored instanceof Uint8Array) readConditions(stored, values.subarray(first));
    else values.set(stored, first);
    return types[output] === 'text' ? Array.from(values, decode) : values;
  });
}
