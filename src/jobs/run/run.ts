import type { ValueType } from '../../core/bars.js';
import { InputError, UsageError } from '../../core/errors.js';
import { UnknownColumnError } from '../../core/language/error.js';
import { typed } from '../../core/language/syntax.js';
import { Query } from '../../core/query/query.js';
import { describe } from '../../io/input/index.js';
import type { Request, Source } from '../../io/input/table.js';
import { Pool } from '../pool/pool.js';
import type { Reading } from '../universe/reading.js';
import { Universe, type OnProgress } from '../universe/universe.js';
import { findSources, listFiles, readLists, statOf, type Lists } from './inputs.js';
import { Ledger } from './ledger.js';
import { settingsOf, type RangeOptions, type Settings } from './options.js';
import { readQuestion, type Asked } from './question.js';

/** What the program around a run lends it. */
export interface Host {
  readonly ledger?: Ledger;
  /** Threads that are kept warm between runs. */
  readonly pool?: Pool;
  readonly onProgress?: OnProgress;
  /** Set by the command line, whose process does nothing else. */
  readonly ownsProcess?: boolean;
  /** Set where the options come from someone who may not name files. */
  readonly benchmarkIsSymbol?: boolean;
}

/** What every job starts from: its options checked, its files found and its threads started. */
export class Run {
  readonly options: RangeOptions;
  /** The types of the columns beyond the fields, as far as they have been needed. */
  private readonly columns: Map<string, ValueType>;
  private described = 0;

  constructor(
    readonly asked: Asked,
    readonly settings: Settings,
    readonly sources: readonly Source[],
    readonly lists: Lists,
    readonly ledger: Ledger,
    readonly pool: Pool,
    readonly host: Host,
  ) {
    this.options = asked.options;
    this.columns = new Map(lists.meta?.types);
  }

  /** The filter as it was typed. */
  get filterText(): string {
    const { where } = this.asked.question;
    return where
      .map(({ expr }) => (where.length > 1 && /\bor\b|\|\|/i.test(typed(expr)) ? `(${typed(expr)})` : typed(expr)))
      .join(' && ');
  }

  /** Has `build` take what it needs from the query. Headers are read only if a name is not the language's own. */
  async compile<Built>(build: (query: Query) => Built): Promise<Built & { query: Query }> {
    for (;;) {
      const query = this.query(this.columns);
      try {
        const built = build(query);
        this.ledger.warn(query.advice());
        return { ...built, query };
      } catch (error) {
        if (!(error instanceof UnknownColumnError) || this.described === this.sources.length) throw error;
        await this.describeUntil(error.column);
      }
    }
  }

  /** For columns that are not the files'. */
  addColumns(types: ReadonlyMap<string, ValueType>): void {
    for (const [name, type] of types) if (!this.columns.has(name)) this.columns.set(name, type);
  }

  /** The types of all the files' columns. */
  async allColumns(): Promise<ReadonlyMap<string, ValueType>> {
    await this.describeUntil();
    return this.columns;
  }

  /** A fresh query, against these columns. */
  query(columns: ReadonlyMap<string, ValueType> = this.columns): Query {
    const { question, definitions } = this.asked;
    const hasBenchmark = this.options.benchmark !== undefined;
    return new Query(question, { columns, definitions, hasBenchmark, timeframe: this.settings.timeframe });
  }

  /** For a job that reads its files whole. */
  expectWholeFiles(): Promise<void> {
    return this.pool.expect(timeFor(this.sources, true));
  }

  universe(columns: Request['columns'], changes?: Partial<Reading>, ledger = this.ledger): Universe {
    const { selection, renames } = this.lists;
    const reading = { sources: this.sources, options: this.settings.read, columns, selection, renames, ...changes };
    return new Universe(reading, this.pool, ledger, this.host.onProgress);
  }

  /** Inputs are never written to. */
  refuseAsOutput(path: string): void {
    const output = statOf(path);
    if (!output?.isFile()) return;
    const inputs = [...this.sources.flatMap((source) => (source.bytes ? [] : source.path)), ...listFiles(this.options)];
    const isOutput = (input: string): boolean => statOf(input)?.ino === output.ino && statOf(input)?.dev === output.dev;
    if (inputs.some(isOutput)) throw new UsageError(`${path} is one of the inputs. Write the output outside them`);
  }

  private async describeUntil(column = ''): Promise<void> {
    while (!this.columns.has(column) && this.described < this.sources.length) {
      try {
        const { columns } = await describe(this.sources[this.described++], this.settings.read);
        this.addColumns(new Map(columns.map(({ name, type }) => [name, type])));
      } catch (error) {
        // The file is reported when the run gets to it, unless it is all that there is.
        if (!(error instanceof InputError) || (column !== '' && this.sources.length === 1)) throw error;
      }
    }
  }
}

/** Milliseconds for one thread to open a file, and to read and evaluate a megabyte. */
const [PER_FILE, PER_MEGABYTE] = [0.045, 0.9];
const SIZES_SAMPLED = 8;

/** A low guess at how long the files will take, so that workers can start before the pace of the work shows it. */
function timeFor(sources: readonly Source[], readsAll: boolean): number {
  const sample = readsAll && sources.length > 1 ? sources.slice(0, SIZES_SAMPLED) : [];
  const megabytes = sample.reduce((sum, { path }) => sum + (statOf(path)?.size ?? 0) / 1e6 / sample.length, 0);
  return sources.length * (PER_FILE + PER_MEGABYTE * megabytes);
}

/** Sets a run up, does `work` with it, and stops its threads. A path can also be a file's bytes. */
export async function withRun<Result>(
  paths: readonly (string | Source)[],
  options: RangeOptions,
  host: Host,
  work: (run: Run) => Promise<Result>,
): Promise<Result> {
  const { ledger = new Ledger(), pool: warm } = host;
  const asked = await readQuestion(options, ledger);
  const settings = settingsOf(asked.options);
  const sources = await findSources(paths, ledger);
  const pool = warm ?? new Pool(settings.workers, host.ownsProcess);
  try {
    if (settings.workers !== undefined) await pool.start();
    await pool.expect(timeFor(sources, settings.fullHistory));
    const lists = await readLists(asked.options, settings, ledger);
    return await work(new Run(asked, settings, sources, lists, ledger, pool, host));
  } finally {
    if (!warm) void pool.close();
  }
}
