/* Opens a run's files for a plan: finds the symbols, sets the benchmark aside, and checks that the data has what is named. */
import { isFact } from '../../core/bars.js';
import { kindOfColumn } from '../../core/column-kinds.js';
import { benchmarksOf } from '../../core/engine/benchmark.js';
import { UsageError } from '../../core/errors.js';
import { needsThisThread } from '../../core/indicators/plugins.js';
import type { Plan } from '../../core/plan/plan.js';
import { adviceForDailyBars, adviceForIntradayBars } from '../../core/query/intraday-advice.js';
import type { Query } from '../../core/query/query.js';
import type { Session } from '../../core/timeframes/session.js';
import type { ReportCache } from '../universe/cache/report-cache.js';
import { loadUniverse, type Loaded } from '../universe/load.js';
import type { ReadSpec } from '../universe/reader.js';
import { areAllNamedForDays, estimateTime, looksLikeDailyReports } from '../universe/sources.js';
import type { SymbolTask } from '../universe/symbol-task.js';
import type { Member, Universe } from '../universe/universe.js';
import { gatherFacts } from './facts.js';
import {
  chooseBenchmark,
  evaluateBenchmarksByDate,
  findBenchmark,
  readBenchmarkBars,
  readBenchmarkFile,
} from './benchmark.js';
import { refuseClashes } from './late-columns.js';
import { checkBenchmarksAgree, readNamedBenchmarks } from './named-benchmarks.js';
import { countsBarsOfDay, warnOfBarBeforeOpen, warnOfUnclearOpen } from './pre-open.js';
import {
  requireColumns,
  requireSymbols,
  warnOfAbsentSymbols,
  warnOfReusedSymbols,
  warnOfUnmatchedLists,
} from './requirements.js';
import type { Run } from './run.js';
import { countDemergers } from './symbol-actions.js';
import type { EvaluationSpec } from './symbol-evaluator.js';
import { needsSession } from './timeframe-checks.js';

/** What a command wants done with each symbol. */
export interface SymbolJob<Extra, Result> {
  readonly query: Query;
  readonly plan: Plan;
  readonly task: SymbolTask<EvaluationSpec & Extra, Result>;
  /** What the task needs besides the `EvaluationSpec`. */
  readonly input: Extra;
  /**
   * Runs the task on a file that holds one symbol as soon as it is read, so that the file is read once. All results
   * are then in memory together. Without it, files are read first, and symbols are done as their results are taken.
   */
  readonly onePass: boolean;
  /** Set if the task reads only the end of each file. */
  readonly readsEnds?: boolean;
  /** Columns that the task reads besides the plan's. */
  readonly columns?: readonly string[];
}

export interface Market {
  readonly universe: Universe;
  /** The symbols that the run is about, in order. */
  readonly members: readonly Member[];
  readonly spec: EvaluationSpec;
}

export function columnsReadBy({ steps }: Plan): string[] {
  return steps.flatMap(({ op, text = '', inner }) =>
    op === 'column' ? text : op === 'benchmark' && inner ? columnsReadBy(inner) : [],
  );
}

/** The open that `--session` gives, or else the market's hours if they matter. */
async function findSession(run: Run, plan: Plan): Promise<Session | undefined> {
  const { session, timeframe } = run.settings;
  const needsHours = session === undefined && needsSession(plan, timeframe);
  const countsIntradayBars = countsBarsOfDay(plan) && (timeframe?.unit ?? 'ms') === 'ms';
  const hours = needsHours || countsIntradayBars ? await run.findMarketHours() : undefined;
  if (!hours) return session;
  if (session === undefined) run.diagnostics.warn(warnOfUnclearOpen(plan, timeframe, hours));
  run.diagnostics.warn(warnOfBarBeforeOpen(plan, hours.firstBars, session ?? hours));
  return needsHours ? hours : session;
}

/** The files are sampled only if there is advice that depends on their bars. */
async function adviseOnBarLength(run: Run, query: Query): Promise<void> {
  const { settings, diagnostics } = run;
  const [ifIntraday, ifDaily] = [adviceForIntradayBars(query), adviceForDailyBars(query)];
  if (ifIntraday.length + ifDaily.length === 0) return;
  const mayBeIntraday = (settings.timeframe?.unit ?? 'ms') === 'ms';
  const isIntraday = mayBeIntraday && (await run.findMarketHours());
  diagnostics.warn(isIntraday ? ifIntraday : ifDaily);
}

/** Two years have about 500 trading days, each with a report of shares and one of indices. */
const LEAST_FILES_FOR_CACHE = 1100;

/** Undefined unless the inputs look like years of daily reports. `--full-history` and `--strict` read every file. */
async function openCache(run: Run, readSpec: ReadSpec): Promise<ReportCache | undefined> {
  const options = !run.settings.fullHistory && looksLikeDailyReports(run.sources) && run.host.findCache?.();
  if (!options || run.sources.length < (options.leastFiles ?? LEAST_FILES_FOR_CACHE)) return undefined;
  const cache = new (await import('../universe/cache/report-cache.js')).ReportCache(readSpec, options);
  run.caches.push(cache);
  return cache;
}

