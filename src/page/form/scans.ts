/* The list of the built-in and saved scans. */
import { type Markup, html } from '../../io/output/report/markup.js';
import type { ScanEntry } from '../../jobs/commands/serve/page-api.js';
import { element, onClick, show } from '../dom.js';
import { describeFailure } from '../server.js';
import { fromQuestion } from '../state.js';
import { type Page, type View, whenChanged } from '../view.js';

/** Puts a scan's filter and settings into the page. The date and the open tab stay. */
export function useScan({ store, answers }: Page, name: string): void {
  const scan = answers.catalogue.answer?.scans.find((one) => one.name === name);
  if (scan) store.change({ ...fromQuestion(scan.question), asOf: store.state.asOf, name, row: '', symbol: '' });
}

function renderScan({ name, description, question, problem }: ScanEntry): Markup {
  return html`<li>
    <button type="button" data-scan="${name}">
      <b>${name}</b> <span>${description || question.where}</span>
      ${problem !== undefined && html`<small>Cannot run on these files: ${problem}</small>`}
    </button>
  </li>`;
}

const renderGroup = (title: string, scans: readonly ScanEntry[]): Markup | false =>
  scans.length > 0 &&
  html`<h2>${title}</h2>
    <ul>
      ${scans.map(renderScan)}
    </ul>`;

function renderScans(scans: readonly ScanEntry[], search: string): Markup {
  const words = search.toLowerCase().split(/\s+/);
  const found = scans.filter(({ name, description, question }) =>
    words.every((word) => `${name} ${description} ${question.where ?? ''}`.toLowerCase().includes(word)),
  );
  if (found.length === 0) return html`<p class="empty">No scan has these words.</p>`;
  const [saved, builtIn] = [false, true].map((wanted) => found.filter(({ isBuiltIn }) => isBuiltIn === wanted));
  return html`${renderGroup('Your scans', saved)} ${renderGroup('Built in', builtIn)}`;
}

/** The up and down keys go from the search box through the scans, and Enter in the box takes the first. */
function addKeys(dialog: HTMLElement, search: HTMLElement): void {
  dialog.addEventListener('keydown', (event) => {
    const stops = [search, ...dialog.querySelectorAll<HTMLElement>('[data-scan]')];
    const place = stops.findIndex((stop) => stop === event.target);
    const next = { ArrowDown: place + 1, ArrowUp: Math.max(0, place - 1) }[event.key];
    if (next !== undefined) stops.at(next)?.focus();
    else if (event.key === 'Enter' && place === 0) stops.at(1)?.click();
    else return;
    event.preventDefault();
  });
}

export const scanList: View = (page) => {
  const { catalogue } = page.answers;
  const dialog = element('scans') as HTMLDialogElement;
  const search = element('find-scan') as HTMLInputElement;
  const draw = whenChanged((scans: readonly ScanEntry[] | undefined, words: string, otherwise: string) =>
    show(element('scan-list'), scans ? renderScans(scans, words) : html`<p class="empty">${otherwise}</p>`),
  );
  const update = (): void =>
    draw(catalogue.answer?.scans, search.value, catalogue.failure ? describeFailure(catalogue.failure) : 'Loading…');

  element('open-scans').addEventListener('click', () => {
    search.value = '';
    update();
    dialog.showModal();
  });
  search.addEventListener('input', update);
  onClick(dialog, 'scan', (name) => {
    dialog.close();
    useScan(page, name);
  });
  // A click outside the dialog comes as a click on the dialog itself.
  dialog.addEventListener('click', ({ target }) => {
    if (target === dialog) dialog.close();
  });
  addKeys(dialog, search);
  return update;
};
