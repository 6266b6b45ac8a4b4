/* Every symbol's values on its newest bar, the screen date, and which symbols are too far behind it. */
import { CrossSection } from '../../core/engine/across.js';
import { IndicaError } from '../../core/errors.js';
import type { Plan } from '../../core/plan/plan.js';
import type { Query } from '../../core/query/query.js';
import { formatTime, startOfDay } from '../../core/time.js';
import { mostCommon } from '../../core/timeframes/cadence.js';
import { openMarket, type Market } from '../run/market.js';
import { today } from '../run/options.js';
import type { Run } from '../run/run.js';
import { isStale, maxAgeOf } from '../study/freshness.js';
import type { Newest } from '../study/newest.js';
import type { Member, Outcome } from '../universe/universe.js';
import type { Visit } from '../visitors.js';

export interface Judged {
  readonly member: Member;
  readonly newest: Newest;
}

export interface Judgement {
  readonly market: Market<Visit<'newest'>>;
  /** NaN for a shard with no symbols. */
  readonly date: number;
  readonly fresh: readonly Judged[];
  /** These take no part in ranks, which are unknown for them. */
  readonly stale: readonly Judged[];
  /** The symbols with no bar by `--as-of`. */
  readonly unborn: readonly Member[];
}

type Outcomes = readonly Outcome<Visit<'newest'>>[];

const newestOf = ({ visited }: Outcomes[number]): Newest | undefined =>
  'result' in visited ? visited.result : undefined;

function usualDate(outcomes: Outcomes): number {
  const days: number[] = [];
  for (const outcome of outcomes) {
    const newest = newestOf(outcome);
    if (newest) days.push(startOfDay(newest.time));
  }
  return mostCommon(days, Math.max) ?? NaN;
}

/** A file whose end is behind the others' may have newer rows further up, so it is read whole. */
async function visitNewest({ universe, members }: Market<Visit<'newest'>>, visit: Visit<'newest'>): Promise<Outcomes> {
  const outcomes = await universe.visitAll(visit, members);
  const usual = usualDate(outcomes);
  const behind = outcomes.filter((outcome) => newestOf(outcome)?.partial && (newestOf(outcome)?.time ?? usual) < usual);
  if (behind.length === 0) return outcomes;
  const whole = await universe.visitAll(
    { ...visit, input: { ...visit.input, fullHistory: true } },
    behind.map(({ member }) => member),
  );
  const reread = new Map(whole.map((outcome) => [outcome.member, outcome]));
  return outcomes.map((outcome) => reread.get(outcome.member) ?? outcome);
}

/** Replaces each symbol's values with those of the plan's second stage. */
function rank(across: Plan, judged: readonly Judged[]): void {
  const section = new CrossSection(across, judged.length);
  const columns = section.evaluate(judged.length, (symbol, output) => judged[symbol].newest.values[output]);
  section.dispose();
  judged.forEach(({ newest }, symbol) => (newest.values = columns.map((column) => column[symbol])));
}

/** Second-stage values with every rank unknown. */
const withoutRanks = ({ steps, outputs }: Plan): Plan => ({
  steps: steps.map((step) =>
    step.op === 'rank' || step.op === 'percentile'
      ? { op: 'constant', type: 'number', inputs: [], params: [NaN] }
      : step,
  ),
  outputs,
});

function sortOut(run: Run, market: Judgement['market'], outcomes: Outcomes, until: number, across?: Plan): Judgement {
  const date = until === Infinity ? usualDate(outcomes) : startOfDay(until);
  const [fresh, stale, unborn]: [Judged[], Judged[], Member[]] = [[], [], []];
  for (const outcome of outcomes) {
    const { member } = outcome;
    const newest = newestOf(outcome);
    if (newest)
      (isStale(newest.time, date, maxAgeOf(newest.length, run.settings.maxAge)) ? stale : fresh).push({
        member,
        newest,
      });
    else if ('result' in outcome.visited) unborn.push(member);
  }
  if (across) rank(across, fresh);
  if (across) rank(withoutRanks(across), stale);
  return { market, date, fresh, stale, unborn };
}

/** The signs of a broken download. */
function warnOfDates({ ledger, settings }: Run, { date, fresh }: Judgement): void {
  const day = formatTime(date);
  if (settings.until === Infinity && isStale(date, today(), maxAgeOf(fresh[0].newest.length, settings.maxAge))) {
    const detail = `the screen date is ${day}, and today is ${formatTime(today())}. If that is intended, give --as-of ${day}`;
    ledger.warn([{ cause: 'the data is old', detail, level: 'urgent' }]);
  }
  const cause = `some symbols have bars after the screen date, ${day}`;
  const ahead = fresh.filter(({ newest }) => startOfDay(newest.time) > date);
  ledger.warn(
    ahead.map(({ member, newest }) => ({
      cause,
      detail: `${member.symbol} (${formatTime(startOfDay(newest.time))})`,
      level: 'urgent',
    })),
  );
}

/** Evaluates the outputs that have been asked of `query`. */
export async function judge(run: Run, query: Query): Promise<Judgement> {
  const { fullHistory, until, strict } = run.settings;
  const { each, across } = query.plan();
  const visitOf = (spec: Market<Visit>['spec']): Visit<'newest'> => ({
    name: 'newest',
    input: { ...spec, fullHistory },
  });
  const market = await openMarket(run, { query, plan: each, visitOf, isEager: true });
  const outcomes = await visitNewest(market, market.visit);
  const read = outcomes.filter(({ member, visited }) => run.ledger.accept(member.symbol, visited));
  if (market.members.length > 0) run.ledger.settle(read.length, strict);
  const judgement = sortOut(run, market, read, until, across);
  if (judgement.fresh.length > 0) warnOfDates(run, judgement);
  return judgement;
}

export function requireFresh({ date, fresh, stale, unborn }: Judgement): void {
  if (fresh.length > 0 || stale.length + unborn.length === 0) return;
  if (stale.length === 0) throw new IndicaError(`no symbol has a bar by ${formatTime(date)}`);
  const newest = formatTime(stale.reduce((latest, one) => Math.max(latest, one.newest.time), -Infinity));
  throw new IndicaError(
    `every symbol is stale on ${formatTime(date)}: the newest bar is of ${newest}. --max-age allows older ones`,
  );
}

/** The same symbols as they stood at an earlier time. */
export async function judgeEarlier(run: Run, query: Query, { market }: Judgement, until: number): Promise<Judgement> {
  const outcomes = await visitNewest(market, { ...market.visit, input: { ...market.visit.input, until } });
  return sortOut(run, market, outcomes, until, query.plan().across);
}
