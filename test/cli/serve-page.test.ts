/* The routes behind the page. Every request goes to the one server that this file starts on 127.0.0.1. */
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { FUNCTIONS } from '../../src/core/language/functions.js';
import { toTradingView } from '../../src/jobs/commands/serve/page/download.js';
import { FUNCTION_HELP } from '../../src/jobs/commands/serve/page/function-help.js';
import { PAGE_ROUTES } from '../../src/jobs/commands/serve/page/requests.js';
import { formatCommand } from '../../src/jobs/commands/serve/page/shell.js';
import { SignIn } from '../../src/jobs/commands/serve/page/sign-in.js';
import { SAMPLES } from '../support/cli.js';
import { cliRows } from '../support/in-process.js';
import { startServer } from './serve-support.js';

const TOKEN = 'a-long-random-text';
const JSON_TYPE = { 'content-type': 'application/json' };
const bearing = (secret) => ({ ...JSON_TYPE, authorization: `Bearer ${secret}` });

const PLUGIN = "export default { name: 'twice', title: 'Two times the close', formula: '2 * close' };";

const CONFIG = `
[define]
"stretch(n)" = "close / sma(close, n)"
[scan.either]
description = "Mine"
where = ["rsi14 < 45 || rsi14 > 65 # extremes", "( {cash} ( latest close > 500 ) )", "volume > 0"]
sort = "rsi14 desc"
limit = 5
[scan.watched]
where = "close > 0"
symbols = "@watch.txt"
[scan.watched_new]
where = "close > open"
symbols = "@watch.txt"
new = true
limit = 1
timeframe = "1w"
`;

const FLAGS = ['--list', 'watch=watch.txt', '--let', 'cheap=close < 500', '--exclude', 'DEMO50'];
let [home, cwd, server] = [];

beforeAll(async () => {
  home = mkdtempSync(join(tmpdir(), 'indica-serve-'));
  cwd = join(home, 'work');
  cpSync(SAMPLES, join(cwd, 'my prices'), { recursive: true });
  const symbols = readdirSync(SAMPLES).map((name) => name.replace('.csv', ''));
  writeFileSync(join(cwd, 'watch.txt'), symbols.slice(0, 4).join('\n'));
  writeFileSync(join(cwd, 'indica.toml'), CONFIG);
  writeFileSync(join(home, 'twice.mjs'), PLUGIN);
  const env = { INDICA_TOKEN: TOKEN, XDG_CONFIG_HOME: home };
  server = await startServer(['my prices', ...FLAGS, '--plugin', '../twice.mjs', '-j', '1'], { cwd, env });
});

afterAll(() => {
  server.child.kill('SIGKILL');
  rmSync(home, { recursive: true, force: true });
});

const post = (route, body = {}) => server.ask(`/page/${route}`, { body, headers: bearing(TOKEN) });

async function ask(route, body = {}) {
  const { status, text } = await post(route, body);
  expect(status, text).toBe(200);
  return JSON.parse(text);
}

const objectsOf = ({ headings, rows }) =>
  rows.map((row) => Object.fromEntries(headings.map(({ name }, i) => [name, row[i]])));
const cli = (command, ...flags) => cliRows([command, 'my prices', ...FLAGS, ...flags], { cwd });

/** The words that a real shell makes of a command line. */
const wordsOf = (command) =>
  execFileSync('sh', ['-c', `printf '%s\\0' ${command}`], { encoding: 'utf8' })
    .split('\0')
    .slice(0, -1);

/** The plugin is left out, since it would stay loaded in this process. */
function runCopied(command) {
  const words = wordsOf(command);
  expect(words[0]).toBe('indica');
  return cliRows(words.toSpliced(words.indexOf('--plugin'), 2).slice(1), { cwd });
}

