import { formatWarning } from '../../src/core/warnings.js';
import { backtest } from '../../src/jobs/commands/backtest/backtest.js';
import { compute } from '../../src/jobs/commands/compute/compute.js';
import { Diagnostics } from '../../src/jobs/context/diagnostics.js';
import { withRun } from '../../src/jobs/evaluate/run.js';
import { screen } from '../../src/jobs/commands/screen/screen.js';
import { barsOf, csvOf } from './bars.js';
import { scratch } from './cli.js';

const objectsOf = (headings, rows) =>
  rows.map((row) => Object.fromEntries(headings.map(({ name }, i) => [name, row[i]])));

/** Runs a job in this process, which is quicker than the command. Rows come back as objects. */
async function run(paths, options, job) {
  const diagnostics = new Diagnostics();
  const { headings, rows, ...rest } = await withRun([paths].flat(), { workers: 1, ...options }, { diagnostics }, job);
  const warnings = diagnostics.allWarnings().map((warning) => formatWarning({ ...warning, advice: undefined }));
  return {
    ...rest,
    rows: objectsOf(headings, rows),
    symbols: rows.map(([symbol]) => symbol),
    warnings: warnings.join('\n'),
  };
}

export const screened = (paths, options = {}) => run(paths, options, screen);

export const backtested = (paths, options) => run(paths, options, (open) => backtest(open, options));

export const computed = (paths, options) =>
  run(paths, options, async (open) => {
    const { headings, batches } = await compute(open, options);
    const rows = [];
    for await (const batch of batches) rows.push(...batch);
    return { headings, rows };
  });

/** A file of closes on the weekdays up to 2025-09-17. */
export const closesCsv = (...close) => csvOf(barsOf({ close }));

/** A folder with a CSV file for each symbol's bars. */
export const folderOf = (symbols) =>
  scratch(
    Object.fromEntries(
      Object.entries(symbols).map(([symbol, bars]) => [`${symbol}.csv`, typeof bars === 'string' ? bars : csvOf(bars)]),
    ),
  );

/** Whether two cells are equal; numbers, within 1e-9 of the larger of themselves and `scale`. */
export const isClose = (a, b, scale = 0) =>
  typeof a === 'number' && typeof b === 'number'
    ? Object.is(a, b) || Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), scale)
    : a === b;
