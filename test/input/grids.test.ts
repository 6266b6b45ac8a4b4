import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { workbookAsCsv } from '../../src/io/input/grids/workbook.js';
import { scratch } from '../support/cli.js';
import { cliRows, runCli } from '../support/in-process.js';
import { barsOf, datesOf, detailsOf, readFile, readText } from './support.js';

const BARS = [
  { date: '2025-09-16', open: 10, high: 12.5, low: 9, close: 11.125, volume: 11 },
  { date: '2025-09-17', open: 11, high: 13, low: 10.5, close: 12, volume: 12 },
];
const FIELDS = ['open', 'high', 'low', 'close', 'volume'];
const epochOf = ({ date }) => Date.parse(date);
const arraysOf = (stamp, ...more) => BARS.map((bar) => [stamp(bar), ...FIELDS.map((name) => bar[name]), ...more]);
const columnOf = (name) => BARS.map((bar) => bar[name]);
const kite = { status: 'success', data: { candles: arraysOf(({ date }) => `${date}T00:00:00+0530`) } };
const linesOf = (values) => values.map((value) => `${JSON.stringify(value)}\n`).join('');

describe('JSON', () => {
  it.each(
    Object.entries({
      objects: BARS,
      kite,
      upstox: { data: { candles: arraysOf(({ date }) => `${date}T00:00:00+05:30`, 0).reverse() } },
      freqtrade: arraysOf(epochOf),
      'numbers as text': arraysOf(epochOf).map(([time, ...cells]) => [time, ...cells.map(String)]),
      columns: {
        s: 'ok',
        t: BARS.map((bar) => epochOf(bar) / 1000),
        ...Object.fromEntries(FIELDS.map((name) => [name[0], columnOf(name)])),
      },
      'pandas, split': {
        columns: FIELDS,
        index: BARS.map(epochOf),
        data: arraysOf(epochOf).map((row) => row.slice(1)),
      },
      'pandas, columns': Object.fromEntries(
        FIELDS.map((name) => [name, Object.fromEntries(BARS.map((bar) => [epochOf(bar), bar[name]]))]),
      ),
      'pandas, index': Object.fromEntries(BARS.map(({ date, ...bar }) => [date, bar])),
      'pandas, table': { schema: { fields: [{ name: 'date' }] }, data: BARS },
      'NDJSON of objects': linesOf(BARS),
      'NDJSON of arrays': linesOf(arraysOf(epochOf)),
      pages: linesOf(kite.data.candles.map((candle) => ({ data: { candles: [candle] } }))),
      'UTF-16': Buffer.from(`\uFEFF${JSON.stringify(kite, null, 2)}`, 'utf16le'),
      gzip: gzipSync(JSON.stringify(BARS)),
    }),
  )('reads %s', async (_, value) => {
    const content = typeof value === 'string' || Buffer.isBuffer(value) ? value : JSON.stringify(value);
    const table = await readText(content, { path: 'acme.json' });
    expect(barsOf(table)).toMatchObject(BARS.map((bar) => ({ symbol: 'ACME', ...bar })));
    expect(table.warnings).toEqual([]);
  });

  it.each([
    ['BTC_USDT-1d.json', arraysOf(epochOf), ['BTC_USDT']],
    ['x.json', { ticker: 'AAA', results: BARS }, ['AAA']],
    ['x.json', { bars: { AAA: BARS, 'M&M': arraysOf(epochOf) } }, ['AAA', 'M&M']],
    ['x.json', ['AAA', 'BBB'].map((symbol) => ({ symbol, candles: arraysOf(epochOf) })), ['AAA', 'BBB']],
  ])('finds the symbols of %s (%#)', async (path, value, symbols) => {
    expect((await readText(JSON.stringify(value), { path })).symbols).toEqual(symbols);
  });

  it('keeps its numbers under --decimal comma', async () => {
    const table = await readText(JSON.stringify(BARS), { options: { decimal: 'comma' } });
    expect(barsOf(table)).toMatchObject(BARS);
  });

  it("reports damaged records by their lines, and reads Python's NaN as unknown", async () => {
    const text = `{"date":"2025-09-15","close":1,"volume":NaN}\n\n{"date":"2025-09-16","close":"x"}\n{"date":"2025-09-17","clo`;
    const table = await readText(text, { path: 'a.ndjson' });
    expect(barsOf(table)).toEqual([{ symbol: 'A', date: '2025-09-15', close: 1, volume: NaN }]);
    expect(detailsOf(table)).toEqual([
      expect.stringMatching(/^a.ndjson:4: .*JSON/),
      expect.stringMatching(/^a.ndjson:3: close/),
    ]);
  });

  it.each([
    ['{"status":"error","message":"Token expired"}', 'Token expired'],
    [JSON.stringify(kite).slice(0, -20), 'damaged or unfinished JSON'],
    [JSON.stringify({ daily: BARS, weekly: BARS }), 'several tables (daily, weekly)'],
    ['{"t":[1758067200],"c":[1,2]}', 'differ in length'],
  ])('refuses %s', (text, reason) => expect(readText(text)).rejects.toThrow(reason));
});

