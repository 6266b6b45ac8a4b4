/* `compute` and `convert` as whole processes, against DuckDB writing the same rows. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { made, perSymbol, range, weekdays } from './data.js';
import { here, indica, median, ms, peakOf, peer, printTable, runNode, times } from './measure.js';
import { iso, reports } from './reports.js';

const ROUNDS = 3;
const SELECT = 'close, sma200, highest(high, 20) as top, roc63';
const [decade, two, written] = [perSymbol(2500), reports(2), here('data/written')];
const connection = await (await DuckDBInstance.create()).connect();

const flushDisk = () => execFileSync('sync');

/** A path that nothing is at yet. What earlier runs wrote is flushed, so that the next one does not wait for it. */
function fresh(name) {
  fs.rmSync(join(written, name), { recursive: true, force: true });
  fs.mkdirSync(written, { recursive: true });
  flushDisk();
  return join(written, name);
}

const compute = (...flags) => indica('compute', decade, '--select', SELECT, '--quiet', ...flags);
const convert = (input, folder) => indica('convert', input, '-o', folder, '--quiet');

/** The floor: only writing and flushing files of the sizes that indica left at `path`. */
function timeBareWriting(path) {
  const files = fs.statSync(path).isFile() ? [path] : fs.readdirSync(path).map((name) => join(path, name));
  const sizes = files.map((file) => fs.statSync(file).size);
  const [bytes, folder] = [Buffer.alloc(Math.max(...sizes), 'x'), fresh('bare')];
  fs.mkdirSync(folder);
  const start = performance.now();
  for (const [i, size] of sizes.entries()) fs.writeFileSync(join(folder, String(i)), bytes.subarray(0, size));
  flushDisk();
  return performance.now() - start;
}

/** `summarise` is called on each one's result, and must give the same. */
async function raceWriting(work, name, [ours, theirs], summarise) {
  const rounds = range(ROUNDS).map(() => [runNode(ours(fresh(name))).ms, runNode(theirs(fresh(`peer-${name}`))).ms]);
  assert.deepEqual(await summarise(join(written, name)), await summarise(join(written, `peer-${name}`)));
  const [own, other] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  return [work, ms(own), ms(other), times(other / own), ms(timeBareWriting(join(written, name)))];
}

const COMPUTE = [(file) => compute('-o', file), (file) => peer('duckdb-write', 'compute', decade, file)];
const CONVERT = [(folder) => convert(two, folder), (folder) => peer('duckdb-write', 'convert', two, folder)];
const means = (...columns) => columns.map((column) => `count(${column}), round(avg(${column}), 4)`).join();
const ofValues = async (file) =>
  (await connection.runAndReadAll(`select ${means('close', 'sma200', 'top', 'roc63')} from '${file}'`)).getRows();

/** For each symbol, its number of bars and the sum of their closes. DuckDB gives a symbol a folder of one or more files. */
function ofBars(folder) {
  const totals = new Map();
  for (const name of fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.csv'))) {
    const [header, ...lines] = fs.readFileSync(join(folder, name), 'latin1').trimEnd().split('\n');
    const [[symbol], close] = [/S\d+/.exec(name), header.split(',').indexOf('close')];
    const paise = lines.reduce((sum, line) => sum + Math.round(100 * line.split(',')[close]), 0);
    const [bars, sum] = totals.get(symbol) ?? [0, 0];
    totals.set(symbol, [bars + lines.length, sum + paise]);
  }
  return totals;
}

printTable(
  'Writing',
  ['Work', 'indica', 'DuckDB', 'Ratio', 'Only writing and flushing the bytes'],
  [
    await raceWriting('`compute`, five million rows as CSV', 'values.csv', COMPUTE, ofValues),
    await raceWriting('`compute`, five million rows as Parquet', 'values.parquet', COMPUTE, ofValues),
    await raceWriting('`convert`, two years of daily reports', 'clean', CONVERT, ofBars),
  ],
);

const lastDay = `sec_bhavdata_full_${iso(weekdays(1)[0]).split('-').reverse().join('')}.csv`;
const earlier = made('reports-before-the-last', (folder) => {
  for (const file of fs.readdirSync(two)) if (file !== lastDay) fs.linkSync(join(two, file), join(folder, file));
});
const RUNS = {
  '`convert`, two years less a day': () => convert(earlier, fresh('stored')),
  '`convert`, adding that day': () => convert(join(two, lastDay), join(written, 'stored')),
  '`convert`, sixteen years': () => convert(reports(16), fresh('sixteen')),
  '`compute --sort --limit`, five million rows': () => compute('--sort', 'roc63 desc', '--limit', '100'),
};
const peaks = range(ROUNDS).map(() => Object.values(RUNS).map((prepare) => peakOf(prepare())));
printTable(
  'Writing, with the highest memory of any round',
  ['Work', 'Time', 'Peak memory'],
  Object.keys(RUNS).map((work, i) => [
    work,
    ms(median(peaks.map((round) => round[i].ms))),
    `${Math.max(...peaks.map((round) => round[i].megabytes)).toFixed(0)} MB`,
  ]),
);
fs.rmSync(written, { recursive: true });
