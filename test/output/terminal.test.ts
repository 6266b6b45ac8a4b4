import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { BIN, SAMPLES, scratch } from '../support/cli.js';

const hasScript = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '');

/** Screens the samples in a pseudo-terminal of this width. */
function onTerminal(columns, flags, env = {}) {
  const command = `stty cols ${columns}; "$NODE" "$BIN" screen "$SAMPLES" --quiet --as-of 2025-09-17 ${flags}`;
  return spawnSync('script', ['-qec', command, '/dev/null'], {
    encoding: 'utf8',
    env: { ...process.env, TERM: 'xterm', NO_COLOR: '', NODE: process.execPath, BIN, SAMPLES, ...env },
  });
}

describe.skipIf(!hasScript)('on a terminal', () => {
  test.each([80, 200])('a wide table is coloured and fits %d columns, with its sparkline in one piece', (columns) => {
    const select = 'close, change_pct, volume, rsi14, sma(volume, 20), bbands(20, 2).percent_b, sparkline(close, 40)';
    const { stdout } = onTerminal(columns, `--select '${select}'`);
    expect(stdout).toContain('\x1b[31m-1.65');
    expect(stdout).toMatch(/[▁-█]{40}/);
    const lines = stripVTControlCharacters(stdout).split('\r\n');
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(columns);
  });

  test('an error is wrapped between words, and its carets stay under the fault', () => {
    const filter = 'close > open && volume > 1000 && close > max(high, 20)';
    expect(onTerminal(50, `--where '${filter}'`, { NO_COLOR: '1' }).stdout.split('\r\n')).toEqual([
      'error: max picks between two values. For a window',
      '  of bars write highest(high, 20); for the number',
      '  itself, write 20.0',
      '  ...pen && volume > 1000 && close > max(high, 20)',
      '                                     ^^^^^^^^^^^^^',
      '',
    ]);
  });

  test('a long run shows a spinner, and clears it before the result', () => {
    // The input is held back until the spinner is in the terminal's log, or for 30 s. The log quotes this command too.
    const wait = 'for i in $(seq 600); do grep -q "Work[i]ng" "$LOG" && break; sleep 0.05; done';
    const command = `(${wait}; cat "$SAMPLES/DEMO50.csv") | "$NODE" "$BIN" screen - --format csv`;
    const { PATH, XDG_CACHE_HOME } = process.env;
    const LOG = join(scratch(), 'log');
    const env = { PATH, XDG_CACHE_HOME, TERM: 'xterm', NODE: process.execPath, BIN, SAMPLES, LOG };
    const { status, stdout } = spawnSync('script', ['-qfec', `stty cols 80; ${command}`, LOG], {
      encoding: 'utf8',
      env,
    });
    expect(status).toBe(0);
    expect(stdout).toMatch(/Working[^]*\[0Ksymbol,date,close/);
  });

  test('a long run ends on a terminal that does not know its size, without a spinner', () => {
    const screen = 'timeout --foreground -s KILL 30 "$NODE" "$BIN" screen - --format csv';
    const command = `stty cols 0; (sleep 1; cat "$SAMPLES/DEMO50.csv") | ${screen}`;
    const env = { ...process.env, CI: undefined, TERM: 'xterm', NODE: process.execPath, BIN, SAMPLES };
    const { status, stdout } = spawnSync('script', ['-qec', command, '/dev/null'], { encoding: 'utf8', env });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^symbol,date,close/)]);
  });

  test('NO_COLOR is respected', () => {
    const { stdout } = onTerminal(80, '', { NO_COLOR: '1' });
    expect(stdout).toContain('-1.65');
    expect(stdout).not.toContain('\x1b');
  });

  test('Parquet is refused', () => {
    const { status, stdout } = onTerminal(80, '--format parquet');
    expect([status, stdout]).toEqual([2, expect.stringContaining('Parquet is a binary format')]);
  });
});
