/* The rows of the screen, or what is shown when there are none. */
import { type Markup, html } from '../../io/output/report/markup.js';
import type { Question, ScreenAnswer } from '../../jobs/commands/serve/page-api.js';
import { counted } from '../../jobs/context/messages.js';
import { element, show } from '../dom.js';
import type { Status } from '../live-query.js';
import { type View, markStatus, whenChanged } from '../view.js';
import { chooseRow, findChosenPlace } from './choice.js';
import { findSortKey, sortAfterClick } from './sort.js';
import { MatchTable } from './table.js';

function renderNoMatches({ clauses, symbols }: ScreenAnswer, question: Question | undefined): Markup {
  const strictestFirst = clauses.toSorted((a, b) => a.passed - b.passed);
  const items = strictestFirst.map(
    ({ text, passed }) =>
      html`<li>
        <code>${text}</code> <progress aria-hidden="true" max="${symbols}" value="${passed}"></progress>
        <b>${counted(passed)}</b>
      </li>`,
  );
  return html`<h2>Nothing matched</h2>
    <p>
      ${clauses.length > 1 ? 'Loosen a clause, or try another date.' : 'Loosen the filter, or try another date.'}
      ${!!question?.new && 'Only new matches are shown.'} ${clauses.length > 1 && 'This many symbols pass each:'}
    </p>
    ${
      clauses.length > 1 &&
      html`<ul>
        ${items}
      </ul>`
    }`;
}

export const matchList: View = (page) => {
  const { store, answers } = page;
  const { screen } = answers;
  const findSortedBy = () => findSortKey(screen.answered?.sort ?? '', screen.answer?.headings ?? []);
  const table = new MatchTable(element('match-table') as HTMLTableElement, {
    onChoose: (place) => chooseRow(page, place),
    onSort: (heading) =>
      store.change({ sort: sortAfterClick(heading, findSortedBy(), screen.answered?.select), row: '' }),
  });
  element('match-table').addEventListener('click', ({ target }) => {
    // On a phone, the chart is below the rows.
    if ((target as Element).closest('td')) element('viewer').scrollIntoView({ block: 'nearest', behavior: 'smooth' });
  });

  const drawRows = whenChanged((answer: ScreenAnswer, sort: string) =>
    table.show(answer, findSortKey(sort, answer.headings)),
  );
  const drawEmpty = whenChanged((answer: ScreenAnswer | undefined, question: Question | undefined, status: Status) => {
    const before = html`<p>
      ${status === 'failed' ? 'Fix the problem above to see the matches.' : 'Reading the prices…'}
    </p>`;
    show(element('no-matches'), answer ? answer.rows.length === 0 && renderNoMatches(answer, question) : before);
  });
  const drawChoice = whenChanged<[number, ...unknown[]]>((place) => table.choose(place));

  return ({ tab }) => {
    const { answer, answered, status } = screen;
    if (answer) drawRows(answer, answered?.sort ?? '');
    drawEmpty(answer, answered, status);
    drawChoice(findChosenPlace(page), answer, answered?.sort, tab);
    markStatus(element('list'), status);
    // With no answer yet there is only a message, which must not fade.
    element('list').classList.toggle('answer', answer !== undefined);
  };
};
