import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as input from '../../src/io/input/index.js';
import { FIXTURES, barsOf, closesOf, csvOf, datesOf, readFile, readText } from './support.js';

const SHAPES = join(FIXTURES, 'shapes');
const FIELDS = ['open', 'high', 'low', 'close', 'volume'];
const ACME = [
  { symbol: 'ACME', date: '2025-09-12', open: 1410.5, high: 1425.25, low: 1402, close: 1419.6, volume: 1250000 },
  { symbol: 'ACME', date: '2025-09-15', open: 1420, high: 1431.75, low: 1411.1, close: 1428.35, volume: 980000 },
  { symbol: 'ACME', date: '2025-09-16', open: 1427.5, high: 1429, low: 1398.05, close: 1401.2, volume: 2140000 },
];

test.each(readdirSync(SHAPES))('%s gives the same bars as a clean file', async (shape) => {
  const { sources } = await input.findFiles([join(SHAPES, shape)]);
  const tables = await Promise.all(sources.map(({ path }) => readFile(path, { columns: FIELDS })));
  expect(tables.flatMap(barsOf).filter(({ symbol }) => symbol === 'ACME')).toEqual(ACME);
  expect(tables.flatMap(({ warnings }) => warnings)).toEqual([]);
});

describe("an exchange's report", () => {
  const old = join(SHAPES, 'nse-old/cm12SEP2025bhav.csv');

  test('tells funds from shares by their ISIN', async () => {
    expect(barsOf(await readFile(old, { columns: ['fund'] }))).toMatchObject([
      { symbol: 'ACME', fund: 0 },
      { symbol: 'GOLDETF', fund: 1 },
    ]);
  });

  test('keeps the series asked for, and says so if there are none', async () => {
    expect(closesOf(await readFile(old, { options: { series: ['n2'] } }))).toEqual([30]);
    expect(closesOf(await readFile(old, { options: { series: ['all'] } }))).toEqual([1419.6, 30, 7]);
    const none = await readFile(old, { options: { series: ['GB'] } });
    expect(none).toMatchObject({ symbols: [], warnings: [{ advice: expect.stringContaining('--series') }] });
  });

  test('leaves out the symbols that are not wanted', async () => {
    const table = await readFile(old, { wants: (symbol) => symbol === 'GOLDETF' });
    expect(table).toMatchObject({ symbols: ['GOLDETF'], symbolOfRow: undefined, ordered: true });
  });

  test.each([
    ['DELIV_PER', '25.00'],
    ['% Dly Qt to Traded Qty', '25'],
    ['%Deliverble', '0.25'],
    ['DLV_QTY', '50'],
  ])('gives delivery_pct from %s', async (header, cell) => {
    const table = await readText(csvOf([`2025-09-12,7,200,${cell}`], `Date,Close,Volume,${header}`), {
      columns: ['delivery_pct'],
    });
    expect(barsOf(table)).toEqual([{ symbol: 'ACME', date: '2025-09-12', close: 7, delivery_pct: 25 }]);
  });

  test('of indices is marked as such, and has the day first', async () => {
    const table = await readText(
      'Index Name,Index Date,Open Index Value,Closing Index Value\nSome 50,03-04-2025,-,90\n',
    );
    expect(table.indices).toBe(true);
    expect(barsOf(table)).toEqual([{ symbol: 'SOME 50', date: '2025-04-03', open: NaN, close: 90 }]);
  });
});

