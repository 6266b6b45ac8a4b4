import { type BreadthFigures, breadthPlots } from './breadth-plots.js';
import { html } from './markup.js';
import { type ReportHeader, page } from './page.js';
import { renderTable } from './table.js';

export interface BreadthReport extends ReportHeader, BreadthFigures {}

export function breadthReport(report: BreadthReport): string {
  const body = html`<main class="backtest">
    <div class="plots">${breadthPlots(report)}</div>
    ${renderTable(report.headings, report.rows)}
  </main>`;
  return page({ ...report, title: 'Breadth', script: 'table', body });
}
