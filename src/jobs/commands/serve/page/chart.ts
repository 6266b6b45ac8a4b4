/* One symbol's chart, whether it matches or not. No other symbol is evaluated. */
import { FIELDS } from '../../../../core/bars.js';
import { CHARTED_BARS, plotOf } from '../../../../io/output/report/chart.js';
import { latestTask } from '../../../evaluate/latest-task.js';
import { openMarket } from '../../../evaluate/market.js';
import type { Run } from '../../../evaluate/run.js';
import { findMember, NoSuchSymbolError } from '../../explain/explain.js';
import { ChartMaker } from '../../screen/report/chart-maker.js';
import { compileChartContent } from '../../screen/report/content.js';
import { screenOutputs } from '../../screen/result.js';
import type { ChartAnswer } from '../page-api.js';
import { joinIntoWeeks } from './weeks.js';

const DAYS_IN_WEEK = 5;

export async function makeChart(run: Run, name: string, byWeek: boolean): Promise<ChartAnswer> {
  for (const field of FIELDS) await run.schema.search(field);
  const columns = FIELDS.filter((field) => run.schema.types.has(field));
  const { query } = await run.compile((query) => screenOutputs(query));
  const input = { fullHistory: run.settings.fullHistory };
  const job = { query, plan: query.plan().each, task: latestTask, input, onePass: false, readsEnds: true, columns };
  const { market, warnOfMissingDays } = await openMarket(run, job);
  await warnOfMissingDays();
  const { universe, spec } = market;
  const member = findMember(run, universe, name);

  const maker = new ChartMaker(spec, compileChartContent(query));
  try {
    const chart = await maker.make(universe.historyOf(member), CHARTED_BARS * (byWeek ? DAYS_IN_WEEK : 1));
    if (chart.time.length === 0) throw new NoSuchSymbolError(`${member.symbol} has no bar by that date`);
    return { symbol: member.symbol, plot: plotOf(byWeek ? joinIntoWeeks(chart) : chart, 0) };
  } finally {
    maker.dispose();
  }
}
