/* The same bars give the same result however they are stored, ordered and shared among threads. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { afterAll, expect, it } from 'vitest';
import { formatTime } from '../../src/core/time.js';
import { compute } from '../../src/jobs/commands/compute/compute.js';
import { convert } from '../../src/jobs/commands/convert/convert.js';
import { screen } from '../../src/jobs/commands/screen/screen.js';
import { Diagnostics } from '../../src/jobs/context/diagnostics.js';
import { withRun } from '../../src/jobs/evaluate/run.js';
import { collect, Pool } from '../../src/jobs/pool/pool.js';
import { randomBars, randomOf, weekdays } from '../support/bars.js';
import { scratch } from '../support/cli.js';
import { withWorkersFirst } from '../support/workers.js';

const DAYS = weekdays(32);
const AS_OF = formatTime(DAYS.at(-1));
const SELECT = 'close, volume, change_pct, sma3, daily(high) as day, weekly(volume) as week, rank(close) as place';

/** Whether a kind of stock trades on the nth day. */
const KINDS = {
  BUSY: () => true,
  LIVELY: () => true,
  MONDAYS: (n) => new Date(DAYS[n]).getUTCDay() === 1,
  WAKING: (n) => n > 27 || new Date(DAYS[n]).getUTCDay() === 3,
  SELDOM: (_, random) => random() < 0.25,
  HALTED: (n) => n < 14,
  RESUMED: (n) => n < 6 || n > 25,
  LISTED: (n) => n > 29,
};

function marketOf(seed) {
  const random = randomOf(seed);
  return Object.entries(KINDS).flatMap(([symbol, trades], i) => {
    const days = DAYS.filter((_, n) => trades(n, random));
    const { columns } = randomBars(days.length, seed + i, days);
    return days.map((day, bar) => ({
      symbol,
      date: formatTime(day),
      cells: [...columns.values()].map((column) => column[bar]),
    }));
  });
}

const shuffled = (items, random) =>
  items
    .map((item) => [random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

const csvOf = (rows) =>
  `symbol,date,open,high,low,close,volume\n${rows.map(({ symbol, date, cells }) => `${[symbol, date, ...cells]}\n`).join('')}`;

const filesBy = (rows, key) =>
  Object.fromEntries(
    [...new Set(rows.map((row) => row[key]))].map((name) => [
      `${name}.csv`,
      csvOf(rows.filter((row) => row[key] === name)),
    ]),
  );

function zipOf(files) {
  const path = join(scratch(), 'all.zip');
  writeFileSync(
    path,
    zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]))),
  );
  return path;
}

const pools = [1, 3].map((size) => new Pool(size));
afterAll(() => Promise.all(pools.map((pool) => pool.close())));

async function resultOf(paths, pool) {
  const diagnostics = new Diagnostics();
  const options = { select: SELECT, asOf: AS_OF };
  const { rows, summary } = await withRun(paths, options, { pool, diagnostics }, screen);
  const history = await withRun(paths, options, { pool, diagnostics }, async (run) =>
    collect((await compute(run, options)).batches),
  );
  // Only a file of its own leaves it in doubt whether the Monday stock's bars are weeks.
  const warnings = diagnostics.allWarnings().filter(({ cause }) => !cause.includes('one bar a week'));
  return { rows, summary, history, warnings };
}

async function convertDayByDay(reports, random) {
  const [source, folder] = [scratch(reports), join(scratch(), 'clean')];
  for (const name of shuffled(Object.keys(reports), random)) {
    const paths = [join(source, name)];
    const counts = await withRun(paths, { workers: 1 }, {}, (run) => convert(run, paths, { folder }));
    expect(counts.failed).toBe(0);
  }
  return folder;
}

it('gives one result for a folder, a zip, a long table, daily reports and a convert of one day at a time', async () => {
  await pools[1].start();
  const property = fc.asyncProperty(fc.nat(), async (seed) => {
    const [rows, random] = [marketOf(seed), randomOf(seed + 1)];
    const [bySymbol, byDate] = ['symbol', 'date'].map((key) => filesBy(shuffled(rows, random), key));
    const expected = await resultOf([scratch(filesBy(rows, 'symbol'))], pools[0]);
    // The rows as they were made are the independent source.
    const made = rows.map(({ symbol, date, cells }) => [symbol, date, cells[3], cells[4]].join());
    expect(expected.history.map((row) => row.slice(0, 4).join())).toEqual(made.toSorted());
    expect(expected.summary).toMatchObject({ unreadable: [], stale: expect.arrayContaining(['HALTED']) });

    const reports = scratch(byDate);
    const halves = [0, 1].map((half) => csvOf(rows.filter(({ date }) => Number(date > formatTime(DAYS[8])) === half)));
    const forms = {
      'unordered files': [scratch(bySymbol)],
      'a zip of symbols': [zipOf(bySymbol)],
      'a zip of days': [zipOf(byDate)],
      'a long table': [scratch({ 'all.csv': csvOf(shuffled(rows, random)) })],
      'two long tables': [scratch({ 'b.csv': halves[0], 'a.csv': halves[1] })],
      'daily reports': shuffled(Object.keys(byDate), random).map((name) => join(reports, name)),
      'a convert of each day': [await convertDayByDay(byDate, random)],
    };
    for (const [form, paths] of Object.entries(forms)) {
      expect(await resultOf(paths, pools[0]), form).toEqual(expected);
      const { result, shared } = await withWorkersFirst(() => resultOf(paths, pools[1]));
      expect(result, `${form}, on three threads`).toEqual(expected);
      expect(shared, form).not.toEqual([]);
    }
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 3) });
});
