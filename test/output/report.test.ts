import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CHARTED_ROWS, backtestReport, screenReport, tableReport } from '../../src/io/output/report/index.js';
import { CHROMIUM, openPage } from '../support/browser.js';
import { indica, scratch } from '../support/cli.js';
import { headingsOf } from './support.js';

const HOSTILE = '</script><img src=x onerror=alert(1)><!--';

/** Closes run 1, 2, 3... times `scale`, one a day from 2024-01-01. */
function chartOf(symbol, { bars = 60, scale = 1, closeOnly = false } = {}) {
  const series = (value) => Float64Array.from({ length: bars }, (_, bar) => value(bar + 1));
  const field = (value) => series(closeOnly ? () => NaN : value);
  return {
    symbol,
    time: series((day) => Date.UTC(2024, 0, day)),
    open: field((day) => (day - 0.5) * scale),
    high: field((day) => (day + 1) * scale),
    low: field((day) => (day - 0.75) * scale),
    close: series((day) => day * scale),
    volume: field((day) => 1000 * day),
    lines: [
      { name: 'sma3', pane: 'price', values: series((day) => (day < 3 ? NaN : (day - 1) * scale)) },
      { name: 'rsi14', pane: 'rsi', values: series((day) => day % 100), levels: [30] },
    ],
  };
}

const screenOf = (rows, more = {}) =>
  screenReport({
    filter: 'rsi14 < 30',
    date: '2024-02-29',
    summary: '3 of 9 matched',
    warnings: ['1 damaged row'],
    headings: headingsOf('symbol', 'close'),
    rows,
    charts: rows.map(([symbol]) => chartOf(symbol)),
    ...more,
  });

const ROWS = [
  ['AAA', 100.001],
  ['BBB', null],
  ['CCC', 9],
  ['DDD', 100.004],
];

const BACKTEST = {
  filter: 'rsi(n) < 30',
  summary: '12 signals',
  caveats: ['Costs are left out.'],
  headings: headingsOf('n', 'hold', 'signals', 'win_rate', 'mean', 'median', 'baseline_mean'),
  rows: [
    [14, 5, 12, 50, -1, 0.5, 3],
    [14, 20, 0, null, null, null, 1.5],
  ],
  signalsPerMonth: [
    { month: '2024-11', signals: 8 },
    { month: '2025-02', signals: 4 },
  ],
};

const eventually = (probe) => expect.poll(probe, { timeout: 30_000 });
const symbolsOn = (page) => page.locator('#results td:first-child').allTextContents();
const legendOf = async (page) => (await page.innerText('#legend')).replace(/\s+/g, ' ').trim();

/** The chart's panes are the rows of its own table that hold canvases, less the time axis. */
const countPanes = (page) =>
  page
    .locator('#chart tr:has(canvas)')
    .count()
    .then((rows) => rows - 1);

/** Whether the price pane has a pixel of this colour. */
const paints = (page, colour) =>
  page
    .locator('#chart canvas')
    .first()
    .evaluate((canvas, wanted) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.some((_, at) => at % 4 === 0 && wanted.every((level, channel) => data[at + channel] === level));
    }, colour);

test('charts are capped in rows, and the page says so', () => {
  const rows = Array.from({ length: CHARTED_ROWS + 5 }, (_, row) => [`S${row}`, row]);
  const html = screenOf(rows, { charts: rows.map(([symbol]) => chartOf(symbol)) });
  const plots = JSON.parse(/id="plots"[^>]*>(.*?)<\/script>/s.exec(html)[1]);
  expect(plots).toHaveLength(CHARTED_ROWS);
  expect(html).toContain(`the first ${CHARTED_ROWS} of ${CHARTED_ROWS + 5} rows`);
});

test('a page without charts leaves the chart library out', () => {
  expect(screenOf([])).toContain('Nothing matched');
  expect(screenOf([]).length).toBeLessThan(20_000);
});

