import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkOptions, parseDate, parseNumber } from '../../src/io/input/index.js';
import { scratch } from '../support/cli.js';
import { DAY, barsOf, closesOf, csvOf, datesOf, isoOf, readFile, readText } from './support.js';

const closesAt = (stamps, header = 'Date') =>
  csvOf(
    stamps.map((stamp) => `${stamp},1`),
    `${header},Close`,
  );
const datesRead = async (stamps, options = {}) => datesOf(await readText(closesAt(stamps), { options }));

test.each([
  ['1,419.60', 1419.6],
  ['57,77,575', 5777575],
  ["1'419.6", 1419.6],
  ['$318.89', 318.89],
  ['-$5', -5],
  ['Rs. 12', 12],
  ['10.76M', 10760000],
  ['1.1cr', 11000000],
  ['2.8e-5', 0.000028],
  ['(1.5)', -1.5],
  ['−2.02%', -2.02],
  ['-.4', -0.4],
  ['N/A', NaN],
  ['-', NaN],
  ['', NaN],
  ['1O.5', undefined],
  ['1,5', undefined],
  ['1.2.3', undefined],
  ['0x10', undefined],
  ['Infinity', undefined],
  ['1e999', undefined],
  ['12abc', undefined],
  ['1 2', undefined],
  ['#VALUE!', undefined],
])('the number %j is %s', (text, value) => {
  expect(parseNumber(text)).toBe(value);
});

test.each([
  ['17-SEP-2025', '2025-09-17'],
  ['17Sep25', '2025-09-17'],
  ['Wednesday, September 17th, 2025', '2025-09-17'],
  ['17. März 2025', '2025-03-17'],
  ['2025年9月17日', '2025-09-17'],
  ['9/17/62', '1962-09-17'],
  ['45917', '2025-09-17'],
  ['20250917 091500', '2025-09-17T09:15:00'],
  ['202509170915', '2025-09-17T09:15:00'],
  ['9/17/2025 12:05 AM', '2025-09-17T00:05:00'],
  ['2025-09-17T09:15:00.25+05:30', '2025-09-17T09:15:00.250'],
  ['Wed Sep 17 2025 00:00:00 GMT+0530 (India Standard Time)', '2025-09-17'],
  ['1758067200000000000', '2025-09-17'],
  ['2025-02-29', undefined],
  ['2025-09-17 24:30', undefined],
  ['03/04/2025', undefined],
  ['12', undefined],
])('the date %j is %s', (text, expected) => {
  const stamp = parseDate(text);
  expect(stamp && isoOf(stamp.time)).toBe(expected);
});

describe('the date order', () => {
  test('is settled by any one row, however deep', async () => {
    const stamps = Array.from({ length: 900 }, (_, row) => (row === 450 ? '13/04/2025' : '03/04/2025'));
    expect(new Set(await datesRead(stamps))).toEqual(new Set(['2025-04-03', '2025-04-13']));
  });

  test('is asked for where nothing settles it, or rows disagree', async () => {
    await expect(datesRead(['03/04/2025'])).rejects.toThrow(/acme\.csv:2: .*--date-order/);
    await expect(datesRead(['13/04/2025', '14/04/2025', '04/15/2025'])).rejects.toThrow(/:4: dates are day first/);
    await expect(datesRead(['25/09/15', '25/09/16', '25/09/17'])).rejects.toThrow('start with the year');
    expect(await datesRead(['03/04/2025'], { dateOrder: 'mdy' })).toEqual(['2025-03-04']);
  });

  test('follows the files beside it, as they are now, if they agree', async () => {
    const folder = scratch({
      'new.csv': closesAt(['03/04/2025']),
      'old.csv': closesAt(['03/24/2025']),
      'other.csv': closesAt(['24/03/2025'], 'Day'),
    });
    expect(datesOf(await readFile(join(folder, 'new.csv')))).toEqual(['2025-03-04']);
    writeFileSync(join(folder, 'third.csv'), closesAt(['24/03/2025']));
    await expect(readFile(join(folder, 'new.csv'))).rejects.toThrow('--date-order');
  });
});

describe('the decimal mark', () => {
  const doubtful = 'Date;Close;Volume\n2025-09-12;119.380;5\n';

  test('is asked for where nothing settles it', async () => {
    await expect(readText(doubtful)).rejects.toThrow(/:2: .*--decimal/);
    expect(closesOf(await readText(doubtful, { options: { decimal: 'comma' } }))).toEqual([119380]);
  });

  test('is settled by another column or another file', async () => {
    expect(closesOf(await readText(doubtful.replace(';5', ';8,73M')))).toEqual([119380]);
    expect(closesOf(await readText(doubtful.replace(';5', ';78589')))).toEqual([119.38]);
    const folder = scratch({ 'a.csv': doubtful, 'b.csv': doubtful.replace('119.380', '7,5') });
    expect(closesOf(await readFile(join(folder, 'a.csv')))).toEqual([119380]);
  });
});

