import { BACKTEST_UNITS, type BacktestFigures, backtestPlots } from './backtest-plots.js';
import { html } from './markup.js';
import { renderNotes } from './notices.js';
import { type ReportHeader, page } from './page.js';
import { renderTable } from './table.js';

export interface BacktestReport extends ReportHeader, BacktestFigures {
  /** Notes on what the figures do not account for. */
  readonly caveats: string | readonly string[];
}

export function backtestReport(report: BacktestReport): string {
  const body = html`<main class="backtest">
    ${backtestPlots(report)} ${renderTable(report.headings, report.rows)} ${renderNotes([report.caveats].flat())}
  </main>`;
  return page({ ...report, title: 'Backtest', script: 'table', body, footer: html`<p>${BACKTEST_UNITS}</p>` });
}
