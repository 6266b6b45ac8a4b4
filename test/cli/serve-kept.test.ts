/* The page's answers from kept bars, against the command line's. They are made in this process, with no HTTP. */
import fs, { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { Answerer } from '../../src/jobs/commands/serve/page/answerer.js';
import { parsePageRequest } from '../../src/jobs/commands/serve/page/requests.js';
import { csvOf, randomBars, weekdays } from '../support/bars.js';
import { scratch } from '../support/cli.js';
import { runCli } from '../support/in-process.js';
import { reportsOf } from '../support/reports.js';
import { spyOnBuiltIn } from '../support/spies.js';

const DAYS = weekdays(40).map((time) => new Date(time).toISOString().slice(0, 10));
const REPORTS = reportsOf(DAYS.length, {
  AAA: () => true,
  BBB: () => true,
  CCC: () => true,
  WEEKLY: (day) => day % 5 === 0,
  LATE: (day) => day > 30,
  GONE: (day) => day < 20,
  OLD: (day) => day < 25,
  NEW: (day) => day >= 25,
});
const NAMES = Object.keys(REPORTS);

const tableOf = (symbols) =>
  [
    'symbol,date,close,volume',
    ...DAYS.flatMap((day, i) => symbols.map((one) => `${one},${day},${90 + (i % 7)},${i}`)),
    '',
  ].join('\n');

/** Each of these files has two versions. */
const FACTS = {
  'facts/actions.csv': ['AAA', 'BBB'].map((one) => `symbol,ex_date,purpose\n${one},${DAYS[22]},BONUS 1:1\n`),
  'facts/renames.csv': ['NEW', 'ZZZ'].map((one) => `old,new,date\nOLD,${one},${DAYS[25]}\n`),
  'facts/shares.csv': [1, 9].map(
    (n) => `symbol,valid_from,shares_outstanding\nAAA,${DAYS[0]},${n}0\nOLD,${DAYS[3]},50\n`,
  ),
  'facts/mine.csv': ['AAA\nOLD', 'BBB\nCCC'].map((symbols) => `symbol\n${symbols}\n`),
  'indica.toml': [3, 8].map((n) => `[define]\nmine = "close > level"\nlevel = "sma${n}"\n`),
  'market.toml': ['actions = "facts/actions.csv"', ''].map(
    (line) =>
      `version = 1\n${line}\nrenames = "facts/renames.csv"\nmeta = "facts/shares.csv"\nbenchmark = "CCC"\n[lists]\nmine = "facts/mine.csv"\n`,
  ),
};

/** Files that are not there at first: tables of several symbols, and files of one. */
const OTHERS = {
  'table.csv': tableOf(['TTT', 'UUU']),
  'overlap.csv': `symbol,date,close,volume\nAAA,${DAYS[5]},1,1\nVVV,${DAYS[39]},2,2\n`,
  'SOLO.csv': csvOf(randomBars(900)),
  'LATE.csv': csvOf(randomBars(20, 2, weekdays(20, DAYS[30]))),
  'broken.csv': 'nothing to see\n',
};

/** A file that has only just been written is not kept. */
const settle = () => sleep(25);

function serverOf(options = {}, mostBytes = 2 ** 30) {
  const facts = Object.entries(FACTS).map(([name, [first]]) => [name, first]);
  const folder = scratch({ ...Object.fromEntries(Object.entries(REPORTS).slice(0, -1)), ...Object.fromEntries(facts) });
  const config = join(folder, 'indica.toml');
  const answerer = new Answerer({ paths: [folder], options: { config, workers: 1, ...options }, mostBytes });
  onTestFinished(() => answerer.stopThreads());
  const ask = async (route, body = {}, signal = new AbortController().signal) => {
    const answer = await answerer.answer(parsePageRequest(route, body), signal);
    return { status: answer.status, ...JSON.parse(answer.body) };
  };
  return { folder, config, answerer, ask };
}

/** Leaves the file's size and time of modification as they were, if the new text is as long. */
function edit(path, change) {
  if (!fs.existsSync(path)) return;
  const { atime, mtime } = statSync(path);
  writeFileSync(path, change(readFileSync(path, 'utf8')));
  utimesSync(path, atime, mtime);
}

const toggle = (path, text) => (fs.existsSync(path) ? rmSync(path) : writeFileSync(path, text));

const CHANGES = {
  toggleReport: (folder, n) => toggle(join(folder, NAMES.at(-1 - (n % 4))), REPORTS[NAMES.at(-1 - (n % 4))]),
  changeCloses: (folder, n) =>
    edit(join(folder, NAMES.at(-2 - (n % 9))), (text) => text.replace(/\.\d(\d, \d{4},)/g, `.${n % 10}$1`)),
  damageVolume: (folder, n) => edit(join(folder, NAMES[n % 39]), (text) => text.replace(/, 10(\d\d),/, ', 1O$1,')),
  damageClose: (folder, n) => edit(join(folder, NAMES[n % 39]), (text) => text.replace(/\d(, \d{4},)/, 'x$1')),
  repeatReport: (folder, n) =>
    toggle(join(folder, 'again.csv'), REPORTS[NAMES[n % 39]].replace(/, 10(\d\d),/, ', 77$1,')),
  toggleOther(folder, n) {
    const [name, text] = Object.entries(OTHERS)[n % 5];
    toggle(join(folder, name), text);
  },
  changeFacts(folder, n) {
    const [name, versions] = Object.entries(FACTS)[n % 6];
    edit(join(folder, name), (text) => versions.find((version) => version !== text));
  },
};

const FILTERS = [
  ...['rsi5 < 60', 'close > sma20 || volume > 1030', 'deliv_per > 40 && open > 0', 'series == "BE"', 'mine'],
  ...['rank(roc5) <= 3', 'market_cap > 4000', 'in_list("mine")', 'close > benchmark(close)', 'weekly(change) > 0'],
  ...['( {cash} ( latest close > 1 day ago close ) )', 'clsoe > 1', 'true'],
];
const sometimes = (...values) => fc.constantFrom(undefined, undefined, undefined, ...values);

const question = fc.record({
  route: fc.constantFrom('screen', 'screen', 'screen', 'explain', 'backtest', 'breadth'),
  where: fc.constantFrom(...FILTERS),
  select: sometimes('*', 'ema10, sum(volume, 30), market_cap'),
  asOf: sometimes(DAYS[23], DAYS[36]),
  new: sometimes(true),
  timeframe: sometimes('1w'),
  exclude: sometimes('BBB'),
  symbol: fc.constantFrom('AAA', 'NEW', 'WEEKLY', 'GONE', 'SOLO'),
});

const OPTIONS_OF = {
  screen: ['where', 'select', 'asOf', 'new', 'timeframe', 'exclude'],
  explain: ['where', 'asOf', 'new', 'timeframe', 'exclude'],
  backtest: ['where', 'asOf', 'new', 'timeframe', 'exclude'],
  breadth: ['where', 'asOf', 'timeframe', 'exclude'],
};

const squeezed = (text) => text.replace(/\s+/g, '');

/** Rows, summary, warnings and errors must all be equal, and numbers to the last digit. */
async function expectSameAnswer({ folder, config, ask }, { route, symbol, ...all }) {
  const given = OPTIONS_OF[route].filter((name) => all[name] !== undefined);
  const body = Object.fromEntries(given.map((name) => [name, all[name]]));
  const flags = given.flatMap((name) => (name === 'new' ? '--new' : [`--${name.replace('O', '-o')}`, all[name]]));
  const isExplain = route === 'explain';
  const cli = await runCli([
    route,
    ...(isExplain ? [symbol] : []),
    folder,
    '--config',
    config,
    '-j',
    '1',
    '-v',
    '--format',
    'json',
    ...flags,
  ]);
  const { status, error, ...answer } = await ask(route, isExplain ? { ...body, symbol } : body);
  expect(status === 200, cli.stderr).toBe(cli.status === 0);
  if (error) return expect(squeezed(cli.stderr)).toContain(squeezed(`error: ${error.message}`));
  if (isExplain) return expect(answer).toEqual(JSON.parse(cli.stdout));
  const rows = answer.rows.map((row) => Object.fromEntries(answer.headings.map(({ name }, i) => [name, row[i]])));
  expect(rows).toEqual(JSON.parse(cli.stdout));
  const log = squeezed(`${answer.warnings.map((text) => `warning: ${text}`).join('')}${answer.summary} in `);
  expect(squeezed(cli.stderr).slice(0, log.length)).toBe(log);
}

it('answers as the command line does, whatever happens to the files between questions', async () => {
  const step = fc.record({
    change: fc.constantFrom(...Object.keys(CHANGES), 'changeFacts', 'toggleOther'),
    choice: fc.noBias(fc.nat(999)),
    waits: fc.constantFrom(true, true, false),
    questions: fc.array(question, { minLength: 2, maxLength: 2 }),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 10 }), async (steps) => {
      const server = serverOf();
      await settle();
      await expectSameAnswer(server, { route: 'screen', where: FILTERS.slice(4, 9).join(' || ') });
      expect(server.answerer.kept.bytes).toBeGreaterThan(0);
      for (const { change, choice, waits, questions } of steps) {
        CHANGES[change](server.folder, choice);
        if (waits) await settle();
        for (const one of questions) await expectSameAnswer(server, one);
      }
    }),
    { numRuns: Number(process.env.RUNS ?? 2), endOnFailure: true },
  );
});

