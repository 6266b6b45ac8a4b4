/* `indica serve`: the same jobs over HTTP. */
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { IndicaError, UsageError } from '../../../core/errors.js';
import { SECOND } from '../../../core/time.js';
import { Diagnostics } from '../../context/diagnostics.js';
import { withRun } from '../../evaluate/run.js';
import { isLoopback } from './access.js';
import { SignIn } from './page/sign-in.js';
import { PageThread } from './page/thread.js';
import { RequestPool } from './request-pool.js';
import { routesOf, type AccessOptions } from './routes.js';
import { withDefaults, type ServerSetup } from './setup.js';

export interface ServeOptions extends AccessOptions {
  readonly port: number;
  /** In milliseconds. */
  readonly timeout: number;
  /** The most memory for the bars that the page's questions are answered from. */
  readonly mostBytes: number;
}

export interface Serving {
  readonly url: string;
  /** An address that opens the page on this machine. With a token it signs a browser in, once. */
  makePageUrl(): string;
  /** Takes no more requests, and resolves when those that are running have been answered. */
  stop(): Promise<void>;
}

/** A server can listen on every address, but a browser needs one. */
const LOOPBACK_OF = new Map(Object.entries({ '0.0.0.0': '127.0.0.1', '::': '::1' }));

/** Reports a fault in the server's own options or paths at start-up, rather than on every request. */
async function checkSetUp(served: ServerSetup): Promise<void> {
  const { paths } = served;
  if (paths.includes('-')) throw new UsageError('a server reads its files for every request, so stdin cannot be one');
  const diagnostics = new Diagnostics();
  await withRun(paths, withDefaults(served, {}), { diagnostics }, () => Promise.resolve());
  if (diagnostics.unreadable.length > 0) throw new IndicaError(diagnostics.unreadable[0].failure);
}

export async function serve(served: ServerSetup, options: ServeOptions): Promise<Serving> {
  const { host, port, token, timeout } = options;
  if (token === undefined && !isLoopback(host)) {
    throw new UsageError(
      `${host} can be reached from other machines, so a token is needed. Set INDICA_TOKEN to a long random text`,
    );
  }
  await checkSetUp(served);
  const requests = new RequestPool(served, timeout);
  const pageThread = new PageThread({ ...served, mostBytes: options.mostBytes }, timeout);
  const signIn = new SignIn(token);
  const listener = getRequestListener(routesOf({ requests, pageThread, signIn }, options).fetch);
  let isStopping = false;
  // A client that sends its body slowly counts against --max-requests, so it gets the same time limit as a request.
  const limits = {
    requestTimeout: Math.max(timeout, 10 * SECOND),
    headersTimeout: 10 * SECOND,
    connectionsCheckingInterval: SECOND,
    maxHeaderSize: 256 * 1024,
  };
  const server = createServer(limits, (request, response) => {
    response.on('close', () => isStopping && server.closeIdleConnections());
    void listener(request, response);
  });
  await new Promise<void>((resolve, reject) => {
    server.once('error', ({ code, message }: NodeJS.ErrnoException) => {
      reject(
        new IndicaError(
          `cannot listen on ${host}:${port}: ${code === 'EADDRINUSE' ? 'the port is in use. Choose another with --port' : message}`,
        ),
      );
    });
    server.listen(port, host, resolve);
  });
  const urlOn = (name: string): string =>
    `http://${name.includes(':') ? `[${name}]` : name}:${(server.address() as AddressInfo).port}`;
  return {
    url: urlOn(host),
    makePageUrl: () => `${urlOn(LOOPBACK_OF.get(host) ?? host)}/${signIn.makeEntryPath()}`,
    async stop() {
      isStopping = true;
      const deadline = setTimeout(() => server.closeAllConnections(), timeout + SECOND);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(deadline);
      await Promise.all([requests.close(), pageThread.close()]);
    },
  };
}
