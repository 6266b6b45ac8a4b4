/* Every request here goes to a server that the test started on 127.0.0.1. */
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { isKnownHost } from '../../src/jobs/commands/serve/access.js';
import { SAMPLES } from '../support/cli.js';
import { runCli } from '../support/in-process.js';
import { closesCsv } from '../support/jobs.js';
import { startServer, startServerWithFakeTimers, until } from './serve-support.js';

let [cwd, child, ask] = [];

beforeAll(async () => {
  cwd = mkdtempSync(join(tmpdir(), 'indica-serve-'));
  cpSync(SAMPLES, join(cwd, 'in'), { recursive: true });
  writeFileSync(join(cwd, 'other.csv'), 'symbol,date,close\nA,2025-09-17,7\n');
  writeFileSync(join(cwd, 'in/S2.csv'), closesCsv(2));
  ({ child, ask } = await startServer(['in', '--exclude', 'S2'], { cwd, env: { XDG_CONFIG_HOME: cwd } }));
});

afterAll(() => {
  child.kill('SIGKILL');
  rmSync(cwd, { recursive: true, force: true });
});

/** Gives the server a symbol with one bar, until the test ends. */
function writeSymbol(symbol, close) {
  const path = join(cwd, `in/${symbol}.csv`);
  writeFileSync(path, closesCsv(close));
  onTestFinished(() => rmSync(path, { force: true }));
}

const query = (options) => `?${new URLSearchParams(options)}`;

/** Minutes of work. */
const runaway = (size = 300_000) => ({
  body: `date,close\n${Array.from({ length: size }, (_, i) => `${1_600_000_000 + 60 * i},${1 + ((i * 7919) % 1000)}\n`).join('')}`,
});
const RUNAWAY = `/compute${query({ select: 'median(close, 100000)' })}`;

it('answers as the command line does', async () => {
  const options = { where: 'rsi14 < 40', 'as-of': '2025-09-17', sort: 'rsi14 desc', limit: '4' };
  const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]);
  const json = (await runCli(['screen', SAMPLES, ...flags, '--format', 'json'])).stdout;
  expect(JSON.parse(json)).toHaveLength(4);
  expect(await ask(`/screen${query(options)}`)).toMatchObject({
    status: 200,
    text: json,
    headers: { 'indica-summary': expect.stringContaining('of 30 matched') },
  });
  expect(
    (await ask('/screen', { body: { where: ['rsi14 < 40'], asOf: '2025-09-17', sort: 'rsi14 desc', limit: 4 } })).text,
  ).toBe(json);
  expect((await ask('/screen', { body: query(options).slice(1) })).text).toBe(json);
  expect((await ask(`/screen${query({ ...options, format: 'csv' })}`)).text).toBe(
    (await runCli(['screen', SAMPLES, ...flags, '--format', 'csv'])).stdout,
  );
  expect(await ask(`/screen${query({ ...options, format: 'html' })}`)).toMatchObject({
    text: expect.stringContaining('id="chart"'),
    headers: { 'content-type': 'text/html; charset=utf-8' },
  });
  expect((await ask('/explain/demo50?scan=golden_cross')).text).toBe(
    (await runCli(['explain', 'demo50', SAMPLES, '--scan', 'golden_cross', '--format', 'json'])).stdout,
  );
  expect((await ask('/indicators')).text).toBe((await runCli(['indicators', '--format', 'json'])).stdout);
});

it('computes on bars in the body, as objects, columns or CSV', async () => {
  const expected = [
    { symbol: 'X', date: '2025-09-16', sma2: null },
    { symbol: 'X', date: '2025-09-17', sma2: 2 },
  ];
  const asked = { select: 'sma2', symbol: 'x' };
  expect(
    (
      await ask('/compute', {
        body: {
          ...asked,
          bars: [
            { t: '2025-09-16', c: 1 },
            { t: '2025-09-17', c: 3 },
          ],
        },
      })
    ).json(),
  ).toEqual(expected);
  expect(
    (await ask('/compute', { body: { ...asked, bars: { date: ['2025-09-16', '2025-09-17'], close: [1, 3] } } })).json(),
  ).toEqual(expected);
  expect((await ask(`/compute${query(asked)}`, { body: closesCsv(1, 3) })).json()).toEqual(expected);
});

