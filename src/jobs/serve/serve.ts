/* `indica serve`: the same jobs over HTTP. */
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { IndicaError, UsageError } from '../../core/errors.js';
import { SECOND } from '../../core/time.js';
import { Ledger } from '../run/ledger.js';
import { withRun } from '../run/run.js';
import { isLoopback } from './access.js';
import type { Served } from './answer.js';
import { Desk } from './desk.js';
import { routesOf, type Door } from './routes.js';

export interface ServeOptions extends Door {
  readonly port: number;
  /** In milliseconds. */
  readonly timeout: number;
}

export interface Serving {
  readonly url: string;
  /** Takes no more requests, and resolves when those that are running have been answered. */
  stop(): Promise<void>;
}

/** Faults in the server's own options and paths are told now, not to each request. */
async function checkSetUp({ paths, options }: Served): Promise<void> {
  if (paths.includes('-')) throw new UsageError('a server reads its files for every request, so stdin cannot be one');
  const ledger = new Ledger();
  await withRun(paths, options, { ledger }, () => Promise.resolve());
  if (ledger.unreadable.length > 0) throw new IndicaError(ledger.unreadable[0].failure);
}

export async function serve(served: Served, options: ServeOptions): Promise<Serving> {
  const { host, port, token, timeout } = options;
  if (token === undefined && !isLoopback(host)) {
    throw new UsageError(
      `${host} can be reached from other machines, so a token is needed. Set INDICA_TOKEN to a long random text`,
    );
  }
  await checkSetUp(served);
  const desk = new Desk(served, timeout);
  const listener = getRequestListener(routesOf(desk, options).fetch);
  let isStopping = false;
  // A client that sends its body slowly holds a place, so it has no longer than a request does.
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
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async stop() {
      isStopping = true;
      const patience = setTimeout(() => server.closeAllConnections(), timeout + SECOND);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(patience);
      await desk.close();
    },
  };
}
