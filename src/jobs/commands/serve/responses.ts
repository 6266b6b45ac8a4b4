/* Turns answers into HTTP responses. */
import { SECOND } from '../../../core/time.js';
import type { OutputFormat } from '../../../io/output/rows.js';
import type { Answer } from './answer.js';

const LONGEST_HEADER = 4000;

const TYPES: Record<OutputFormat, string> = {
  table: 'text/plain; charset=utf-8',
  symbols: 'text/plain; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  tsv: 'text/tab-separated-values; charset=utf-8',
  markdown: 'text/markdown; charset=utf-8',
  html: 'text/html; charset=utf-8',
  json: 'application/json',
  ndjson: 'application/x-ndjson',
  parquet: 'application/vnd.apache.parquet',
};

/** A JSON array that fits a header: in ASCII, with long lists cut short. */
function warningsHeader(warnings: readonly string[]): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  for (let length = LONGEST_HEADER; ; length >>= 1) {
    const cut = warnings.map((text) => (text.length > length ? `${text.slice(0, length)}...` : text));
    const header = JSON.stringify(cut.slice(0, 20)).replace(/[^ -~]/g, escape);
    if (header.length <= LONGEST_HEADER) return header;
  }
}

export function respond(
  { status, format, body, summary, warnings = [] }: Answer,
  extra?: Record<string, string>,
): Response {
  const headers = {
    'content-type': TYPES[format],
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
    ...(summary !== undefined && { 'indica-summary': summary }),
    ...(warnings.length > 0 && { 'indica-warnings': warningsHeader(warnings) }),
    ...extra,
  };
  return new Response(body, { status, headers });
}

export const jsonAnswer = (value: unknown, status = 200): Answer => ({
  status,
  format: 'json',
  body: JSON.stringify(value),
});

export const refusal = (status: number, message: string): Answer => jsonAnswer({ error: { message } }, status);

/** `timeout` is in milliseconds. */
export const timedOut = (timeout: number): Answer => refusal(504, `the request timed out after ${timeout / SECOND} s`);
