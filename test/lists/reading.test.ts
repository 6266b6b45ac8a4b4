import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatWarning } from '../../src/core/warnings.js';
import { formatTime } from '../../src/core/time.js';
import { readAnnouncements } from '../../src/io/lists/announcements.js';
import { readMeta } from '../../src/io/lists/meta.js';
import { readRenames } from '../../src/io/lists/renames.js';
import { readSymbols } from '../../src/io/lists/symbols.js';
import { scratch } from '../support/cli.js';

const fileOf = (content) => join(scratch({ 'l.csv': content }), 'l.csv');
const said = ({ warnings }) => warnings.map(formatWarning).join('\n');

async function symbols(content) {
  const read = await readSymbols('--symbols', fileOf(content), {});
  return [read.symbols.join(' '), said(read)];
}

async function meta(content, options = {}) {
  const read = await readMeta(fileOf(content), options);
  const valuesIn = (row) => [...read.columns.values()].map(({ values }) => values[row]);
  return [Object.fromEntries(read.symbols.map((symbol, row) => [symbol, valuesIn(row)])), said(read)];
}

async function renames(content, options = {}) {
  const read = await readRenames([{ path: fileOf(content), options }]);
  const changes = [...read.renames].flatMap(([from, own]) =>
    own.map(({ to, time }) => `${from}>${to}${time ? ` ${formatTime(time)}` : ''}`),
  );
  return [changes.join(', '), said(read)];
}

async function actions(content, options = {}) {
  const read = await readAnnouncements(fileOf(content), options);
  const lines = read.announcements.map(({ symbol, time, terms }) => `${symbol} ${formatTime(time)} ${terms.ratio}`);
  return [lines.join(', '), said(read)];
}

describe('@file', () => {
  it.each([
    'AAA\nBBB\n',
    '# mine, for now\nAAA # a bank, private\nBBB',
    'AAA, BBB\n',
    'My list\n\nSymbol\nAAA\nBBB\n',
    'Index members,\nName,Symbol\nAlpha Ltd,AAA\nOther shares,Symbol\nBravo Ltd,BBB\nSource: the exchange\n',
    'Instrument,Qty.,Avg. cost\nAAA,1,10.5\nBBB,2,11.5\n',
    '"Name,Symbol"\n"Alpha Ltd,AAA"\n"Bravo Ltd,BBB"\n',
    Buffer.from('\uFEFFName;Ticker\r\nAlpha;="AAA"\r\nBravo;\'BBB\r\n', 'utf16le'),
  ])('reads %j', async (content) => expect(await symbols(content)).toEqual(['AAA BBB', '']));

  it("reads the symbols after a TradingView watch list's sections", async () => {
    expect(await symbols('###Big Banks,NSE:AAA,###IT,NSE:BBB')).toEqual(['NSE:AAA NSE:BBB', '']);
  });

  it('keeps symbols that could be headings', async () => {
    expect(await symbols('COIN\nAAA\nSYM\nTIC\n')).toEqual(['COIN AAA SYM TIC', '']);
  });

  it('reports a row whose cells have moved', async () => {
    expect(await symbols('Name,Symbol\nAlpha, Inc,AAA\nBravo,BBB\n')).toEqual([
      'BBB',
      expect.stringContaining('l.csv:2: 3 cells where 2 are expected'),
    ]);
  });

  it('refuses a saved error page', async () => {
    await expect(symbols('<html>Access Denied</html>')).rejects.toThrow('a web page');
  });
});

describe('--meta', () => {
  it.each([
    'My sectors,\n\nSymbol,Sector,PE\nAAA,Power,1.5\n',
    'Symbol:,all\nSymbol,Sector,PE\nAAA,Power,1.5\nSymbol,Sector,PE\n# checked\n',
    'sep=;\nSymbol;Sector;PE\nAAA;Power;1,5\nPrinted on Monday\n',
    'Stock,Sector,PE\nAAA,Power,1.5',
  ])('reads %j', async (content) => expect(await meta(content)).toEqual([{ AAA: ['Power', 1.5] }, '']));

  it.each([
    ['Symbol,Name,Sector\nAAA,Alpha, Inc,Power\nBBB,Bravo,Banks\n', 'l.csv:2: 4 cells where 3'],
    ['Symbol,Name,Sector,,\nAAA,Alpha, Inc,Power,\nBBB,Bravo,Banks,,\n', 'l.csv:2: 4 cells where 3'],
    ['Symbol,Name,Sector\n,Alpha,Power\nBBB,Bravo,Banks\n', 'l.csv:2: it has no symbol'],
    ['Symbol,Name,Sector\nBBB,Bravo,Banks\nAAA,Al', 'l.csv:3: the last row is cut off'],
  ])('reports the damaged row of %j', async (content, warning) => {
    expect(await meta(content)).toEqual([{ BBB: ['Bravo', 'Banks'] }, expect.stringContaining(warning)]);
  });

  it('takes the decimal mark from any column, then from the flag, and warns if it is a guess', async () => {
    expect(await meta('symbol;cap;pe\nA;1.234;8,5\n', { decimal: 'point' })).toEqual([{ A: [1234, 8.5] }, '']);
    expect(await meta('symbol;cap\nA;1.234\n', { decimal: 'comma' })).toEqual([{ A: [1234] }, '']);
    expect(await meta('symbol;cap\nA;1.234\n')).toEqual([{ A: [1.234] }, expect.stringContaining('--decimal')]);
    expect(await meta('symbol,cap\nA,1.234\n')).toEqual([{ A: [1.234] }, '']);
  });

  it('finds the symbols by --columns', async () => {
    expect(await meta('Id,PE\nA,2\n', { columns: { symbol: 'Id' } })).toEqual([{ A: [2] }, '']);
  });
});