it.each(Object.keys(FACTS))('notices that %s has changed', async (name) => {
  const server = serverOf();
  const question = { route: 'screen', select: 'level, in_list("mine"), market_cap, sma30' };
  await settle();
  const before = await server.ask('screen', { select: question.select });
  CHANGES.changeFacts(server.folder, Object.keys(FACTS).indexOf(name));
  await settle();
  expect((await server.ask('screen', { select: question.select })).rows).not.toEqual(before.rows);
  await expectSameAnswer(server, question);
});

/** The daily reports that are opened while `work` runs. */
async function reportsOpenedBy(work) {
  const { openSync } = fs;
  const opened = new Set();
  const spy = spyOnBuiltIn(fs, 'openSync', (path, ...rest) => (opened.add(String(path)), openSync(path, ...rest)));
  await work().finally(() => spy.restore());
  return [...opened].filter((path) => path.includes('bhav_'));
}

it('opens no report again for other columns, ranks, lists, market cap or a chart', async () => {
  const { ask } = serverOf();
  await settle();
  expect(await reportsOpenedBy(() => ask('screen', { where: 'close > 0' }))).toHaveLength(39);
  await ask('catalogue');
  const statuses = [];
  const opened = await reportsOpenedBy(async () => {
    for (const where of FILTERS.slice(0, 10)) statuses.push((await ask('screen', { where })).status);
    statuses.push((await ask('chart', { where: 'rsi5 < 60', symbol: 'AAA' })).status);
  });
  expect(statuses).toEqual(Array(11).fill(200));
  expect(opened).toEqual([]);
});

