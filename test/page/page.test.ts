/* The page in Chromium, on the samples. What it shows is compared with what the command line prints. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { until } from '../cli/serve-support.js';
import { CHROMIUM } from '../support/browser.js';
import { SAMPLES } from '../support/cli.js';
import { cliRows } from '../support/in-process.js';
import { DESKTOP, eventually, openTab, startPageServer, TOKEN } from './support.js';

const MARKUP = '<IMG SRC=X ONERROR=ALERT(1)>';
const FILES = {
  'odd.csv': `symbol,date,close\n${MARKUP},2025-09-16,1\n${MARKUP},2025-09-17,2\n`,
  'indica.toml': `[scan.top_two]
description = "${MARKUP}"
where = "close > sma200"
select = "close, rsi14"
sort = "rsi14 desc"
limit = 2
`,
};
/** Each question reads every file, so there are few. */
const SYMBOLS = ['AMALTASFIN', 'BANYANBANK', 'DHOLELABS', 'LANGURTYRE', 'MYNAHLIFE', 'ORIOLECARE', 'PIPITPAY'];
const INPUTS = [
  ...SYMBOLS.map((symbol) => join(SAMPLES, `${symbol}.*`)),
  'odd.csv',
  '--list',
  `leaders=${join(SAMPLES, '../sectors.csv')}`,
];
const OVERSOLD = 'rsi14 < 30 && close > sma200';

