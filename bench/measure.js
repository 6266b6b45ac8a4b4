import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const FILTER = 'rsi14 < 40 && close > sma200';
export const indica = (...args) => [here('../bin/indica.js'), ...args];
export const screen = (path, ...flags) =>
  indica('screen', path, '--where', FILTER, '--format', 'symbols', '--quiet', ...flags);
export const peer = (name, ...args) => [here(`peers/${name}.js`), ...args];

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs Node to its end. Extra certificates would slow every start, and nothing here uses them. */
export function runNode(args, { input, keepsOutput = true } = {}) {
  const stdin = input ? openSync(input) : 'ignore';
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const start = performance.now();
  const run = spawnSync(process.execPath, args, {
    env,
    encoding: 'utf8',
    maxBuffer: 1 << 30,
    stdio: [stdin, keepsOutput ? 'pipe' : 'ignore', 'pipe', 'pipe'],
  });
  const ms = performance.now() - start;
  if (input) closeSync(stdin);
  assert.equal(run.status, 0, `${args.join(' ')}\n${run.stderr}`);
  return { ms, output: run.stdout?.trim(), extra: run.output[3] };
}

/** The time of one run, and its peak resident memory in MB. */
export function peakOf(args, options) {
  const { ms, extra } = runNode(['--require', here('peak.cjs'), ...args], { keepsOutput: false, ...options });
  return { ms, megabytes: Number(extra) / 1024 };
}

/** Each command's median time. They take turns, after a round that warms the page cache and checks their results. */
export function race(commands, { rounds = 9, agree = true } = {}) {
  const outputs = commands.map((args) => runNode(args).output);
  if (agree)
    outputs.forEach((output, i) =>
      assert.ok(output !== '' && output === outputs[0], `another result from ${commands[i].join(' ')}`),
    );
  const times = Array.from({ length: rounds }, () => commands.map((args) => runNode(args, { keepsOutput: false }).ms));
  return commands.map((_, i) => median(times.map((round) => round[i])));
}

const WARM_UP_MS = 300;

/** The median time of a function in milliseconds, once it is warm. */
export function timeOf(work, rounds = 15) {
  // V8 compiles in the background, and a few short calls are over before it has finished.
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end;) work();
  const times = Array.from({ length: rounds }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return median(times);
}

export const ms = (time) => (time < 1000 ? `${time.toFixed(time < 20 ? 1 : 0)} ms` : `${(time / 1000).toFixed(1)} s`);
export const times = (ratio) => `${ratio.toFixed(ratio < 2 ? 2 : 1)}x`;

export function printTable(title, headings, rows) {
  const lines = [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}
