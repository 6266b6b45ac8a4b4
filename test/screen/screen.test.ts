import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { barsOf, csvOf, weekdays } from '../support/bars.js';
import { scratch } from '../support/cli.js';
import { closesCsv, folderOf, screened } from '../support/jobs.js';

const endingOn = (last, ...close) => csvOf(barsOf({ close, time: weekdays(close.length, last) }));

describe('columns', () => {
  const folder = () => folderOf({ a: closesCsv(10, 20, 25) });

  it('are by default the close, its change, and the indicators of the filter and the sort, as typed', async () => {
    const { rows } = await screened(folder(), {
      where: 'close > highest(close,2)[1] and abs(SMA2) > 0 and change_pct > 0',
      sort: 'ema(3)',
    });
    expect(rows).toEqual([
      {
        symbol: 'A',
        date: '2025-09-17',
        close: 25,
        change_pct: 25,
        'highest(close,2)[1]': 20,
        SMA2: 22.5,
        'ema(3)': 10 + 25 / 3,
      },
    ]);
  });

  it('hold numbers, conditions, text, dates, sparklines and unknowns', async () => {
    const select =
      'symbol, close > 5 as Big, if(close > 5, "yes", "no") as "a word", date[1], sparkline(close, 4), sma9';
    expect((await screened(folder(), { select })).rows).toEqual([
      {
        symbol: 'A',
        date: '2025-09-17',
        Big: true,
        'a word': 'yes',
        'date[1]': '2025-09-16',
        'sparkline(close, 4)': '·▁▆█',
        sma9: null,
      },
    ]);
  });

  it('cannot share a name', async () => {
    await expect(screened(folder(), { select: 'close as x, sma2 as X' })).rejects.toThrow('already a column named "X"');
  });

  it('must be in some file', async () => {
    await expect(screened(folder(), { where: 'atr14 > 1' })).rejects.toThrow(/needs high and low, and no input has/);
    await expect(screened(folder(), { where: 'dlv_qty > 1' })).rejects.toThrow('unknown name "dlv_qty"');
  });

  it('take their type from the files that have values in them', async () => {
    const file = (tag, oi) => `date,close,tag,oi\n2025-09-17,1,${tag},${oi}\n`;
    const files = folderOf({ a: file('', 'junk'), b: file('hot', 5), c: file('cold', 7) });
    expect((await screened(files, { where: 'tag == "hot" and oi > 1' })).symbols).toEqual(['B']);
  });

  it('are not made of a grouped number, nor sorted by their own', async () => {
    await expect(screened(folder(), { select: 'close > 1,000' })).rejects.toThrow('without commas');
    await expect(screened(folder(), { sort: '1 desc' })).rejects.toThrow('sort by a name');
  });

  it('are sorted by a name in quotes, which must be one of theirs', async () => {
    const files = folderOf({ a: closesCsv(1), b: closesCsv(3), c: closesCsv(2) });
    const select = 'close as "My price"';
    expect((await screened(files, { select, sort: '"my price" desc' })).symbols).toEqual(['B', 'C', 'A']);
    await expect(screened(files, { select, sort: '"close" desc' })).rejects.toThrow('leave out the quotes');
  });

  it('are unknown for the files that lack them', async () => {
    const files = folderOf({ a: closesCsv(1), b: 'date,close,Dlv Qty,Note\n2025-09-17,1,5,ok\n' });
    const { symbols, summary } = await screened(files, { where: 'dlv_qty > 1 and note == "OK"' });
    expect([symbols, summary.unknown]).toEqual([['B'], ['A']]);
  });
});

it('sorts unknown last either way, and ties by symbol, before the limit', async () => {
  const folder = folderOf({ d: closesCsv(1, 2), c: closesCsv(1, 3), b: closesCsv(5, 10), a: closesCsv(7) });
  const order = async (sort, limit) =>
    (await screened(folder, { select: 'change_pct as move', sort, limit })).symbols.join('');
  expect([
    await order(),
    await order('move'),
    await order('move desc'),
    await order('move desc, close asc'),
    await order('move desc', 2),
  ]).toEqual(['ABCD', 'BDCA', 'CBDA', 'CDBA', 'CB']);
});

