/* The card beside the table, which shows the chosen row's chart and has the buttons that step through the rows. */
import type { Plot } from '../plot.js';
import { drawChart } from './chart.js';
import { element } from './dom.js';

const STEPS: Partial<Record<string, number>> = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 };

/** The arrow keys already mean something in these. */
const USES_ARROWS = 'select, input:not([type=checkbox]), textarea, [contenteditable], [role=tab], dialog';

let shown: Plot | string = '';
let removeChart: (() => void) | undefined;

/** Draws a plot, or shows a message in its place. */
export function showPlot(plot: Plot | string): void {
  shown = plot;
  removeChart?.();
  const isMessage = typeof plot === 'string';
  element('legend').textContent = isMessage ? plot : '';
  const actions = isMessage ? [] : plot.actions;
  const items = actions.map((textContent) => Object.assign(document.createElement('li'), { textContent }));
  element('actions').replaceChildren(...items);
  element('actions').hidden = items.length === 0;
  removeChart = isMessage ? undefined : drawChart(element('chart'), element('legend'), plot);
}

/** `place` counts from 0, and is -1 for a symbol that is not among the rows. */
export function showPosition(place: number, count: number): void {
  element('position').textContent =
    place < 0 ? '' : [place + 1, count].map((number) => number.toLocaleString('en-US')).join(' of ');
  element('previous').toggleAttribute('disabled', place <= 0);
  element('next').toggleAttribute('disabled', place >= count - 1);
}

/** Calls `step` with 1 or -1 for the buttons, and for the arrow keys while the card is shown. */
export function startViewer(step: (by: number) => void): void {
  element('previous').addEventListener('click', () => step(-1));
  element('next').addEventListener('click', () => step(1));
  addEventListener('keydown', (event) => {
    const by = STEPS[event.key];
    const hasModifier = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    const isTaken = event.target instanceof Element && event.target.closest(USES_ARROWS);
    if (by === undefined || hasModifier || isTaken || !element('viewer').offsetParent) return;
    event.preventDefault();
    step(by);
  });
  // A canvas does not follow the style sheet, so it is drawn again in the new colours.
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => showPlot(shown));
}
