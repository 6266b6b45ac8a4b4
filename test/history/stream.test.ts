import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { sliceBars } from '../../src/core/bars.js';
import { describeIndicator } from '../../src/core/indicators/describe.js';
import { allIndicators } from '../../src/core/indicators/registry.js';
import { csvOf, randomBars } from '../support/bars.js';
import { BIN, scratch } from '../support/cli.js';
import { cliRows, runCli } from '../support/in-process.js';
import { closesCsv, folderOf } from '../support/jobs.js';

const ndjson = (...records) =>
  records.map((record) => `${typeof record === 'string' ? record : JSON.stringify(record)}\n`).join('');
const bar = (day, close, symbol = 'A') => ({ symbol, date: `2025-09-${day}`, close });
const tick = (time, price, size = 1) => ({ symbol: 'A', time: `2025-09-18T${time}`, price, size });
const linesOf = async (args, input) =>
  (await runCli(['stream', ...args, '--format', 'csv'], { input })).stdout
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.replace('2025-09-', ''));

it('gives the values that compute does for the whole catalogue, from cold and after a warm-up', async () => {
  const select = allIndicators()
    .filter(({ family }) => family !== 'Relative')
    .map(describeIndicator)
    .flatMap(({ example, outputs }) => outputs.map(({ name }) => example.replace(/(\.\w+)?$/, name ? `.${name}` : '')))
    .concat('weekly(rsi(3))', 'monthly(high[1])');
  expect(select.length).toBeGreaterThan(250);
  const bars = randomBars(320);
  bars.columns
    .set(
      'funding_rate',
      bars.columns.get('close').map((close) => (close % 1) / 1000),
    )
    .set(
      'delivery_pct',
      bars.columns.get('volume').map((volume) => volume % 100),
    );
  const cwd = scratch({ 'all/a.csv': csvOf(bars), 'past/a.csv': csvOf(sliceBars(bars, 0, 200)) });
  const flags = ['--select', select.join()];
  const expected = await cliRows(['compute', 'all', ...flags], { cwd });
  expect(await cliRows(['stream', ...flags], { input: csvOf(bars, 'A') })).toEqual(expected);
  expect(await cliRows(['stream', 'past', ...flags], { cwd, input: csvOf(sliceBars(bars, 200), 'A') })).toEqual(
    expected.slice(200),
  );
});

it('alerts once when the filter turns true, for each symbol on its own', async () => {
  const input = ndjson(bar(10, 1), bar(10, 9, 'B'), bar(11, 9), bar(11, 9, 'B'), bar(12, 9), bar(15, 1), bar(16, 9));
  expect(await linesOf(['--where', 'close > 5', '--select', 'close'], input)).toEqual(['B,10,9', 'A,11,9', 'A,16,9']);
  expect((await runCli(['stream', '--where', 'close > 5', '--format', 'symbols'], { input })).stdout).toBe('B\nA\nA\n');
});

it('lets a line with the same time revise the bar', async () => {
  const input = ndjson(bar(10, 2), bar(11, 100), bar(11, 4), bar(12, 6));
  expect((await linesOf(['--select', 'sma2, ema(2)'], input)).slice(1)).toEqual(['A,11,51,51', 'A,11,3,3', 'A,12,5,5']);
  expect(
    await linesOf(
      ['--where', 'close > 5', '--select', 'close'],
      ndjson(bar(10, 1), bar(10, 7), bar(10, 8), bar(10, 1), bar(11, 9)),
    ),
  ).toEqual(['A,10,7', 'A,11,9']);
});

it('takes what held in the history for no news, and may revise its last bar', async () => {
  const history = folderOf({ 'a.ns': closesCsv(1, 9), b: closesCsv(1, 1) });
  const input = ndjson(bar(17, 8), bar(18, 9), bar(17, 7, 'B'));
  expect(await linesOf([history, '--where', 'close > 5', '--select', 'close[1]'], input)).toEqual(['B,17,1']);
});

it('builds bars from ticks, and judges them when they close or on every tick', async () => {
  const input = ndjson(tick('09:15:07', 10), tick('09:15:07', 12, 2), tick('09:19:59', 9, 4), tick('09:20:00', 11));
  const flags = ['--timeframe', '5m', '--select', 'open, high, low, close, volume'];
  expect(await linesOf(flags, input)).toEqual(['A,18T09:15:00,10,12,9,9,7', 'A,18T09:20:00,11,11,11,11,1']);
  expect(await linesOf([...flags, '--where', 'close > 11.5'], input)).toEqual([]);
  expect(await linesOf([...flags, '--where', 'close > 11.5', '--intrabar'], input)).toEqual([
    'A,18T09:15:00,10,12,10,12,3',
  ]);
});

it("builds today's bar on top of a daily history", async () => {
  const history = folderOf({ a: closesCsv(10, 20) });
  const input = ndjson(tick('09:15:00', 30), tick('15:29:00', 60));
  expect(await linesOf([history, '--timeframe', '1d', '--intrabar', '--select', 'sma3'], input)).toEqual([
    'A,18,20',
    'A,18,30',
  ]);
  expect(await linesOf([history, '--timeframe', '1w', '--select', 'close, bars'], input)).toEqual(['A,18,60,1']);
  expect((await runCli(['stream', history, '--select', 'sma3'], { input })).stderr).toContain('Give --timeframe 1d');
});

