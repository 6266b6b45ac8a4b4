/* Starts `indica serve` on 127.0.0.1, and sends it requests with any headers. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { BIN } from '../support/cli.js';

export async function startServer(args, { env = {}, cwd = undefined } = {}) {
  const child = spawn(process.execPath, [BIN, 'serve', ...args, '--port', '0'], {
    cwd,
    env: { ...process.env, INDICA_TOKEN: '', ...env },
  });
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  const port = /^listening on http:\/\/127\.0\.0\.1:(\d+)/.exec(String((await once(child.stderr, 'data'))[0]))[1];
  const ask = async (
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
  return { child, ask, url: `http://127.0.0.1:${port}`, readLog: () => log };
}