describe.skipIf(!CHROMIUM)('in a browser', () => {
  test('a screen of several scans can be narrowed to one', async () => {
    const { page, complaints } = await openPage(
      screenOf(ROWS, { scansOfRows: [['up'], ['up', HOSTILE], ['up'], [HOSTILE]] }),
    );
    const shown = () => page.locator('#results tbody tr:visible td:first-child').allInnerTexts();
    await page.selectOption('#scan', { label: `${HOSTILE} (2)` });
    expect([await shown(), await page.innerText('#symbol')]).toEqual([['BBB', 'DDD'], 'BBB']);
    await page.click('#next');
    expect([await page.innerText('#symbol'), await page.innerText('#position')]).toEqual(['DDD', '2 of 2']);
    await page.selectOption('#scan', { label: 'all scans (4)' });
    expect([await shown(), complaints]).toEqual([['AAA', 'BBB', 'CCC', 'DDD'], []]);
  });
  test('a screen shows its run, and charts the first row in three panes', async () => {
    const { page, complaints } = await openPage(screenOf(ROWS));
    expect(await page.innerText('header')).toMatch(/2024-02-29\s+rsi14 < 30\s+3 of 9 matched\s+1 damaged row/);
    expect(await legendOf(page)).toBe('2024-02-29 O 59.50 H 61 L 59.25 C 60 Vol 60,000 sma3 59 rsi14 60');
    await eventually(() => countPanes(page)).toBe(3);
    await eventually(() => paints(page, [0x12, 0xa0, 0x7c])).toBe(true);
    expect(await page.getAttribute('footer a', 'href')).toBe('https://www.tradingview.com/');
    expect(complaints).toEqual([]);
  });

  test('headings sort by full value with unknown last, and arrow keys follow that order', async () => {
    const { page, complaints } = await openPage(screenOf(ROWS));
    await page.click('th:has-text("close")');
    expect(await symbolsOn(page)).toEqual(['CCC', 'AAA', 'DDD', 'BBB']);
    await page.click('th:has-text("close")');
    expect(await symbolsOn(page)).toEqual(['DDD', 'AAA', 'CCC', 'BBB']);

    const visited = [];
    for (const key of ['Down', 'Right', 'Down', 'Up', 'Left', 'Up', 'Up']) {
      await page.keyboard.press(`Arrow${key}`);
      visited.push(await page.innerText('#symbol'));
    }
    expect(visited).toEqual(['CCC', 'BBB', 'BBB', 'CCC', 'AAA', 'DDD', 'DDD']);
    expect(complaints).toEqual([]);
  });

  test('each row gets its own chart: close-only, tiny prices, one bar, or none', async () => {
    const charts = [chartOf('CCC', { bars: 1 }), chartOf('BBB', { closeOnly: true, scale: 1e-6 }), chartOf('AAA')];
    const { page, complaints } = await openPage(screenOf(ROWS, { charts }));
    await page.click('td:text("BBB")');
    expect(await legendOf(page)).toBe('2024-02-29 C 0.00006 sma3 0.000059 rsi14 60');
    await eventually(() => countPanes(page)).toBe(2);
    await page.click('#next');
    expect(await legendOf(page)).toMatch(/^2024-01-01 .* sma3 – rsi14 1$/);
    await page.click('#next');
    expect(await legendOf(page)).toContain('no chart for this row');
    expect(await page.locator('#chart canvas').count()).toBe(0);
    expect(complaints).toEqual([]);
  });

  test('markup in any text stays text', async () => {
    const chart = chartOf(HOSTILE);
    chart.lines[0].name = HOSTILE;
    const texts = { filter: HOSTILE, summary: HOSTILE, warnings: [HOSTILE] };
    const table = { headings: [{ name: HOSTILE, type: 'text' }, ...headingsOf('close')], rows: [[HOSTILE, 1]] };
    for (const html of [
      screenReport({ ...texts, ...table, date: HOSTILE, charts: [chart] }),
      tableReport({ ...texts, ...table, title: HOSTILE }),
      backtestReport({ ...BACKTEST, ...texts, caveats: HOSTILE, rows: [[HOSTILE, 5, 1, 0, 1, 1, 1]] }),
    ]) {
      const { page, complaints } = await openPage(html);
      expect(await symbolsOn(page)).toEqual([HOSTILE]);
      expect(await page.innerText('.filter')).toBe(HOSTILE);
      expect(await page.locator('img').count()).toBe(0);
      expect(complaints).toEqual([]);
    }
  });

  test('a symbol made of markup goes from a file to the page as text', async () => {
    const symbol = '</script><img src=x onerror=alert(1)>';
    const folder = scratch({
      'all.csv': `symbol,date,close\n${symbol},2025-01-01,2\n${symbol},2025-01-02,4\nZ,2025-01-02,1\n`,
    });
    const report = join(scratch(), 'report.html');
    expect(indica(['screen', folder, '--where', 'sma2 > 0', '-o', report]).status).toBe(0);
    const { page, complaints } = await openPage(readFileSync(report, 'utf8'));
    expect(await page.innerText('#symbol')).toBe(symbol.toUpperCase());
    expect(await page.innerText('#legend')).toMatch(/C 4\s+sma2 3/);
    expect(complaints).toEqual([]);
  });

  test('its policy stops a script that is not its own', async () => {
    const { page, complaints } = await openPage(
      screenOf(ROWS).replace('<header>', '<script>alert(1)</script><header>'),
    );
    expect(await page.innerText('#symbol')).toBe('AAA');
    expect(complaints).toEqual([expect.stringContaining('Content Security Policy')]);
  });

  test('the table reads without scripts', async () => {
    const { page } = await openPage(screenOf(ROWS), { javaScriptEnabled: false });
    expect(await page.locator('#results td').allInnerTexts()).toEqual(
      'AAA 100.00 BBB – CCC 9.00 DDD 100.00'.split(' '),
    );
    expect(await page.isVisible('#viewer')).toBe(false);
  });

  test('a warning takes one line until it is opened, also without scripts', async () => {
    const long = `40 symbols look split: ${'SYMBOL, '.repeat(40)}END`;
    const warnings = [long, '2 rows are damaged:\n  a.csv:7\n  b.csv:9'];
    const { page } = await openPage(screenOf(ROWS, { warnings }), { javaScriptEnabled: false });
    const items = await page.locator('.warnings li').all();
    const heights = () => Promise.all(items.map(async (item) => (await item.boundingBox()).height));
    const [line, other] = await heights();
    expect([line < 30, other]).toEqual([true, line]);
    expect((await items[1].innerText()).trim()).toBe('2 rows are damaged');
    for (const item of items) await item.locator('summary').click();
    expect(Math.min(...(await heights()))).toBeGreaterThan(1.5 * line);
    expect(await items[1].innerText()).toMatch(/^2 rows are damaged\s+a.csv:7\nb.csv:9/);
  });

  test('it fits a phone, and follows the dark setting', async () => {
    const { page, complaints } = await openPage(screenOf(ROWS), { viewport: { width: 360, height: 740 } });
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
    await page.emulateMedia({ colorScheme: 'dark' });
    await eventually(() => paints(page, [0x15, 0x1a, 0x24])).toBe(true);
    expect(complaints).toEqual([]);
  });

  test('a backtest plots every month, and returns to scale about zero', async () => {
    const { page } = await openPage(backtestReport(BACKTEST), { javaScriptEnabled: false });
    const attributes = async (selector, name) =>
      Promise.all((await page.locator(selector).all()).map((each) => each.getAttribute(name)));
    expect(await page.locator('.months title').allTextContents()).toEqual([
      '2024-11: 8',
      '2024-12: 0',
      '2025-01: 0',
      '2025-02: 4',
    ]);
    expect(await attributes('.months rect', 'height')).toEqual(['100%', '0%', '0%', '50%']);
    expect(await attributes('.returns rect', 'x')).toEqual(['0%', '25%', '25%']);
    expect(await attributes('.returns rect', 'width')).toEqual(['25%', '75%', '37.5%']);
    expect(await page.innerText('main')).toMatch(/n 14, hold 5\s+-1\.00%\s+3\.00%[^]*Costs are left out/);
  });
});
