/* Opens a run's files for a plan: finds the symbols, sets the benchmark aside, and checks that the data has what is named. */
import { actionsShownBy, adjust } from '../../core/adjust/actions.js';
import { FIELDS, sliceBars, type Bars } from '../../core/bars.js';
import { evaluateBenchmark } from '../../core/engine/benchmark.js';
import { IndicaError, UsageError } from '../../core/errors.js';
import type { Plan } from '../../core/plan/plan.js';
import type { Query } from '../../core/query/query.js';
import { didYouMean } from '../../core/suggest.js';
import { symbolLookup } from '../../core/symbols.js';
import { countUntil } from '../../core/time.js';
import { ruleOf } from '../../core/timeframes/bucket.js';
import type { StudySpec } from '../study/study.js';
import { isInShard, patternFinder } from '../universe/selection.js';
import type { Member, Universe } from '../universe/universe.js';
import type { Visit } from '../visitors.js';
import { findSources, statOf } from './inputs.js';
import type { Run } from './run.js';

export interface Market<V extends Visit> {
  readonly universe: Universe;
  /** The symbols that the run is about, in order. */
  readonly members: readonly Member[];
  readonly spec: StudySpec;
  readonly visit: V;
}

export interface Purpose<V extends Visit> {
  readonly query: Query;
  readonly plan: Plan;
  readonly visitOf: (spec: StudySpec) => V;
  /** Whether results are small enough to be gathered while the files are first read. */
  readonly isEager: boolean;
  /** Columns that the job needs besides the plan's. */
  readonly columns?: readonly string[];
}

function columnsOf({ steps }: Plan): string[] {
  return steps.flatMap(({ op, text = '', inner }) =>
    op === 'column' ? text : op === 'benchmark' && inner ? columnsOf(inner) : [],
  );
}

/** Tells of the symbols that `--symbols` lists and no file has. */
export function reportAbsent({ lists: { selection }, ledger }: Run, universe: Universe): void {
  if (!selection.symbols) return;
  const find = patternFinder(selection.symbols);
  const found = new Set(universe.all.flatMap(({ symbol }) => find(symbol)));
  const excluded = patternFinder(selection.exclude ?? []);
  const isExpected = (name: string): boolean =>
    excluded(name).length === 0 && (!selection.shard || (!/[*?]/.test(name) && isInShard(name, selection.shard)));
  const absent = new Set(selection.symbols.filter((name) => !found.has(name) && isExpected(name)));
  ledger.warn([...absent].map((name) => ({ cause: 'listed symbols have no data', detail: name })));
}

/** Throws if there is nothing to work on, which only a shard may expect. */
export function requireSymbols(run: Run, members: readonly Member[]): void {
  if (members.length > 0 || run.settings.shard) return;
  run.ledger.settle(0, false);
  const { symbols, exclude } = run.lists.selection;
  throw new IndicaError(
    run.sources.length > 0 && (symbols ?? exclude)
      ? 'no symbol is left after --symbols and --exclude'
      : 'no price files were found',
  );
}

function checkColumns(run: Run, query: Query, wanted: readonly string[], { offers }: Universe): void {
  const clashes = query.compilers.some(({ bareNames }) => [...bareNames].some((name) => offers.has(name)));
  if (clashes) {
    // Compiled again with the columns known, it fails with a caret under the name.
    const again = run.query(
      new Map([...[...offers].map((name) => [name, 'number'] as const), ...(query.environment.columns ?? [])]),
    );
    again.filter();
    again.columns();
  }
  const missing = wanted.filter((name) => !offers.has(name));
  if (missing.length === 0) return;
  const advice = missing.includes('delivery_pct')
    ? "NSE's sec_bhavdata_full files have delivery data"
    : `If one has it under another header, say so with --columns ${missing[0]}=HEADER`;
  throw new UsageError(`this needs ${missing.join(' and ')}, and no input has such a column. ${advice}`);
}

