/* The HTTP side of the routes that page-api.ts describes. */
import type { Context, Hono } from 'hono';
import { UsageError } from '../../../../core/errors.js';
import { isRecord } from '../../../../io/input/grids/grid.js';
import type { Answer } from '../answer.js';
import type { PageRoute } from '../page-api.js';
import { jsonOf } from '../requests.js';
import { refusal, respond } from '../responses.js';
import { PAGE_ROUTES, parsePageRequest } from './requests.js';
import type { PageThread } from './thread.js';

/**
 * A browser lets another site send JSON only if the server agrees first, and this one never does. Newer browsers also
 * say where a request is from.
 */
function refuseOtherSites({ req }: Context): Answer | undefined {
  if (['cross-site', 'same-site'].includes(req.header('sec-fetch-site') ?? ''))
    return refusal(403, "only this server's own page may ask this");
  const isJson = /^application\/json\s*(;|$)/i.test(req.header('content-type') ?? '');
  return isJson ? undefined : refusal(415, 'this needs the header "Content-Type: application/json"');
}

async function ask(thread: PageThread, route: PageRoute, { req }: Context): Promise<Answer> {
  const given = jsonOf(new Uint8Array(await req.arrayBuffer()));
  if (!isRecord(given)) throw new UsageError('the body must be a JSON object of options');
  return thread.ask(parsePageRequest(route, given), req.raw.signal);
}

export function addPageRoutes(app: Hono, thread: PageThread): void {
  for (const route of PAGE_ROUTES) {
    app.post(`/page/${route}`, async (context) =>
      respond(refuseOtherSites(context) ?? (await ask(thread, route, context))),
    );
    app.all(`/page/${route}`, () => respond(refusal(405, 'use POST'), { allow: 'POST' }));
  }
}
