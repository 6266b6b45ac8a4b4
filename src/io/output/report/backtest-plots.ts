/*
 * The backtest's plots are plain SVG, so they need no script. Their coordinates are percentages, so they fit any width.
 */
import { formatNumber, numberFormat } from '../rounding.js';
import type { Cell, Heading, Row } from '../rows.js';
import { UNKNOWN_MARK } from '../display.js';
import { type Markup, html } from './markup.js';
import { percent } from './svg.js';

export interface MonthCount {
  /** `2025-09`. */
  readonly month: string;
  readonly signals: number;
}

export interface BacktestFigures {
  /**
   * First the columns that identify a row, then `hold`, `signals`, `win_rate`, `mean`, `median` and `baseline_mean`.
   */
  readonly headings: readonly Heading[];
  readonly rows: readonly Row[];
  /** Months without a signal may be left out. */
  readonly signalsPerMonth: readonly MonthCount[];
}

export const BACKTEST_UNITS = 'Holds are in bars. Win rates and returns are in percent.';

const PLOTTED_ROWS = 40;
const MONTH_LABELS = 5;

/** Every month from the first to the last, so that quiet spells show as gaps. */
function everyMonth(counts: readonly MonthCount[]): MonthCount[] {
  const byNumber = new Map(
    counts.map(({ month, signals }) => [12 * Number(month.slice(0, 4)) + Number(month.slice(5)) - 1, signals]),
  );
  const first = Math.min(...byNumber.keys());
  return Array.from({ length: Math.max(...byNumber.keys()) - first + 1 }, (_, offset) => {
    const number = first + offset;
    const month = `${Math.floor(number / 12)}-${String((number % 12) + 1).padStart(2, '0')}`;
    return { month, signals: byNumber.get(number) ?? 0 };
  });
}

/** The first even round number that reaches `most`, so that the line at its half is a whole count too. */
function scaleTop(most: number): number {
  const unit = 2 * 10 ** Math.floor(Math.log10(Math.max(1, most / 2)));
  return unit * Math.max(1, Math.ceil(most / unit));
}

function monthsPlot(counts: readonly MonthCount[]): Markup {
  const months = everyMonth(counts);
  const top = scaleTop(Math.max(...months.map(({ signals }) => signals)));
  const slot = 1 / Math.max(months.length, MONTH_LABELS);
  const wanted = months.length / MONTH_LABELS;
  const every = [1, 2, 3, 6].find((step) => step >= wanted) ?? 12 * Math.ceil(wanted / 12);

  const grid = [0, 0.5, 1].map((share) => {
    const y = percent(1 - share);
    return html`<line x2="100%" y1="${y}" y2="${y}" />
      <text y="${y}" dx="-8" dy="4" text-anchor="end">${formatNumber(top * share)}</text>`;
  });
  const bars = months.map(({ month, signals }, place) => {
    const label = html`<text x="${percent(slot * (place + 0.5))}" y="100%" dy="18" text-anchor="middle"
      >${month}</text
    >`;
    return html`<rect
        x="${percent(slot * (place + 0.1))}"
        width="${percent(slot * 0.8)}"
        y="${percent(1 - signals / top)}"
        height="${percent(signals / top)}"
        ><title>${month}: ${formatNumber(signals)}</title></rect
      >
      ${place % every === 0 && label}`;
  });
  return html`<section class="card plot">
    <h2>Signals per month</h2>
    <div class="months"><svg role="img" aria-label="Signals per month">${grid}${bars}</svg></div>
  </section>`;
}

function returnsPlot(headings: readonly Heading[], allRows: readonly Row[]): Markup {
  const rows = allRows.slice(0, PLOTTED_ROWS);
  const [signals, mean, baseline] = ['signals', 'mean', 'baseline_mean'].map((name) =>
    headings.findLastIndex((heading) => heading.name === name),
  );
  const known = rows.flatMap((row) => [row[mean], row[baseline]]).filter((cell) => typeof cell === 'number');
  const low = Math.min(0, ...known);
  const span = Math.max(0, ...known) - low || 1;
  const zero = percent(-low / span);
  const format = numberFormat(known, true);

  const bar = (kind: 'mean' | 'baseline', value: Cell) => {
    const rect =
      typeof value === 'number' &&
      html`<rect
        x="${percent((Math.min(value, 0) - low) / span)}"
        width="${percent(Math.abs(value) / span)}"
        y="15%"
        height="70%"
      />`;
    return html`<svg class="${kind}" aria-hidden="true">
        ${rect}
        <line x1="${zero}" x2="${zero}" y2="100%" />
      </svg>
      <span class="${kind}">${typeof value === 'number' ? `${format(value)}%` : UNKNOWN_MARK}</span>`;
  };
  const labelOf = (row: Row) =>
    headings.slice(0, signals).map(({ name }, column) => `${name} ${String(row[column] ?? UNKNOWN_MARK)}`);

  return html`<section class="card plot">
    <h2>Mean return against the baseline</h2>
    <p class="key"><span class="mean">after a signal</span> <span class="baseline">after any bar</span></p>
    <div class="returns">
      ${rows.map((row) => html`<b>${labelOf(row).join(', ')}</b>${bar('mean', row[mean])}${bar('baseline', row[baseline])}`)}
    </div>
    ${allRows.length > rows.length && html`<p class="key">The first ${PLOTTED_ROWS} rows are plotted; the table has all.</p>`}
  </section>`;
}

export const backtestPlots = ({ headings, rows, signalsPerMonth }: BacktestFigures): Markup =>
  html`<div class="plots">
    ${signalsPerMonth.length > 0 && monthsPlot(signalsPerMonth)} ${rows.length > 0 && returnsPlot(headings, rows)}
  </div>`;
