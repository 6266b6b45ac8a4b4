/* The table of matches. Only the rows in view are in the document, so 3,000 rows are drawn as quickly as 30. */
import { type DisplayCell, showColumn } from '../../io/output/display.js';
import { type Markup, html } from '../../io/output/report/markup.js';
import { renderCell } from '../../io/output/report/table.js';
import type { Heading, Row } from '../../io/output/rows.js';
import { onClick, show } from '../dom.js';
import type { SortKey } from './sort.js';

/** In pixels, as in the style sheet. */
const ROW_HEIGHT = 32;
/** The rows drawn beyond each edge of the view. */
const SPARE_ROWS = 12;

interface Column {
  readonly heading: Heading;
  /** Its place in a row. */
  readonly index: number;
  readonly cells: readonly DisplayCell[];
}

export interface TableContent {
  readonly headings: readonly Heading[];
  readonly rows: readonly Row[];
  readonly sortedBy: SortKey | undefined;
  /** The screen date. The column of dates is left out if it holds no other. */
  readonly date: string | null;
}

interface TableEvents {
  readonly onChoose: (place: number) => void;
  readonly onSort: (heading: Heading) => void;
}

function renderHeading({ heading, index }: Column, sortedBy: SortKey | undefined): Markup {
  const order = sortedBy?.name === heading.name && (sortedBy.isDescending ? 'descending' : 'ascending');
  return html`<th scope="col" class="${heading.type}" ${order && html`aria-sort="${order}"`}>
    <button type="button" data-column="${index}" title="Sort by ${heading.name}"><span>${heading.name}</span></button>
  </th>`;
}

/** An unseen row of each column's longest text, which keeps the widths the same while the rows scroll. */
function renderWidths(columns: readonly Column[]): Markup {
  const longest = ({ cells }: Column) =>
    cells.reduce((most, { text }) => (text.length > most.length ? text : most), '');
  return html`<tr class="widths" aria-hidden="true">
    ${columns.map((column) => html`<td>${longest(column)}</td>`)}
  </tr>`;
}

export class MatchTable {
  private readonly box: HTMLElement;
  private columns: readonly Column[] = [];
  private rows: readonly Row[] = [];
  private chosen = -1;

  /** The table's parent is the box that scrolls. */
  constructor(
    private readonly table: HTMLTableElement,
    { onChoose, onSort }: TableEvents,
  ) {
    this.box = table.parentElement ?? table;
    this.box.addEventListener('scroll', () => this.drawRows());
    addEventListener('resize', () => this.drawRows());
    onClick(table, 'place', (place) => onChoose(Number(place)));
    onClick(table, 'column', (index) => {
      const column = this.columns.find((one) => one.index === Number(index));
      if (column) onSort(column.heading);
    });
    table.addEventListener('keydown', (event) => {
      const place = this.placeAfter(event.key);
      if (place === undefined) return;
      event.preventDefault();
      onChoose(Math.max(0, Math.min(this.rows.length - 1, place)));
    });
  }

  show({ headings, rows, sortedBy, date }: TableContent): void {
    const focused = this.table.querySelector('th :focus')?.getAttribute('data-column');
    this.rows = rows;
    this.columns = headings
      .map((heading, index) => ({ heading, index, cells: showColumn(headings, rows, index) }))
      .filter(({ heading, index }) => heading.name !== 'date' || rows.some((row) => row[index] !== date));
    this.box.hidden = rows.length === 0;
    this.table.setAttribute('aria-rowcount', String(rows.length + 1));
    const cells = this.columns.map((column) => renderHeading(column, sortedBy));
    show(
      this.table.createTHead(),
      html`<tr aria-rowindex="1">
        ${cells}
      </tr>`,
    );
    show(this.table.createTFoot(), renderWidths(this.columns));
    if (focused) this.table.querySelector<HTMLElement>(`[data-column="${focused}"]`)?.focus();
    this.box.scrollTop = 0;
    this.drawRows();
  }

  /** Marks a row and scrolls to it. -1 marks none. */
  choose(place: number): void {
    this.chosen = place;
    if (place >= 0) {
      const headHeight = this.table.createTHead().offsetHeight;
      const earliest = headHeight + (place + 1) * ROW_HEIGHT - this.box.clientHeight;
      this.box.scrollTop = Math.min(place * ROW_HEIGHT, Math.max(earliest, this.box.scrollTop));
    }
    this.drawRows();
  }

  private placeAfter(key: string): number | undefined {
    const inView = Math.max(1, Math.floor(this.box.clientHeight / ROW_HEIGHT) - 1);
    return { Home: 0, End: Infinity, PageUp: this.chosen - inView, PageDown: this.chosen + inView }[key];
  }

  private drawRows(): void {
    const { rows, table, chosen } = this;
    const top = Math.floor(this.box.scrollTop / ROW_HEIGHT);
    const first = Math.max(0, top - SPARE_ROWS);
    const drawn = rows.slice(first, top + Math.ceil(innerHeight / ROW_HEIGHT) + SPARE_ROWS);
    show(table.tBodies[0], html`${drawn.map((_, offset) => this.renderRow(first + offset))}`);
    table.style.setProperty('--above', `${first * ROW_HEIGHT}px`);
    table.style.setProperty('--below', `${(rows.length - first - drawn.length) * ROW_HEIGHT}px`);
    if (chosen >= first && chosen < first + drawn.length) table.setAttribute('aria-activedescendant', `row-${chosen}`);
    else table.removeAttribute('aria-activedescendant');
  }

  private renderRow(place: number): Markup {
    const marks = place === this.chosen && html`aria-current="true" aria-selected="true"`;
    return html`<tr id="row-${place}" data-place="${place}" aria-rowindex="${place + 2}" ${marks}>
      ${this.columns.map(({ heading, index, cells }) => renderCell(this.rows[place][index], cells[place], heading))}
    </tr>`;
  }
}
