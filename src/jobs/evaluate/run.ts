import type { ValueType } from '../../core/bars.js';
import { UsageError } from '../../core/errors.js';
import type { Environment } from '../../core/language/environment.js';
import type { Definitions } from '../../core/language/definitions.js';
import { ExpressionError, UnknownColumnError } from '../../core/language/error.js';
import { isAllColumns, textAsTyped } from '../../core/language/syntax.js';
import { Query, type QuerySpec } from '../../core/query/query.js';
import type { SampledHours } from '../../core/timeframes/session.js';
import type { MarketFile } from '../../io/config/market.js';
import { fileOf } from '../../io/input/index.js';
import type { ReadRequest, Source } from '../../io/input/table.js';
import { Diagnostics } from '../context/diagnostics.js';
import type { RunOptions } from '../context/options.js';
import { parseQuery, type ParsedQuery } from '../context/parse-query.js';
import { rememberNothing, type Remember } from '../context/remember.js';
import { Schema } from '../context/schema.js';
import { filesNamedBy, parseSettings, type Settings } from '../context/settings.js';
import { Pool, type Tuning } from '../pool/pool.js';
import { rememberOnDisk } from '../universe/cache/list-cache.js';
import type { CacheOptions, ReportCache } from '../universe/cache/report-cache.js';
import type { KeptFiles } from '../universe/contents.js';
import { readLists, type Lists } from '../universe/lists.js';
import {
  filesOfMarket,
  findMarkets,
  warnOfMarketsAbove,
  type FoundMarkets,
  type MarketFolder,
} from '../universe/markets.js';
import { Neighbours } from '../universe/neighbours.js';
import type { ReadSpec } from '../universe/reader.js';
import { estimateTime, findSources, statOf } from '../universe/sources.js';
import type { OnProgress } from '../universe/universe.js';
import { retryWithColumns, yieldingNamesOf } from './late-columns.js';

/** What the command line, the library or the server provides to a run. */
export interface Host {
  readonly diagnostics?: Diagnostics;
  /** Threads that are kept running between runs. */
  readonly pool?: Pool;
  readonly onProgress?: OnProgress;
  readonly tuning?: Tuning;
  /** Finds where the caches of old daily reports and of long lists may be kept. Without it there are none. */
  readonly findCache?: () => CacheOptions | undefined;
  /** For a process with many runs over the same files: what was read from the small ones, and the bars of the rest. */
  readonly remember?: Remember;
  readonly findKept?: (readSpec: ReadSpec) => Promise<KeptFiles | undefined>;
  /** Set where the options come from someone who may not name files. */
  readonly benchmarkIsSymbol?: boolean;
}

/** What every command starts from: its options checked, its files found and its threads started. */
export class Run {
  readonly options: RunOptions;
  querySpec: QuerySpec;
  readonly sources: readonly Source[];
  readonly markets: readonly MarketFolder[];
  /** Set where `--scan` gives several. */
  readonly scans: ParsedQuery['scans'];
  /** Those of them that the files cannot run. */
  readonly skippedScans = new Set<string>();
  readonly schema: Schema;
  readonly onProgress: Host['onProgress'];
  /** Whether the last query compiled has a built-in name that would yield to a column. */
  mayYield = false;
  /** Whether some file has an adjusted close. It is known once the files are open. */
  hasAdjustedClose = false;
  /** They are closed when the run ends. */
  readonly caches: ReportCache[] = [];
  private readonly definitions: Definitions;

  constructor(
    /** As they were given, but with the bytes of a pipe, which can be read only once. */
    readonly paths: readonly (string | Source)[],
    parsed: ParsedQuery,
    readonly settings: Settings,
    { sources, markets }: FoundMarkets,
    readonly lists: Lists,
    readonly diagnostics: Diagnostics,
    readonly pool: Pool,
    readonly host: Host,
  ) {
    ({ options: this.options, spec: this.querySpec, definitions: this.definitions, scans: this.scans } = parsed);
    [this.sources, this.markets] = [sources, markets];
    this.schema = new Schema(sources, settings.read, host.remember);
    this.onProgress = host.onProgress;
  }

  /** The benchmark for an expression that needs one, if `--benchmark` is not given. */
  get defaultBenchmark(): MarketFile['benchmark'] {
    return this.markets.find(({ file }) => file.benchmark)?.file.benchmark;
  }

  /** Every file that the run may read besides the prices. */
  get otherInputs(): string[] {
    return [...filesNamedBy(this.options), ...this.markets.flatMap(({ file }) => [file.path, ...filesOfMarket(file)])];
  }

  /** Whether the filter holds a Chartink scan that is translated for daily bars. */
  get needsDailyBars(): boolean {
    return this.querySpec.where.some(({ forAnyBars, scan = '' }) => forAnyBars && !this.skippedScans.has(scan));
  }

  /** Switches any such scan to its translation for bars that are not daily or may not be. */
  allowAnyBars(): void {
    const where = this.querySpec.where.map(({ forAnyBars, ...part }) => ({ ...part, expr: forAnyBars ?? part.expr }));
    this.querySpec = { ...this.querySpec, where };
  }

  get selectsAllColumns(): boolean {
    return this.querySpec.select?.some(({ expr }) => isAllColumns(expr)) ?? false;
  }

