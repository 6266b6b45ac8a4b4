/* Trades, running totals and the hour that repeats, in files and on a live feed. */
import { describe, expect, test } from 'vitest';
import { formatWarning } from '../../src/core/warnings.js';
import { scratch } from '../support/cli.js';
import { runCli } from '../support/in-process.js';
import { barsOf, closesOf, csvOf, datesOf, isoOf, readText } from './support.js';

const OPEN = Date.UTC(2025, 2, 3, 9, 15);
const at = (seconds) => isoOf(OPEN + 1000 * seconds);
const volumesOf = (table) => [...table.columns.get('volume')];
const causesOf = (table) => table.warnings.map(formatWarning).join();

async function run(command, files, args, input) {
  const paths = Object.keys(files);
  const { stdout, stderr } = await runCli([command, ...paths, ...args, '--format', 'ndjson'], {
    cwd: scratch(files),
    input,
  });
  return {
    rows: stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
    stderr,
  };
}

describe('trades that share a time stamp', () => {
  const TRADES = [
    [1, 100, 10, 'buy'],
    [1, 100, 10, 'buy'],
    [1, 103, 4, 'sell'],
    [40, 99, 5, 'sell'],
    [40, 101, 6, 'buy'],
    [62, 102, 3, 'buy'],
  ].map(([seconds, ...cells]) => [at(seconds), ...cells].join());
  const MINUTES = [
    { open: 100, high: 103, low: 99, close: 101, volume: 35 },
    { open: 102, high: 102, low: 102, close: 102, volume: 3 },
  ];
  const HEADER = 'exchange_timestamp,Price,Size,Side';

  test.each([
    ['oldest first', csvOf(TRADES, HEADER)],
    ['newest first', csvOf(TRADES.toReversed(), HEADER)],
    [
      'among those of another symbol',
      csvOf(
        TRADES.flatMap((line) => [`A,${line}`, `B,${line}`]),
        `Symbol,${HEADER}`,
      ),
    ],
  ])('all count when they are %s', async (_, text) => {
    const args = ['--symbols', 'A', '--timeframe', '1m', '--select', 'open,high,low,close,volume'];
    expect((await run('compute', { 'a.csv': text }, args)).rows).toMatchObject(MINUTES);
  });

  test('all count in the parts of a large file, and at its end', async () => {
    const lines = Array.from({ length: 60_000 }, (_, row) => `${at(Math.floor(row / 50))},100,2,${'x'.repeat(280)}`);
    const text = csvOf(lines, 'time,price,qty,note');
    const parts = await Promise.all(
      [0, 1].map((index) => readText(text, { columns: ['volume'], part: { index, count: 2 } })),
    );
    expect(parts.flatMap(volumesOf)).toEqual(Array(1200).fill(100));
    const end = await readText(text, { columns: ['volume'], newest: { bars: 5, until: Infinity } });
    expect(new Set(volumesOf(end))).toEqual(new Set([100]));
  });

  test('are not confused with a repeated bar', async () => {
    const lines = [0, 1, 2, 3, 4, 5, 5].map((hour) => `${at(3600 * hour)},100,${[7, 3][hour % 2]}`);
    const { rows } = await run('compute', { 'a.csv': csvOf(lines, 'time,price,volume') }, [
      '--timeframe',
      '1d',
      '-s',
      'volume',
    ]);
    expect(rows).toMatchObject([{ volume: 30 }]);
  });

  test("have the last price, where a broker adds the day's prices", async () => {
    const lines = [`${at(1)},101,5,95,110,90,94`, `${at(2)},102,3,95,110,90,94`];
    const table = await readText(csvOf(lines, 'timestamp,last_price,last_traded_quantity,open,high,low,close'));
    expect(barsOf(table)).toMatchObject([
      { high: 101, close: 101, volume: 5 },
      { high: 102, close: 102, volume: 3 },
    ]);
  });
});

describe('a running total of volume', () => {
  const SIZES = [50, 3, 8, 0, 1, 9, 4, 7, 2, 6, 5, 3, 8, 1, 2, 9];
  const TOTALS = SIZES.map((_, row) => SIZES.slice(0, row + 1).reduce((a, b) => a + b));
  const ticks = (day = 0) => TOTALS.map((total, row) => `${at(86_400 * day + 10 * row)},100,${total}`);
  const MINUTES = [{ volume: 71 }, { volume: 27 }, { volume: 20 }];
  const BY_MINUTE = ['--timeframe', '1m', '--select', 'volume'];

  test.each(['volume_traded', 'volume'])('headed %s becomes what each tick adds, from each open', async (header) => {
    for (const lines of [[...ticks(), ...ticks(1)], [...ticks(), ...ticks(1)].reverse()]) {
      const table = await readText(csvOf(lines, `timestamp,ltp,${header}`));
      expect(volumesOf(table)).toEqual([...SIZES, ...SIZES]);
      expect(causesOf(table)).toContain('running total');
    }
  });

  test('is found in bars too, but only suspected where it rises in equal steps', async () => {
    const read = (volumes) => readText(csvOf(volumes.map((volume, row) => `${at(60 * row)},100,${volume}`)));
    expect(volumesOf(await read(TOTALS))).toEqual(SIZES);
    expect(await read(SIZES)).toMatchObject({ warnings: [] });
    const steps = SIZES.map((_, row) => 10 * row);
    const table = await read(steps);
    expect([volumesOf(table), causesOf(table)]).toEqual([steps, expect.stringContaining('If it is a running total')]);
  });

  test('continues from one file to the next, whether or not they overlap', async () => {
    for (const end of [8, 11]) {
      const [a, b] = [ticks().slice(0, end), ticks().slice(8)].map((lines) =>
        csvOf(
          lines.map((line) => `A,${line}`),
          'symbol,timestamp,ltp,volume_traded',
        ),
      );
      expect((await run('compute', { '1.csv': a, '2.csv': b }, BY_MINUTE)).rows).toMatchObject(MINUTES);
    }
  });

  test('is converted on a live feed, which may continue a history', async () => {
    const text = (lines) => csvOf(lines, 'timestamp,last_price,volume_traded');
    const cold = await run('stream', {}, BY_MINUTE, text(ticks()));
    expect(cold).toMatchObject({ rows: MINUTES, stderr: expect.stringContaining('running total') });
    const warm = await run('stream', { 'a.csv': text(ticks().slice(0, 8)) }, BY_MINUTE, text(ticks().slice(8)));
    expect(warm.rows).toMatchObject(MINUTES.slice(1));
  });

  test("is not taken for the volume where Shoonya's candles also have their own", async () => {
    const table = await readText(csvOf([`${at(0)},10,7,7`, `${at(60)},10,5,12`], 'time,intc,intv,v'));
    expect(volumesOf(table)).toEqual([7, 5]);
  });
});

