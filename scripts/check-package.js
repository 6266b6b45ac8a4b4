// Installs indica outside the checkout, from its tarball and from its git URL, and uses it there as a stranger would.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const root = mkdtempSync(join(tmpdir(), 'indica-package-'));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

const SAMPLES = 'node_modules/indica/samples/nse';
const SCREEN = ['screen', SAMPLES, '--where', 'rsi14 < 30 && close > sma200', '--as-of', '2025-09-17', '--quiet'];
const MATCHES = 'AMALTASFIN\nDHOLELABS\nLANGURTYRE\n';

const PROGRAM = `
import { calcSma, macd, screen } from 'indica';
const histogram: Float64Array = macd([1, 2, 3], { fast: 8 }).histogram;
void screen('${SAMPLES}', { where: 'rsi14 < 30 && close > sma200', workers: 2 }).then(({ rows }) =>
  console.log(rows.length, calcSma([1, 2, 3], 3), histogram.length),
);
`;

function tryInstalled(name, source) {
  const cwd = join(root, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  run(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--loglevel=error', source);
  const indica = (...args) => run(cwd, join(cwd, 'node_modules/.bin/indica'), ...args);

  assert.equal(indica(...SCREEN, '--format', 'symbols'), MATCHES);
  assert.match(indica(...SCREEN), /│ DHOLELABS/);
  // Long enough for the worker to take a share.
  const sweep = ['backtest', SAMPLES, '--where', 'rsi(n) < 30', '--sweep', 'n=2..900', '--format', 'csv', '--quiet'];
  assert.equal(indica(...sweep, '--workers', '2'), indica(...sweep, '--workers', '1'));
  indica(...SCREEN, '-o', 'report.html');
  assert.match(readFileSync(join(cwd, 'report.html'), 'utf8'), /Lightweight Charts/);
  indica(...SCREEN, '-o', 'matches.parquet');
  assert.equal(indica('screen', 'matches.parquet', '--as-of', '2025-09-17', '--format', 'symbols', '--quiet'), MATCHES);
  assert.match(indica('scans'), /minervini/);

  const programs = ['imports.mts', 'requires.cts'];
  for (const program of programs) writeFileSync(join(cwd, program), PROGRAM);
  run(
    cwd,
    process.execPath,
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'node16',
    '--target',
    'es2022',
    ...programs,
  );
  for (const program of programs) assert.equal(run(cwd, process.execPath, program.replace(/ts$/, 'js')), '3 2 3\n');
  console.log(`installed from its ${name}, indica works`);
}

try {
  const tarball = run('.', 'npm', 'pack', '--silent', '--pack-destination', root).trim().split('\n').at(-1);
  tryInstalled('tarball', join(root, tarball));
  tryInstalled('repository', `git+${pathToFileURL(resolve('.'))}`);
} finally {
  rmSync(root, { recursive: true, force: true });
}
