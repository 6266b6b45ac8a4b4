/* The name of the scan that the question started from, and those of its settings that have no box. */
import { type Markup, html } from '../../io/output/report/markup.js';
import type { ScanEntry } from '../../jobs/commands/serve/page-api.js';
import { element, onClick, show } from '../dom.js';
import { SCAN_SETTINGS, type State, hasFilter, spell } from '../state.js';
import { type View, whenChanged } from '../view.js';

function renderName({ name, description, question }: ScanEntry, { where }: State): Markup {
  return html`<span class="name"><b>${name}</b> ${where === (question.where ?? '') ? description : '(changed)'}</span>`;
}

function renderSettings(state: State): Markup[] {
  return SCAN_SETTINGS.filter((key) => state[key] !== '').map((key) => {
    const text = `${spell(key)} ${state[key]}`;
    return html`<button class="chip" type="button" data-remove="${key}" aria-label="Remove ${text}" title="Remove">
      ${text}
    </button>`;
  });
}

export const scanInUse: View = ({ store, answers }) => {
  const box = element('scan-in-use');
  onClick(box, 'remove', (key) => store.change({ [key]: '' }));
  const draw = whenChanged((state: State, scan: ScanEntry | undefined) => {
    show(box, html`${scan && renderName(scan, state)} ${renderSettings(state)}`);
    // The title names the steps in the browser's history, and a bookmark.
    const isUnchanged = scan?.question.where === state.where;
    document.title = hasFilter(state) ? `${isUnchanged ? state.name : state.where.slice(0, 60)} · indica` : 'indica';
  });
  return (state) =>
    draw(
      state,
      answers.catalogue.answer?.scans.find(({ name }) => name === state.name && hasFilter(state)),
    );
};
