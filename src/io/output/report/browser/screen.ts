/* The script of a screen's report: keeps the chart on the chosen row. */
import type { Plot } from '../plot.js';
import { drawChart } from './chart.js';
import { makeSortable } from './sorting.js';

const STEPS: Partial<Record<string, number>> = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 };

function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

const table = element('results') as HTMLTableElement;
const { rows } = table.tBodies[0];
const plots = new Map((JSON.parse(element('plots').textContent) as Plot[]).map((plot) => [rows[plot.row], plot]));

let chosen = rows[0];
let removeChart: (() => void) | undefined;

function showPosition(): void {
  element('position').textContent = `${chosen.sectionRowIndex + 1} of ${rows.length}`;
  element('previous').toggleAttribute('disabled', !chosen.previousElementSibling);
  element('next').toggleAttribute('disabled', !chosen.nextElementSibling);
}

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
  showPosition();
  reveal(row);

  removeChart?.();
  const plot = plots.get(row);
  element('legend').textContent = plot
    ? ''
    : 'This report has no chart for this row. Narrow the filter or change --sort.';
  removeChart = plot && drawChart(element('chart'), element('legend'), plot);
}

function step(by: number): void {
  const place = chosen.sectionRowIndex + by;
  if (place >= 0 && place < rows.length) choose(rows[place]);
}

makeSortable(table, showPosition);
table.tBodies[0].addEventListener('click', ({ target }) => {
  const row = (target as Element).closest('tr');
  if (!row) return;
  choose(row);
  element('viewer').scrollIntoView({ block: 'nearest' });
});
element('previous').addEventListener('click', () => step(-1));
element('next').addEventListener('click', () => step(1));
addEventListener('keydown', (event) => {
  const by = STEPS[event.key];
  if (by === undefined || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  step(by);
});
// A canvas does not follow the style sheet, so it is drawn again in the new colours.
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => choose(chosen));

element('viewer').hidden = false;
element('viewer').parentElement?.classList.add('charted');
choose(chosen);
