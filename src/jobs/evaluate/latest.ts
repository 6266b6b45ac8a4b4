/* Every symbol's values on its newest bar, the screen date, and which symbols are too far behind it. */
import { CrossSection } from '../../core/engine/across.js';
import { IndicaError } from '../../core/errors.js';
import { primitiveOf, type Plan } from '../../core/plan/plan.js';
import type { Query } from '../../core/query/query.js';
import { formatTime, startOfDay } from '../../core/time.js';
import { mostCommon } from '../../core/timeframes/bar-length.js';
import { today } from '../context/settings.js';
import { collect } from '../pool/pool.js';
import type { Member, SymbolOutcome } from '../universe/universe.js';
import { isStale, maxAgeOf } from './freshness.js';
import { latestTask, type LatestValues } from './latest-task.js';
import { mapSymbols, type SymbolResult } from './map-symbols.js';
import type { Market } from './market.js';
import type { Run } from './run.js';
import { warnOfSurvivorship } from './survivorship.js';

export interface EvaluatedSymbol {
  readonly member: Member;
  readonly newest: LatestValues;
}

export interface LatestMarket {
  readonly market: Market;
  /** The screen date. NaN for a shard with no symbols. */
  readonly date: number;
  readonly fresh: readonly EvaluatedSymbol[];
  /** These take no part in ranks, which are unknown for them. */
  readonly stale: readonly EvaluatedSymbol[];
  /** The symbols with no bar by `--as-of`. */
  readonly notYetListed: readonly Member[];
}

type LatestOutcome = SymbolOutcome<LatestValues | undefined>;

const valuesIn = ({ outcome }: LatestOutcome): LatestValues | undefined =>
  'result' in outcome ? outcome.result : undefined;

function mostCommonDay(all: readonly (LatestValues | undefined)[]): number {
  const days: number[] = [];
  for (const newest of all) if (newest) days.push(startOfDay(newest.time));
  return mostCommon(days, Math.max) ?? NaN;
}

/** A file whose end is behind the others' may have newer rows further up, so it is read again, whole. */
async function rereadLateFiles({ universe, spec }: Market, outcomes: LatestOutcome[]): Promise<LatestOutcome[]> {
  const values = outcomes.map(valuesIn);
  const day = mostCommonDay(values);
  const late = outcomes.filter((_, i) => values[i]?.mayHaveNewer && values[i].time < day).map(({ member }) => member);
  if (late.length === 0) return outcomes;
  const whole = await collect(universe.runTask(latestTask, { ...spec, fullHistory: true }, late));
  const reread = new Map(whole.map((one) => [one.member, one]));
  return outcomes.map((one) => reread.get(one.member) ?? one);
}

/** Replaces each symbol's values with those of the plan's second stage, which compares symbols. */
function rank(across: Plan, symbols: readonly EvaluatedSymbol[]): void {
  const section = new CrossSection(across, symbols.length);
  const columns = section.evaluate(symbols.length, (symbol, output) => symbols[symbol].newest.values[output]);
  section.dispose();
  symbols.forEach(({ newest }, symbol) => (newest.values = columns.map((column) => column[symbol])));
}

/** The second stage with every rank and group figure unknown. */
const withoutRanks = ({ steps, outputs }: Plan): Plan => ({
  steps: steps.map((step) =>
    primitiveOf(step)?.across ? { op: 'constant', type: 'number', inputs: [], params: [NaN] } : step,
  ),
  outputs,
});

/** Finds the screen date, sets the stale symbols aside, and ranks the rest. */
function dateAndRank(
  run: Run,
  market: Market,
  results: readonly SymbolResult<LatestValues | undefined>[],
  across?: Plan,
): LatestMarket {
  const { until } = market.spec;
  const date = until === Infinity ? mostCommonDay(results.map(({ result }) => result)) : startOfDay(until);
  const [fresh, stale, notYetListed]: [EvaluatedSymbol[], EvaluatedSymbol[], Member[]] = [[], [], []];
  for (const { member, result: newest } of results) {
    if (!newest) notYetListed.push(member);
    else if (isStale(newest.time, date, maxAgeOf(newest.length, run.settings.maxAge))) stale.push({ member, newest });
    else fresh.push({ member, newest });
  }
  if (across) {
    rank(across, fresh);
    rank(withoutRanks(across), stale);
  }
  return { market, date, fresh, stale, notYetListed };
}

