/* Why a symbol matches or not: the tree of `indica explain`. */
import { type Markup, html } from '../../io/output/report/markup.js';
import { formatNumber } from '../../io/output/rounding.js';
import type { Cell } from '../../io/output/rows.js';
import type { ExplainAnswer, ExplainedClause } from '../../jobs/commands/serve/page-api.js';

const formatCell = (cell: Cell): string =>
  cell === null ? 'unknown' : typeof cell === 'number' ? formatNumber(cell) : String(cell);

function renderValue({ value, previous }: ExplainedClause): Markup {
  const kind = value === null || typeof value === 'boolean' ? `truth ${formatCell(value)}` : 'value';
  return html`<b class="${kind}">${formatCell(value)}</b>
    ${previous !== undefined && html`<span class="was">(was ${formatCell(previous)})</span>`}`;
}

const isCondition = ({ value }: ExplainedClause): boolean => typeof value === 'boolean';

/** A clause that compares plain values has them on its own line, which keeps the tree short. */
function renderClause(clause: ExplainedClause): Markup {
  const { expression, note, children } = clause;
  const isFlat = children.every((child) => child.children.length === 0 && !isCondition(child) && !child.note);
  const [text, value] = [html`<code>${expression}</code>`, renderValue(clause)];
  return html`<li>
    <span class="clause">${isCondition(clause) ? html`${value} ${text}` : html`${text} ${value}`}</span>
    ${note !== undefined && html`<p class="note">${note}</p>`}
    ${
      children.length > 0 &&
      html`<ul class="${isFlat ? 'flat' : 'nested'}">
        ${children.map(renderClause)}
      </ul>`
    }
  </li>`;
}

/** `clauseCount` is the screen's. A filter of several clauses starts with those, since its whole text is above. */
export function renderExplanation({ notes, filter }: ExplainAnswer, clauseCount: number): Markup {
  const clauses = clauseCount > 1 && filter.children.length > 0 ? filter.children : [filter];
  return html`${notes.map((note) => html`<p class="note">${note}</p>`)}
    <ul>
      ${clauses.map(renderClause)}
    </ul>`;
}

export function renderVerdict({ matches, date, screenDate }: ExplainAnswer): Markup {
  return html`<span class="truth ${String(matches)}">${matches ? 'matches' : 'does not match'}</span>
    ${!date.startsWith(screenDate) && `on its last bar, of ${date}`}`;
}
