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
export function shortnessFor(node: Node): (judged: Judged) => boolean {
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

const SPLIT_ADVICE = '--actions FILE or --adjusted corrects the prices';

function splitWarnings(fresh: readonly Judged[], matches: readonly Judged[]): Warning[] {
  const matched = new Set(matches);
  return fresh
    .filter(({ newest }) => !Number.isNaN(newest.jump))
    .map((judged) => ({
      cause: matched.has(judged)
        ? `matches have a jump like an unadjusted split or bonus (${SPLIT_ADVICE})`
        : 'symbols that did not match have a jump like an unadjusted split or bonus, and may have been dropped wrongly',
      detail: `${judged.member.symbol} (${formatTime(judged.newest.jump)})`,
      listing: matched.has(judged) ? 'all' : 'none',
    }));
}

export async function screen(run: Run): Promise<Screened> {
  const onlyNew = run.options.new ?? false;
  const { query, condition, filter, match, clauses, columns, sort } = await run.compile((query) => {
    const condition = query.filter();
    return {
      condition,
      filter: query.output(condition),
      match: query.output(onlyNew && !condition.across ? query.turnsTrue(condition) : condition),
      clauses: query.clauses().map(({ text, node }) => ({ text, output: query.output(node) })),
      ...query.columns(),
    };
  });
  const judgement = await judge(run, query);
  requireFresh(judgement);
  const { date, fresh, stale, unborn } = judgement;

  let matches = fresh.filter(
    ({ newest }) => newest.values[match] === 1 && (!onlyNew || startOfDay(newest.time) === date),
  );
  if (onlyNew && condition.across) matches = await withoutRepeats(run, query, judgement, matches, filter);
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

  const undecided = fresh.filter(({ newest }) => !isKnown(newest.values[filter]));
  const isShort = shortnessFor(condition);
  const unreadable = run.ledger.unreadable.map(({ name }) => name);
  const summary = {
    date: Number.isNaN(date) ? null : formatTime(date),
    symbols: fresh.length + stale.length + unborn.length + unreadable.length,
    matched: matches.length,
    tooShort: symbolsOf(undecided.filter(isShort)),
    unknown: symbolsOf(undecided.filter((one) => !isShort(one))),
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