describe.skipIf(!CHROMIUM)('the page', () => {
  let server, tab, page;
  const addresses = [];
  const rowsArrive = () => page.waitForResponse((response) => response.url().endsWith('/page/screen') && response.ok());
  beforeAll(async () => {
    [server, tab] = await Promise.all([startPageServer([...INPUTS, '-j', '1'], FILES), openTab(() => server.url)]);
    ({ page } = tab);
    page.on('request', (request) => addresses.push(request.url()));
    await until(() => server.readOpened().endsWith('\n'));
    await Promise.all([rowsArrive(), page.goto(server.readOpened().trim())]);
  }, 60_000);
  afterEach(() => expect(tab.complaints.splice(0)).toEqual([]));
  afterAll(() => server?.stop());

  const cli = (command, ...flags) => cliRows([command, ...INPUTS, ...flags], { cwd: server.cwd });
  const screened = async (...flags) => (await cli('screen', ...flags)).map(({ symbol }) => symbol);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    await tab.settle();
  };
  const counts = () =>
    page.evaluate(`[...document.querySelectorAll('.clause-count')].map((badge) => +badge.dataset.passed)`);
  /** Puts `handle` in the server's place for one route, until the test ends. */
  const intercept = async (route, handle) => {
    await page.route(`**/page/${route}`, handle);
    onTestFinished(() => page.unrouteAll({ behavior: 'ignoreErrors' }));
  };

  /** Until the test ends. */
  const drawCharts = async () => {
    await page.evaluate(`document.body.classList.add('draws-charts')`);
    onTestFinished(() => page.evaluate(`document.body.classList.remove('draws-charts')`));
  };

  test('--open signs the browser in with a code that works once', async () => {
    expect(page.url()).toBe(`${server.url}/`);
    const headers = { authorization: `Bearer ${server.readOpened().trim().split('=')[1]}` };
    expect((await server.ask('/sign-in', { body: '', headers })).status).toBe(401);
  });

  test('by keyboard alone: type a filter, step through its rows, and find it all after signing in again', async () => {
    await tab.go({});
    await page.keyboard.insertText(OVERSOLD);
    await press('Enter');
    const matches = await screened('--where', OVERSOLD);
    expect([await tab.symbols(), matches.length]).toEqual([matches, 3]);
    const passing = [await screened('--where', 'rsi14 < 30'), await screened('--where', 'close > sma200')];
    expect(await counts()).toEqual(passing.map(({ length }) => length));

    const visited = [];
    for (const key of ['ArrowUp', 'ArrowDown', 'End', 'ArrowDown', 'ArrowLeft']) {
      await press(key);
      visited.push(matches.indexOf(await tab.text('#symbol')));
    }
    expect(visited).toEqual([0, 1, 2, 2, 1]);

    await eventually(tab.address).toEqual({ where: OVERSOLD, row: matches[1] });
    await page.context().clearCookies();
    await page.reload();
    await page.keyboard.type('wrong\n');
    await eventually(() => tab.text('[role=alert]')).toBe('That is not the token.');
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.insertText(TOKEN);
    await Promise.all([rowsArrive(), page.keyboard.press('Enter')]);
    expect([...addresses, page.url(), server.readOpened(), server.readLog()].join()).not.toContain(TOKEN);
    await tab.settle();
    const [, { rsi14, sma200 }] = await cli('screen', '--where', OVERSOLD);
    expect(await tab.text('#viewer h2')).toBe(`${matches[1]} matches`);
    expect(await tab.text('#legend')).toContain(`rsi14 ${rsi14.toFixed(2)} sma200 ${sma200.toFixed(2)}`);
    expect(await tab.text('#explanation')).toContain(`true rsi14 < 30 rsi14 is ${rsi14.toFixed(2)}`);

    // In the filter, the arrow keys move the cursor and not the row.
    await press('/', 'End', 'ArrowLeft', 'ArrowLeft', 'Backspace', '1');
    expect(await tab.text('#where')).toBe('rsi14 < 30 && close > sma100');
    expect(await tab.symbols()).toEqual(await screened('--where', 'rsi14 < 30 && close > sma100'));
  });

  test('names are completed, each with a line of help', async () => {
    await tab.go({});
    await tab.paste('supert');
    await page.keyboard.type('r');
    await eventually(() => tab.text('.cm-tooltip-autocomplete [aria-selected]')).toMatch(
      /^supertrend ?A trailing stop/,
    );
    // The editor ignores keys for 75 ms after its list opens.
    await page.waitForTimeout(80);
    await press('Tab');
    expect(await tab.text('#where')).toBe('supertrend');
    await page.keyboard.insertText(' > 0 && in_list("');
    await page.keyboard.type('l');
    await page.click('.cm-tooltip-autocomplete li:has-text("leaders")');
    expect(await tab.text('#where')).toBe('supertrend > 0 && in_list("leaders")');
  });

  test('a mistake is underlined in its box, and the rows from before are marked as such', async () => {
    await tab.go({ where: OVERSOLD });
    await tab.paste('close > 1 && rsl14 < 30');
    expect(await tab.texts('#where .cm-lintRange-error')).toEqual(['rsl14']);
    expect(await tab.text('#problem')).toContain('"rsi14"');
    expect(await tab.text('#summary')).not.toContain('matched');
    expect([await page.isVisible('#list.outdated'), await page.isDisabled('[data-export=csv]')]).toEqual([true, true]);

    await tab.go({ where: OVERSOLD, sort: 'close, volme' });
    expect(await tab.texts('#question .cm-lintRange-error')).toEqual(['volme']);
    await tab.go({ where: OVERSOLD });
    expect(await tab.texts('.cm-lintRange-error, #list.outdated, #problem:not(:empty)')).toHaveLength(0);
  });

  test('a newer question cancels an older one', async () => {
    await tab.go({ where: OVERSOLD });
    await intercept('screen', (route) => (route.request().postData().includes('close > 1') ? null : route.continue()));
    await page.focus('#where .cm-content');
    await press('ControlOrMeta+a');
    const held = page.waitForRequest('**/page/screen');
    await page.keyboard.insertText('close > 1');
    await held;
    expect(await page.isVisible('#list.outdated[aria-busy=true]')).toBe(true);
    await tab.paste('close > 5000');
    expect((await held).failure().errorText).toBe('net::ERR_ABORTED');
    expect(await tab.symbols()).toEqual(await screened('--where', 'close > 5000'));
  });

  test('a Chartink scan runs, and can be replaced by its translation', async () => {
    const scan = '( {cash} ( latest rsi( 14 ) < 30 and latest close > latest sma( close , 200 ) ) )';
    await tab.go({});
    await tab.paste(scan);
    const [matches, passed] = [await screened('--where', OVERSOLD), await counts()];
    expect([await tab.symbols(), passed.length]).toEqual([matches, 2]);
    await tab.click('#translate');
    expect(await tab.text('#where')).toBe('rsi14 < 30 and close > sma200');
    expect([await tab.symbols(), await counts(), await page.isVisible('#translate')]).toEqual([matches, passed, false]);
  });

  test('a saved scan, its limit, the sort and the date are each a step that Back undoes', async () => {
    await tab.go({});
    await tab.click('#open-scans');
    await page.keyboard.insertText('top_');
    await press('Enter');
    const steps = [await tab.symbols()];
    expect(await tab.text('#scan-in-use')).toBe(`top_two ${MARKUP} limit 2`);
    for (const selector of ['[data-remove=limit]', '[title="Sort by close"]', '#day-before']) {
      await tab.click(selector);
      steps.push(await tab.symbols());
    }
    const flags = ['--where', 'close > sma200', '--sort'];
    expect(steps).toEqual([
      await screened('--scan', 'top_two'),
      await screened(...flags, 'rsi14 desc'),
      await screened(...flags, 'close desc'),
      await screened(...flags, 'close desc', '--as-of', '2025-09-16'),
    ]);
    expect(await tab.text('#summary')).toContain('on 2025-09-16');

    await page.goBack();
    await page.goBack();
    await tab.settle();
    expect([await tab.symbols(), await tab.text('#sort')]).toEqual([steps[1], 'rsi14 desc']);
    await page.goForward();
    await tab.settle();
    expect(await tab.symbols()).toEqual(steps[2]);
  });

  test('any symbol can be looked up, and charted by week', async () => {
    await drawCharts();
    await tab.go({ where: OVERSOLD, chart: 'week' });
    const lookUp = async (symbol) => {
      await page.fill('#look-up-symbol', symbol);
      await press('Enter');
    };
    await lookUp('pipitpay');
    expect(await tab.text('#viewer h2')).toBe('PIPITPAY does not match');
    expect(await tab.text('#explanation')).toMatch(/false rsi14 < 30.* unknown close > sma200.* has 92/);
    const [{ open }] = await cli('screen', '--symbols', 'PIPITPAY', '--timeframe', '1w', '--select', 'open');
    expect(await tab.text('#legend')).toContain(`O ${open.toFixed(2)}`);
    await eventually(() => page.evaluate(`document.querySelector('#chart canvas').clientWidth`)).toBeGreaterThan(300);

    await lookUp('pipitpai');
    expect(await tab.text('#legend')).toContain('"PIPITPAY"');
    expect(await page.locator('#chart canvas, #verdict:visible, #explanation:visible').count()).toBe(0);
  });

  test("a file's text stays text", async () => {
    await tab.go({ where: 'close < 3' });
    expect([await tab.symbols(), await tab.text('#symbol')]).toEqual([[MARKUP], MARKUP]);
    await tab.go({ where: `symbol == "${MARKUP}" && close > 3`, symbol: MARKUP });
    expect(await tab.text('#no-matches')).toContain(`symbol == "${MARKUP}"`);
    expect(await tab.text('#explanation')).toContain(`symbol is ${MARKUP}`);
    expect(await tab.texts('img:not(.cm-widgetBuffer)')).toHaveLength(0);
  });

  test('the other tabs have the figures of backtest and breadth', async () => {
    const firstRow = () => tab.texts('#figures tbody tr:first-child td');
    await tab.go({ where: OVERSOLD, hold: '10', 'breadth-from': '2025-09-15' });
    await page.focus('#tab-matches');
    await press('ArrowRight');
    const [{ signals, mean }] = await cli('backtest', '--where', OVERSOLD, '--hold', '10');
    expect(await firstRow()).toEqual(expect.arrayContaining(['10', String(signals), mean.toFixed(2)]));
    await press('ArrowRight');
    const [{ date, symbols, advances, declines }] = await cli('breadth');
    expect((await firstRow()).slice(0, 4)).toEqual([date, symbols, advances, declines].map(String));
    expect(await tab.texts('#figures tbody tr')).toHaveLength(3);
  });

  test('the question is copied, and the rows are downloaded', async () => {
    const copy = async (kind, start) => {
      await tab.click(`[data-export=${kind}]`);
      await eventually(() => tab.text('#toast pre')).toContain(start);
      await press('Escape');
      return page.evaluate('navigator.clipboard.readText()');
    };
    const download = async (kind) => {
      const [file] = await Promise.all([page.waitForEvent('download'), tab.click(`[data-export=${kind}]`)]);
      return readFileSync(await file.path(), 'utf8');
    };
    await tab.go({ where: OVERSOLD, select: 'close', sort: 'close' });
    const rows = await cli('screen', '--where', OVERSOLD, '--select', 'close', '--sort', 'close');
    expect(await copy('command', 'indica screen')).toContain(`--where '${OVERSOLD}' --select close --sort close`);
    expect(await copy('toml', 'my_scan')).toContain(`[scan.my_scan]\nwhere = "${OVERSOLD}"\nselect = "close"`);
    expect(await download('csv')).toBe(`symbol,date,close\n${rows.map((row) => `${Object.values(row)}\n`).join('')}`);
    expect(await download('tradingview')).toBe(rows.map(({ symbol }) => symbol).join());
    await tab.go({ where: OVERSOLD, tab: 'backtest', hold: '7' });
    expect(await copy('command', 'indica backtest')).toContain('--hold 7');
  });

  test('of 3,000 rows only those in view are drawn, and each can be reached', async () => {
    const rows = Array.from({ length: 3000 }, (_, i) => [`S${i}`]);
    const headings = [{ name: 'symbol', type: 'text' }];
    const json = { headings, rows, summary: '', warnings: [], date: null, matched: 3000, symbols: 3000, clauses: [] };
    await intercept('screen', (route) => route.fulfill({ json }));
    await tab.go({ select: 'open' });
    const inView = (y) =>
      page.$eval(
        '#list .rows',
        (box, share) => {
          const { left, top, height } = box.getBoundingClientRect();
          return box.ownerDocument.elementFromPoint(left + 20, top + 40 + share * (height - 50)).textContent;
        },
        y,
      );
    await page.$eval('#list .rows', (box) => (box.scrollTop = 1500 * 32));
    await eventually(() => inView(0)).toBe('S1500');
    await page.focus('#match-table');
    await press('End');
    expect([await inView(1), await tab.text('#position')]).toEqual(['S2999', '3,000 of 3,000']);
    expect((await tab.symbols()).length).toBeLessThan(60);
  });

  test('if the server stops answering, the page says so and can try again', async () => {
    await intercept('screen', (route) => route.abort());
    await tab.go({ where: 'close > 4000' });
    expect(await tab.text('#problem')).toContain('The server does not answer');
    await page.unrouteAll();
    await tab.click('[data-retry]');
    expect(await tab.symbols()).toEqual(await screened('--where', 'close > 4000'));
  });

  test('every tab fits a phone', async () => {
    await drawCharts();
    await page.setViewportSize({ width: 360, height: 740 });
    onTestFinished(() => page.setViewportSize(DESKTOP));
    for (const name of ['matches', 'backtest', 'breadth']) {
      await tab.go({ where: OVERSOLD, name: 'top_two', limit: '2', tab: name, 'breadth-from': '2025-09-15' });
      expect(await page.evaluate('document.documentElement.scrollWidth'), name).toBe(360);
    }
  });

  // This leaves the page, so it comes last. Another port of this host gets the cookie, unlike any other site.
  test('a page on another port gets neither the key nor any rows', async () => {
    const other = createServer((_, response) => response.end('other')).listen(0, '127.0.0.1');
    onTestFinished(() => void other.close());
    await once(other, 'listening');
    const otherUrl = `http://127.0.0.1:${other.address().port}/`;
    await page.goto(otherUrl);
    const fromOther = await page.evaluate(async (url) => {
      const sent = {
        method: 'POST',
        credentials: 'include',
        headers: { 'content-type': 'application/json' },
        body: '{}',
      };
      return [localStorage.length, await fetch(`${url}/page/screen`, sent).then(String, () => 'refused')];
    }, server.url);
    expect(fromOther).toEqual([0, 'refused']);
    expect(tab.complaints.splice(0).filter((address) => !address.startsWith(otherUrl))).toEqual([]);
  });
});
