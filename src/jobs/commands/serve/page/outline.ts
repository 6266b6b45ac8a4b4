/* The symbols and the dates that the page offers. */
import { formatTime } from '../../../../core/time.js';
import { mapSymbols } from '../../../evaluate/map-symbols.js';
import type { Run } from '../../../evaluate/run.js';
import { collect } from '../../../pool/pool.js';
import type { MarketOutline } from '../page-api.js';
import { tradingDaysTask } from './trading-days.js';

export async function outlineMarket(run: Run, paths: readonly string[]): Promise<MarketOutline> {
  const { query } = await run.compile((query) => ({ output: query.output(query.filter()) }));
  // One pass would run the task on files that turn out to be left out, and lose the days that they gave first.
  const job = { query, plan: query.plan().each, task: tradingDaysTask, input: {}, onePass: false, readsEnds: true };
  const { market, batches } = await mapSymbols(run, job);
  const days = new Set((await collect(batches)).flatMap(({ result }) => result));
  return {
    paths,
    symbols: market.members.map(({ symbol }) => symbol),
    dates: [...days].sort((a, b) => a - b).map((day) => formatTime(day)),
  };
}