describe('the screen date', () => {
  const folder = () =>
    folderOf({
      a: closesCsv(1, 2),
      b: closesCsv(1, 2),
      week: endingOn('2025-09-10', 1, 2),
      gone: endingOn('2025-09-09', 1, 2),
      ahead: endingOn('2025-09-19', 1, 2),
      bad: 'x',
    });

  it('is the most common, and every symbol is accounted for', async () => {
    const { rows, summary, warnings } = await screened(folder(), { where: 'close > 1' });
    expect(rows.map(({ symbol, date }) => `${symbol} ${date}`)).toEqual([
      'A 2025-09-17',
      'AHEAD 2025-09-19',
      'B 2025-09-17',
      'WEEK 2025-09-10',
    ]);
    expect(summary).toMatchObject({
      date: '2025-09-17',
      symbols: 6,
      matched: 4,
      stale: ['GONE'],
      unreadable: [expect.stringContaining('bad.csv')],
    });
    expect(warnings).toMatch(/the data is old[^]*bars after the screen date, 2025-09-17: AHEAD/);
  });

  it('is the later of two that are as common', async () => {
    expect((await screened(folderOf({ a: endingOn('2025-09-16', 1), b: closesCsv(1) }))).summary.date).toBe(
      '2025-09-17',
    );
  });

  it('follows --as-of and --max-age', async () => {
    const { symbols, summary, warnings } = await screened(folder(), { asOf: '2025-09-16', maxAge: 6 });
    expect(symbols).toEqual(['A', 'B', 'WEEK']);
    expect(summary).toMatchObject({ stale: ['GONE'], notYetListed: ['AHEAD'] });
    expect(warnings).not.toMatch(/old|after/);
    await expect(screened(folder(), { asOf: '2026-01-01' })).rejects.toThrow('every symbol is stale');
  });

  it('allows a month for monthly bars', async () => {
    const months = ['03', '04', '05', '06', '07', '08'].map((month) => `2025-${month}-01,5\n`).join('');
    expect((await screened(folderOf({ a: `date,close\n${months}` }), { asOf: '2025-08-29' })).symbols).toEqual(['A']);
  });

  it('takes a bare --as-of for the end of its day', async () => {
    const intraday = folderOf({ a: 'date,close\n2025-09-16 09:15,1\n2025-09-16 15:29,2\n2025-09-17 09:15,3\n' });
    expect((await screened(intraday, { asOf: '2025-09-16' })).rows[0]).toMatchObject({
      date: '2025-09-16T15:29:00',
      close: 2,
    });
    expect((await screened(intraday, { asOf: '2025-09-16T10:00' })).rows[0].close).toBe(1);
  });
});

it('keeps with --new only those that have just begun to match, on the screen date', async () => {
  const folder = folderOf({
    fresh: closesCsv(1, 9),
    again: closesCsv(9, 9),
    listed: closesCsv(9),
    late: endingOn('2025-09-16', 1, 9),
  });
  expect((await screened(folder, { where: 'close > 5', new: true })).symbols).toEqual(['FRESH', 'LISTED']);
});

it('counts who passed each clause, and who was too short', async () => {
  const folder = folderOf({ a: closesCsv(1, 2, 3), b: closesCsv(3, 2, 1), young: closesCsv(1) });
  const { summary } = await screened(folder, { where: ['close > sma3 && close < 2', 'close > 0 or close < 0'] });
  expect(summary.tooShort).toEqual(['YOUNG']);
  expect(summary.clauses.map(({ clause, passed }) => `${passed} ${clause}`)).toEqual([
    '1 close > sma3',
    '2 close < 2',
    '3 close > 0 or close < 0',
  ]);
});

describe('--symbols and --exclude', () => {
  const FILES = {
    'in/tcs.ns.csv': closesCsv(1),
    'in/brk.b.csv': closesCsv(1),
    'in/m&m.csv': closesCsv(1),
    'in/long.csv': 'symbol,date,close\nNSE:INFY,2025-09-17,1\nNIFTY 50,2025-09-17,1\n',
  };
  it.each([
    [{ symbols: 'tcs,Infy' }, ['NSE:INFY', 'TCS.NS']],
    [{ symbols: ['nifty*', 'm?m'] }, ['M&M', 'NIFTY 50']],
    [{ symbols: 'M&M.NS,BRK' }, ['M&M']],
    [{ symbols: 'NSE:TCS,INFY.BO' }, ['TCS.NS']],
    [{ exclude: '*N*' }, ['BRK.B', 'M&M']],
  ])('%o', async (options, symbols) => {
    expect((await screened(join(scratch(FILES), 'in'), options)).symbols).toEqual(symbols);
  });

  it.each([
    'Company Name,Industry,Symbol,Series,ISIN Code\r\n"Tata, Ltd.",IT,TCS,EQ,INE000000001\r\nGone Ltd.,IT,GONE,EQ,INE000000002\r\n',
    '# mine\ntcs\n\ngone # delisted\n',
    'TCS,GONE\n',
  ])('reads a list from a file, and reports what it lacks', async (list) => {
    const folder = scratch({ ...FILES, 'list.csv': list });
    const { symbols, warnings } = await screened(join(folder, 'in'), { symbols: `@${join(folder, 'list.csv')}` });
    expect(symbols).toEqual(['TCS.NS']);
    expect(warnings.match(/no data: .*/g)).toEqual(['no data: GONE']);
  });
});

it('refuses a timeframe finer than the files', async () => {
  const folder = folderOf({ a: closesCsv(1, 2, 3) });
  await expect(screened(folder, { timeframe: '1h' })).rejects.toMatchObject({
    name: 'UsageError',
    message: expect.stringContaining('finer'),
  });
  await expect(screened(folder, { select: 'timeframe("15m", close)' })).rejects.toThrow('A has 1d bars');
});

it('does not take a thinly traded symbol for one with longer bars', async () => {
  const folder = folderOf({
    a: `date,close\n${['09:15', '09:25', '09:38', '09:59'].map((time) => `2025-09-17 ${time},1\n`).join('')}`,
  });
  expect((await screened(folder, { timeframe: '5m', select: 'bars' })).rows).toEqual([
    { symbol: 'A', date: '2025-09-17T09:55:00', bars: 4 },
  ]);
});
