/* The bars that a server keeps in memory, for as long as their files stay the same and they fit the limit. */
import { once } from 'node:events';
import { Pool } from '../../pool/pool.js';
import type { KeptFiles } from '../contents.js';
import type { ReadSpec } from '../reader.js';
import { selector } from '../selection.js';
import { estimateTime } from '../sources.js';
import { stampOf } from '../file-stamps.js';
import { keepFiles } from './keep-files.js';

export interface KeptBarsOptions {
  readonly mostBytes: number;
  /** How many threads read the files. */
  readonly workers?: number;
  /** V8 does not count shared memory, so it would not free that by itself for a long time. */
  readonly collectGarbage?: () => Promise<void>;
  /** Called when bars are no longer kept. Their memory is freed only when no thread that has seen them is left. */
  readonly onDrop?: () => void;
}

interface Entry {
  readonly sources: string;
  readonly renames: ReadSpec['renames'];
  /** Of each source, from before it was read. */
  readonly stamps: readonly (string | undefined)[];
  readonly kept: KeptFiles | undefined;
  readonly isTooLarge: boolean;
}

/** Each choice of symbols has its own entry. */
const MOST_ENTRIES = 8;

/** What decides a file's rows, apart from the file and the renames. Benchmarks matter only if not all symbols are read. */
const keyOf = ({ options, selection, benchmark, namedBenchmarks = [] }: ReadSpec): string =>
  JSON.stringify([options, selector(selection) && [selection, benchmark, namedBenchmarks]]);

function isCurrent({ sources, renames, stamps, kept }: Entry, readSpec: ReadSpec): boolean {
  if (renames !== readSpec.renames || sources !== JSON.stringify(readSpec.sources)) return false;
  // A file that had no stamp may have one by now, and can then be kept.
  const matters = (file: number): boolean => stamps[file] === undefined || kept?.files.has(file) === true;
  return readSpec.sources.every((source, file) => !matters(file) || stampOf(source) === stamps[file]);
}

export class KeptBars {
  /** The one that was used last comes last. */
  private readonly entries = new Map<string, Entry>();
  private loading: Promise<unknown> | undefined;

  constructor(private readonly options: KeptBarsOptions) {}

  get bytes(): number {
    return [...this.entries.values()].reduce((sum, { kept }) => sum + (kept?.bytes ?? 0), 0);
  }

  /**
   * The kept part of a run's files, which is read now if need be. `signal` ends the wait but not the reading, or a user
   * who kept typing would never get any rows.
   */
  async find(readSpec: ReadSpec, signal?: AbortSignal): Promise<KeptFiles | 'too large' | undefined> {
    const key = keyOf(readSpec);
    let entry = this.findCurrent(key, readSpec);
    while (!entry) {
      signal?.throwIfAborted();
      if (this.loading) {
        await untilAborted(this.loading, signal);
        entry = this.findCurrent(key, readSpec);
      } else {
        const loaded = this.load(key, readSpec).finally(() => (this.loading = undefined));
        this.loading = loaded.catch(() => undefined);
        entry = await untilAborted(loaded, signal);
      }
    }
    return entry.isTooLarge ? 'too large' : entry.kept;
  }

  private findCurrent(key: string, readSpec: ReadSpec): Entry | undefined {
    const entry = this.entries.get(key);
    if (!entry || !isCurrent(entry, readSpec)) {
      this.drop(key);
      return undefined;
    }
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry;
  }

  private drop(key: string): void {
    if (this.entries.get(key)?.kept) this.options.onDrop?.();
    this.entries.delete(key);
  }

  private async load(key: string, readSpec: ReadSpec): Promise<Entry> {
    const { mostBytes, workers, collectGarbage } = this.options;
    const { sources, renames } = readSpec;
    await collectGarbage?.();
    const stamps = sources.map(stampOf);
    const files = [...stamps.keys()].filter((file) => stamps[file] !== undefined);
    const pool = new Pool(workers);
    let kept;
    try {
      await pool.prepareFor(estimateTime(sources, false));
      kept = mostBytes > 0 ? await keepFiles(readSpec, files, pool, mostBytes) : undefined;
    } finally {
      await pool.close();
    }
    const entry = {
      sources: JSON.stringify(sources),
      renames,
      stamps,
      kept: kept === 'too large' ? undefined : kept,
      isTooLarge: kept === 'too large',
    };
    this.entries.set(key, entry);
    for (const oldest of this.entries.keys()) {
      if (this.bytes > mostBytes || this.entries.size > MOST_ENTRIES) this.drop(oldest);
    }
    await collectGarbage?.();
    return entry;
  }
}

function untilAborted<Value>(work: Promise<Value>, signal?: AbortSignal): Promise<Value> {
  if (!signal) return work;
  return Promise.race([work, once(signal, 'abort').then(() => Promise.reject(signal.reason as Error))]);
}