/** Warns of the signs of a broken download. */
function warnOfDates({ diagnostics, settings }: Run, { date, fresh }: LatestMarket): void {
  const day = formatTime(date);
  if (settings.until === Infinity && isStale(date, today(), maxAgeOf(fresh[0].newest.length, settings.maxAge))) {
    const detail = `the screen date is ${day}, and today is ${formatTime(today())}`;
    const advice = `Download the newer prices. If you do mean to screen that day, give --as-of ${day}`;
    diagnostics.warn([{ cause: 'the data is old', detail, advice, level: 'urgent' }]);
  }
  const cause = `{n} {symbol has|symbols have} bars after the screen date, ${day}`;
  const advice = `The last download may be unfinished, so run it again. To judge every symbol on the same day, give --as-of ${day}`;
  const ahead = fresh.filter(({ newest }) => startOfDay(newest.time) > date);
  diagnostics.warn(
    ahead.map(({ member, newest }) => ({
      cause,
      advice,
      detail: `${member.symbol} (${formatTime(startOfDay(newest.time))})`,
      level: 'urgent',
    })),
  );
}

/** Replaces the outcomes of the selected symbols that `name` may mean with their values. */
async function evaluateNamed(
  run: Run,
  { universe, spec }: Market,
  outcomes: LatestOutcome[],
  name: string,
): Promise<LatestOutcome[]> {
  const input = { ...spec, fullHistory: run.settings.fullHistory };
  const named = new Set(universe.named(name));
  const replaced = [];
  for (const one of outcomes) {
    replaced.push(named.has(one.member) ? (await collect(universe.runTask(latestTask, input, [one.member])))[0] : one);
  }
  return replaced;
}

/**
 * Evaluates the outputs that have been asked of `query`, on each symbol's newest bar. With `only`, the other symbols
 * get no values unless a rank needs them.
 */
export async function evaluateLatest(run: Run, query: Query, only?: string): Promise<LatestMarket> {
  const { each, across } = query.plan();
  const datesOnly = only !== undefined && !across && !run.settings.timeframe;
  const { market, batches } = await mapSymbols(run, {
    query,
    plan: each,
    task: latestTask,
    input: { fullHistory: run.settings.fullHistory, datesOnly },
    onePass: true,
    readsEnds: true,
    review: async (opened, outcomes) =>
      rereadLateFiles(opened, datesOnly ? await evaluateNamed(run, opened, outcomes, only) : outcomes),
  });
  const latest = dateAndRank(run, market, await collect(batches), across);
  if (latest.fresh.length > 0) warnOfDates(run, latest);
  warnOfSurvivorship(run, run.settings.until);
  return latest;
}

/** The same symbols as they stood at an earlier time. Their warnings have been given once, and are not recorded again. */
export async function evaluateEarlier(run: Run, query: Query, now: Market, until: number): Promise<LatestMarket> {
  const market = { ...now, spec: { ...now.spec, until } };
  const input = { ...market.spec, fullHistory: run.settings.fullHistory };
  const outcomes = await collect(market.universe.runTask(latestTask, input, market.members));
  const results = (await rereadLateFiles(market, outcomes)).flatMap(({ member, outcome }) =>
    'result' in outcome ? { member, result: outcome.result } : [],
  );
  return dateAndRank(run, market, results, query.plan().across);
}

export function requireFresh({ date, fresh, stale, notYetListed }: LatestMarket): void {
  if (fresh.length > 0 || stale.length + notYetListed.length === 0) return;
  if (stale.length === 0)
    throw new IndicaError(`no symbol has a bar on or before ${formatTime(date)}. Give a later --as-of`);
  const newest = formatTime(stale.reduce((latest, one) => Math.max(latest, one.newest.time), -Infinity));
  throw new IndicaError(
    `every symbol is stale on ${formatTime(date)}: the newest bar is dated ${newest}. Download newer prices, or allow older ones with --max-age DAYS`,
  );
}
