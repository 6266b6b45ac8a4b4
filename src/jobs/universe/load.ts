/* Reads a run's files on the pool's threads, to find their symbols and where each one's bars are. */

import type { Diagnostics } from '../context/diagnostics.js';
import type { Outcome } from '../context/outcome.js';
import type { Pool, TaskOptions } from '../pool/pool.js';
import type { Task } from '../pool/task.js';
import type { ReportCache } from './cache/report-cache.js';
import { ContentsBuilder, type KeptFiles } from './contents.js';
import { indexTask, type FileQueue, type IndexedFile } from './index-files.js';
import { FileReader, type ReadSpec } from './reader.js';
import type { SpillFile } from './spill-file.js';
import type { SymbolTask } from './symbol-task.js';
import { Universe, type Member, type OnProgress } from './universe.js';

export interface LoadContext {
  readonly pool: Pool;
  readonly diagnostics: Diagnostics;
  readonly onProgress?: OnProgress;
}

export interface Spill {
  readonly file: SpillFile;
  /** Whenever the rows of many-symbol files take more memory than this, they are moved to the file. */
  readonly mostBytes: number;
  readonly collectGarbage?: () => Promise<void>;
}

/** While memory is watched, how many files each thread may read before their rows are counted. */
const AHEAD = 64;

export interface LoadOptions<Input, Result> extends Pick<TaskOptions, 'meanwhile'> {
  /** Bounds the memory. It does not go with `onePass` or `cache`. */
  readonly spill?: Spill;
  /** A task to run on each file that holds one symbol, while that file is in memory. */
  readonly onePass?: { readonly task: SymbolTask<Input, Result>; readonly input: Input };
  /** Read only the end of a file that holds one symbol, which is enough to find its name. */
  readonly endsOnly?: boolean;
  readonly cache?: ReportCache;
  /** Files that need not be read. It does not go with `cache` or `spill`. */
  readonly kept?: KeptFiles;
}

export interface Loaded<Result> {
  readonly universe: Universe;
  /** The outcomes of `onePass`, for the symbols that turned out to be in that one file alone. */
  readonly done: ReadonlyMap<Member, Outcome<Result>>;
}

const countItems = ({ readSpec, pieces, files }: FileQueue): number => (pieces ?? files ?? readSpec.sources).length;

function skipItems<Queue extends FileQueue>(queue: Queue, count: number): Queue {
  const { readSpec, pieces, files = [...readSpec.sources.keys()] } = queue;
  return pieces ? { ...queue, pieces: pieces.slice(count) } : { ...queue, files: files.slice(count) };
}

export async function loadUniverse<Input, Result = never>(
  readSpec: ReadSpec,
  { pool, diagnostics, onProgress }: LoadContext,
  { onePass, endsOnly, cache, kept, spill, meanwhile }: LoadOptions<Input, Result> = {},
): Promise<Loaded<Result>> {
  const builder = new ContentsBuilder<Result>(readSpec, diagnostics, spill?.file);

  /** Reads on from `skipped` until memory is full, and returns how many items have then been read in all. */
  async function readSome<Queue extends FileQueue>(
    task: Task<Queue, IndexedFile<Result>>,
    queue: Queue,
    skipped: number,
  ): Promise<number> {
    const count = countItems(queue);
    const rest = skipped > 0 ? skipItems(queue, skipped) : queue;
    const options = {
      ahead: spill && AHEAD * pool.size,
      onProgress: (done: number) => onProgress?.(skipped + done, count, 'files'),
      meanwhile: skipped === 0 && !queue.pieces ? meanwhile : undefined,
    };
    builder.startQueue();
    let item = 0;
    for await (const results of pool.run(task, rest, count - skipped, options)) {
      for (const indexed of results) {
        builder.add(indexed, rest.pieces ? rest.pieces[item++] : { file: rest.files ? rest.files[item++] : item++ });
        if (spill && builder.heldBytes > spill.mostBytes) return skipped + item;
      }
    }
    return count;
  }

  const cached = cache?.cached;
  const alreadyRead = kept?.files ?? (cached && new Set(cached.reports.map(({ file }) => file)));
  const files = alreadyRead && [...readSpec.sources.keys()].filter((file) => !alreadyRead.has(file));

  async function emptyMemory(): Promise<void> {
    // Shared memory is freed only when no thread refers to it.
    await pool.close();
    builder.spill();
    await spill?.collectGarbage?.();
    await pool.start();
  }

  async function read<Queue extends FileQueue>(task: Task<Queue, IndexedFile<Result>>, queue: Queue): Promise<void> {
    for (let done = 0; (done = await readSome(task, queue, done)) < countItems(queue);) await emptyMemory();
  }

  if (onePass) await read<FileQueue & { input: Input }>(onePass.task, { readSpec, files, input: onePass.input });
  else await read(indexTask, { readSpec, files, newest: endsOnly ? { bars: 1, until: Infinity } : undefined });
  if (builder.parts.length > 0) {
    await pool.start();
    await read(indexTask, { readSpec, pieces: builder.parts });
  }
  if (spill?.file.state) await emptyMemory();
  const { wants } = cache ? new FileReader(readSpec) : {};
  if (cached) builder.addCached(cached, wants);
  if (kept) builder.addKept(kept);
  const contents = builder.finish();
  // A selection leaves symbols out, and so may an unreadable part of a large file.
  if (!wants && builder.parts.length === 0) await cache?.update(contents);
  return { universe: new Universe(readSpec, contents, pool, onProgress), done: builder.done };
}
