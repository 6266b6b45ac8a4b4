import type { Bars, Column, ValueType } from '../bars.js';
import { sourcesOf, type Plan, type Step } from '../plan/plan.js';
import { Machine } from './machine.js';
import type { SourceValues } from './sources.js';
import { encodeText, decodeText } from './texts.js';
import type { Session } from '../timeframes/session.js';

export type OutputValue = number | string | null;

/** What is known of a symbol apart from its bars. */
export interface SymbolContext {
  /** Values that are the same on every bar: `symbol`, and the columns of `--meta`. */
  readonly facts?: ReadonlyMap<string, number | string | null>;
  /** The time of day of the session's open. By default it is taken from the bars. */
  readonly session?: Session;
}

/** Bars per chunk: few enough for a plan's columns to stay in the processor's cache. */
const CHUNK = 1024;
/** Limits a machine's bars times its steps, and so the doubles that it uses when it holds more than one chunk. */
const BUDGET = 2 ** 22;

/** Converts a value to the number that the engine stores in a column of this type. */
export function encodeValue(value: number | string | null | undefined, type: ValueType): number {
  if (value === null || value === undefined) return NaN;
  if (type === 'text') return typeof value === 'number' && Number.isNaN(value) ? NaN : encodeText(String(value));
  return typeof value === 'number' ? value : value.trim() === '' ? NaN : Number(value);
}

/** Converts a plan's outputs to columns, turning text codes back into text. */
export const decodeOutputs = ({ steps, outputs }: Plan, values: readonly Float64Array[]): Column[] =>
  values.map((column, i) => (steps[outputs[i]].type === 'text' ? Array.from(column, decodeText) : column));

export function readSource(
  { text: name = '', type }: Pick<Step, 'text' | 'type'>,
  bars: Bars,
  { facts }: SymbolContext = {},
): SourceValues {
  const column = name === 'date' ? bars.time : bars.columns.get(name);
  if (!column) return encodeValue(facts?.get(name), type);
  if (column instanceof Float64Array && type !== 'text') return column;
  const values = new Float64Array(column.length);
  // A text seldom changes from one bar to the next.
  for (let bar = 0; bar < values.length; bar++)
    values[bar] = bar > 0 && column[bar] === column[bar - 1] ? values[bar - 1] : encodeValue(column[bar], type);
  return values;
}

/** Computes a plan for one symbol after another, in the same memory. */
export class Evaluator {
  private readonly sources: readonly Step[];
  private readonly largest: number;
  private current: Machine | undefined;
  private context: SymbolContext = {};

  constructor(readonly plan: Plan) {
    this.sources = sourcesOf(plan);
    this.largest = Math.max(64, Math.floor(BUDGET / Math.max(1, plan.steps.length)));
  }

  /** The outputs for the bars from `wanted` on. */
  evaluate(bars: Bars, wanted = 0, context?: SymbolContext): Column[] {
    this.start(context);
    return this.resume(bars, wanted);
  }

  /**
   * The outputs on the last bar. `partial` says that the bars are only the end of a history; the result is then
   * undefined if the earlier bars could change a value.
   */
  evaluateLastBar(bars: Bars, partial: boolean, context?: SymbolContext): OutputValue[] | undefined {
    const { outputs, steps } = this.plan;
    const count = bars.time.length;
    // To be checked by `exactFrom`, a partial history must fit in the machine all at once. The extra slot is for the
    // unfinished period of a longer timeframe.
    const machine = this.start(context, partial ? Math.min(count + 1, this.largest) : undefined);
    machine.run(this.readSources(bars), count, count - 1);
    const values: OutputValue[] = [];
    for (let i = 0; i < outputs.length; i++)
      values.push(steps[outputs[i]].type === 'text' ? decodeText(machine.value(i)) : machine.value(i));
    return !partial || machine.exactFrom() < count ? values : undefined;
  }

  /** Begins a symbol whose bars are then given to `resume`. `room` bars are computed at once. */
  start(context: SymbolContext = {}, room = Math.min(CHUNK, this.largest)): Machine {
    if (!this.current || this.current.capacity < room) {
      this.dispose();
      this.current = new Machine(this.plan, Math.max(room, Math.min(this.largest, 2 ** Math.ceil(Math.log2(room)))));
    }
    this.context = context;
    this.current.reset(context.session);
    return this.current;
  }

  /** Takes the symbol's next bars, and gives the outputs for those from `wanted` on. */
  resume(bars: Bars, wanted = 0): Column[] {
    const count = bars.time.length;
    const values = this.plan.outputs.map(() => new Float64Array(count - wanted));
    this.current?.run(this.readSources(bars), count, wanted, values);
    return decodeOutputs(this.plan, values);
  }

  dispose(): void {
    this.current?.dispose();
    this.current = undefined;
  }

  private readSources(bars: Bars): SourceValues[] {
    return this.sources.map((source) => readSource(source, bars, this.context));
  }
}

/** A plan's outputs on every bar, for a plan that is run once. */
export function evaluateOnce(plan: Plan, bars: Bars, context?: SymbolContext): Column[] {
  const evaluator = new Evaluator(plan);
  try {
    return evaluator.evaluate(bars, 0, context);
  } finally {
    evaluator.dispose();
  }
}
