import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Markup, html, lines } from './markup.js';
import { renderWarnings } from './notices.js';

/** What every report says about its run. */
export interface ReportHeader {
  readonly filter?: string;
  readonly summary?: string;
  readonly warnings?: readonly string[];
}

interface PageParts extends ReportHeader {
  readonly title: string;
  readonly body: Markup;
  /** Which of the bundles from ./browser it runs. */
  readonly script: 'table' | 'screen';
  readonly footer?: Markup;
}

/** Read only when a report is made, so that the chart library costs other runs nothing. */
const asset = (name: string): string =>
  readFileSync(createRequire(import.meta.url).resolve(`#dist/report/${name}`), 'utf8');

const hashOf = (source: string): string => `'sha256-${createHash('sha256').update(source).digest('base64')}'`;

/**
 * Renders a whole document. Its Content-Security-Policy allows only its own script and style, and no network requests.
 */
export function page({ title, filter, summary, warnings = [], body, script, footer }: PageParts): string {
  const [style, code] = [asset('style.css'), asset(`${script}.js`)];
  const policy = [
    "default-src 'none'",
    `style-src ${hashOf(style)}`,
    `script-src ${hashOf(code)}`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="referrer" content="no-referrer" />
        <title>${title} · indica</title>
        ${new Markup(`<style>${style}</style>`)}
      </head>
      <body>
        <header>
          <h1><span>indica</span> ${title}</h1>
          ${!!filter && html`<p class="filter"><code>${lines(filter)}</code></p>`}
          ${!!summary && html`<p class="summary">${lines(summary)}</p>`} ${renderWarnings(warnings)}
        </header>
        ${body}
        <footer>${footer}</footer>
        ${new Markup(`<script>${code}</script>`)}
      </body>
    </html> `.source;
}
