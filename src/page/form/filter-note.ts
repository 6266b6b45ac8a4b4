/* The line under the filter: what is wrong with it, or the offer to translate it, or some scans to start from. */
import { html, lines } from '../../io/output/report/markup.js';
import type { Catalogue, ScreenAnswer } from '../../jobs/commands/serve/page-api.js';
import { counted } from '../../jobs/context/messages.js';
import { element, onClick, show } from '../dom.js';
import { type Failure, describeFailure } from '../server.js';
import { hasFilter } from '../state.js';
import { type View, whenChanged } from '../view.js';
import { focusFilter } from './expressions.js';
import { useScan } from './scans.js';

const SUGGESTED_SCANS = 5;

const drawProblem = whenChanged((failure: Failure | undefined) => {
  show(element('problem'), !!failure && lines(describeFailure(failure)));
  element('problem').classList.toggle('with-carets', failure?.reason !== undefined && !failure.place);
});

/** The user's own scans come first. */
const drawSuggestions = whenChanged((catalogue: Catalogue | undefined) => {
  const usable = catalogue?.scans.filter(({ problem }) => problem === undefined) ?? [];
  const buttons = usable
    .toSorted((a, b) => Number(a.isBuiltIn) - Number(b.isBuiltIn))
    .slice(0, SUGGESTED_SCANS)
    .map(
      ({ name, description }) =>
        html`<button class="link" type="button" data-scan="${name}" title="${description}">${name}</button> `,
    );
  show(element('suggestions'), buttons.length > 0 && html`Or start from a scan: ${buttons}`);
});

/** A screen reader skips the counts in the filter's text, and gets them here. */
const drawClauses = whenChanged((answer: ScreenAnswer | undefined) => {
  const sentences = answer?.clauses.map(({ text, passed }) => `${text} is true for ${counted(passed, 'symbol')}.`);
  element('clauses').textContent = sentences?.join(' ') ?? '';
});

export const filterNote: View = (page) => {
  const { screen, catalogue } = page.answers;
  onClick(element('suggestions'), 'scan', (name) => useScan(page, name));
  element('translate').addEventListener('click', () => {
    const where = screen.current?.translation;
    if (where === undefined) return;
    page.store.change({ where });
    focusFilter();
  });

  return (state) => {
    drawProblem(screen.failure);
    drawSuggestions(hasFilter(state) ? undefined : catalogue.answer);
    drawClauses(screen.current);
    element('chartink').hidden = screen.failure !== undefined || screen.answer?.translation === undefined;
    element('counts-hint').hidden = !screen.answer?.clauses.some(({ place }) => place);
    element('translate').toggleAttribute('disabled', !screen.current);
  };
};