it('keeps nothing past its limit, says so, and gives the same rows', async () => {
  const [roomy, tight] = [serverOf(), serverOf({}, 1000)];
  await settle();
  const [expected, answer] = [await roomy.ask('screen', { select: '*' }), await tight.ask('screen', { select: '*' })];
  expect(answer.rows).toEqual(expected.rows);
  expect(answer.warnings).toEqual([expect.stringContaining('--memory'), ...expected.warnings]);
  expect(tight.answerer.kept.bytes).toBe(0);
});

it('drops the bars of an earlier choice of symbols to stay within its limit', async () => {
  const measured = serverOf();
  await settle();
  await measured.ask('screen');
  const limit = 2 * measured.answerer.kept.bytes;
  const { ask, answerer } = serverOf({}, limit);
  await settle();
  const sizes = [];
  for (const exclude of ['LATE', 'GONE', 'WEEKLY', 'AAA']) {
    await ask('screen', { exclude });
    sizes.push(answerer.kept.bytes);
  }
  expect(Math.max(...sizes)).toBeLessThanOrEqual(limit);
  expect(Math.min(...sizes.slice(1))).toBeGreaterThan(limit / 2);
});

it('goes on reading the files when the question that needed them is cancelled', async () => {
  const { ask, answerer } = serverOf();
  await settle();
  const controller = new AbortController();
  const { find } = answerer.kept;
  answerer.kept.find = (...args) => {
    const found = find.apply(answerer.kept, args);
    controller.abort();
    return found;
  };
  expect((await ask('screen', {}, controller.signal)).error.message).toContain('aborted');
  while (answerer.kept.bytes === 0) await sleep(5);
  expect(await reportsOpenedBy(async () => expect((await ask('screen')).matched).toBe(6))).toEqual([]);
});
