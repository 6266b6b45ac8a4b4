/* A task that works on each symbol's bars. It runs over the queue of files (one pass) or over the queue of symbols. */
import type { Outcome } from '../context/outcome.js';
import type { Task, TaskRunner } from '../pool/task.js';
import { History, type Location } from './history.js';
import { indexFiles, type FileQueue, type IndexedFile } from './index-files.js';
import { FileReader, type ReadSpec } from './reader.js';
import { SharedReader, type Shared } from './shared-reader.js';
import { runOnHistory, type SymbolRunner } from './symbol-runner.js';

interface SymbolQueue {
  readonly readSpec: ReadSpec;
  readonly shared: Shared;
  readonly locations: readonly Location[];
}

type TaskOverFiles<Input, Result> = Task<FileQueue & { readonly input: Input }, IndexedFile<Result>>;
type TaskOverSymbols<Input, Result> = Task<SymbolQueue & { readonly input: Input }, Outcome<Result>>;
export type SymbolTask<Input, Result> = TaskOverFiles<Input, Result> & TaskOverSymbols<Input, Result>;

function runOverSymbols<Result>(
  { readSpec, shared, locations }: SymbolQueue,
  runner: SymbolRunner<Result>,
): TaskRunner<Outcome<Result>> {
  const [reader, sharedRows] = [new FileReader(readSpec), new SharedReader(shared, runner.borrowsBars)];
  return {
    async run(item) {
      const history = new History(locations[item], reader, sharedRows);
      const outcome = await runOnHistory(runner, history);
      const others =
        history.mixedTable?.symbols.filter((symbol) => symbol !== history.symbol && reader.selects(symbol)) ?? [];
      if (others.length === 0 || 'failure' in outcome) return outcome;
      const detail = `${history.paths().join(', ')} also holds ${others.slice(0, 3).join(', ')}`;
      const warning = {
        cause: "symbols that are only in a file's older rows were left out",
        detail,
        advice: 'Give --full-history to read the whole file.',
        level: 'damage',
      } as const;
      return { ...outcome, warnings: [...history.warnings, warning] };
    },
    listTransfers: (outcome) => ('result' in outcome ? (runner.listTransfers?.(outcome.result) ?? []) : []),
    close: () => runner.close?.(),
  };
}

/** `createRunner` is called once on each thread. The task must be listed under `name` in `commands/tasks.ts`. */
export function symbolTask<Input, Result>(
  name: string,
  createRunner: (input: Input) => SymbolRunner<Result>,
): SymbolTask<Input, Result> {
  function start(queue: FileQueue & { readonly input: Input }): TaskRunner<IndexedFile<Result>>;
  function start(queue: SymbolQueue & { readonly input: Input }): TaskRunner<Outcome<Result>>;
  function start(queue: (FileQueue | SymbolQueue) & { readonly input: Input }): TaskRunner<unknown> {
    const runner = createRunner(queue.input);
    return 'locations' in queue ? runOverSymbols(queue, runner) : indexFiles(queue, runner);
  }
  return { name, start };
}