describe('the routes', () => {
  it('list the names for completion, each with a line of help', async () => {
    const { completions } = await ask('catalogue');
    const kinds = Object.fromEntries(completions.map(({ name, kind }) => [name, kind]));
    expect(kinds).toMatchObject({ rsi: 'indicator', 'macd.signal': 'indicator', twice: 'indicator', if: 'function' });
    expect(kinds).toMatchObject({ volume: 'column', watch: 'list', stretch: 'definition', cheap: 'definition' });
    expect(completions.filter(({ help }) => !/^.+$/.test(help))).toEqual([]);
    const letters = (text) => text.toLowerCase().replace(/[^a-z]/g, '');
    expect(completions.filter(({ name, help }) => !name.includes('.') && letters(help) === letters(name))).toEqual([]);
    expect([...FUNCTION_HELP.keys()].sort()).toEqual([...FUNCTIONS.keys()].sort());
  });

  it('give each scan as a question with the same rows, or say why it cannot run', async () => {
    const scans = Object.fromEntries((await ask('catalogue')).scans.map((scan) => [scan.name, scan]));
    expect(scans.vwap_cross.problem).toContain('intraday');
    expect(JSON.stringify(scans.watched)).not.toContain('watch.txt');
    for (const name of ['either', 'watched', 'watched_new', 'minervini']) {
      const answer = await ask('screen', scans[name].question);
      expect(answer.rows.length).toBeGreaterThan(0);
      expect(answer.warnings.join()).not.toContain('--where');
      expect(objectsOf(answer)).toEqual(await cli('screen', '--scan', name));
    }
  });

  it('take only its files from a scan that names some, on every tab', async () => {
    const [question, flags] = [
      { scan: 'watched_new', where: 'close > 0' },
      ['--symbols', '@watch.txt', '--where', 'close > 0'],
    ];
    for (const command of ['screen', 'backtest', 'breadth'])
      expect(objectsOf(await ask(command, question))).toEqual(await cli(command, ...flags));
    expect((await ask('screen', { ...question, where: 'close > open' })).clauses[0].place).toEqual({
      start: 0,
      end: 12,
    });
  });

  it('sort by a column whose name is in quotes', async () => {
    const { rows } = await ask('screen', { select: 'close as "My close"', sort: '"My close" desc' });
    expect(rows).toEqual((await ask('screen', { select: 'close', sort: 'close desc' })).rows);
  });

  it('list the symbols and the dates', async () => {
    const bars = await cli('compute', '--select', 'close');
    const distinct = (key) => [...new Set(bars.map((bar) => bar[key]))].sort();
    expect(await ask('market')).toEqual({ paths: ['my prices'], symbols: distinct('symbol'), dates: distinct('date') });
  });

  it('count the symbols that pass each clause, and give its place', async () => {
    const where = 'rsi14 < 50 # 😀\n  && (cheap || close > sma50)';
    const { clauses } = await ask('screen', { where, select: ' ', limit: 0 });
    const texts = clauses.map(({ place }) => where.slice(place.start, place.end));
    expect(texts).toEqual(['rsi14 < 50', expect.stringContaining('cheap || close > sma50')]);
    for (const [i, text] of texts.entries())
      expect(clauses[i].passed).toBe((await cli('screen', '--where', text)).length);
  });

  it('translate a Chartink scan into a filter with the same rows', async () => {
    const pasted = await ask('screen', {
      where: '( {cash} ( latest close > 1 day ago close and latest rsi( 14 ) > 50 ) )',
    });
    expect(pasted.translation).toBe('close > close[1] and rsi14 > 50');
    const own = await ask('screen', { where: pasted.translation });
    expect([own.rows, own.translation]).toEqual([pasted.rows, undefined]);
  });

  it('say in which text a fault is, and where', async () => {
    const placeOf = async (route, body) => (await post(route, body)).json().error.place;
    expect(await placeOf('screen', { where: 'close > rsl14' })).toEqual({ option: 'where', start: 8, end: 13 });
    expect(await placeOf('screen', { where: 'cheap', sort: 'close, nope' })).toEqual({
      option: 'sort',
      start: 7,
      end: 11,
    });
    expect(await placeOf('breadth', { by: 'nope' })).toEqual({ option: 'by', start: 0, end: 4 });
  });

  it('chart and explain a symbol that does not match, by day and by week', async () => {
    const question = { where: 'close > 100 * sma20', symbol: 'dholelabs', asOf: '2025-09-10' };
    const own = ['--symbols', 'DHOLELABS', '--as-of', question.asOf];
    const days = await cli('compute', ...own, '--select', 'close, sma20');
    const weeks = await cli('compute', ...own, '--timeframe', '1w', '--select', 'open, high, low, close, volume');
    const { plot: daily } = await ask('chart', question);
    expect(daily.close).toEqual(days.slice(-300).map(({ close }) => close));
    const { plot: weekly } = await ask('chart', { ...question, bars: 'week' });
    for (const field of ['open', 'high', 'low', 'close', 'volume'])
      expect(weekly[field]).toEqual(weeks.map((week) => week[field]));
    const lineOnDays = weeks.map(({ date }) => days.find((day) => day.date === date).sma20);
    expect(weekly.lines[0].values).toEqual(lineOnDays.map((value) => value && expect.closeTo(value, 4)));
    expect(await ask('explain', question)).toMatchObject({
      symbol: 'DHOLELABS',
      matches: false,
      filter: { value: false },
    });
    for (const route of ['chart', 'explain'])
      expect((await post(route, { ...question, symbol: 'NOPE' })).status).toBe(404);
    expect((await post('chart', { ...question, symbols: 'PIPITPAY' })).json().error.message).toContain('leaves it out');
  });

  it.each([
    [
      'screen',
      {
        where: `cheap && symbol != "it's \\ $HOME \`x\`"\n|| in_list('watch')`,
        sort: '-close',
        limit: 7,
        asOf: '2025-09-10',
      },
    ],
    ['backtest', { where: 'rsi14 < 40', new: true, sort: 'close', hold: '3,7', by: 'year' }],
    ['breadth', { by: 'cheap', from: '2025-09-10', select: 'group_mean(rsi14)' }],
  ])('copy a %s as a command line that gives the same rows, and download them', async (command, question) => {
    const rows = objectsOf(await ask(command, question));
    expect(rows.length).toBeGreaterThan(1);
    expect(await runCopied((await ask('copy', { ...question, command })).command)).toEqual(rows);
    const [header, ...lines] = (await ask('download', { ...question, command, format: 'csv' })).text
      .trimEnd()
      .split('\n');
    expect([header, lines.length]).toEqual([Object.keys(rows[0]).join(), rows.length]);
  });

  it.each([
    {
      where: 'symbol != "a\\b"\n&& cheap',
      select: 'rsi14 as r',
      sort: 'r desc',
      limit: 3,
      maxAge: 9,
      asOf: '2025-09-10',
      exclude: 'D*',
    },
    { scan: 'watched', sort: 'close desc', timeframe: '1w' },
  ])('copy a question as a scan that gives the same rows', async (question) => {
    const { toml } = await ask('copy', { ...question, name: 'my scan' });
    writeFileSync(join(cwd, 'indica.toml'), `${CONFIG}\n${toml}`);
    onTestFinished(() => writeFileSync(join(cwd, 'indica.toml'), CONFIG));
    expect(await runCopied(/^# Run it with: (.*)/.exec(toml)[1])).toEqual(objectsOf(await ask('screen', question)));
  });

  it('give a watch list in the order of the rows', async () => {
    const question = { where: 'cheap', sort: 'close desc' };
    const { text } = await ask('download', { ...question, format: 'tradingview' });
    expect(text.split(',')).toEqual((await ask('screen', question)).rows.map(([symbol]) => symbol));
    const names = [['M&M', 'NSE'], ['BAJAJ-AUTO.NS'], ['TCS.BO', 'NSE'], ['NASDAQ:AAPL'], ['AAPL.US'], ['###A,B']];
    expect(names.map((name) => toTradingView(...name))).toEqual([
      'NSE:M_M',
      'NSE:BAJAJ_AUTO',
      'BSE:TCS',
      'NASDAQ:AAPL',
      'AAPL',
      '___A_B',
    ]);
  });

  it('let no request name a file, and refuse other bad input', async () => {
    const bad = [
      ...['config', 'meta', 'list', 'actions', 'renames', 'plugin', 'output', 'paths'].map((name) => ({
        [name]: 'watch.txt',
      })),
      ...['symbols', 'exclude', 'where'].map((name) => ({ [name]: '@watch.txt' })),
      ...[{ where: ['a', 'b'] }, { where: { a: 1 } }, { limit: -1 }, { nope: 1 }, '[]', '{'],
    ];
    const statuses = [];
    for (const route of ['screen', 'copy']) for (const body of bad) statuses.push((await post(route, body)).status);
    expect(statuses).toEqual(Array(2 * bad.length).fill(400));
    expect((await post('screen', { benchmark: 'my prices/DEMO50.csv' })).status).toBe(400);
    expect((await post('chart', {})).status).toBe(400);
    expect((await post('chart', { symbol: 'DEMO50', bars: 'year' })).status).toBe(400);
    expect((await post('copy', { where: 'cheap # \x1b[201~' })).status).toBe(400);
    expect((await server.ask('/page/../indica.toml', { headers: bearing(TOKEN) })).status).toBe(404);
  });

  it('write nothing', async () => {
    const list = () => readdirSync(cwd, { recursive: true }).map((name) => [name, statSync(join(cwd, name)).mtimeMs]);
    const before = list();
    await Promise.all([
      ask('screen'),
      ask('copy'),
      ask('download', { format: 'csv' }),
      ask('backtest', { where: 'cheap' }),
    ]);
    expect(list()).toEqual(before);
  });
});

it('quotes any words so that a shell gives them back', () => {
  const word = fc.string({ unit: fc.constantFrom(...`'"\\$\`!*?~#&|;<>(){}[] \t\n=-aé’`), maxLength: 8 });
  const words = fc.sample(word, 300);
  expect(wordsOf(formatCommand(words, 'linux'))).toEqual(words);
  expect(formatCommand(['a', `it's ’$x`, 'A,B'], 'win32')).toBe(`a 'it''s ’’$x' 'A,B'`);
});

describe('who is let in', () => {
  const ASSETS = ['/', '/page.js', '/page.css'];
  const statusesOf = (headers, paths = [...ASSETS, ...PAGE_ROUTES.map((route) => `/page/${route}`)]) =>
    Promise.all(
      paths.map(
        async (path) => (await server.ask(path, { headers, body: path.startsWith('/page/') ? {} : undefined })).status,
      ),
    ).then((all) => [...new Set(all)]);

  it('demands the token and a known Host for the page and every route', async () => {
    expect(await statusesOf(JSON_TYPE)).toEqual([401]);
    expect(await statusesOf(bearing('wrong'))).toEqual([401]);
    expect(await statusesOf({ ...bearing(TOKEN), host: 'other.example' })).toEqual([403]);
    expect(await statusesOf({ host: 'other.example' }, ['/sign-in'])).toEqual([403]);
    expect(await statusesOf(bearing(TOKEN), ASSETS)).toEqual([200]);
    const policy = (await server.ask('/', { headers: bearing(TOKEN) })).headers['content-security-policy'];
    expect(policy.split('; ')).toEqual(
      expect.arrayContaining(["default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"]),
    );
  });

  it('demands the token on the other routes too', async () => {
    const statusWith = (headers) => statusesOf(headers, ['/indicators?search=rsi', '/screen?limit=1']);
    expect(await Promise.all([{}, bearing(TOKEN.slice(0, -1)), bearing(TOKEN)].map(statusWith))).toEqual([
      [401],
      [401],
      [200],
    ]);
  });

  it("opens only the page's files with the cookie, and only the page's routes with the key", async () => {
    expect((await server.ask('/sign-in', { body: '', headers: bearing('wrong') })).status).toBe(401);
    const signedIn = await server.ask('/sign-in', { body: '', headers: bearing(TOKEN) });
    const [cookie] = signedIn.headers['set-cookie'][0].split(';');
    const { key } = signedIn.json();
    expect(JSON.stringify([cookie, key])).not.toContain(TOKEN);
    expect(await statusesOf({ cookie }, ASSETS)).toEqual([200]);
    expect(await statusesOf({ ...JSON_TYPE, cookie }, ['/page/screen', '/screen'])).toEqual([401]);
    expect(await statusesOf(bearing(cookie.split('=')[1]), ['/page/screen'])).toEqual([401]);
    expect(await statusesOf(bearing(key), ['/page/screen'])).toEqual([200]);
    expect(await statusesOf(bearing(key), ['/screen', '/indicators'])).toEqual([401]);
  });

  it('refuses what another site can make a browser send', async () => {
    expect(await statusesOf({ ...bearing(TOKEN), 'content-type': 'text/plain' }, ['/page/screen'])).toEqual([415]);
    expect(await statusesOf({ ...bearing(TOKEN), 'sec-fetch-site': 'same-site' }, ['/page/screen'])).toEqual([403]);
    const asked = await server.ask('/page/screen', { method: 'OPTIONS', headers: { origin: 'http://other.example' } });
    expect(asked.headers).not.toHaveProperty('access-control-allow-origin');
  });

  it('lets the code of --open expire', async () => {
    const { Hono } = await import('hono');
    const [signIn, app] = [new SignIn(TOKEN), new Hono()];
    signIn.addRoutes(app);
    const redeem = async (path) =>
      (await app.request('/sign-in', { method: 'POST', headers: bearing(path.split('=')[1]) })).status;
    expect(await redeem(signIn.makeEntryPath())).toBe(200);
    const path = signIn.makeEntryPath();
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 121_000);
    expect(await redeem(path)).toBe(401);
  });
});
