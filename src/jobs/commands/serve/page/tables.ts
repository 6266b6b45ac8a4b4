/* The rows of each of the page's tabs, with the summary line that the command prints. */
import type { Run } from '../../../evaluate/run.js';
import { backtest, CAVEATS } from '../../backtest/backtest.js';
import { signalsPerMonth, type Grouping } from '../../backtest/tables.js';
import { breadth, formatBreadthSummary } from '../../breadth/breadth.js';
import type { BacktestAnswer, BreadthAnswer } from '../page-api.js';

export async function backtestForPage(run: Run, by?: string): Promise<Omit<BacktestAnswer, 'warnings'>> {
  const { headings, rows, summary, results } = await backtest(run, { ...run.options, by: by as Grouping | undefined });
  return { headings, rows, summary, caveats: CAVEATS, signalsPerMonth: signalsPerMonth(results) };
}

export async function breadthForPage(run: Run, by?: string): Promise<Omit<BreadthAnswer, 'warnings'>> {
  const result = await breadth(run, by);
  const { headings, rows, hasGroups } = result;
  return { headings, rows, summary: formatBreadthSummary(result, run.diagnostics.unreadable.length), hasGroups };
}
