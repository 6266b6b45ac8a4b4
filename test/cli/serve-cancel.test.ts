/* What the server does with a question of the page that is no longer wanted. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { listIndicators, removeIndicator } from '../../src/index.js';
import { SAMPLES, scratch } from '../support/cli.js';
import { startServerWithFakeTimers, until } from './serve-support.js';

/** `pause(ms)` waits that long for each symbol. Its log has a T for each thread that runs it, and a dot for each wait. */
const PLUGIN = `
import { appendFileSync } from 'node:fs';
const log = (mark) => appendFileSync(new URL('log', import.meta.url), mark);
export default {
  name: 'pause',
  params: { ms: 0 },
  start({ ms }) {
    if (!globalThis.hasPaused) log('T');
    globalThis.hasPaused = true;
    if (ms > 0) log('.');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
    return {};
  },
  step: () => 1,
};`;

it('stops it after the symbol that it is at, and replaces the thread only if it does not stop', async () => {
  const folder = scratch({ 'pause.mjs': PLUGIN, log: '' });
  onTestFinished(() => void removeIndicator(listIndicators().at(-1)));
  const { ask } = await startServerWithFakeTimers([SAMPLES, '--plugin', join(folder, 'pause.mjs'), '-j', '1']);
  const count = (mark) => readFileSync(join(folder, 'log'), 'utf8').split(mark).length - 1;
  const screen = (where, signal = undefined) =>
    ask('/page/screen', { body: { where }, headers: { 'content-type': 'application/json' }, signal });
  async function startAndCancel(where) {
    const [controller, before] = [new AbortController(), count('.')];
    const asked = screen(where, controller.signal).catch(() => 'cancelled');
    await until(() => count('.') > before);
    const timers = vi.spyOn(globalThis, 'setTimeout').mockClear();
    controller.abort();
    expect(await asked).toBe('cancelled');
    // The server has noticed when it sets the time by which the work must stop.
    await until(() => timers.mock.calls.some(([, delay]) => delay === 3000));
    timers.mockRestore();
  }

  await startAndCancel('pause(ms: 100) > 0');
  // With no timer left, the thread has said that the work is over.
  await until(() => vi.getTimerCount() === 0);
  expect(count('.')).toBeLessThan(20);
  expect((await screen('pause > 0')).json().matched).toBeGreaterThan(20);
  expect(count('T')).toBe(1);

  await startAndCancel('pause(ms: 1000000) > 0');
  const next = screen('pause > 0');
  vi.advanceTimersByTime(3000);
  expect((await next).json().matched).toBeGreaterThan(20);
  expect(count('T')).toBe(2);
});
