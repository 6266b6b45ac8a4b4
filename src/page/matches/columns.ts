/* The columns of the table of matches, and the rows that are drawn from them. */
import { type DisplayCell, columnFormat } from '../../io/output/display.js';
import { type Markup, html } from '../../io/output/report/markup.js';
import { renderCell } from '../../io/output/report/table.js';
import type { Cell, Heading, Row } from '../../io/output/rows.js';
import type { ScreenAnswer } from '../../jobs/commands/serve/page-api.js';
import type { SortKey } from './sort.js';

export interface Column {
  readonly heading: Heading;
  /** Its place in a row. */
  readonly index: number;
  readonly format: (cell: Cell) => DisplayCell;
  readonly canSort: boolean;
}

/** A sparkline is text made of blocks, and has no order. */
const isSparkline = (cell: Cell): boolean => typeof cell === 'string' && /[▁-█]/.test(cell);

/** The column of dates is left out if it holds only the screen date. */
export const columnsOf = ({ headings, rows, date }: ScreenAnswer): Column[] =>
  headings
    .map((heading, index) => ({
      heading,
      index,
      format: columnFormat(headings, rows, index),
      canSort: heading.type !== 'text' || !rows.some((row) => isSparkline(row[index])),
    }))
    .filter(({ heading, index }) => heading.name !== 'date' || rows.some((row) => row[index] !== date));

export function renderHeadings(columns: readonly Column[], sortedBy: SortKey | undefined): Markup {
  const cells = columns.map(({ heading: { name, type }, canSort }, place) => {
    if (!canSort) return html`<th scope="col"><span>${name}</span></th>`;
    const order = sortedBy?.name === name && (sortedBy.isDescending ? 'descending' : 'ascending');
    return html`<th scope="col" class="${type}" ${order && html`aria-sort="${order}"`}>
      <button type="button" data-column="${place}" title="Sort by ${name}"><span>${name}</span></button>
    </th>`;
  });
  return html`<tr aria-rowindex="1">
    ${cells}
  </tr>`;
}

export function renderRow(columns: readonly Column[], row: Row, place: number): Markup {
  return html`<tr id="row-${place}" data-place="${place}" aria-rowindex="${place + 2}">
    ${columns.map(({ heading, index, format }) => renderCell(row[index], format(row[index]), heading))}
  </tr>`;
}

/** Only the longest text, or the numbers that may be longest, are formatted: the highest, the lowest and the nearest to 0. */
function findLongestText({ index, format }: Column, rows: readonly Row[]): string {
  let [text, highest, lowest, smallest] = ['', 0, 0, Infinity];
  for (const { [index]: cell } of rows) {
    if (typeof cell === 'string' && cell.length > text.length) text = cell;
    if (typeof cell !== 'number' || cell === 0) continue;
    highest = Math.max(highest, cell);
    lowest = Math.min(lowest, cell);
    if (Math.abs(cell) < Math.abs(smallest)) smallest = cell;
  }
  const texts = [text, highest, lowest, smallest].map((cell) => format(cell).text);
  return texts.reduce((longest, one) => (one.length > longest.length ? one : longest));
}

/** An unseen row that keeps the columns' widths the same while the rows scroll. */
export const renderWidths = (columns: readonly Column[], rows: readonly Row[]): Markup =>
  html`<tr class="widths" aria-hidden="true">
    ${columns.map((column) => html`<td>${findLongestText(column, rows)}</td>`)}
  </tr>`;
