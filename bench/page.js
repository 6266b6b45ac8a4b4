/*
 * How soon the page shows the rows of a changed filter. `node bench/page.js FOLDER LIST` measures a fetched market in
 * place of the seeded one; LIST is one of its lists.
 */
/* global document, requestAnimationFrame, MutationObserver */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { range } from './data.js';
import { indica, median, ms, printTable, runNode } from './measure.js';
import { reports, withFacts } from './reports.js';

const [market = withFacts(reports(2)), list = 'large'] = process.argv.slice(2);
const ROUNDS = 7;
const UNTIMED = 'close > sma50';

/** Each round has other numbers, and each filter follows one that needs other columns or bars. */
const FILTERS = {
  'A changed number': (n) => `rsi14 < ${30 + n} && close > sma200`,
  'Other columns': (n) => `adx14 > ${25 + n} && volume > 2 * sma(volume, 50) && delivery_pct > 40`,
  'A longer look-back': (n) => `close > highest(high, ${300 + n})[1]`,
  'A rank': (n) => `rs_rating > ${90 + n}`,
  'A list and the market cap': (n) => `in_list("${list}") && market_cap > ${5000 + 500 * n}cr && change_pct > 1`,
  'Weekly bars': (n) => `weekly(rsi14) > ${70 + n}`,
  "Minervini's template": (n) =>
    `close > sma50 > sma150 > sma200 && sma200 > sma200[21] && close >= 1.3 * low_52w && close >= 0.75 * high_52w && rs_rating >= ${70 + n}`,
};

async function startServer() {
  const env = { ...process.env, INDICA_TOKEN: '' };
  const server = spawn(process.execPath, indica('serve', market, '--port', '0'), { env });
  process.on('exit', () => server.kill());
  return { server, url: /http\S+/.exec(String((await once(server.stderr, 'data'))[0]))[0] };
}

/** Runs in the page. The time from the next input to the first frame that is drawn after its rows. */
function timeNextChange() {
  const rows = document.querySelector('#list');
  globalThis.timed = new Promise((resolve) => {
    let start;
    document.addEventListener('beforeinput', ({ timeStamp }) => (start = timeStamp), { once: true, capture: true });
    const observer = new MutationObserver(() => {
      if (start === undefined || !rows.matches('[aria-busy=false]:not(.outdated)')) return;
      observer.disconnect();
      requestAnimationFrame(() =>
        setTimeout(() => {
          const requests = performance.getEntriesByType('resource').filter(({ name }) => name.endsWith('/screen'));
          const { requestStart, responseStart } = requests.at(-1);
          performance.clearResourceTimings();
          resolve({ shown: performance.now() - start, server: responseStart - requestStart });
        }),
      );
    });
    observer.observe(rows, { attributeFilter: ['aria-busy', 'class'] });
  });
}

const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));
assert.ok(executablePath, 'this section needs Chromium on PATH');
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
const { server, url } = await startServer();
const settle = () => page.waitForFunction(() => !document.querySelector('[aria-busy=true]:not([hidden], [hidden] *)'));

async function change(filter) {
  await page.focus('#where .cm-content');
  await page.keyboard.press('ControlOrMeta+a');
  await page.evaluate(timeNextChange);
  await page.keyboard.insertText(filter);
  const timed = await page.evaluate(() => globalThis.timed);
  await settle();
  return { ...timed, summary: await page.textContent('body') };
}

const opened = performance.now();
await page.goto(`${url}/?${new URLSearchParams({ where: UNTIMED })}`);
await page.waitForSelector('#list tbody tr');
const firstRows = performance.now() - opened;
await settle();

const rounds = [];
for (const n of range(ROUNDS)) {
  rounds.push([]);
  for (const filterOf of Object.values(FILTERS)) rounds[n].push(await change(filterOf(n)));
}
await browser.close();
server.kill();

const rows = Object.entries(FILTERS).map(([name, filterOf], i) => {
  const command = runNode(indica('screen', market, '--where', filterOf(0), '--format', 'symbols', '--quiet'));
  const matched = command.output === '' ? 0 : command.output.split('\n').length;
  assert.match(rounds[0][i].summary, new RegExp(`(?<![\\d,])${matched.toLocaleString('en')} of [\\d,]+ matched`), name);
  const [shown, inServer] = ['shown', 'server'].map((key) => rounds.map((round) => round[i][key]));
  return [name, matched, ms(median(shown)), ms(Math.max(...shown)), ms(median(inServer)), ms(command.ms)];
});
printTable(
  `The page, from a changed filter to its rows on screen (the first rows took ${ms(firstRows)})`,
  ['Change', 'Rows', 'Median', 'Slowest', "The server's part", 'The command line'],
  rows,
);
