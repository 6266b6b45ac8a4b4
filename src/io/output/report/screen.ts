import { formatNumber } from '../rounding.js';
import type { Heading, Row } from '../rows.js';
import { CHARTED_BARS, plotOf, type Chart } from './chart.js';
import { Markup, html } from './markup.js';
import { CHART_ATTRIBUTION } from './notices.js';
import { type ReportHeader, page } from './page.js';
import { renderTable } from './table.js';

/** This keeps a report small enough to mail. */
export const CHARTED_ROWS = 100;

export interface ScreenReport extends ReportHeader {
  readonly date: string;
  readonly headings: readonly Heading[];
  /** Each starts with its symbol. */
  readonly rows: readonly Row[];
  readonly charts: readonly Chart[];
  /** With several scans, those that each row matched. */
  readonly scansOfRows?: readonly (readonly string[])[];
}

const CHART_CARD = html`<section id="viewer" class="card" aria-label="Chart" hidden>
  <div class="title">
    <h2 id="symbol" aria-live="polite"></h2>
    <span id="position"></span>
    <button id="previous" type="button" aria-label="Previous match">←</button>
    <button id="next" type="button" aria-label="Next match">→</button>
  </div>
  <div id="legend"></div>
  <div id="chart"></div>
  <ul id="actions" aria-label="Corporate actions" hidden></ul>
</section>`;

/** It is hidden until the page's script makes it work. */
function scanMenu(names: readonly string[], scansOfRows: readonly (readonly string[])[]): Markup {
  const countOf = (name: string): number => scansOfRows.filter((scans) => scans.includes(name)).length;
  return html`<label class="narrow" hidden>
    Show
    <select id="scan" autocomplete="off">
      <option value="">all scans (${scansOfRows.length})</option>
      ${names.map((name, i) => html`<option value="${i}">${name} (${countOf(name)})</option>`)}
    </select>
  </label>`;
}

export function screenReport(report: ScreenReport): string {
  const { date, headings, rows, charts, scansOfRows } = report;
  const plots = rows.slice(0, CHARTED_ROWS).flatMap(([symbol], row) => {
    const chart = charts.find((each) => each.symbol === symbol);
    return chart ? plotOf(chart, row) : [];
  });
  const title = `Screen of ${date}`;
  const names = [...new Set(scansOfRows?.flat())].sort();
  const menu = !!scansOfRows?.length && scanMenu(names, scansOfRows);
  const table = renderTable(
    headings,
    rows,
    scansOfRows?.map((scans) => scans.map((name) => names.indexOf(name))),
  );
  if (plots.length === 0)
    return page({
      ...report,
      title,
      script: 'table',
      body: html`${menu}
        <main>${table}</main>`,
    });

  // Every "<" is escaped, so that no text in the data can close the script element.
  const data = JSON.stringify(plots).replaceAll('<', '\\u003c');
  const charted =
    rows.length > CHARTED_ROWS ? `the first ${CHARTED_ROWS} of ${formatNumber(rows.length)} rows` : 'every row';
  return page({
    ...report,
    title,
    script: 'screen',
    body: html`${menu}
      <main class="screen">${table} ${CHART_CARD}</main>
      ${new Markup(`<script id="plots" type="application/json">${data}</script>`)}`,
    footer: html`<p>
        Charts show up to ${CHARTED_BARS} bars for ${charted}, or more to fit a pattern.
        <span class="keys">Arrow keys step through the matches.</span>
        <noscript>Open this file in a browser with scripts on to see them.</noscript>
      </p>
      ${CHART_ATTRIBUTION}`,
  });
}