async function benchmarkBars(run: Run, universe: Universe, member: Member): Promise<Bars> {
  const history = universe.historyOf(member);
  const all = await history.all();
  run.ledger.warn(history.warnings);
  const bars = sliceBars(all, 0, countUntil(all.time, run.settings.until));
  const actions = run.lists.actions && symbolLookup(run.lists.actions)(member.symbol);
  return adjust(bars, actionsShownBy(bars, actions ?? []));
}

/** The benchmark, where `--benchmark` names a file. */
async function benchmarkFile(
  run: Run,
  path: string,
  columns: readonly string[],
): Promise<{ symbol: string; bars: Bars }> {
  const universe = run.universe(columns, { sources: await findSources([path], run.ledger), selection: {} });
  await universe.index();
  const symbols = universe.all.map(({ symbol }) => symbol);
  if (symbols.length === 0) throw new IndicaError(`the benchmark ${path} could not be read`);
  if (symbols.length > 1) {
    throw new UsageError(
      `--benchmark: ${path} holds ${symbols.length} symbols. Add it to the inputs and name one, such as ${symbols[0]}`,
    );
  }
  return { symbol: symbols[0], bars: await benchmarkBars(run, universe, universe.all[0]) };
}

function benchmarkAmong(run: Run, universe: Universe, name: string): Member {
  const found = universe.named(name);
  if (found.length === 1) return found[0];
  requireSymbols(run, universe.all);
  const symbols = (found.length > 0 ? found : universe.all).map(({ symbol }) => symbol);
  if (found.length > 1) throw new UsageError(`--benchmark ${name} could be any of ${symbols.join(', ')}`);
  throw new UsageError(
    `--benchmark "${name}" is neither a file nor a symbol among the inputs${didYouMean(name.toUpperCase(), symbols)}`,
  );
}

export async function openMarket<V extends Visit>(
  run: Run,
  { query, plan, visitOf, isEager, columns = [] }: Purpose<V>,
): Promise<Market<V>> {
  const { until, timeframe, session, fullHistory, shard } = run.settings;
  const { meta, actions } = run.lists;
  const { benchmark: name } = run.options;
  if (shard && query.nodes.some((node) => node.across)) {
    const advice =
      'Select the value as a column in each shard, then pipe the shards\' CSV into "indica screen -" and rank that column';
    throw new UsageError(`a rank needs all symbols, and a shard has only some. ${advice}`);
  }
  const isFact = (column: string): boolean =>
    meta?.types.has(column) === true && !FIELDS.some((field) => field === column);
  const wanted = [...new Set([...columnsOf(plan), ...columns])].filter(
    (column) => column !== 'date' && column !== 'symbol' && !isFact(column),
  );
  const read = timeframe && wanted.some((column) => ruleOf(column) === 'weighted') ? [...wanted, 'volume'] : wanted;

  const file =
    name !== undefined && !run.host.benchmarkIsSymbol && statOf(name)?.isFile()
      ? await benchmarkFile(run, name, read)
      : undefined;
  const specOf = (bars?: Bars): StudySpec => {
    const benchmark = bars && evaluateBenchmark(plan, bars, { session });
    return { plan, until, timeframe, session, benchmark, meta: meta?.facts, actions };
  };
  const waitsForBenchmark = !file && plan.steps.some(({ op }) => op === 'benchmark');
  let spec = specOf(file?.bars);
  let visit = visitOf(spec);
  const universe = run.universe(read, { benchmark: file ? undefined : name });
  const newest = visit.name === 'newest' && !fullHistory ? { bars: 1, until: Infinity } : undefined;
  if (visit.name !== 'newest') await run.expectWholeFiles();
  await universe.index(isEager && !waitsForBenchmark ? { visit } : { newest });

  const benchmark = file
    ? universe.all.find(({ symbol }) => symbol === file.symbol)
    : name === undefined
      ? undefined
      : benchmarkAmong(run, universe, name);
  if (waitsForBenchmark && benchmark) visit = visitOf((spec = specOf(await benchmarkBars(run, universe, benchmark))));
  const members = universe.selected(benchmark);
  reportAbsent(run, universe);
  requireSymbols(run, members);
  if (members.length > 0) checkColumns(run, query, wanted, universe);
  return { universe, members, spec, visit };
}