describe('columns', () => {
  test('that are not fields go by their names in snake case, and keep their types', async () => {
    const bytes = Buffer.from(
      "Date,Last,Close,52W H,Sector,up,-close\n2025-09-12,1,2,,'=IT,true,-2\n2025-09-15,1,2,9,,false,-2\n",
    );
    const { columns, symbol } = await input.describeFile({ path: 'm&m.csv', bytes }, {});
    expect(symbol).toBe('M&M');
    expect(columns.map(({ name, type }) => `${name} ${type}`)).toEqual([
      'close number',
      'last number',
      '52w_h number',
      'sector text',
      'up condition',
      'close_2 number',
    ]);
    expect(barsOf(await readText(bytes))).toMatchObject([
      { close: 2, '52w_h': NaN, sector: '=IT', up: 1 },
      { close: 2, '52w_h': 9, sector: null, up: 0 },
    ]);
  });

  test('can be named by header or by position', async () => {
    const text = 'When,Bid,Ask\n2025-09-12,1,2\n';
    await expect(readText(text)).rejects.toThrow(
      'no close column among "When", "Bid", "Ask". Say which it is with --columns close=',
    );
    expect(closesOf(await readText(text, { options: { columns: { close: 'ask' } } }))).toEqual([2]);
    await expect(readText(text, { options: { columns: { close: 'Mid' } } })).rejects.toThrow('"Mid"');
    await expect(readText('2025-09-12,1,2\n')).rejects.toThrow('--columns date=1');
    expect(closesOf(await readText('2025-09-12,1,2\n', { options: { columns: { close: '3' } } }))).toEqual([2]);
    expect(() => input.checkOptions({ columns: { shut: 'Ask' } })).toThrow('cannot set "shut"');
  });

  test('headed by tickers are their closes', async () => {
    expect(barsOf(await readText('Date,ACME,BOLT.NS\n2025-09-12,1,2\n'))).toMatchObject([
      { symbol: 'ACME', close: 1 },
      { symbol: 'BOLT.NS', close: 2 },
    ]);
  });

  test('are found above a first row that has no value', async () => {
    const table = await readText('observation_date,SP500\n2025-09-16,.\n2025-09-17,11\n');
    expect(barsOf(table)).toEqual([{ symbol: 'SP500', date: '2025-09-17', close: 11 }]);
  });

  test('that both claim to be the close are refused', async () => {
    await expect(readText('Date,Close,Close\n2025-09-12,1,2\n')).rejects.toThrow('several columns are headed "Close"');
  });

  test('without a header are refused where no two bound the others', async () => {
    await expect(readText('2025-09-12,1,2,3,4\n2025-09-15,4,3,2,1\n')).rejects.toThrow('no header');
  });

  test('are scaled by --adjusted', async () => {
    const table = await readText('Date,Open,Close,Adj Close,Volume\n2025-09-12,10,8,4,5\n', {
      options: { adjusted: true },
      columns: FIELDS,
    });
    expect(barsOf(table)).toMatchObject([{ open: 5, close: 4, volume: 5 }]);
    const without = await readText('Date,Close\n2025-09-12,8\n', { options: { adjusted: true } });
    expect(without.warnings[0].cause).toContain('no adjusted close');
  });
});

test.each([
  ['in/bajaj-auto.csv', 'BAJAJ-AUTO'],
  ['in/RELIANCE.NS.csv', 'RELIANCE.NS'],
  ['in/nifty 50.CSV', 'NIFTY 50'],
  ['in/NSE_TCS, 1D.csv', 'NSE:TCS'],
  ['in/Quote-Equity-BAJAJ-AUTO-EQ-01-01-2024-to-01-01-2025.csv', 'BAJAJ-AUTO'],
  ['in/BTCUSDT-1h-2025-06.csv', 'BTCUSDT'],
  ['in/ticker=M%26M/data_0.csv', 'M&M'],
  ['in/tcs/year=2025/part-00000-af51-c000.csv', 'TCS'],
])('%s is the symbol %s', async (path, symbol) => {
  expect((await readText('Date,Close\n2025-09-12,1\n', { path })).symbols).toEqual([symbol]);
});

test('a date may be in the name alone, if it can be told', async () => {
  const text = 'Symbol,Close\nACME,1\n';
  expect(datesOf(await readText(text, { path: 'date=2025-04-03/all.csv' }))).toEqual(['2025-04-03']);
  await expect(readText(text, { path: 'all_03042025.csv' })).rejects.toThrow('--date-order');
  await expect(readText(text, { path: 'all.csv' })).rejects.toThrow('--columns date=');
});

test('a list is read in any encoding and delimiter, with its line numbers', async () => {
  const bytes = Buffer.from('\uFEFFSymbol;Sector\r\n\r\nACME ;"Nuts;\r\nbolts"\r\nBOLT;IT', 'utf16le');
  expect((await input.readRecords({ path: 'list.csv', bytes })).records).toEqual([
    { line: 1, cells: ['Symbol', 'Sector'] },
    { line: 3, cells: ['ACME', 'Nuts;\nbolts'] },
    { line: 5, cells: ['BOLT', 'IT'] },
  ]);
});
