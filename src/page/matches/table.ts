/* The table of matches. Only the rows in view are in the document, so 3,000 rows are drawn as quickly as 30. */
import { html } from '../../io/output/report/markup.js';
import type { Heading, Row } from '../../io/output/rows.js';
import type { ScreenAnswer } from '../../jobs/commands/serve/page-api.js';
import { onClick, show } from '../dom.js';
import { type Column, columnsOf, renderHeadings, renderRow, renderWidths } from './columns.js';
import type { SortKey } from './sort.js';

/** In pixels, as in the style sheet. The headings are as high. */
const ROW_HEIGHT = 32;
/** The rows are drawn in blocks of this many, so that most scrolling draws nothing. */
const BLOCK = 8;

interface TableEvents {
  readonly onChoose: (place: number) => void;
  readonly onSort: (heading: Heading) => void;
}

export class MatchTable {
  private readonly box: HTMLElement;
  private columns: readonly Column[] = [];
  private rows: readonly Row[] = [];
  private chosen = -1;
  /** The first row that is drawn. */
  private first = -1;

  /** The table's parent is the box that scrolls. */
  constructor(
    private readonly table: HTMLTableElement,
    { onChoose, onSort }: TableEvents,
  ) {
    this.box = table.parentElement ?? table;
    this.box.addEventListener('scroll', () => this.followScroll());
    addEventListener('resize', () => this.drawRows(this.first));
    onClick(table, 'place', (place) => onChoose(Number(place)));
    onClick(table, 'column', (place) => onSort(this.columns[Number(place)].heading));
    table.addEventListener('keydown', (event) => {
      const place = this.placeAfter(event.key);
      if (place === undefined) return;
      event.preventDefault();
      onChoose(Math.max(0, Math.min(this.rows.length - 1, place)));
    });
  }

  /** Draws new rows, from the top. */
  show(answer: ScreenAnswer, sortedBy: SortKey | undefined): void {
    const { table, box } = this;
    const focused = table.querySelector('th :focus')?.getAttribute('data-column');
    box.scrollTop = 0;
    box.hidden = answer.rows.length === 0;
    this.rows = answer.rows;
    this.columns = columnsOf(answer);
    table.setAttribute('aria-rowcount', String(this.rows.length + 1));
    show(table.createTHead(), renderHeadings(this.columns, sortedBy));
    show(table.createTFoot(), renderWidths(this.columns, this.rows));
    this.drawRows(0);
    if (focused) table.querySelector<HTMLElement>(`[data-column="${focused}"]`)?.focus();
  }

  /** Marks a row and scrolls to it. -1 marks none. */
  choose(place: number): void {
    const { box } = this;
    this.chosen = place;
    if (place >= 0) {
      const earliest = (place + 2) * ROW_HEIGHT - box.clientHeight;
      box.scrollTop = Math.min(place * ROW_HEIGHT, Math.max(earliest, box.scrollTop));
    }
    this.followScroll();
    this.markChosen();
  }

  private placeAfter(key: string): number | undefined {
    const inView = Math.max(1, Math.floor(this.box.clientHeight / ROW_HEIGHT) - 1);
    return { Home: 0, End: Infinity, PageUp: this.chosen - inView, PageDown: this.chosen + inView }[key];
  }

  private followScroll(): void {
    const first = Math.max(0, Math.round(this.box.scrollTop / ROW_HEIGHT / BLOCK) - 1) * BLOCK;
    if (first !== this.first) this.drawRows(first);
  }

  private drawRows(first: number): void {
    const { rows, table, columns } = this;
    const drawn = rows.slice(first, first + Math.ceil(innerHeight / ROW_HEIGHT) + 2 * BLOCK);
    this.first = first;
    show(table.tBodies[0], html`${drawn.map((row, offset) => renderRow(columns, row, first + offset))}`);
    table.style.setProperty('--above', `${first * ROW_HEIGHT}px`);
    table.style.setProperty('--below', `${(rows.length - first - drawn.length) * ROW_HEIGHT}px`);
    this.markChosen();
  }

  private markChosen(): void {
    const { table } = this;
    const [before, row] = [table.querySelector('[aria-current]'), table.querySelector(`#row-${this.chosen}`)];
    for (const mark of ['aria-current', 'aria-selected']) {
      before?.removeAttribute(mark);
      row?.setAttribute(mark, 'true');
    }
    if (row) table.setAttribute('aria-activedescendant', row.id);
    else table.removeAttribute('aria-activedescendant');
  }
}