/** Keeping the opens of this many daily reports takes about as long as reading one of them again. */
const REPORTS_PER_READ = 12;

/** A demerger's factor comes from the open of its ex-day. If opens are not read, that day's file is read again for it. */
function needsEveryOpen({ lists, sources, host }: Run): boolean {
  const demergers = countDemergers(lists.actions);
  if (demergers === 0) return false;
  return host.findKept !== undefined || demergers * REPORTS_PER_READ > sources.length || !areAllNamedForDays(sources);
}

const RANK_IN_SHARD =
  'a rank needs all symbols, but --shard reads only some of them. Select the value as a column in each shard, ' +
  'then pipe the shards\' CSV into "indica screen -" and rank that column';

export interface OpenedMarket<Result> {
  readonly market: Market;
  /** The outcomes of the symbols that the one-pass path has finished. */
  readonly done: Loaded<Result>['done'];
  /** Call this before any result is shown. It reads some files again, so it is left for when the workers are busy. */
  readonly warnOfMissingDays: () => Promise<void>;
}

export async function openMarket<Extra, Result>(
  run: Run,
  { query, plan, task, input, onePass, readsEnds = false, columns = [] }: SymbolJob<Extra, Result>,
): Promise<OpenedMarket<Result>> {
  const { until, timeframe, fullHistory, shard } = run.settings;
  if (needsThisThread(plan)) await run.pool.stopWorkers();
  if (shard && query.hasRanks) throw new UsageError(RANK_IN_SHARD);
  const named = [...new Set([...columnsReadBy(plan), ...columns])].filter((column) => column !== 'date');
  const needsWeights = timeframe && named.some((column) => kindOfColumn(column).resample === 'weighted');
  const extra = [...(needsWeights ? ['volume'] : []), ...(needsEveryOpen(run) ? ['open'] : [])];
  const read = [...new Set([...named.filter((column) => !isFact(column)), ...extra])];

  const benchmarks = benchmarksOf(plan);
  const namedBenchmarks = [...benchmarks].filter((symbol) => symbol !== undefined);
  const chosen = chooseBenchmark(run, benchmarks.has(undefined));
  const file = chosen?.isFile ? await readBenchmarkFile(run, chosen.name, read) : undefined;
  const name = file ? undefined : chosen?.name;
  const session = await findSession(run, plan);
  const { needsDailyBars, lists } = run;
  // A benchmark among the inputs has to be read before any other symbol is evaluated, which takes two passes.
  const needsBenchmarkFirst = namedBenchmarks.length > 0 || (name !== undefined && benchmarks.size > 0);
  const fromFile =
    file && !needsBenchmarkFirst
      ? evaluateBenchmarksByDate(plan, new Map([[undefined, file.bars]]), session)
      : undefined;
  let spec: EvaluationSpec = { plan, until, timeframe, session, needsDailyBars, ...fromFile, actions: lists.actions };
  const addFacts = async (): Promise<void> => void (spec = { ...spec, facts: await gatherFacts(run, named) });
  // Daily reports have nothing for one pass to do, and facts and actions take long to send to the workers.
  const isOnePassWasted = (named.some(isFact) || lists.actions !== undefined) && looksLikeDailyReports(run.sources);
  const isOnePass = onePass && !needsBenchmarkFirst && !isOnePassWasted;
  if (isOnePass) await addFacts();
  if (!readsEnds) await run.pool.prepareFor(estimateTime(run.sources, true));
  const readSpec = { ...run.readSpec(read), benchmark: name, namedBenchmarks };
  const { universe, done } = await loadUniverse(readSpec, run, {
    cache: await openCache(run, readSpec),
    kept: await run.host.findKept?.(readSpec),
    ...(isOnePass ? { onePass: { task, input: { ...spec, ...input } } } : { meanwhile: addFacts }),
    endsOnly: readsEnds && !fullHistory,
  });

  const benchmark = file
    ? universe.members.find(({ symbol }) => symbol === file.symbol)
    : findBenchmark(run, universe, name);
  const members = universe.selected(benchmark);
  run.hasAdjustedClose ||= universe.availableColumns.has('adj_close');
  warnOfAbsentSymbols(run, universe);
  warnOfUnmatchedLists(run, universe);
  warnOfReusedSymbols(run, universe);
  requireSymbols(run, members);
  refuseClashes(query, universe.availableColumns);
  if (members.length > 0) requireColumns(run, named, universe);
  await adviseOnBarLength(run, query);
  if (needsBenchmarkFirst && universe.members.length > 0) {
    const all = await readNamedBenchmarks(run, query, universe, namedBenchmarks, file);
    const own =
      benchmarks.has(undefined) && (file?.bars ?? (benchmark && (await readBenchmarkBars(run, universe, benchmark))));
    if (own) all.set(undefined, own);
    checkBenchmarksAgree(run, all);
    spec = { ...spec, ...evaluateBenchmarksByDate(plan, all, session) };
  }
  const warnOfMissingDays = async (): Promise<void> => run.diagnostics.warn(await universe.missingDays(until));
  return { market: { universe, members, spec }, done, warnOfMissingDays };
}
