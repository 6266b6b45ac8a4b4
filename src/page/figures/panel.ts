/* The backtest and the breadth, with the plots and the table of their reports. */
import { BACKTEST_UNITS, backtestPlots } from '../../io/output/report/backtest-plots.js';
import { breadthPlots } from '../../io/output/report/breadth-plots.js';
import { makeSortable } from '../../io/output/report/browser/sorting.js';
import { type Markup, html, lines } from '../../io/output/report/markup.js';
import { renderNotes } from '../../io/output/report/notices.js';
import { renderTable } from '../../io/output/report/table.js';
import type { BacktestAnswer, BreadthAnswer } from '../../jobs/commands/serve/page-api.js';
import { element, show } from '../dom.js';
import { describeFailure } from '../server.js';
import { hasFilter, tabOf } from '../state.js';
import { type View, markStatus, whenChanged } from '../view.js';

const BASELINE = 'baseline_mean is the return of buying any symbol on any day. A useful filter beats it.';

function renderBacktest(answer: BacktestAnswer): Markup {
  const { headings, rows, caveats } = answer;
  return html`${renderTable(headings, rows)} ${backtestPlots(answer)}
  ${renderNotes([`${BACKTEST_UNITS} ${BASELINE}`, caveats])}`;
}

function renderBreadth(answer: BreadthAnswer): Markup {
  const newestFirst = answer.rows.toSorted(([a], [b]) => String(b).localeCompare(String(a)));
  return html`<div class="plots">${breadthPlots(answer)}</div>
    ${renderTable(answer.headings, newestFirst)}`;
}

const draw = whenChanged((content: BacktestAnswer | BreadthAnswer | string) => {
  const box = element('figures');
  if (typeof content === 'string') show(box, html`<p class="card empty">${lines(content)}</p>`);
  else show(box, 'caveats' in content ? renderBacktest(content) : renderBreadth(content));
  const table = box.querySelector('table');
  if (table) makeSortable(table);
});

export const figuresPanel: View =
  ({ answers }) =>
  (state) => {
    const tab = tabOf(state);
    if (tab === 'matches') return;
    const { status, answer, failure } = answers[tab];
    // A fault in the filter is shown under the filter, and the last answer stays, faded.
    const problem = status === 'failed' && failure && !answers.screen.failure ? describeFailure(failure) : undefined;
    const needsFilter = tab === 'backtest' && !hasFilter(state);
    const message = needsFilter ? 'Type a filter or choose a scan, to see how its past matches fared.' : problem;
    draw(message ?? answer ?? (status === 'failed' ? 'Fix the problem above to see this tab.' : 'Working…'));
    markStatus(element('figures'), message === undefined && answer ? status : 'answered');
  };
