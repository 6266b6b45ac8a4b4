/* The page's own files, which the build puts in dist/page. They hold no data. */
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { respond } from '../responses.js';

interface Asset {
  readonly file: string;
  readonly type: string;
}

/** By path. No other file is ever served. */
export const ASSETS: ReadonlyMap<string, Asset> = new Map([
  ['/', { file: 'index.html', type: 'text/html' }],
  ['/page.js', { file: 'page.js', type: 'text/javascript' }],
  ['/page.css', { file: 'page.css', type: 'text/css' }],
]);

/** Headers that let a page load only from `sources`, talk only to this server, and be used by no other site. */
export const securityHeaders = (sources: readonly string[]): Record<string, string> => ({
  'content-security-policy': [
    "default-src 'none'",
    ...sources,
    'img-src data:',
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
});

/** The editor adds style elements of its own. */
const PAGE_HEADERS = securityHeaders(["script-src 'self'", "style-src 'self' 'unsafe-inline'"]);

export async function respondWithAsset({ file, type }: Asset): Promise<Response> {
  const body = await readFile(createRequire(import.meta.url).resolve(`#dist/page/${file}`));
  return respond({ status: 200, format: 'html', body }, { ...PAGE_HEADERS, 'content-type': `${type}; charset=utf-8` });
}
