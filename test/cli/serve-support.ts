/* Starts `indica serve` on 127.0.0.1, and sends it requests with any headers. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request, Server } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';
import { BIN } from '../support/cli.js';
import { runCli } from '../support/in-process.js';

const askerOf =
  (port) =>
  async (
    path,
    {
      body = undefined,
      headers = {},
      onAccepted = undefined,
      signal = undefined,
      method = body === undefined ? 'GET' : 'POST',
    } = {},
  ) => {
    const sent = request({ host: '127.0.0.1', port, path, method, headers, signal, agent: false }).on(
      'error',
      () => {},
    );
    if (onAccepted) sent.setHeader('expect', '100-continue').once('continue', onAccepted).flushHeaders();
    const [response] = await once(
      sent.end(typeof body === 'object' && !Buffer.isBuffer(body) ? JSON.stringify(body) : body),
      'response',
    );
    const text = Buffer.concat(await response.toArray()).toString();
    return { status: response.statusCode, headers: response.headers, text, json: () => JSON.parse(text) };
  };

/** Starts the built command. The tests of a file share it. */
export async function startServer(args, { env = {}, cwd = undefined } = {}) {
  const child = spawn(process.execPath, [BIN, 'serve', ...args, '--port', '0'], {
    cwd,
    env: { ...process.env, INDICA_TOKEN: '', ...env },
  });
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  await once(child.stderr, 'data');
  const port = /^listening on http:\/\/127\.0\.0\.1:(\d+)/.exec(log)?.[1];
  if (!port) throw new Error(`the server did not start: ${log}`);
  return { child, ask: askerOf(port), url: `http://127.0.0.1:${port}`, readLog: () => log };
}

/**
 * Runs the command in this process until the test ends. Its time limits pass only when the test calls
 * `vi.advanceTimersByTime`, so they cost no time and do not depend on the machine's load.
 */
export async function startServerWithFakeTimers(args) {
  // The HTTP library replaces these two globals.
  const { Request, Response } = globalThis;
  const listen = vi.spyOn(Server.prototype, 'listen');
  const listensForSignal = new Promise((resolve) => {
    process.on('newListener', function heard(event, listener) {
      if (event !== 'SIGTERM') return;
      process.off('newListener', heard);
      resolve(listener);
    });
  });
  const ended = runCli(['serve', ...args, '--port', '0'], { env: { INDICA_TOKEN: '' } });
  const stop = await Promise.race([listensForSignal, ended.then(({ stderr }) => Promise.reject(new Error(stderr)))]);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(async () => {
    vi.useRealTimers();
    stop();
    await ended;
    Object.defineProperties(globalThis, { Request: { value: Request }, Response: { value: Response } });
  });
  return { ask: askerOf(listen.mock.contexts[0].address().port) };
}

/** Waits with a timer that is never faked. */
export async function until(isDone) {
  while (!isDone()) await sleep(5);
}
