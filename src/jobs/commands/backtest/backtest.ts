/* `indica backtest`: how a filter's past matches fared. */
import { UsageError } from '../../../core/errors.js';
import type { Query } from '../../../core/query/query.js';
import type { Warning } from '../../../core/warnings.js';
import { counted } from '../../context/messages.js';
import type { RunOptions } from '../../context/options.js';
import { parseHorizons } from '../../context/settings.js';
import { mapSymbols } from '../../evaluate/map-symbols.js';
import type { Run } from '../../evaluate/run.js';
import { rankMarket } from '../../evaluate/ranked-history.js';
import { A_JUMP, adviseOnJumps, jumpWarning } from '../../evaluate/splits.js';
import { warnOfSurvivorship } from '../../evaluate/survivorship.js';
import { collect } from '../../pool/pool.js';
import { rankedTradesTask } from './ranked-trades.js';
import { forEachSignal, signalsTable, summaryTable, type Results, type ResultTable, type Traded } from './tables.js';
import { JUMP, RETURNS, tradesTask, type TradesSpec } from './trades.js';

export interface Backtested extends ResultTable {
  readonly results: Results;
  readonly matches: number;
  readonly summary: string;
}

export const CAVEATS =
  'Left out: costs and slippage, the overlap between trades, and symbols missing from the files, such as delisted ones.';

async function tradesOfAll(run: Run, query: Query, spec: TradesSpec): Promise<Traded[]> {
  const columns = ['open'];
  if (query.hasRanks) {
    const market = await rankMarket(run, query, spec.filters, columns);
    const trades = await collect(run.pool.run(rankedTradesTask, { market, spec }, market.symbols.length));
    return trades.map((own, i) => ({ symbol: market.symbols[i], ...own }));
  }
  const job = { query, plan: query.plan().each, task: tradesTask, input: spec, onePass: true, columns };
  const { batches } = await mapSymbols(run, job);
  return (await collect(batches)).map(({ member, result }) => ({ symbol: member.symbol, ...result }));
}

/** Trades across a suspected split stay in the figures, since a real crash looks the same. */
function splitWarnings(run: Run, results: Results): Warning[] {
  const counts = new Map<string, number>();
  const traded = results.traded.filter(({ hasJumps }) => hasJumps);
  forEachSignal({ ...results, traded }, ({ symbol, signals }, at) => {
    const trades = results.holds.filter(
      (hold, i) => hold >= signals[at + JUMP] && !Number.isNaN(signals[at + RETURNS + i]),
    ).length;
    if (trades > 0) counts.set(symbol, (counts.get(symbol) ?? 0) + trades);
  });
  const cause = `{n} {trade was|trades were} held across ${A_JUMP}`;
  const advice = `Such trades are counted in the figures, and --signals marks them. ${adviseOnJumps(run)}`;
  const causes = results.traded.flatMap(({ symbol, causes }) =>
    causes.map((jump) =>
      jumpWarning(
        run,
        jump.action
          ? 'signals or trades in {n} {symbol|symbols} are affected by'
          : 'signals in {n} {symbol|symbols} may be caused by',
        symbol,
        jump,
      ),
    ),
  );
  return [
    ...[...counts].map(([symbol, count]) => ({ cause, detail: `${symbol} (${count})`, advice, count })),
    ...causes,
  ];
}

export async function backtest(run: Run, { hold = '5,20', by, signals }: RunOptions): Promise<Backtested> {
  const holds = parseHorizons('--hold', hold);
  const { where, combinations } = run.querySpec;
  if (where.length === 0) throw new UsageError('a backtest needs a filter: give --where or --scan');
  const { query, filters } = await run.compile((query) => ({
    filters: query.compilers.map((compiler) => query.matchOutput(query.filter(compiler), run.options.new)),
  }));
  const { from, to, timeframe } = run.settings;
  const spec = { from, to, filters, holds, isResampled: timeframe !== undefined };
  const results = { traded: await tradesOfAll(run, query, spec), combinations, holds };
  warnOfSurvivorship(run, from, { undatedToo: true });
  run.diagnostics.warn(splitWarnings(run, results));
  const matches = results.traded.reduce((count, one) => count + one.signals.length, 0) / (RETURNS + holds.length);
  const summary = `${counted(matches, 'signal')} among ${counted(results.traded.length, 'symbol')}${run.diagnostics.unreadableNote}`;
  return { ...(signals ? signalsTable(results) : summaryTable(results, by)), results, matches, summary };
}
