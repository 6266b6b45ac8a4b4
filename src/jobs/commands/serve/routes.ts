/* The HTTP interface: checks access, parses requests and formats responses. */
import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { UsageError } from '../../../core/errors.js';
import { isRecord } from '../../../io/input/grids/grid.js';
import { bearsToken, isKnownHost } from './access.js';
import { ASSETS, respondWithAsset } from './page/assets.js';
import { addPageRoutes } from './page/routes.js';
import type { SignIn } from './page/sign-in.js';
import type { PageThread } from './page/thread.js';
import type { RequestPool } from './request-pool.js';
import { csvOfBars, jsonOf, requestOptions, type ApiRequest, type Route } from './requests.js';
import { refusal, respond } from './responses.js';

export interface AccessOptions {
  readonly host: string;
  readonly allowedHosts: readonly string[];
  readonly token: string | undefined;
  /** How many requests may be running or waiting. */
  readonly maxRequests: number;
}

const LARGEST_BODY = 16 * 1024 * 1024;

async function parseRequest(route: Route, { req }: Context): Promise<ApiRequest> {
  const bytes = req.method === 'POST' ? new Uint8Array(await req.arrayBuffer()) : new Uint8Array();
  const query = req.queries();
  const start = new TextDecoder().decode(bytes.subarray(0, 1024)).trimStart();
  const isJson = /^[{[]/.test(start) || (start !== '' && /json/.test(req.header('content-type') ?? ''));
  if (route === 'compute') {
    if (bytes.length === 0)
      throw new UsageError('/compute needs bars in the body: JSON with "bars", or a CSV or Parquet file');
    if (!isJson) return { route, options: requestOptions(route, query), bytes };
    const json = jsonOf(bytes);
    const { bars, ...given } = isRecord(json) ? json : { bars: json };
    return { route, options: requestOptions(route, query, given), bytes: csvOfBars(bars) };
  }
  const form = new URLSearchParams(isJson ? '' : new TextDecoder().decode(bytes));
  const given = isJson
    ? jsonOf(bytes)
    : Object.fromEntries([...new Set(form.keys())].slice(0, 100).map((key) => [key, form.getAll(key)]));
  if (!isRecord(given)) throw new UsageError('the body must be a JSON object of options');
  return { route, options: { ...requestOptions(route, query, given), symbol: req.param('symbol') } };
}

export interface Services {
  readonly requests: RequestPool;
  readonly pageThread: PageThread;
  readonly signIn: SignIn;
}

export function routesOf(
  { requests, pageThread, signIn }: Services,
  { host, allowedHosts, token, maxRequests }: AccessOptions,
): Hono {
  const app = new Hono();
  let open = 0;
  app.use(async ({ req }, next) => {
    if (isKnownHost(req.header('host'), host, allowedHosts)) return next();
    return respond(refusal(403, 'this Host is not known here. Add it with --allow-host when starting the server'));
  });
  app.get('/health', () => respond({ status: 200, format: 'json', body: JSON.stringify({ status: 'ok' }) }));
  signIn.addRoutes(app);
  for (const [path, asset] of ASSETS) {
    app.get(path, (context) => (signIn.opensAssets(context) ? respondWithAsset(asset) : signIn.showForm(401)));
  }
  app.use(async (context, next) => {
    const { req } = context;
    const isSignedIn = req.path.startsWith('/page/') && signIn.bearsKey(context);
    if (token !== undefined && !bearsToken(req.header('authorization'), token) && !isSignedIn) {
      return respond(refusal(401, 'this needs the header "Authorization: Bearer TOKEN"'), {
        'www-authenticate': 'Bearer',
      });
    }
    if (open >= maxRequests) return respond(refusal(503, 'too many requests at once'), { 'retry-after': '1' });
    open++;
    return next().finally(() => open--);
  });
  app.use(
    bodyLimit({ maxSize: LARGEST_BODY, onError: () => respond(refusal(413, 'the body is past the limit of 16 MB')) }),
  );

  const routes = [
    ['screen', '/screen', ['GET', 'POST']],
    ['explain', '/explain/:symbol', ['GET', 'POST']],
    ['compute', '/compute', ['POST']],
    ['indicators', '/indicators', ['GET']],
  ] as const;
  for (const [route, path, methods] of routes) {
    app.on([...methods], path, async (context) => respond(await requests.ask(await parseRequest(route, context))));
    app.all(path, () => respond(refusal(405, `use ${methods.join(' or ')}`), { allow: methods.join(', ') }));
  }
  addPageRoutes(app, pageThread);
  app.notFound(() => respond(refusal(404, `the routes are ${routes.map(([, path]) => path).join(', ')} and /health`)));
  app.onError((error) => respond(refusal(error instanceof UsageError ? 400 : 500, error.message)));
  return app;
}