  /** The filter as it was typed. */
  get filterText(): string {
    const where = this.querySpec.where.filter(({ scan }) => scan === undefined);
    return where
      .map(({ expr }) =>
        where.length > 1 && /\bor\b|\|\|/i.test(textAsTyped(expr)) ? `(${textAsTyped(expr)})` : textAsTyped(expr),
      )
      .join(' && ');
  }

  /**
   * Compiles the parts of the query that `build` asks for. If a name is not the language's own, the files' headers are
   * searched for it and the query is compiled again. `own` is what the command adds to the environment.
   */
  async compile<Built>(
    build: (query: Query) => Built,
    takes: 'one scan' | 'several scans' = 'one scan',
    own: Environment = {},
  ): Promise<Built & { query: Query }> {
    if (this.scans && takes === 'one scan')
      throw new UsageError('this command takes one scan. Only screen runs several');
    const inputColumns = own.inputColumns ?? (this.selectsAllColumns ? await this.schema.findAllColumns() : undefined);
    for (;;) {
      const query = this.newQuery({ ...own, inputColumns });
      try {
        const built = build(query);
        this.diagnostics.warn(query.advice());
        return { ...built, query };
      } catch (error) {
        if (!(error instanceof ExpressionError)) throw error;
        if (error instanceof UnknownColumnError && (await this.lists.meta.read(error.column))) continue;
        // The error may come from taking a column for the built-in name that would yield to it.
        const names = [...(error instanceof UnknownColumnError ? [error.column] : []), ...yieldingNamesOf(query)];
        let hasReadMore = false;
        for (const name of names) hasReadMore ||= await this.schema.search(name);
        if (!hasReadMore) throw error;
      } finally {
        this.mayYield = yieldingNamesOf(query).length > 0;
      }
    }
  }

  /** Goes by a sample of the files. Undefined if they have no intraday bars. */
  findMarketHours(): Promise<SampledHours | undefined> {
    const {
      sources,
      settings,
      host: { remember = rememberNothing },
    } = this;
    return remember(['hours', settings.read], sources, () =>
      new Neighbours(() => sources, settings.read).marketHours(),
    );
  }

  /** How to read these columns of the run's files. */
  readSpec(columns: ReadRequest['columns']): ReadSpec {
    const { selection, renames } = this.lists;
    return { sources: this.sources, options: this.settings.read, columns, selection, renames };
  }

  /** Throws if writing to `path` would overwrite an input. */
  refuseAsOutput(path: string, otherInputs: readonly string[] = []): void {
    const output = statOf(path);
    if (!output?.isFile()) return;
    const inputs = [...this.sources.flatMap((source) => fileOf(source) ?? []), ...this.otherInputs, ...otherInputs];
    const isOutput = (input: string): boolean => statOf(input)?.ino === output.ino && statOf(input)?.dev === output.dev;
    if (inputs.some(isOutput)) throw new UsageError(`${path} is one of the inputs. Write the output outside them`);
  }

  private newQuery(own: Environment): Query {
    const { meta, named } = this.lists;
    const facts = meta.types;
    const columns = new Map<string, ValueType>([...this.schema.types, ...facts]);
    const { definitions, settings } = this;
    const hasBenchmark = (this.options.benchmark ?? this.defaultBenchmark) !== undefined;
    return new Query(this.querySpec, {
      columns,
      replacements: this.schema.replacements,
      facts,
      unreadFacts: meta.unread,
      lists: named.names,
      definitions,
      hasBenchmark,
      hasOtherSymbols: true,
      timeframe: settings.timeframe,
      ...own,
    });
  }
}

/** Goes by a sample of the files. A symbol that turns out to have other bars is refused when it is read. */
async function hasDailyBars(run: Run): Promise<boolean> {
  const { settings } = run;
  if (settings.timeframe) return settings.timeframe.unit === 'day';
  return (await run.findMarketHours()) === undefined;
}

/** Sets a run up, does `work` with it, and stops its threads. In place of a path, a file's bytes can be given. */
export async function withRun<Result>(
  paths: readonly (string | Source)[],
  options: RunOptions,
  host: Host,
  work: (run: Run) => Promise<Result>,
): Promise<Result> {
  const { diagnostics = new Diagnostics(), tuning, findCache } = host;
  const parsed = await parseQuery(options, diagnostics);
  const given = parseSettings(parsed.options);
  const found = await findMarkets(paths, await findSources(paths, diagnostics), parsed.options);
  diagnostics.warn(warnOfMarketsAbove(paths, found));
  const settings = { ...given, session: given.session ?? found.session };
  const pool = host.pool ?? new Pool(settings.workers, { tuning });
  try {
    if (settings.workers !== undefined) await pool.start();
    await pool.prepareFor(estimateTime(found.sources, settings.fullHistory));
    const remember = host.remember ?? (findCache && !settings.fullHistory ? rememberOnDisk(findCache) : undefined);
    const lists = await readLists(parsed.options, settings, found.markets, diagnostics, remember);
    const pipes = found.sources.filter(({ bytes }) => bytes);
    const reusable = paths.map((path) => pipes.find((pipe) => pipe.path === (path === '-' ? 'stdin' : path)) ?? path);
    const run = new Run(reusable, parsed, settings, found, lists, diagnostics, pool, host);
    if (run.needsDailyBars && !(await hasDailyBars(run))) run.allowAnyBars();
    return await retryWithColumns(run, () => work(run)).finally(() => run.caches.forEach((cache) => cache.close()));
  } finally {
    if (!host.pool) void pool.close();
  }
}
