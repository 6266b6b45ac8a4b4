/* Which symbols match a filter, with or without `--new`. */
import type { Node } from '../../../core/plan/graph.js';
import type { Query } from '../../../core/query/query.js';
import { formatTime, startOfDay } from '../../../core/time.js';
import { evaluateEarlier, type EvaluatedSymbol, type LatestMarket } from '../../evaluate/latest.js';
import type { Run } from '../../evaluate/run.js';

export interface FilterOutputs {
  readonly condition: Node;
  readonly onlyNew: boolean;
  readonly filter: number;
  /** The same as `filter`, unless `onlyNew` narrows it. */
  readonly match: number;
}

export const filterOutputs = (query: Query, condition: Node, onlyNew = false): FilterOutputs => ({
  condition,
  onlyNew,
  filter: query.output(condition),
  match: query.matchOutput(condition, onlyNew),
});

export const symbolsOf = (symbols: readonly EvaluatedSymbol[]): string[] => symbols.map(({ member }) => member.symbol);

/** For `--new` with ranks: drops the symbols that matched on the bar before, which takes a screen of that earlier date. */
async function withoutRepeats(
  run: Run,
  query: Query,
  evaluated: LatestMarket,
  matches: readonly EvaluatedSymbol[],
  filter: number,
): Promise<EvaluatedSymbol[]> {
  const repeats = new Set<string>();
  for (const before of new Set(matches.map(({ newest }) => newest.before))) {
    if (before === -Infinity) continue;
    const earlier = await evaluateEarlier(run, query, evaluated.market, before);
    const held = new Set(symbolsOf(earlier.fresh.filter(({ newest }) => newest.values[filter] === 1)));
    for (const { member, newest } of matches)
      if (newest.before === before && held.has(member.symbol)) repeats.add(member.symbol);
  }
  return matches.filter(({ member }) => !repeats.has(member.symbol));
}

export async function matchesOf(
  run: Run,
  query: Query,
  evaluated: LatestMarket,
  { condition, onlyNew, filter, match }: FilterOutputs,
): Promise<EvaluatedSymbol[]> {
  const { fresh, date } = evaluated;
  const matches = fresh.filter(({ newest }) => newest.values[match] === 1);
  if (!onlyNew) return matches;
  const isCurrent = ({ newest }: EvaluatedSymbol): boolean => startOfDay(newest.time) === date;
  if (fresh.length > 0 && !fresh.some(isCurrent)) {
    run.diagnostics.warn([
      {
        cause: '--new finds nothing',
        detail: `no symbol has a bar on ${formatTime(date)}`,
        advice: 'It may be a holiday, or the prices of that day are not downloaded yet.',
      },
    ]);
  }
  const current = matches.filter(isCurrent);
  return condition.across ? withoutRepeats(run, query, evaluated, current, filter) : current;
}