describe('--renames', () => {
  it.each([
    'date,old,new\n2025-09-15,A,B\n',
    '2025-09-15,A,B\n',
    'A,B,15/09/2025,after a merger\n',
    'Changes of symbol\nNew Symbol,Old Symbol,Effective Date,Note\nB,A,15.09.2025,merged\nSource: the exchange\n',
    'Old Name,New Name,Old Symbol,New Symbol,Date\nAlpha,Bravo,A,B,9/15/2025\n',
    'SYMB_COMPANY_NAME, SM_KEY_SYMBOL, SM_NEW_SYMBOL, SM_APPLICABLE_FROM\nAlpha, Sons,A,B,15-SEP-2025\n',
    'Changes of symbol\n,A,B,15-SEP-2025\nSame Ltd,C,C,16-SEP-2025\n',
  ])('reads %j', async (content) => expect(await renames(content)).toEqual(['A>B 2025-09-15', '']));

  it('follows a header with the new symbol first', async () => {
    expect(await renames('new,old\nB,A\n')).toEqual(['A>B', '']);
  });

  it('takes the order of dates from its other lines, then from the flag, and warns if it is a guess', async () => {
    const mdy = { dateOrder: 'mdy' };
    expect(await renames('A,B,4/2/2025\nC,D,14/2/2025\n', mdy)).toEqual(['A>B 2025-02-04, C>D 2025-02-14', '']);
    expect(await renames('A,B,4/2/2025\n', mdy)).toEqual(['A>B 2025-04-02', '']);
    expect(await renames('A,B,4/2/2025\n')).toEqual(['A>B 2025-02-04', expect.stringContaining('--date-order')]);
  });

  it('reports a line that it cannot read, and refuses a file of them', async () => {
    expect(await renames('A,B\nC,D,soon\n')).toEqual(['A>B', expect.stringContaining('l.csv:2')]);
    await expect(renames('A\nB\n')).rejects.toThrow('not a change of symbol');
  });
});

describe('--actions', () => {
  it.each([
    'My splits and bonuses\n\nsymbol,date,ratio\nA,2025-09-02,1.5\nChecked in September\n',
    'Splits\nA;02.09.2025;1,5\n',
    'A 2025-09-02 1.5\n',
    'symbol,date,ratio\nA,2025-09-01T18:30:00Z,3:2\n',
    'symbol,date,ratio\nA,45902,3/2\n',
    'Ticker,Ex Date,Purpose,Ratio\nA,2-Sep-25,Bonus,1:2\n',
    'SERIES,SYMBOL,RECORD_DT,EX_DT,PURPOSE\nEQ,A,03/09/2025,02/09/2025,AGM, BONUS 1:2\n',
    'SERIES,SYMBOL,RECORD_DT,EX_DT,PURPOSE\nEQ,A,02/09/2025, ,BONUS 1:2\n',
  ])('reads %j', async (content) => expect(await actions(content)).toEqual(['A 2025-09-02 1.5', '']));

  it('takes the order of dates from its other lines', async () => {
    expect(await actions('Z,18/03/2025,2\nA,02/09/2025,1.5\n')).toEqual(['Z 2025-03-18 2, A 2025-09-02 1.5', '']);
  });

  it.each([
    ['A,02/09/2025,2\n', 'l.csv:1: A: cannot tell whether "02/09/2025" has the day or the month first'],
    ['A,2025-09-02,1:1\n', 'l.csv:1: A: cannot read a ratio'],
    ['symbol,date,type,ratio\nA,2025-09-02,Split,1:5\n', 'l.csv:2: A: cannot read a ratio'],
    ['symbol,date,type,ratio\nA,2025-09-02,Bonus,1\n', 'l.csv:2: A: cannot read a ratio'],
    ['A,2025-09-02,1,5\n', 'l.csv:1: A: 4 cells where 3'],
    ['symbol,date,ratio\nA,2025-09-02\n', 'l.csv:2: A: cannot read a ratio'],
    ['symbol,date,ratio\n,2025-09-02,2\n', 'l.csv:2: no symbol'],
    ['SYMBOL,NAME,PURPOSE,EX-DATE\nA,Alpha, Inc,Bonus 1:1,02-Sep-2025\n', 'l.csv:2: A: 5 cells where 4'],
    ['SYMBOL,PURPOSE,EX-DATE,RECORD DATE\nA,Bonus 1:1,02-Sep-20', 'l.csv:2: A: the last row is cut off'],
    ['symbol,date,ratio\nAlso a bonus 1:1 in A\n', 'l.csv:2'],
  ])('reports the line of %j', async (content, warning) => {
    expect(await actions(content)).toEqual(['', expect.stringContaining(warning)]);
  });
});
