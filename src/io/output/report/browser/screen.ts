/* The script of a screen's report: keeps the chart on the chosen row. */
import type { Plot } from '../plot.js';
import { element } from './dom.js';
import { makeNarrowable } from './narrowing.js';
import { makeSortable } from './sorting.js';
import { showPlot, showPosition, startViewer } from './viewer.js';

const table = element('results') as HTMLTableElement;
const { rows } = table.tBodies[0];
const plots = new Map((JSON.parse(element('plots').textContent) as Plot[]).map((plot) => [rows[plot.row], plot]));

let chosen = rows[0];

const shownRows = (): HTMLTableRowElement[] => [...rows].filter((row) => !row.hidden);

const updatePosition = (): void => showPosition(shownRows().indexOf(chosen), shownRows().length);

/** Scrolls the table alone: `scrollIntoView` would also move the chart off a small screen. */
function reveal(row: HTMLTableRowElement): void {
  const box = table.parentElement ?? table;
  const latest = row.offsetTop - (table.tHead?.offsetHeight ?? 0);
  const earliest = row.offsetTop + row.offsetHeight - box.clientHeight;
  box.scrollTop = Math.min(latest, Math.max(earliest, box.scrollTop));
}

function choose(row: HTMLTableRowElement): void {
  chosen.removeAttribute('aria-current');
  chosen = row;
  row.setAttribute('aria-current', 'true');
  element('symbol').textContent = row.cells[0].textContent;
  updatePosition();
  reveal(row);
  showPlot(plots.get(row) ?? 'This report has no chart for this row. Narrow the filter or change --sort.');
}

function step(by: number): void {
  const shown = shownRows();
  const place = shown.indexOf(chosen) + by;
  if (place >= 0 && place < shown.length) choose(shown[place]);
}

makeSortable(table, updatePosition);
makeNarrowable(table, () => choose(chosen.hidden ? shownRows()[0] : chosen));
table.tBodies[0].addEventListener('click', ({ target }) => {
  const row = (target as Element).closest('tr');
  if (!row) return;
  choose(row);
  element('viewer').scrollIntoView({ block: 'nearest' });
});
startViewer(step);

element('viewer').hidden = false;
element('viewer').parentElement?.classList.add('charted');
choose(chosen);
