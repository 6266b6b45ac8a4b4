/* The name of the scan that the question started from, those of its settings that have no box, and a way to start again. */
import { type Markup, html } from '../../io/output/report/markup.js';
import type { ScanEntry } from '../../jobs/commands/serve/page-api.js';
import { element, onClick, show } from '../dom.js';
import { SCAN_SETTINGS, type State, fromQuestion, hasFilter, spell, toQuestion } from '../state.js';
import { type View, whenChanged } from '../view.js';
import { focusFilter } from './expressions.js';

function renderName({ name, description, question }: ScanEntry, { where }: State): Markup {
  return html`<span class="name"><b>${name}</b> ${where === (question.where ?? '') ? description : '(changed)'}</span>`;
}

function renderSettings(state: State): Markup[] {
  return SCAN_SETTINGS.filter((key) => state[key] !== '').map((key) => {
    const text = key === 'scan' ? `files of ${state.scan}` : `${spell(key)} ${state[key]}`;
    return html`<button class="chip" type="button" data-remove="${key}" aria-label="Remove ${text}" title="Remove">
      ${text}
    </button>`;
  });
}

export const scanInUse: View = ({ store, answers }) => {
  const box = element('scan-in-use');
  onClick(box, 'remove', (key) => store.change({ [key]: '' }));
  element('clear').addEventListener('click', () => {
    store.change({ ...fromQuestion({}), name: '', row: '', symbol: '' });
    focusFilter();
  });
  const draw = whenChanged((state: State, scan: ScanEntry | undefined) => {
    show(box, html`${scan && renderName(scan, state)} ${renderSettings(state)}`);
    element('clear').hidden = Object.values(toQuestion(state)).every((value) => value === undefined);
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
