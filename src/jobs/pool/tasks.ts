/* The kinds of work that a pool can share out. Their inputs and results must be plain data. */
import { snapshotStocks } from '../snapshots/task.js';
import { indexFiles } from '../universe/index-files.js';
import type { Reading } from '../universe/reading.js';
import { visitSymbols } from '../universe/visit.js';

/** One thread's share of a task: it does the items that the thread claims. */
export interface Share<Result> {
  run(item: number): Result | Promise<Result>;
  close?(): void;
}

const TASKS = {
  index: indexFiles,
  visit: visitSymbols,
  survey: async (reading: Reading) => (await import('../check/inspect.js')).surveyFiles(reading),
  snapshot: snapshotStocks,
};

export type TaskName = keyof typeof TASKS;
export type InputOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type ResultOf<Name extends TaskName> = Awaited<ReturnType<Awaited<ReturnType<(typeof TASKS)[Name]>>['run']>>;

export const beginShare = <Name extends TaskName>(name: Name, input: InputOf<Name>): Promise<Share<ResultOf<Name>>> =>
  (TASKS[name] as (input: unknown) => Promise<Share<ResultOf<Name>>>)(input);

/** What the pool sends a worker. */
export interface Order {
  readonly id: number;
  readonly name: TaskName;
  readonly input: InputOf<TaskName>;
  readonly count: number;
  readonly memory: SharedArrayBuffer;
  /** How many results it may gather before sending them. */
  readonly batch: number;
}

export type Reply = { readonly id: number } & (
  | { readonly items: readonly number[]; readonly results: readonly unknown[] }
  | { readonly error: string; readonly isUsage: boolean }
);