describe('the hour that repeats when the clocks go back', () => {
  // New York, from 00:30 summer time to 02:00 winter time.
  const INSTANTS = [0, 1, 2, 3, 4, 5].map((bar) => Date.UTC(2024, 10, 3, 4, 30 + 30 * bar));
  const local = (instant, bar) => isoOf(instant - (bar < 3 ? 4 : 5) * 3_600_000);
  const withOffset = (instant, bar) => local(instant, bar) + (bar < 3 ? '-04:00' : '-05:00');
  const linesOf = (stamp) => INSTANTS.map((instant, bar) => `${stamp(instant, bar)},${bar + 1},10`);
  const DATES = ['00:30:00', '01:00:00', '01:30:00', '01:30:00.001', '01:30:00.002', '02:00:00'].map(
    (clock) => `2024-11-03T${clock}`,
  );

  test.each([
    ['offsets', linesOf(withOffset), {}],
    ['offsets, newest first', linesOf(withOffset).reverse(), {}],
    ['abbreviations', linesOf((instant, bar) => `${local(instant, bar)} ${bar < 3 ? 'EDT' : 'EST'}`), {}],
    ['epochs and --tz', linesOf(String), { tz: 'America/New_York' }],
  ])('keeps all its bars in order, given %s', async (_, lines, options) => {
    const table = await readText(csvOf(lines), { options });
    expect([datesOf(table), closesOf(table)]).toEqual([DATES, [1, 2, 3, 4, 5, 6]]);
    expect(causesOf(table)).toContain('clocks went back');
  });

  test('does not change the length of the bars', async () => {
    const { stdout } = await runCli(['check', 'a.csv'], { cwd: scratch({ 'a.csv': csvOf(linesOf(withOffset)) }) });
    expect(stdout).toContain('6 bars of 30m');
  });

  test('still merges a bar that is there twice', async () => {
    const lines = linesOf(withOffset);
    const { rows } = await run('compute', { 'a.csv': csvOf([...lines, ...lines]) }, [
      '--timeframe',
      '1d',
      '-s',
      'volume',
    ]);
    expect(rows).toMatchObject([{ volume: 60 }]);
  });

  test('keeps all its bars on a live feed', async () => {
    const lines = linesOf(withOffset);
    const { rows } = await run('stream', { 'a.csv': csvOf(lines.slice(0, 2)) }, ['-s', 'close'], csvOf(lines.slice(2)));
    expect(rows.map(({ date }) => date)).toEqual(DATES.slice(2));
  });
});

describe('a file too short to be sure of', () => {
  const rowsOf = (volumes) => volumes.map((volume, i) => `${at(7 * i + 1)},${100 + i},${volume}`);
  const minuteOf = (header, rows, ...flags) =>
    run('compute', { 'A.csv': csvOf(rows, header) }, ['--timeframe', '1m', '--select', 'volume', ...flags]);

  test.each(['time,ltp,volume_traded', 'time,close,cum_volume'])('is a running total under %s', async (header) => {
    const { rows, stderr } = await minuteOf(header, rowsOf([500, 520]), '--columns', 'volume=3');
    expect([rows.map(({ volume }) => volume), stderr]).toEqual([[520], expect.stringContaining('running total')]);
  });

  test('gets a warning if its volume only rises, and none if the volume falls or is a size', async () => {
    expect((await minuteOf('time,ltp,volume', rowsOf([500, 520, 560, 561]))).stderr).toContain('running total');
    expect((await minuteOf('time,ltp,volume', rowsOf([500, 20, 560, 61]))).stderr).not.toContain('running total');
    expect((await minuteOf('time,price,size', rowsOf([5, 20, 56]))).stderr).not.toContain('running total');
  });

  test('gets a warning of identical rows under "close" that may be trades', async () => {
    const rows = [`${at(1)},100,10`, `${at(1)},100,10`, `${at(9)},101,4`];
    expect((await minuteOf('time,close,qty', rows)).stderr).toContain('may be separate trades');
    expect((await minuteOf('time,price,qty', rows)).rows).toMatchObject([{ volume: 24 }]);
  });
});
