// Installs indica outside the checkout, from its tarball and from its git URL, and uses it there as a stranger would.
// The tarball is also tried under other versions of Node, which come from the npm package `node`.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';

/** The oldest that indica supports, which cannot `require` an ES module, and one with a compile cache of its own. */
const OTHER_NODES = ['20.0.0', '24'];

const SAMPLES = 'node_modules/indica/samples/nse';
const WHERE = 'rsi14 < 30 && close > sma200';
const SCREEN = ['screen', SAMPLES, '--where', WHERE, '--as-of', '2025-09-17', '--quiet'];
const MATCHES = 'AMALTASFIN\nDHOLELABS\nLANGURTYRE\n';

const PROGRAM = `
import { calcSma, macd, screen } from 'indica';
const histogram: Float64Array = macd([1, 2, 3], { fast: 8 }).histogram;
void screen('${SAMPLES}', { where: 'rsi14 < 30 && close > sma200', workers: 2 }).then(({ rows }) =>
  console.log(rows.length, calcSma([1, 2, 3], 3), histogram.length),
);
`;
const PAGE = `import { rsi } from 'indica';\ndocument.title = rsi([1, 2, 3, 2], 2)[3].toFixed();\n`;

const root = mkdtempSync(join(tmpdir(), 'indica-package-'));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
const listFiles = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

