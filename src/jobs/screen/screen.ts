/* `indica screen`: the symbols that match on their newest bar. */
import { planOf, type Node } from '../../core/plan/graph.js';
import { firstKnownBars } from '../../core/plan/lookback.js';
import type { Query } from '../../core/query/query.js';
import { formatTime, startOfDay } from '../../core/time.js';
import { formatTimeframe } from '../../core/timeframes/timeframe.js';
import type { Warning } from '../../core/warnings.js';
import type { Heading, Row } from '../../io/output/rows.js';
import type { Run } from '../run/run.js';
import { compareBy, headingsOf, isKnown, rowOf } from '../study/cells.js';
import { jumpWarning } from '../study/splits.js';
import { judge, judgeEarlier, requireFresh, type Judged, type Judgement } from './judge.js';
import type { ScreenSummary } from './summary.js';

export interface Screened {
  readonly headings: readonly Heading[];
  readonly rows: readonly Row[];
  readonly summary: ScreenSummary;
  /** For whoever goes on to chart the rows. */
  readonly query: Query;
  readonly judgement: Judgement;
  readonly shown: readonly Judged[];
}

const symbolsOf = (judged: readonly Judged[]): string[] => judged.map(({ member }) => member.symbol);

/** Tells whether a symbol has too few bars for a node to be known. */
function shortnessFor(node: Node): (judged: Judged) => boolean {
  const plan = planOf([node]);
  const firstBars = new Map<string, number>();
  return ({ newest: { length, count, partial } }) => {
    if (partial) return false;
    const key = formatTimeframe(length);
    if (!firstBars.has(key)) firstBars.set(key, firstKnownBars(plan, length)[0]);
    return count <= (firstBars.get(key) ?? 0);
  };
}

/** Ranks on the bar before need every symbol as it stood then, which is another screen. */
async function withoutRepeats(
  run: Run,
  query: Query,
  judgement: Judgement,
  matches: readonly Judged[],
  filter: number,
): Promise<Judged[]> {
  const repeats = new Set<string>();
  for (const before of new Set(matches.map(({ newest }) => newest.before))) {
    if (before === -Infinity) continue;
    const earlier = await judgeEarlier(run, query, judgement, before);
    const held = new Set(symbolsOf(earlier.fresh.filter(({ newest }) => newest.values[filter] === 1)));
    for (const { member, newest } of matches)
      if (newest.before === before && held.has(member.symbol)) repeats.add(member.symbol);
  }
  return matches.filter(({ member }) => !repeats.has(member.symbol));
}

function splitWarnings(fresh: readonly Judged[], matches: readonly Judged[]): Warning[] {
  const warningsOf = (judged: readonly Judged[], who: string, listing: Warning['listing']): Warning[] =>
    judged
      .filter(({ newest }) => !Number.isNaN(newest.jump))
      // The latest jumps weigh the most.
      .sort((a, b) => b.newest.jump - a.newest.jump)
      .map(({ member, newest }) => ({ ...jumpWarning(who, member.symbol, newest.jump), listing }));
  const matched = new Set(matches);
  const others = fresh.filter((one) => !Number.isNaN(one.newest.jump) && !matched.has(one));
  return [
    ...warningsOf(matches, 'matches have', 'all'),
    ...warningsOf(others, 'other symbols may have been dropped wrongly, for', 'none'),
  ];
}

/** Asks a query for the filter, and for what `--new` makes of it. */
export function filterOutputs(run: Run, query: Query) {
  const condition = query.filter();

  return {
    condition,
    filter: query.output(condition),
    match: query.matchOutput(condition, run.options.new),
  };
}

export async function matchesOf(
  run: Run,
  query: Query,
  judgement: Judgement,
  { condition, filter, match }: ReturnType<typeof filterOutputs>,
): Promise<Judged[]> {
  const matches = judgement.fresh.filter(({ newest }) => newest.values[match] === 1);
  if (!run.options.new) return matches;
  if (judgement.fresh.length > 0 && !judgement.fresh.some(({ newest }) => startOfDay(newest.time) === judgement.date)) {
    run.ledger.warn([{ cause: 'nothing can be new', detail: `no symbol has a bar on ${formatTime(judgement.date)}` }]);
  }
  const current = matches.filter(({ newest }) => startOfDay(newest.time) === judgement.date);
  return condition.across ? withoutRepeats(run, query, judgement, current, filter) : current;
}

export async function screen(run: Run): Promise<Screened> {
  const { query, clauses, columns, sort, ...outputs } = await run.compile((query) => ({
    ...filterOutputs(run, query),
    clauses: query.clauses().map(({ text, node }) => ({ text, output: query.output(node) })),
    ...query.columns(),
  }));
  const judgement = await judge(run, query);
  requireFresh(judgement);
  const { date, fresh, stale, unborn } = judgement;
  const matches = await matchesOf(run, query, judgement, outputs);
  run.ledger.warn(splitWarnings(fresh, matches));

  const valuesOf =
    ({ newest }: Judged) =>
    (output: number) =>
      newest.values[output];
  // The sort is stable and the symbols are in order, so ties go by symbol.
  const sorted = sort.length === 0 ? matches : matches.toSorted((a, b) => compareBy(sort, valuesOf(a), valuesOf(b)));
  const shown = sorted.slice(0, run.settings.limit);
  const rows = shown.map((one) =>
    rowOf(one.member.symbol, one.newest.time, one.newest.length.unit === 'ms', columns, valuesOf(one)),
  );

  const isShort = shortnessFor(outputs.condition);
  const isUnknown = ({ newest }: Judged, output: number): boolean => !isKnown(newest.values[output]);
  const hasUnknownClause = (one: Judged): boolean => clauses.some(({ output }) => isUnknown(one, output));
  const unreadable = run.ledger.unreadable.map(({ name }) => name);
  const summary = {
    date: Number.isNaN(date) ? null : formatTime(date),
    symbols: fresh.length + stale.length + unborn.length + unreadable.length,
    matched: matches.length,
    tooShort: symbolsOf(fresh.filter((one) => hasUnknownClause(one) && isShort(one))),
    unknown: symbolsOf(fresh.filter((one) => isUnknown(one, outputs.filter) && !isShort(one))),
    stale: symbolsOf(stale),
    notYetListed: unborn.map(({ symbol }) => symbol),
    unreadable,
    clauses: clauses.map(({ text, output }) => ({
      clause: text,
      passed: fresh.filter(({ newest }) => newest.values[output] === 1).length,
    })),
  };
  return { headings: headingsOf(columns), rows, summary, query, judgement, shown };
}
