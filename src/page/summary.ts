/* The line that sums up the open tab's answer, and the warnings under it. */
import { type Markup, html } from '../io/output/report/markup.js';
import { renderWarnings } from '../io/output/report/notices.js';
import type { ScreenAnswer, TableAnswer } from '../jobs/commands/serve/page-api.js';
import { counted } from '../jobs/context/messages.js';
import { element, onClick, show } from './dom.js';
import type { Status } from './live-query.js';
import { type View, markStatus, whenChanged } from './view.js';

function renderSummary(answer: TableAnswer | ScreenAnswer): Markup {
  const [count] = /^[\d,]*/.exec(answer.summary) ?? [''];
  const isCut = 'matched' in answer && answer.rows.length < answer.matched;
  const cut = isCut && `. The first ${counted(answer.rows.length)} are shown`;
  return html`<span class="result"><b>${count}</b>${answer.summary.slice(count.length)}${cut}</span>`;
}

function renderStatus(status: Status, answer: TableAnswer | undefined, canRetry: boolean): Markup | false {
  if (status === 'failed') {
    return html`<span class="failed"
        >${answer ? 'This did not run. The faded results are from before.' : 'This did not run.'}</span
      >
      ${canRetry && html`<button class="link" type="button" data-retry>Try again</button>`}`;
  }
  if (status === 'idle') return false;
  return answer ? renderSummary(answer) : html`Working…`;
}

export const summaryLine: View = ({ answers, refresh }) => {
  const [summary, warnings] = [element('summary'), element('warnings')];
  onClick(summary, 'retry', refresh);
  const drawStatus = whenChanged((...parts: Parameters<typeof renderStatus>) => show(summary, renderStatus(...parts)));
  // Warnings that stay the same stay open.
  const drawWarnings = whenChanged((json: string) => show(warnings, renderWarnings(JSON.parse(json) as string[])));

  return (state) => {
    const { status, answer, failure } = answers.ofTab(state);
    // While typing goes on after an error, the old summary must not come back.
    const shownStatus = status === 'waiting' && failure ? 'failed' : status;
    // If only the backtest or the breadth failed, its message has taken the place of the old results.
    const isReplaced = shownStatus === 'failed' && !answers.screen.failure;
    drawStatus(shownStatus, isReplaced ? undefined : answer, failure?.place === undefined);
    summary.setAttribute('aria-busy', String(status === 'waiting'));
    const ofFailure = status === 'failed' && !failure?.place ? failure?.warnings : undefined;
    drawWarnings(JSON.stringify(ofFailure ?? (status === 'idle' ? undefined : answer?.warnings) ?? []));
    markStatus(warnings, ofFailure ? 'answered' : status);
  };
};