function install(name, source) {
  const cwd = join(root, name);
  mkdirSync(cwd);
  // npm may refuse to run install scripts that a project has not allowed, and `node` fetches its program in one.
  writeFileSync(join(cwd, 'package.json'), '{ "private": true, "allowScripts": { "node": true } }');
  run(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--loglevel=error', source);
  return cwd;
}

/** Type-checks and bundles programs that use the library. Returns the files for Node to run. */
function buildPrograms(cwd) {
  const tsc = [resolve('node_modules/typescript/bin/tsc'), '--strict', '--skipDefaultLibCheck', '--target', 'es2022'];
  for (const name of ['imports.mts', 'requires.cts']) writeFileSync(join(cwd, name), PROGRAM);
  run(cwd, process.execPath, ...tsc, '--module', 'node16', 'imports.mts', 'requires.cts');
  writeFileSync(join(cwd, 'page.ts'), PAGE);
  run(cwd, process.execPath, ...tsc, '--module', 'preserve', '--customConditions', 'browser', '--noEmit', 'page.ts');

  const bundle = (entry, outfile, options) =>
    buildSync({ absWorkingDir: cwd, entryPoints: [entry], outfile, bundle: true, ...options });
  bundle('page.ts', 'page.js', { platform: 'browser' });
  bundle('imports.mts', 'bundled.mjs', { platform: 'node', format: 'esm' });
  bundle('imports.mts', 'bundled.cjs', { platform: 'node', format: 'cjs' });
  return ['imports.mjs', 'requires.cjs', 'bundled.mjs', 'bundled.cjs'];
}

function checkCommands(indica, cwd) {
  assert.equal(indica(...SCREEN, '--format', 'symbols'), MATCHES);
  assert.match(indica(...SCREEN), /│ DHOLELABS/);
  // Long enough for the worker to take a share.
  const sweep = ['backtest', SAMPLES, '--where', 'rsi(n) < 30', '--sweep', 'n=2..900', '--format', 'csv', '--quiet'];
  assert.equal(indica(...sweep, '--workers', '2'), indica(...sweep, '--workers', '1'));
  indica(...SCREEN, '-o', 'report.html');
  assert.match(readFileSync(join(cwd, 'report.html'), 'utf8'), /Lightweight Charts/);
  indica(...SCREEN, '-o', 'matches.parquet');
  assert.equal(indica('screen', 'matches.parquet', '--as-of', '2025-09-17', '--format', 'symbols', '--quiet'), MATCHES);
  const zstd = resolve('test/fixtures/parquet/row-groups.parquet');
  assert.equal(indica('screen', zstd, '--as-of', '2025-08-22', '--format', 'symbols', '--quiet'), 'ACME\n');
  assert.match(indica('scans'), /minervini/);
}

function checkCache(indica, cwd, folder, nodeHasCache) {
  const files = listFiles(folder);
  const own = files.filter((file) => file.endsWith('.v8'));
  assert.notEqual(own.length, 0, "the bundle's compiled code was not kept");
  assert.equal(files.length > own.length, nodeHasCache, "Node's own cache must be used where there is one");

  const bundle = join(cwd, 'node_modules/indica/dist/roles.cjs');
  const source = readFileSync(bundle, 'utf8');
  assert.match(indica('--help'), /Screens your own/);
  writeFileSync(bundle, source.replace('Screens your own', 'Screens YOUR own'));
  assert.match(indica('--help'), /Screens YOUR own/);
  writeFileSync(bundle, source);

  assert.equal(indica(...SCREEN, '--format', 'symbols'), MATCHES);
  for (const file of files) {
    const damaged = readFileSync(file).map((byte, at) => (at % 1000 === 999 ? ~byte : byte));
    writeFileSync(file, damaged);
  }
  assert.equal(indica(...SCREEN, '--format', 'symbols'), MATCHES);
}

/** The server gives the very files that the tests open in Chromium, and answers the page's questions. */
async function checkPage(bin, cwd, env) {
  const licences = readFileSync(join(cwd, 'node_modules/indica/dist/page/LICENSES.md'), 'utf8');
  assert.match(licences, /## @codemirror\/view[^]*## lightweight-charts/);
  const server = spawn(bin, ['serve', SAMPLES, '--port', '0'], { cwd, env });
  try {
    const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(String(await once(server.stderr, 'data')));
    const read = async (path, options) => (await fetch(`${url}/${path}`, options)).text();
    assert.equal(await read(''), readFileSync('dist/page/index.html', 'utf8'));
    for (const name of ['page.js', 'page.css'])
      assert.equal(await read(name), readFileSync(`dist/page/${name}`, 'utf8'));

    const post = { method: 'POST', headers: { 'content-type': 'application/json' } };
    const ask = async (route, request) =>
      JSON.parse(await read(`page/${route}`, { ...post, body: JSON.stringify(request) }));
    assert.equal((await ask('screen', { where: WHERE })).rows.map(([symbol]) => `${symbol}\n`).join(''), MATCHES);
    assert.equal((await ask('chart', { where: WHERE, symbol: 'DHOLELABS' })).plot.lines.length, 2);
    assert.ok((await ask('catalogue', {})).scans.some(({ name }) => name === 'minervini'));
    assert.match((await ask('copy', { where: WHERE })).toml, /^\[scan\./m);
  } finally {
    server.kill();
  }
}

async function checkUnder(node, cwd, programs) {
  const caches = mkdtempSync(join(root, 'caches-'));
  const env = { PATH: dirname(node) + delimiter + process.env.PATH, XDG_CACHE_HOME: caches, XDG_CONFIG_HOME: caches };
  const start = (command, args, more) => spawnSync(command, args, { cwd, encoding: 'utf8', env: { ...env, ...more } });
  const succeed = (command, ...args) => {
    const { status, stdout, stderr } = start(command, args);
    assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    return stdout;
  };
  const bin = join(cwd, 'node_modules/.bin/indica');
  const indica = (...args) => succeed(bin, ...args);

  checkCommands(indica, cwd);
  await checkPage(bin, cwd, env);
  const nodeHasCache = succeed(node, '--print', '"enableCompileCache" in require("module")') === 'true\n';
  checkCache(indica, cwd, join(caches, 'indica'), nodeHasCache);
  assert.equal(start(bin, [...SCREEN, '--format', 'symbols'], { XDG_CACHE_HOME: '/dev/null' }).stdout, MATCHES);
  const traced = start(bin, ['screen', SAMPLES, '--where', 'close >'], { INDICA_TRACE: '1' });
  assert.match(traced.stderr, /at [\w.]{4,} \(.*node_modules\/indica\/src\/core\/language\/\w+\.ts:\d+:\d+\)/);
  // On a terminal, a run of over a second loads the spinner.
  const slowScreen = `stty cols 80; (sleep 2; cat ${SAMPLES}/DEMO50.csv) | "${bin}" screen - --format symbols`;
  if (process.platform === 'linux') assert.match(succeed('script', '-qec', slowScreen, '/dev/null'), /STDIN/);
  for (const program of programs) assert.equal(succeed(node, program), '3 2 3\n');
  return succeed(node, '--version').trim();
}

async function checkInstalled(name, source, nodes) {
  const cwd = install(name, source);
  for (const file of listFiles(join(cwd, 'node_modules/indica/dist'))) {
    assert.ok(!readFileSync(file).includes(`${resolve('.')}/`), `${file} holds the builder's path`);
  }
  const programs = buildPrograms(cwd);
  for (const node of nodes)
    console.log(`installed from its ${name}, it works in ${await checkUnder(node, cwd, programs)}`);
}

try {
  const tarball = run('.', 'npm', 'pack', '--silent', '--pack-destination', root).trim().split('\n').at(-1);
  const others = OTHER_NODES.map((version) => join(install(version, `node@${version}`), 'node_modules/.bin/node'));
  await checkInstalled('tarball', join(root, tarball), [process.execPath, ...others]);
  await checkInstalled('repository', `git+${pathToFileURL(resolve('.'))}`, [process.execPath]);
} finally {
  rmSync(root, { recursive: true, force: true });
}
