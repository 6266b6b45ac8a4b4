/* The fast path for Parquet gives what the general reader does, or leaves the file to it. */
import fc from 'fast-check';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '../../src/core/errors.js';
import { openBytes } from '../../src/io/input/bytes.js';
import { openParquet } from '../../src/io/input/parquet/file.js';
import { readPlainParquet } from '../../src/io/input/parquet/plain.js';
import { barsOf as makeBars, csvOf, randomBars } from '../support/bars.js';
import { scratch } from '../support/cli.js';
import { runCli } from '../support/in-process.js';
import { FIXTURES } from './support.js';

const FOLDER = join(FIXTURES, 'parquet');
const NAMES = readdirSync(FOLDER).filter((name) => name.endsWith('.parquet'));
const REQUEST = { options: {}, columns: ['open', 'volume'] };

const open = (content) => openBytes({ path: 'acme.parquet', bytes: content });
const essentials = ({ symbols, time, columns, availableColumns, ordered, warnings }) =>
  JSON.stringify([
    symbols,
    availableColumns,
    ordered,
    warnings,
    [...columns.keys()],
    [time, ...columns.values()].join(';'),
  ]);

const readFast = (content) => readPlainParquet(open(content), REQUEST);
const readGeneral = async (content) => (await openParquet(open(content), {})).read(REQUEST);

async function convert(bars) {
  const cwd = scratch({ 'in/M&M.csv': csvOf(bars) });
  expect((await runCli(['convert', 'in', '-o', 'out', '-f', 'parquet'], { cwd })).status).toBe(0);
  return readFileSync(join(cwd, 'out/M&M.parquet'));
}

test("takes pyarrow's plain files, and no other", async () => {
  const taken = [];
  for (const name of NAMES) {
    const content = readFileSync(join(FOLDER, name));
    const table = readFast(content);
    if (table) expect(essentials(table)).toBe(essentials(await readGeneral(content)));
    if (table) taken.push(name);
  }
  expect(taken).toEqual(['codec-none.parquet', 'codec-snappy.parquet']);
});

test.each([
  ['one bar', randomBars(1)],
  ['many bars', randomBars(9000)],
  ['a price that never changes', makeBars({ close: Array(700).fill(12.5) })],
  ['gaps and negative prices', makeBars({ close: [-1, 2, 3], open: [NaN, -2, NaN], volume: [0, NaN, 2 ** 53] })],
])('takes what convert makes of %s', async (_, bars) => {
  const content = await convert(bars);
  const table = readFast(content);
  expect([table.symbols, table.columns.get('close')]).toEqual([['M&M'], bars.columns.get('close')]);
  expect(essentials(table)).toBe(essentials(await readGeneral(content)));
});

test('leaves intraday bars to the general reader', async () => {
  expect(readFast(await convert(makeBars({ close: [1, 2], time: [1.7e12, 1.7e12 + 60_000] })))).toBeUndefined();
});

test('reads from damaged bytes what the general reader does, or what was written', async () => {
  const files = ['codec-none', 'codec-snappy'].map((name) => readFileSync(join(FOLDER, `${name}.parquet`)));
  files.push(await convert(randomBars(80)));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 2 });
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...files), edits, async (file, changes) => {
      const content = Buffer.from(file);
      // The symbol's pages come first, and are spared: the fast path has the symbol from the footer.
      for (const [at, byte] of changes) content[100 + (at % (content.length - 100))] = byte;
      const table = readFast(content);
      // The general reader also refuses damage in a part of the footer that the bars do not depend on.
      const general = table && (await readGeneral(content).catch((error) => error));
      if (!general || general instanceof InputError) return;
      expect([general, readFast(file)].map(essentials)).toContain(essentials(table));
      compared++;
    }),
    { numRuns: Number(process.env.RUNS ?? 400) },
  );
  expect(compared).toBeGreaterThan(50);
});
