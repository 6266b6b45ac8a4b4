/* The cache of old daily reports against reading every file. */
import fs, { readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { screen } from '../../src/jobs/commands/screen/screen.js';
import { Diagnostics } from '../../src/jobs/context/diagnostics.js';
import { withRun } from '../../src/jobs/evaluate/run.js';
import { weekdays } from '../support/bars.js';
import { scratch } from '../support/cli.js';
import { reportName, reportsOf } from '../support/reports.js';
import { spyOnBuiltIn } from '../support/spies.js';
import { withWorkersFirst } from '../support/workers.js';

const DAYS = 240;
const MARKET = {
  ACME: () => true,
  BOLT: () => true,
  CORK: () => true,
  DELISTED: (day) => day < 90,
  HALTED: (day) => day < 120 || day > DAYS - 4,
  NEW: (day) => day > DAYS - 10,
  THIN: (day) => day % 37 === 0 || day === DAYS - 1,
};
const NAMES = weekdays(DAYS).map(reportName);

function setUp() {
  const [folder, cache] = [scratch(reportsOf(DAYS, MARKET)), scratch()];
  const pathOf = (day) => join(folder, NAMES[day]);
  /** `now` is late by default, so that the files that were just written count as old. */
  async function run(options = {}, where = { folder: cache, leastFiles: 1, leastBars: 300, now: Date.now() + 60_000 }) {
    const diagnostics = new Diagnostics();
    const all = {
      workers: 1,
      where: 'sma20 > 0 || close > 0',
      select: 'sma20, ema200, obv',
      maxAge: 9999,
      ...options,
    };
    const { rows, summary } = await withRun([folder], all, { diagnostics, findCache: () => where }, screen);
    return { rows, summary, warnings: diagnostics.allWarnings() };
  }
  async function countOpened(work) {
    const { openSync } = fs;
    const spy = spyOnBuiltIn(fs, 'openSync', (...args) => openSync(...args));
    try {
      return [await work(), spy.calls.filter(([path]) => String(path).startsWith(folder)).length];
    } finally {
      spy.restore();
    }
  }
  const listCache = () => readdirSync(join(cache, 'reports')).map((name) => join(cache, 'reports', name));
  return { cache, pathOf, run, countOpened, listCache };
}

it('gives the rows, summary and warnings of every file, and opens only the newest', async () => {
  const { pathOf, run, countOpened } = setUp();
  rmSync(pathOf(102));
  writeFileSync(pathOf(150), `${readFileSync(pathOf(150))}ACME, EQ, not a date, 1, 1, 1, 1, 1\n`);
  const whole = await run({ fullHistory: true });
  expect(whole.warnings.map(({ cause }) => cause).join()).toMatch(/damaged .*trading days are missing/);
  expect(await run()).toEqual(whole);
  const [cached, opened] = await countOpened(run);
  expect(cached).toEqual(whole);
  expect(opened).toBeLessThan(60);

  const { result, shared } = await withWorkersFirst(() => run({ workers: 2 }));
  expect([result, shared.length]).toEqual([whole, 2]);
  const renames = join(scratch({ 'renames.csv': 'old,new\nDELISTED,NEW\n' }), 'renames.csv');
  for (const options of [{ symbols: 'THIN,DELISTED' }, { asOf: '2025-02-03' }, { renames }, { series: 'BE' }]) {
    expect(await run(options)).toEqual(await run({ ...options, fullHistory: true }));
  }
});

it('notices a report that is changed, removed or added, and damage to itself', async () => {
  const { pathOf, run, listCache } = setUp();
  const removed = readFileSync(pathOf(74));
  const changes = [
    () => {
      const { atime, mtime } = statSync(pathOf(37));
      writeFileSync(pathOf(37), readFileSync(pathOf(37), 'utf8').replaceAll(', 1037,', ', 9037,'));
      utimesSync(pathOf(37), atime, mtime);
    },
    () => rmSync(pathOf(74)),
    () => writeFileSync(pathOf(74), removed),
    () => listCache().forEach((path) => writeFileSync(path, readFileSync(path).fill(7, 0, 4000))),
    () => listCache().forEach((path) => writeFileSync(path, 'x')),
  ];
  await run();
  for (const change of changes) {
    change();
    expect(await run()).toEqual(await run({ fullHistory: true }));
  }
});

it('leaves out files that were just written, and needs no place to write', async () => {
  const { cache, pathOf, run } = setUp();
  const whole = await run({}, { folder: cache, leastFiles: 1, leastBars: 300, now: statSync(pathOf(0)).ctimeMs });
  expect(readdirSync(cache)).toEqual([]);
  expect(await run({}, { folder: pathOf(0), leastFiles: 1, leastBars: 300, now: Date.now() + 60_000 })).toEqual(whole);
});
