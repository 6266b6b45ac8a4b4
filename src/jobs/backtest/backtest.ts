/* `indica backtest`: how a filter's past matches fared. */
import { UsageError } from '../../core/errors.js';
import type { Query } from '../../core/query/query.js';
import type { Warning } from '../../core/warnings.js';
import { openMarket } from '../run/market.js';
import { horizonsOf, type RangeOptions } from '../run/options.js';
import type { Run } from '../run/run.js';
import { rankedHistory } from '../study/ranked.js';
import { A_JUMP, jumpWarning } from '../study/splits.js';
import type { StudySpec } from '../study/study.js';
import type { Visit } from '../visitors.js';
import {
  forEachSignal,
  signalsTable,
  summaryTable,
  type Grouping,
  type Results,
  type ResultTable,
  type Traded,
} from './tables.js';
import { JUMP, RETURNS, tradesOf, type TradesSpec } from './trades.js';

export interface BacktestOptions extends RangeOptions {
  /** `5,20`: bars to hold for. */
  readonly hold?: string;
  readonly by?: Grouping;
  /** List the matches, in place of summing them up. */
  readonly signals?: boolean;
}

export interface Backtested extends ResultTable {
  readonly results: Results;
  readonly matches: number;
}

export const CAVEATS =
  'Left out: costs and slippage, the overlap between trades, and symbols missing from the files, such as delisted ones.';

async function tradesOfAll(run: Run, query: Query, spec: TradesSpec): Promise<Traded[]> {
  const traded: Traded[] = [];
  if (query.hasRanks) {
    for (const { symbol, block } of await rankedHistory(run, query, spec.filters, ['open'])) {
      traded.push({ symbol, ...tradesOf([block], spec) });
    }
    return traded;
  }
  const visitOf = (study: StudySpec): Visit<'trades'> => ({ name: 'trades', input: { ...study, ...spec } });
  const { universe, members, visit } = await openMarket(run, {
    query,
    plan: query.plan().each,
    visitOf,
    isEager: true,
    columns: ['open'],
  });
  for (const { member, visited } of await universe.visitAll(visit, members)) {
    if (run.ledger.accept(member.symbol, visited)) traded.push({ symbol: member.symbol, ...visited.result });
  }
  if (members.length > 0) run.ledger.settle(traded.length, run.settings.strict);
  return traded;
}

/** They stay in the figures, since a real crash looks the same. */
function splitWarnings(results: Results): Warning[] {
  const counts = new Map<string, number>();
  const traded = results.traded.filter(({ hasJumps }) => hasJumps);
  forEachSignal({ ...results, traded }, ({ symbol, signals }, at) => {
    const trades = results.holds.filter(
      (hold, i) => hold >= signals[at + JUMP] && !Number.isNaN(signals[at + RETURNS + i]),
    ).length;
    if (trades > 0) counts.set(symbol, (counts.get(symbol) ?? 0) + trades);
  });
  const cause = `trades span ${A_JUMP}, and are in the figures (--signals marks them, --actions FILE corrects them)`;
  const causes = results.traded.flatMap(({ symbol, causes }) =>
    causes.map((time) => jumpWarning('signals may come from', symbol, time)),
  );
  return [...[...counts].map(([symbol, count]) => ({ cause, detail: `${symbol} (${count})`, count })), ...causes];
}

export async function backtest(run: Run, { hold = '5,20', by, signals }: BacktestOptions): Promise<Backtested> {
  const holds = horizonsOf('--hold', hold);
  const { where, combinations } = run.asked.question;
  if (where.length === 0) throw new UsageError('a backtest needs a filter: give --where or --scan');
  const { query, filters } = await run.compile((query) => ({
    filters: query.compilers.map((compiler) => query.matchOutput(query.filter(compiler), run.options.new)),
  }));
  const { from, to, timeframe } = run.settings;
  const spec = { from, to, filters, holds, isResampled: timeframe !== undefined };
  const results = { traded: await tradesOfAll(run, query, spec), combinations, holds };
  run.ledger.warn(splitWarnings(results));
  const matches = results.traded.reduce((count, one) => count + one.signals.length, 0) / (RETURNS + holds.length);
  return { ...(signals ? signalsTable(results) : summaryTable(results, by)), results, matches };
}