it('reads epochs in a zone, short keys, extra columns and facts', async () => {
  const cwd = scratch({ 'meta.csv': 'symbol,floor\nA,5\n' });
  const input = ndjson({ s: 'a', t: Date.UTC(2025, 8, 18, 3, 45), o: 1, h: 9, l: 1, c: '8', oi: 70 });
  const args = [
    'stream',
    '--tz',
    'Asia/Kolkata',
    '--meta',
    join(cwd, 'meta.csv'),
    '--select',
    'close - floor as room, oi',
  ];
  expect(await cliRows(args, { input })).toEqual([{ symbol: 'A', date: '2025-09-18T09:15:00', room: 3, oi: 70 }]);
});

it('reports and skips bad and late lines, unless --strict', async () => {
  const input = ndjson(
    bar(11, 2),
    '{"symbol": "A',
    bar(10, 5),
    bar(12, 'x'),
    { symbol: 'A', close: 1 },
    '[1]',
    bar(12, 0),
    'x'.repeat(17 << 20),
    bar(15, 4),
  );
  const { status, stdout, stderr } = await runCli(['stream', '--select', 'sma2', '--format', 'csv'], { input });
  expect([status, stdout]).toEqual([0, 'symbol,date,sma2\nA,2025-09-11,\nA,2025-09-15,3\n']);
  for (const reason of [
    '2 skipped: it is not valid JSON',
    '3 skipped: it is late',
    '4 skipped: close "x"',
    '5 skipped: it has no date',
    '8 skipped: it is longer',
    '(7 skipped)',
  ]) {
    expect(stderr).toContain(reason);
  }
  expect(await runCli(['stream', '--strict'], { input: ndjson(bar(11, 2), bar(10, 5)) })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('stdin:2: it is late'),
  });
});

it('does not blend bars of different lengths', async () => {
  const history = folderOf({ a: 'date,close\n2025-09-18 09:15,1\n2025-09-18 09:20,1\n' });
  const line = (time) => ({ symbol: 'A', date: `2025-09-18T${time}`, close: 1 });
  expect(
    await linesOf([history, '--select', 'bars'], ndjson(line('09:21'), tick('09:25:00', 1), line('09:30'))),
  ).toEqual(['A,18T09:30:00,3']);
  expect(await runCli(['stream', '--timeframe', '5m'], { input: ndjson(bar(10, 1), bar(11, 1)) })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot be split into the shorter bars'),
  });
});

it('applies series, renames and actions to the feed, and warns of a jump that no action explains', async () => {
  const cwd = scratch({
    'in/a.ns.csv': closesCsv(100, 100),
    'in/b.csv': closesCsv(100, 100),
    'renames.csv': 'A,AA\n',
    'actions.csv': 'AA,2025-09-18,2\n',
  });
  const input = ndjson(
    { ...bar(18, 51, 'NSE:A'), series: 'EQ' },
    { ...bar(18, 7, 'NSE:A'), series: 'N1' },
    { ...bar(18, 50, 'B'), series: 'EQ' },
  );
  const flags = ['--renames', 'renames.csv', '--actions', 'actions.csv', '--select', 'change_pct', '--format', 'csv'];
  const { stdout, stderr } = await runCli(['stream', 'in', ...flags], { cwd, input });
  expect(stdout).toBe('symbol,date,change_pct\nAA.NS,2025-09-18,2\nB,2025-09-18,-50\n');
  expect(stderr.match(/looks like a split.*/g)).toEqual([expect.stringContaining('B (2025-09-18)')]);
});

it.each([
  [['--select', 'vwap'], ndjson({ ...bar(10, 1), vwap: 1 }), 2, 'both a column and an indicator'],
  [['--select', 'atr'], ndjson(bar(10, 1)), 2, 'needs high and low'],
  [[], ndjson({ close: 1 }), 1, 'no line could be used'],
])('fails on a feed that does not suit %j', async (flags, input, status, message) => {
  expect(await runCli(['stream', ...flags], { input })).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});

const started = (args) => spawn(process.execPath, [BIN, 'stream', ...args]);

it.each([['rank(close) < 5'], ['rsl14 < 30']])('refuses %s before any input comes', async (where) => {
  expect((await once(started(['--where', where]), 'exit'))[0]).toBe(2);
});

it('prints an alert while the feed is still open', async () => {
  const child = started(['--where', 'close > 5', '--format', 'ndjson']);
  child.stdin.write(ndjson(bar(10, 9)));
  expect(JSON.parse((await once(child.stdout, 'data'))[0])).toMatchObject({ symbol: 'A', close: 9 });
  child.stdin.end();
  expect((await once(child, 'exit'))[0]).toBe(0);
});

it('names a symbol of the feed that the history lacks, once', async () => {
  const input = ndjson(bar(18, 5), bar(18, 5, 'B'), bar(19, 6, 'B'));
  const { stderr } = await runCli(['stream', folderOf({ A: closesCsv(1, 2, 3) }), '--select', 'sma2'], { input });
  expect(stderr.match(/no history.*/g)).toEqual(['no history: B']);
});
