import { type Markup, html, lines } from './markup.js';

/** The style sheet cuts the first line short until the warning is opened. That needs no script. */
function renderWarning(warning: string): Markup {
  const [first, ...rest] = warning.split('\n');
  const details = rest.map((line) => line.trim()).join('\n');
  return html`<li>
    <details>
      <summary>${first.replace(/:$/, '')}</summary>
      ${details !== '' && html`<p>${lines(details)}</p>`}
    </details>
  </li>`;
}

export const renderWarnings = (warnings: readonly string[]): Markup | false =>
  warnings.length > 0 &&
  html`<ul class="warnings" aria-label="Warnings">
    ${warnings.map(renderWarning)}
  </ul>`;

export const renderNotes = (notes: readonly string[]): Markup | false =>
  notes.length > 0 &&
  html`<ul class="notes" aria-label="Notes">
    ${notes.map((note) => html`<li>${lines(note)}</li>`)}
  </ul>`;

/** The notice and the link that the chart library's licence asks for. */
export const CHART_ATTRIBUTION = html`<p>
  TradingView Lightweight Charts™. Copyright (c) 2026 TradingView, Inc.
  <a href="https://www.tradingview.com/">https://www.tradingview.com/</a>
</p>`;