describe('clocks', () => {
  test("18:30 UTC is India's midnight, with a notice, unless --tz says otherwise", async () => {
    const stamps = ['2025-09-14T18:30:00Z', '2025-09-15T18:30:00Z'];
    const table = await readText(closesAt(stamps));
    expect(datesOf(table)).toEqual(['2025-09-15', '2025-09-16']);
    expect(table.warnings[0].cause).toContain('India');
    expect(await datesRead(stamps, { tz: 'UTC' })).toEqual(['2025-09-14', '2025-09-15']);
  });

  test('--tz moves UTC stamps, across a change of the clocks, and no others', async () => {
    const tz = 'America/New_York';
    expect(await datesRead(['2025-03-09T06:30:00Z', '1741505400'], { tz })).toEqual([
      '2025-03-09T01:30:00',
      '2025-03-09T03:30:00',
    ]);
    expect(await datesRead(['2025-09-17 09:15+05:30'], { tz })).toEqual(['2025-09-17T09:15:00']);
    expect(await datesRead(['2025-09-16T00:00:00Z', '2025-09-17T00:00:00Z'], { tz })).toEqual([
      '2025-09-16',
      '2025-09-17',
    ]);
    expect(() => checkOptions({ tz: 'Mars/Olympus' })).toThrow('unknown time zone');
  });

  test('among midnights, 23:00 is the next day', async () => {
    const stamps = ['2020-10-23 00:00', '2020-10-24 00:00', '2020-10-24 23:00'];
    expect(await datesRead(stamps)).toEqual(['2020-10-23', '2020-10-24', '2020-10-25']);
  });

  test('daily bars from Sunday to Thursday are pointed out', async () => {
    const stamps = [7, 8, 9, 10, 11, 14, 15, 16, 17, 18].map((day) => Date.UTC(2025, 8, day, 15) / 1000);
    expect((await readText(closesAt(stamps))).warnings[0].advice).toContain('--tz');
  });

  test('hourly bars of many symbols are not taken for daily ones', async () => {
    const lines = Array.from({ length: 48 * 100 }, (_, row) => `S${row % 100},${Date.UTC(2025, 8, 1, row / 100)},1`);
    expect(new Set((await readText(csvOf(lines, 'Symbol,Time,Close'))).time).size).toBe(48);
  });

  test.each(['09:15', '091500', '915', '9:15 AM'])('a column of its own may give the time as %s', async (clock) => {
    expect(datesOf(await readText(`Date,Time,Close\n20250917,${clock},1\n`))).toEqual(['2025-09-17T09:15:00']);
  });

  test('epochs from before 2001 take the unit of the rest', async () => {
    expect(await datesRead([-DAY, 400 * DAY, 9000 * DAY, 20000 * DAY])).toEqual([
      '1969-12-31',
      '1971-02-05',
      '1994-08-23',
      '2024-10-04',
    ]);
  });
});

test('random bars in random spellings read back the same', async () => {
  const inLocale = (locale, options) => {
    const format = new Intl.DateTimeFormat(locale, { timeZone: 'UTC', ...options });
    return (time) => format.format(time);
  };
  const dateSpellings = [
    isoOf,
    (time) => `${isoOf(time)} 00:00:00+05:30`,
    (time) => isoOf(time).replaceAll('-', ''),
    (time) => time / 1000,
    (time) => `${time}000000`,
    (time) => time / DAY + 25569,
    ...['en-US', 'en-GB', 'de-DE', 'ja-JP'].map((locale) => inLocale(locale)),
    ...['en-US', 'en-GB', 'fr-FR', 'es-ES'].map((locale) => inLocale(locale, { dateStyle: 'long' })),
  ];
  const numberSpellings = ['en-US', 'en-IN', 'de-DE', 'fr-FR', 'de-CH'].flatMap((locale) =>
    [true, false].map((useGrouping) => new Intl.NumberFormat(locale, { useGrouping, minimumFractionDigits: 2 }).format),
  );
  const cents = fc.integer({ min: 1, max: 2e9 }).map((count) => count / 100);
  const spelling = fc.record({
    start: fc.integer({ min: 4000, max: 20_000 }),
    values: fc.array(fc.tuple(cents, cents), { minLength: 15, maxLength: 40 }),
    date: fc.constantFrom(...dateSpellings),
    number: fc.constantFrom(String, ...numberSpellings),
    order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
    headers: fc.constantFrom(['Date', 'Close', 'Volume'], ['FECHA', 'Último', 'Vol.'], ['日期', '收盘', '成交量']),
    delimiter: fc.constantFrom(',', ';', '\t', '|'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom(['', 'utf8'], ['\uFEFF', 'utf8'], ['\uFEFF', 'utf16le']),
    padding: fc.constantFrom('', ' '),
    title: fc.constantFrom([], ['Price history', '']),
    footer: fc.constantFrom([], [''], ['', 'Source: a website']),
    quoteAll: fc.boolean(),
    newestFirst: fc.boolean(),
  });

  await fc.assert(
    fc.asyncProperty(spelling, async ({ start, values, date, number, order, delimiter, ...style }) => {
      const bars = values.map(([close, volume], row) => ({
        symbol: 'ACME',
        date: isoOf((start + row) * DAY),
        close,
        volume,
      }));
      const cellOf = (text) => style.padding + (style.quoteAll || text.includes(delimiter) ? `"${text}"` : text);
      const lineOf = (cells) => order.map((place) => cellOf(String(cells[place]))).join(delimiter);
      const lines = bars.map((bar) => lineOf([date(Date.parse(bar.date)), number(bar.close), number(bar.volume)]));
      if (style.newestFirst) lines.reverse();
      const text = [...style.title, lineOf(style.headers), ...lines, ...style.footer].join(style.lineEnd);
      const table = await readText(Buffer.from(style.encoding[0] + text, style.encoding[1]));
      expect(barsOf(table)).toEqual(bars);
      expect(table.warnings).toEqual([]);
    }),
    { numRuns: 600 },
  );
});
