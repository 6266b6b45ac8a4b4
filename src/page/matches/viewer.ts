/* The chosen symbol's chart and explanation. */
import { showPlot, showPosition, startViewer } from '../../io/output/report/browser/viewer.js';
import { html } from '../../io/output/report/markup.js';
import { isIntraday } from '../../io/output/report/plot.js';
import type { ExplainAnswer } from '../../jobs/commands/serve/page-api.js';
import { canChartByWeek } from '../answers.js';
import { element, onClick, show } from '../dom.js';
import { describeFailure } from '../server.js';
import { type State, hasFilter } from '../state.js';
import { type View, markStatus, whenChanged } from '../view.js';
import { renderExplanation, renderVerdict } from './explanation.js';
import { chooseRow, findChosenPlace } from './list.js';

const drawPlot = whenChanged(showPlot);

const drawExplanation = whenChanged((answer: ExplainAnswer | string | undefined, clauseCount: number) => {
  const isAnswer = typeof answer === 'object';
  const otherwise = typeof answer === 'string' && html`<p class="note">${answer}</p>`;
  show(element('explanation'), isAnswer ? renderExplanation(answer, clauseCount) : otherwise);
  show(element('verdict'), isAnswer && renderVerdict(answer));
  element('explanation').hidden = answer === undefined;
});

function showBarButtons(state: State): void {
  element('chart-bars').hidden = !canChartByWeek(state);
  element('by-day').setAttribute('aria-pressed', String(state.chart === ''));
  element('by-week').setAttribute('aria-pressed', String(state.chart === 'week'));
}

export const symbolViewer: View = (page) => {
  const { store, answers } = page;
  const { screen, chart, explain } = answers;
  startViewer((by) => chooseRow(page, findChosenPlace(page) + by));
  onClick(element('chart-bars'), 'bars', (bars) => store.change({ chart: bars }, 'browsing'));

  return (state) => {
    const symbol = answers.findShownSymbol(state);
    element('viewer').hidden = symbol === undefined;
    if (symbol === undefined || state.tab !== '') return;
    const name = (chart.answered?.symbol === symbol ? chart.answer?.symbol : undefined) ?? symbol;
    if (element('symbol').textContent !== name) element('symbol').textContent = name;
    showPosition(findChosenPlace(page), answers.symbols.length);
    showBarButtons(state);

    const plot = chart.failure ? describeFailure(chart.failure) : (chart.answer?.plot ?? '');
    drawPlot(plot);
    if (typeof plot === 'object' && chart.answered?.bars === 'day')
      element('by-day').textContent = isIntraday(plot) ? 'Intraday' : 'Day';
    // A symbol that does not exist fails twice with the same message.
    const failure = explain.failure && describeFailure(explain.failure);
    const explanation = hasFilter(state) && failure !== plot ? (failure ?? explain.answer) : undefined;
    drawExplanation(explanation, screen.answer?.clauses.length ?? 0);

    // A failure is the current reply too, so its message is not faded.
    for (const [id, { status }] of [
      ['drawing', chart],
      ['explanation', explain],
      ['verdict', explain],
    ] as const)
      markStatus(element(id), status === 'failed' ? 'answered' : status);
    // The verdict on one symbol must never stand beside the name of another.
    element('verdict').hidden = explain.answered?.symbol !== symbol;
  };
};
