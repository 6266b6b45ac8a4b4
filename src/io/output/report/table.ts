import { type DisplayCell, showColumn } from '../display.js';
import type { Cell, Heading, Row } from '../rows.js';
import { type Markup, html } from './markup.js';

/** A number's cell also holds the unrounded value, which is used for sorting. */
export function renderCell(cell: Cell, { text, tone }: DisplayCell, { type }: Heading): Markup {
  const classes = [type === 'number' && 'number', tone].filter(Boolean).join(' ');
  const value = typeof cell === 'number' && html` data-value="${cell}"`;
  return html`<td${!!classes && html` class="${classes}"`}${value}>${text}</td>`;
}

/** Complete without scripts, which only add the sorting. `scansOfRows` has the numbers of each row's scans in the menu. */
export function renderTable(
  headings: readonly Heading[],
  rows: readonly Row[],
  scansOfRows?: readonly (readonly number[])[],
): Markup {
  if (rows.length === 0) return html`<p class="card empty">Nothing matched.</p>`;
  const shown = headings.map((_, column) => showColumn(headings, rows, column));
  const rowOf = (row: Row, place: number) =>
    html`<tr${!!scansOfRows && html` data-scans="${scansOfRows[place].join(' ')}"`}>
      ${headings.map((heading, column) => renderCell(row[column], shown[column][place], heading))}
    </tr>`;
  return html`<div class="card rows" tabindex="0" role="region" aria-label="Results">
    <table id="results">
      <thead>
        <tr>
          ${headings.map(({ name, type }) => html`<th scope="col" class="${type}">${name}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(rowOf)}
      </tbody>
    </table>
  </div>`;
}
