import type { Query } from '../../core/query/query.js';
import { openMarket } from '../run/market.js';
import type { Run } from '../run/run.js';
import type { Visit } from '../visitors.js';
import { blockFrom, type Block } from './blocks.js';
import { maxAgeOf } from './freshness.js';
import { atPeriodEnds, onlyTurns, rankSeries } from './series.js';

/**
 * Every symbol's values over the run's range, for a query with ranks. `turning` are the outputs that `--new` applies to,
 * and `columns` those that the job needs besides the query's.
 */
export async function rankedHistory(
  run: Run,
  query: Query,
  turning: readonly number[],
  columns: readonly string[],
): Promise<{ symbol: string; block: Block }[]> {
  const { from, to, timeframe, session, maxAge, strict } = run.settings;
  // Symbols end their weeks on different days, so the running weeks are ranked day by day, and resampled afterwards.
  const { each, across = each } = query.plan(timeframe);
  const visitOf = (spec: Visit<'series'>['input']): Visit<'series'> => ({
    name: 'series',
    input: { ...spec, timeframe: undefined },
  });
  const { universe, members, visit } = await openMarket(run, { query, plan: each, visitOf, isEager: true, columns });
  const symbols: string[] = [];
  const series: Block[] = [];
  let read = 0;
  for (const { member, visited } of await universe.visitAll(visit, members)) {
    if (!run.ledger.accept(member.symbol, visited)) continue;
    read++;
    if (!visited.result) continue;
    symbols.push(member.symbol);
    series.push(visited.result);
  }
  run.ledger.settle(read, strict);
  const onlyNew = run.options.new ?? false;
  const ranked = rankSeries(across, series, onlyNew ? -Infinity : from, timeframe ? Infinity : to, ({ length }) =>
    maxAgeOf(timeframe ?? length, maxAge),
  );
  return ranked.map((daily, i) => {
    const block = timeframe ? atPeriodEnds(daily, timeframe, session) : daily;
    return { symbol: symbols[i], block: blockFrom(onlyNew ? onlyTurns(block, turning) : block, from) };
  });
}
