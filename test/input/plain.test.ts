/* The fast path for plain files against the general reader, which is what reads the same file with semicolons. */
import fc from 'fast-check';
// On long columns this is much quicker than `toEqual`.
import { deepStrictEqual } from 'node:assert';
import { expect, it } from 'vitest';
import { sliceBars } from '../../src/core/bars.js';
import { readTable } from '../../src/io/input/index.js';
import { csvOf, randomBars, weekdays } from '../support/bars.js';

const read = (text, request) =>
  readTable({ path: 'a.csv', bytes: Buffer.from(text) }, { options: {}, columns: 'all', ...request }).catch(
    ({ message }) => ({ message }),
  );

const essenceOf = ({ time, columns, symbols, ordered, warnings, message }) => ({
  time,
  columns,
  symbols,
  ordered,
  warnings,
  message,
});

const SPELLINGS = {
  newestFirst: ([header, ...rows]) => [header, ...rows.reverse()],
  crlf: (lines) => lines.map((line) => `${line}\r`),
  longNumbers: (lines) => lines.map((line) => line.replace(/\d+\.\d+/g, (price) => Math.fround(price) / 7)),
  emptyCells: (lines) =>
    lines.map((line, row) => line + (row === 0 ? ',trades,note' : row < lines.length / 2 ? ',,' : `,${row},0`)),
  symbol: (lines) => lines.map((line, row) => `${row === 0 ? 'Ticker' : 'longer.name'},${line}`),
  midnights: (lines) => lines.map((line) => line.replace(/-\d\d,/, (day) => `${day.slice(0, 3)} 00:00:00+05:30,`)),
};

const FAULTS = [
  '',
  '0',
  '-1',
  ' 5 ',
  'NaN',
  '1e-3',
  '5.',
  '.',
  '1.2.3',
  '1/2',
  '1:2',
  'x',
  '"7"',
  '1,2',
  '\n',
  '2025-02-30',
  '2001-01-01',
  '2025-09-17 09:15',
  'LONGER.NAMF',
];

const quoteAll = (lines) => lines.map((line) => line.replace(/[^,\r]+/g, '"$&"'));

const file = fc
  .record({
    count: fc.integer({ min: 1, max: 1200 }),
    spellings: fc.subarray(Object.values(SPELLINGS)),
    fault: fc.option(fc.tuple(fc.nat(), fc.nat(), fc.constantFrom(...FAULTS)), { freq: 2 }),
    isQuoted: fc.boolean(),
  })
  .map(({ count, spellings, fault, isQuoted }) => {
    let lines = csvOf(randomBars(count, count)).trimEnd().split('\n');
    for (const spell of spellings.toSorted((a, b) => (a === SPELLINGS.crlf) - (b === SPELLINGS.crlf)))
      lines = spell(lines);
    if (isQuoted) lines = quoteAll(lines);
    if (fault) {
      const row = 1 + (fault[0] % count);
      const cells = lines[row].split(',');
      lines[row] = cells.with(fault[1] % cells.length, fault[2]).join();
    }
    return { text: `${lines.join('\n')}\n`, isSound: !fault };
  });

it('reads a whole file as the general reader does', async () => {
  await fc.assert(
    fc.asyncProperty(file, async ({ text, isSound }) => {
      const plain = await read(text, { borrow: true });
      if (isSound) expect(plain.borrowed).toBe(true);
      if (plain.borrowed)
        deepStrictEqual(essenceOf(await read(text)), essenceOf(await read(text.replaceAll(',', ';'))));
    }),
    { numRuns: 300 },
  );
});

it('reads short numbers, two at a time, as Number does', async () => {
  const number = fc.stringMatching(/^[1-9]\d{0,8}$|^\d{1,7}\.\d{1,6}$/).filter((text) => Number(text) > 0);
  await fc.assert(
    fc.asyncProperty(fc.array(number, { minLength: 2, maxLength: 60, size: 'max' }), async (cells) => {
      const days = Array.from(weekdays(cells.length), (day) => new Date(day).toISOString().slice(0, 10));
      const lines = cells.map((cell, row) => `${days[row]},1.5,${cell}\n`);
      const table = await read(`date,close,volume\n${lines.join('')}`, { borrow: true });
      expect(table.borrowed).toBe(true);
      deepStrictEqual([...table.columns.get('volume')], cells.map(Number));
    }),
    { numRuns: 100 },
  );
});

it('reads enough of the end, and it is the end of the whole', async () => {
  let ends = 0;
  await fc.assert(
    fc.asyncProperty(
      file.filter(({ isSound }) => isSound),
      fc.integer({ min: 1, max: 400 }),
      fc.nat(300),
      async ({ text }, bars, back) => {
        const until = weekdays(back + 1)[0];
        const end = await read(text, { newest: { bars, until } });
        const whole = await read(text.replaceAll(',', ';'));
        deepStrictEqual(
          { time: end.time, columns: end.columns },
          sliceBars({ time: whole.time, columns: whole.columns }, whole.time.length - end.time.length),
        );
        expect(end.time.length < whole.time.length).toBe(end.partial);
        if (end.partial) expect(end.time.filter((time) => time <= until).length).toBeGreaterThanOrEqual(bars);
        ends += Number(end.partial);
      },
    ),
    { numRuns: 200 },
  );
  expect(ends).toBeGreaterThan(30);
});
