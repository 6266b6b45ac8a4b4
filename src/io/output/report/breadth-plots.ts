/*
 * A plot for each column of the market's breadth. Over several dates it is a line, and for the
 * groups of one date it is sorted bars. The plots are plain SVG, so they need no script.
 */
import { UNKNOWN_MARK } from '../display.js';
import { formatNumber, numberFormat } from '../rounding.js';
import type { Cell, Heading, Row } from '../rows.js';
import { type Markup, html } from './markup.js';
import { percent } from './svg.js';

export interface BreadthFigures {
  /** `date`, the group if there is one, `symbols`, and then the figures. */
  readonly headings: readonly Heading[];
  readonly rows: readonly Row[];
  readonly hasGroups: boolean;
}

/** The style sheet has this many colours for lines. */
const MOST_LINES = 8;
const MOST_BARS = 60;

interface Line {
  readonly name: string;
  /** One for each date. */
  readonly values: readonly Cell[];
}

const isNumber = (cell: Cell | undefined): cell is number => typeof cell === 'number';

/** Three to six round numbers that span the values. */
function findTicks(values: readonly number[]): number[] {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const rough = (most - least || Math.abs(most) || 1) / 4;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((times) => times * unit >= rough) ?? 10);
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  return Array.from({ length: Math.max(2, last - first + 1) }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

/** An unknown value leaves a gap. Each stretch starts with a dot, so that a lone value shows. */
function pathOf(values: readonly Cell[], heightOf: (value: number) => number): string {
  const steps = values.map((value, i) => {
    if (!isNumber(value)) return '';
    const point = `${i},${(1000 * heightOf(value)).toFixed(1)}`;
    return isNumber(values[i - 1]) ? `L${point}` : `M${point}h0`;
  });
  return steps.join('');
}

function linePlot(name: string, dates: readonly string[], lines: readonly Line[]): Markup {
  const known = lines.flatMap(({ values }) => values.filter(isNumber));
  const ticks = findTicks(known.length > 0 ? known : [0]);
  const [bottom, top] = [ticks[0], ticks[ticks.length - 1]];
  const heightOf = (value: number): number => (top - value) / (top - bottom);
  const grid = ticks.map((tick) => {
    const y = percent(heightOf(tick));
    return html`<line x2="100%" y1="${y}" y2="${y}" /><text y="${y}" dx="-8" dy="4" text-anchor="end"
        >${formatNumber(tick)}</text
      >`;
  });
  const last = dates.length - 1;
  const labelled = { start: 0, ...(last > 1 && dates[0].length === 10 && { middle: last >> 1 }), end: last };
  const labels = Object.entries(labelled).map(
    ([anchor, i]) => html`<text x="${percent(i / last)}" y="100%" dy="18" text-anchor="${anchor}">${dates[i]}</text>`,
  );
  const latest = ({ values }: Line): string => (isNumber(values[last]) ? formatNumber(values[last]) : UNKNOWN_MARK);
  return html`<section class="card plot">
    <h2>${name}</h2>
    <p class="key">${lines.map((line, i) => html`<span class="line${i}">${line.name} ${latest(line)}</span> `)}</p>
    <div class="months lines">
      <svg aria-hidden="true">${grid}${labels}</svg>
      <svg role="img" aria-label="${name} over time" viewBox="0 0 ${last} 1000" preserveAspectRatio="none">
        ${lines.map(({ values }, i) => html`<path class="line${i}" d="${pathOf(values, heightOf)}" />`)}
      </svg>
    </div>
  </section>`;
}

/** `rows` are the groups of one date. */
function barPlot(name: string, rows: readonly Row[], column: number): Markup {
  const bars = rows
    .flatMap(([, group, ...rest]) =>
      isNumber(rest[column - 2]) ? { group: String(group), value: Number(rest[column - 2]) } : [],
    )
    .sort((a, b) => b.value - a.value);
  const values = bars.slice(0, MOST_BARS).map(({ value }) => value);
  const low = Math.min(0, ...values);
  const span = Math.max(0, ...values) - low || 1;
  const format = numberFormat(values, false);
  const drawn = bars.slice(0, MOST_BARS).map(
    ({ group, value }) =>
      html`<b>${group}</b>
        <svg aria-hidden="true">
          <rect
            class="${value < 0 ? 'down' : 'up'}"
            x="${percent((Math.min(value, 0) - low) / span)}"
            width="${percent(Math.abs(value) / span)}"
            y="15%"
            height="70%"
          />
        </svg>
        <span>${format(value)}</span>`,
  );
  return html`<section class="card plot">
    <h2>${name}</h2>
    <p class="key">On ${String(rows[0][0])}${bars.length > MOST_BARS && `, the highest ${MOST_BARS} groups`}</p>
    <div class="groups">${drawn}</div>
  </section>`;
}

/** A few groups over several dates get a line each. More than that get bars for the last date. */
export function breadthPlots({ headings, rows, hasGroups }: BreadthFigures): Markup[] {
  const dates = [...new Set(rows.map(([date]) => String(date)))].sort();
  const groupOf = (row: Row): string => (hasGroups ? String(row[1]) : 'Latest:');
  const groups = [...new Set(rows.map(groupOf))];
  const figures = [...headings.entries()].filter(
    ([column, { type }]) => column > (hasGroups ? 2 : 1) && type === 'number',
  );
  if (dates.length > 1 && groups.length <= MOST_LINES) {
    const rowAt = new Map(rows.map((row) => [`${String(row[0])} ${groupOf(row)}`, row]));
    const lineOf = (column: number) => (name: string) => ({
      name,
      values: dates.map((date) => rowAt.get(`${date} ${name}`)?.[column] ?? null),
    });
    return figures.map(([column, { name }]) => linePlot(name, dates, groups.map(lineOf(column))));
  }
  const newest = rows.filter(([date]) => date === dates.at(-1));
  return hasGroups && newest.length > 0 ? figures.map(([column, { name }]) => barPlot(name, newest, column)) : [];
}