it('sees changed and new files without a restart', async () => {
  const closes = async () => (await ask('/screen?symbols=X*')).json().map(({ close }) => close);
  writeSymbol('XA', 1);
  expect(await closes()).toEqual([1]);
  writeSymbol('XA', 2);
  writeSymbol('XB', 3);
  expect(await closes()).toEqual([2, 3]);
  expect(JSON.parse((await ask('/screen?symbols=X*')).headers['indica-warnings'])).toEqual([
    expect.stringContaining('the data is old'),
  ]);
});

it('gives errors as JSON, with the place of the caret, and lets no request name a file', async () => {
  expect((await ask(`/screen${query({ where: 'true && rsl14 < 30' })}`)).json().error).toMatchObject({
    start: 8,
    end: 13,
    reason: expect.stringContaining('rsi14'),
  });
  for (const [path, status, options] of [
    ...[
      'meta=other.csv',
      'config=other.csv',
      'actions=other.csv',
      'renames=other.csv',
      'output=x.csv',
      'symbols=A,+@other.csv',
      'benchmark=other.csv',
    ].map((one) => [`/screen?${one}`, 400]),
    ['/screen?wher=true', 400],
    ['/screen?limit=many', 400],
    ['/screen', 400, { body: '{"where": ' }],
    ['/screen', 400, { body: { where: { a: 1 } } }],
    ['/compute', 422, { body: 'not prices' }],
    ['/explain/nope?where=true', 404],
    ['/other.csv', 404],
    ['/compute', 405],
    ['/compute', 413, { body: 'x', headers: { 'content-length': 17 << 20 } }],
    ['/health', 403, { headers: { host: 'elsewhere.example' } }],
  ]) {
    const response = await ask(path, options);
    expect([path, response.status, response.json()]).toEqual([
      path,
      status,
      { error: expect.objectContaining({ message: expect.any(String) }) },
    ]);
  }
});

it('will not listen beyond this machine without a token', async () => {
  expect(await runCli(['serve', 'missing', '--host', '0.0.0.0'], { env: { INDICA_TOKEN: '' } })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('INDICA_TOKEN'),
  });
});

it.each([
  ['localhost:8787', '127.0.0.1', true],
  ['[::1]:8787', '127.0.0.1', true],
  ['127.0.0.1.elsewhere.example', '127.0.0.1', false],
  ['192.0.2.1', '127.0.0.1', false],
  ['192.0.2.1:8787', '0.0.0.0', true],
  ['Indica:8787', '0.0.0.0', true],
  ['elsewhere.example', '0.0.0.0', false],
  [undefined, '0.0.0.0', false],
])('takes the Host %s while listening on %s: %s', (header, listening, isKnown) => {
  expect(isKnownHost(header, listening, ['indica'])).toBe(isKnown);
});

it('times runaway requests out and refuses a crowd, while /health still answers', async () => {
  const { ask } = await startServerWithFakeTimers([SAMPLES, '--timeout', '2', '--max-requests', '2']);
  const { body } = runaway();
  const slow = [1, 2].map(() => ask(RUNAWAY, { body }));
  // A request's timer starts when it is handed to a thread.
  await until(() => vi.getTimerCount() === 2);
  vi.advanceTimersByTime(1999);
  expect(await ask('/indicators')).toMatchObject({ status: 503, headers: { 'retry-after': '1' } });
  expect((await ask('/health')).json()).toEqual({ status: 'ok' });
  vi.advanceTimersByTime(1);
  expect((await Promise.all(slow)).map(({ status }) => status)).toEqual([504, 504]);
  expect((await ask('/screen?limit=1')).status).toBe(200);
});

it("adds the filters of the query and the body, and a request's exclusions to the server's", async () => {
  for (const close of [1, 3, 4, 5]) writeSymbol(`S${close}`, close);
  const body = { where: 'close < 5', symbols: 'S?', exclude: 'S3' };
  expect((await ask('/screen?where=close>1&format=symbols', { body })).text).toBe('S4\n');
});

// This ends the server, so it comes last.
it('lets a running request finish after SIGTERM', async () => {
  const exit = once(child, 'exit');
  const path = `/compute${query({ select: 'median(close, 500)', limit: 1, sort: 'close' })}`;
  const running = ask(path, { ...runaway(10_000), onAccepted: () => child.kill('SIGTERM') });
  expect((await running).json()).toHaveLength(1);
  expect((await exit)[0]).toBe(0);
});
