/* Why a symbol matches or not: the tree of `indica explain`. */
import { type Markup, html } from '../../io/output/report/markup.js';
import { formatNumber } from '../../io/output/rounding.js';
import type { Cell } from '../../io/output/rows.js';
import type { ExplainAnswer, ExplainedClause } from '../../jobs/commands/serve/page-api.js';

const formatCell = (cell: Cell): string =>
  cell === null ? 'unknown' : typeof cell === 'number' ? formatNumber(cell) : String(cell);

const flatten = (clause: ExplainedClause): ExplainedClause[] => [clause, ...clause.children.flatMap(flatten)];

/** An unknown value with parts may be a condition, and is shown as one. */
const isCondition = ({ value, children }: ExplainedClause): boolean =>
  typeof value === 'boolean' || (value === null && children.length > 0);

const renderTruth = ({ value }: ExplainedClause): Markup =>
  html`<b class="truth ${formatCell(value)}">${formatCell(value)}</b>`;

function renderValue({ expression, value, previous }: ExplainedClause): Markup {
  return html`<span class="value">
    <code>${expression}</code> is
    <b>${formatCell(value)}</b>${previous !== undefined && `, was ${formatCell(previous)}`}
  </span> `;
}

function renderNote({ expression, note }: ExplainedClause): Markup | false {
  return (
    note !== undefined && html`<p class="note">${note.startsWith(expression) ? note : `${expression}: ${note}`}</p>`
  );
}

/** Each condition has a line of its own. The numbers that it compares are on that line, which keeps the tree short. */
function renderClause(clause: ExplainedClause): Markup {
  const branches = clause.children.filter((child) => flatten(child).some(isCondition));
  const values = clause.children.filter((child) => !branches.includes(child)).flatMap(flatten);
  const isTruth = clause.value === null || typeof clause.value === 'boolean';
  return html`<li>
    ${isTruth ? html`${renderTruth(clause)} <code>${clause.expression}</code>` : renderValue(clause)}
    ${values.map(renderValue)} ${[clause, ...values].map(renderNote)}
    ${
      branches.length > 0 &&
      html`<ul>
        ${branches.map(renderClause)}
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
