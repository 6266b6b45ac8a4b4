/* The chosen symbol's chart and explanation. */
import { showPlot, showPosition, startViewer } from '../../io/output/report/browser/viewer.js';
import { html } from '../../io/output/report/markup.js';
import { type Plot, isIntraday } from '../../io/output/report/plot.js';
import type { ExplainAnswer } from '../../jobs/commands/serve/page-api.js';
import { type Answers, canChartByWeek } from '../answers.js';
import { element, onClick, show } from '../dom.js';
import type { Status } from '../live-query.js';
import { describeFailure } from '../server.js';
import { type State, hasFilter, tabOf } from '../state.js';
import { type View, markStatus, whenChanged } from '../view.js';
import { chooseRow, findChosenName, findChosenPlace } from './choice.js';
import { renderExplanation, renderVerdict } from './explanation.js';

/** What to show, or a message in its place. */
interface Details {
  readonly plot: Plot | string;
  readonly explanation?: ExplainAnswer | string;
}

function findDetails({ screen, chart, explain }: Answers, state: State, symbol: string): Details {
  if (screen.failure && chart.answered?.symbol !== symbol) return { plot: 'Fix the problem above to see this chart.' };
  const plot = chart.failure ? describeFailure(chart.failure) : (chart.answer?.plot ?? 'Loading the chart…');
  const explanation = explain.failure ? describeFailure(explain.failure) : explain.answer;
  // A symbol that does not exist fails twice with the same message.
  return hasFilter(state) && explanation !== plot ? { plot, explanation } : { plot };
}

const drawPlot = whenChanged(showPlot);

const drawExplanation = whenChanged((answer: Details['explanation'], clauseCount: number) => {
  const isAnswer = typeof answer === 'object';
  const otherwise = typeof answer === 'string' && html`<p class="note">${answer}</p>`;
  show(element('explanation'), isAnswer ? renderExplanation(answer, clauseCount) : otherwise);
  show(element('verdict'), isAnswer && renderVerdict(answer));
  element('explanation').hidden = answer === undefined;
});

const drawName = whenChanged((name: string) => (element('symbol').textContent = name));

function showButtons(state: State, { chart }: Answers): void {
  element('chart-bars').hidden = !canChartByWeek(state);
  element('by-day').setAttribute('aria-pressed', String(state.chart === ''));
  element('by-week').setAttribute('aria-pressed', String(state.chart === 'week'));
  if (chart.answer && chart.answered?.bars === 'day')
    element('by-day').textContent = isIntraday(chart.answer.plot) ? 'Intraday' : 'Day';
  element('why').hidden = !hasFilter(state) && !element('reasons').hidden;
}

/** A message in place of an answer is up to date, so it is not faded. */
function markParts(ids: readonly string[], status: Status, content: unknown): void {
  for (const id of ids)
    markStatus(element(id), typeof content === 'string' && status !== 'waiting' ? 'answered' : status);
}

export const symbolViewer: View = (page) => {
  const { store, answers } = page;
  const { screen, chart, explain } = answers;
  startViewer((by) => chooseRow(page, findChosenPlace(page) + by));
  onClick(element('chart-bars'), 'bars', (bars) => store.change({ chart: bars }, 'browsing'));
  element('why').addEventListener('click', () => {
    const isHidden = element('reasons').toggleAttribute('hidden');
    element('why').setAttribute('aria-expanded', String(!isHidden));
  });

  return (state) => {
    const symbol = answers.findShownSymbol(state);
    element('viewer').hidden = symbol === undefined;
    if (symbol === undefined || tabOf(state) !== 'matches') return;
    drawName(findChosenName(page) ?? symbol);
    showPosition(findChosenPlace(page), answers.symbols.length);
    showButtons(state, answers);

    const { plot, explanation } = findDetails(answers, state, symbol);
    drawExplanation(explanation, screen.answer?.clauses.length ?? 0);
    drawPlot(plot);
    markParts(['drawing', 'actions'], chart.status, plot);
    markParts(['explanation', 'verdict'], explain.status, explanation);
    // The verdict on one symbol must never stand beside the name of another.
    element('verdict').hidden = explain.answered?.symbol !== symbol;
  };
};