/** A workbook of sheets. A cell is text, a number, `{ serial }` for a date, or `{ iso }` for a date stored as text. */
function workbookOf(sheets) {
  const formatCell = (cell, place) => {
    if (typeof cell === 'string') return `<c r="${place}" t="inlineStr"><is><t>${cell}</t></is></c>`;
    if (typeof cell === 'number') return `<c r="${place}"><v>${cell}</v></c>`;
    return `<c r="${place}" ${cell.iso ? 't="d"' : 's="1"'}><v>${cell.iso ?? cell.serial}</v></c>`;
  };
  const formatRow = (cells, row) =>
    `<row r="${row + 1}">${cells.map((cell, at) => formatCell(cell, 'ABCDEF'[at] + (row + 1))).join('')}</row>`;
  const names = Object.keys(sheets);
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${type}"><sheets>${names.map((name, i) => `<sheet name="${name}" r:id="s${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="st" Type="${type}/styles" Target="styles.xml"/>${names.map((_, i) => `<Relationship Id="s${i}" Type="${type}/worksheet" Target="worksheets/s${i}.xml"/>`).join('')}</Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/worksheets/s${i}.xml`,
        `<worksheet><sheetData>${sheets[name].map(formatRow).join('')}</sheetData></worksheet>`,
      ]),
    ),
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, Buffer.from(xml)])), { level: 0 }),
  );
}

// 45917 is 2025-09-17 in a spreadsheet.
const PRICES = [['Prices of Acme'], [], ['Date', 'Close'], [{ serial: 45916 }, 11.125], [{ serial: 45917 }, 12]];

describe('a workbook', () => {
  it('gives the sheet that has prices, and names others like it', async () => {
    const table = await readText(workbookOf({ Notes: [['Hello']], A: PRICES, B: PRICES }), { path: 'acme.xlsx' });
    expect(barsOf(table)).toEqual(BARS.map(({ date, close }) => ({ symbol: 'ACME', date, close })));
    expect(detailsOf(table)).toEqual(['acme.xlsx: "A" is read, and "B" is not']);
  });

  it.each([
    [['Date'], [{ serial: 45917.3854166666 }], [{ iso: '2025-09-17T09:16:00' }]],
    [
      ['Date', 'Time'],
      [{ serial: 45917 }, { serial: 0.3854166666 }],
      [{ serial: 45917 }, { serial: 0.3861111111 }],
    ],
  ])('keeps times to the second: %j', async (header, ...rows) => {
    const table = await readText(workbookOf({ A: [[...header, 'Close'], ...rows.map((row) => [...row, 1])] }));
    expect(datesOf(table)).toEqual(['2025-09-17T09:15:00', '2025-09-17T09:16:00']);
  });

  it('is refused if a digit in it is damaged', async () => {
    const damaged = Buffer.from(workbookOf({ A: PRICES }).toString('latin1').replace('11.125', '71.125'), 'latin1');
    await expect(readText(damaged)).rejects.toThrow('damaged');
  });

  it('can be had as CSV', async () => {
    expect(String(await workbookAsCsv(workbookOf({ A: PRICES.slice(2) }), 'a'))).toBe(
      'Date,Close\n2025-09-16,11.125\n2025-09-17,12\n',
    );
  });
});

it('reads JSON and workbooks when they are named or globbed, and not in a folder', async () => {
  const cwd = scratch({
    'in/a.csv': 'date,close\n2025-09-17,1\n',
    'in/b.json': JSON.stringify(kite),
    'in/c.xlsx': workbookOf({ A: PRICES }),
  });
  const screen = (...paths) => runCli(['screen', ...paths, '--as-of', '2025-09-17', '-f', 'symbols'], { cwd });
  expect(await screen('in')).toMatchObject({ stdout: 'A\n', stderr: expect.stringContaining('c.xlsx: a workbook') });
  expect((await screen('in/*.json', 'in/c.xlsx')).stdout).toBe('B\nC\n');
  expect((await runCli(['check', 'in/b.json', 'in/c.xlsx'], { cwd })).stdout).toMatch(/JSON: open[^]*Workbook: close/);
  expect((await readFile(join(cwd, 'in/b.json'), { newest: { bars: 1, until: Infinity } })).time.at(-1)).toBe(
    Date.UTC(2025, 8, 17),
  );
});

it('reads lists from JSON and workbooks', async () => {
  const cwd = scratch({
    'p.csv': 'symbol,date,close\nA,2025-09-16,30\nA,2025-09-17,10\nB,2025-09-17,1\n',
    'symbols.json': '["A"]',
    'meta.xlsx': workbookOf({
      Notes: [['Hello']],
      Data: [
        ['Symbol', 'PE'],
        ['A', 1.234],
      ],
    }),
    'actions.json': JSON.stringify([
      { symbol: 'A', series: 'EQ', subject: 'Bonus 2:1', exDate: '17-Sep-2025', caBroadcastDate: null },
    ]),
  });
  const flags = ['--symbols', '@symbols.json', '--meta', 'meta.xlsx', '--actions', 'actions.json', '--strict'];
  expect(await cliRows(['screen', 'p.csv', ...flags, '-s', 'pe, close[1] as before'], { cwd })).toEqual([
    { symbol: 'A', date: '2025-09-17', pe: 1.234, before: 10 },
  ]);
});

it('keeps every bar of JSON whose records spell their keys in different ways', async () => {
  const records = [
    { date: '2025-09-15', close: 1 },
    { Date: '2025-09-16', Close: 2 },
    { date: '2025-09-17', c: 3 },
  ];
  const rows = await cliRows([
    'compute',
    join(scratch({ 'A.json': JSON.stringify(records) }), 'A.json'),
    '--select',
    'close',
  ]);
  expect(rows.map(({ close }) => close)).toEqual([1, 2, 3]);
});
