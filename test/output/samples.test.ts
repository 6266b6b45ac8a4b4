import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import { parse as parseCsv } from 'csv-parse/sync';
import { asyncBufferFromFile, parquetReadObjects } from 'hyparquet';
import { expect, test } from 'vitest';
import { ROOT, SAMPLES, scratch } from '../support/cli.js';

const files = readdirSync(SAMPLES);
const histories = await Promise.all(
  files.map(async (file) => {
    const path = join(SAMPLES, file);
    const bars = file.endsWith('.csv')
      ? parseCsv(readFileSync(path), { columns: true, cast: true })
      : await parquetReadObjects({ file: await asyncBufferFromFile(path) });
    return { symbol: parse(file).name, bars };
  }),
);

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** Wilder's own recipe: a plain mean of the first 14 moves, then smoothing. */
function rsi14(closes) {
  const changes = closes.slice(1).map((close, bar) => close - closes[bar]);
  const smooth = (moves) => moves.slice(14).reduce((last, move) => (13 * last + move) / 14, mean(moves.slice(0, 14)));
  const [gain, loss] = [1, -1].map((sign) => smooth(changes.map((change) => Math.max(sign * change, 0))));
  return 100 - 100 / (1 + gain / loss);
}

test('the generator writes exactly the committed files', () => {
  const folder = scratch();
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/samples.ts', folder], { cwd: ROOT });
  expect(readdirSync(join(folder, 'nse'))).toEqual(files);
  for (const file of ['sectors.csv', ...files.map((name) => `nse/${name}`)]) {
    expect(readFileSync(join(folder, file)).equals(readFileSync(join(ROOT, 'samples', file))), file).toBe(true);
  }
});

test('they stay under 1.5 MB', () => {
  expect(files.reduce((sum, file) => sum + statSync(join(SAMPLES, file)).size, 0)).toBeLessThan(1.5e6);
});

test('every bar is sound, and no move looks like a split', () => {
  for (const { symbol, bars } of histories) {
    const odd = bars.filter(
      ({ Open, High, Low, Close, Volume, DLV_QTY = 0 }, bar) =>
        !(Low <= Math.min(Open, Close) && High >= Math.max(Open, Close) && DLV_QTY < Volume) ||
        (bar > 0 && Math.abs(Close / bars[bar - 1].Close - 1) > 0.125),
    );
    expect(odd, symbol).toEqual([]);
  }
});

test("the README's first example matches three of them", () => {
  const matches = histories.filter(({ bars }) => {
    const closes = bars.map((bar) => bar.Close);
    return closes.length >= 200 && rsi14(closes) < 30 && closes.at(-1) > mean(closes.slice(-200));
  });
  expect(matches.map(({ symbol }) => symbol)).toEqual(['AMALTASFIN', 'DHOLELABS', 'LANGURTYRE']);
});
