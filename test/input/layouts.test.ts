/* The same bars as other programs write them. In a row, each letter in braces stands for a value of the bar. */
import { describe, expect, test } from 'vitest';
import { barsOf, closesOf, csvOf, dailyLines, datesOf, detailsOf, readText } from './support.js';

const FIELDS = ['open', 'high', 'low', 'close', 'volume'];
const BARS = [
  ['2025-09-10', 1400, 1412, 1395, 1409, 111000],
  ['2025-09-11', 1409.5, 1415, 1401, 1411, 222000],
  ['2025-09-12', 1410.5, 1425.25, 1402, 1419.6, 1250000],
  ['2025-09-15', 1420, 1431.75, 1411.1, 1428.35, 980000],
  ['2025-09-16', 1427.5, 1429, 1398.05, 1401.2, 2140000],
] as const;

const barsAs = (symbol) =>
  BARS.map(([date, open, high, low, close, volume]) => ({ symbol, date, open, high, low, close, volume }));

function written(header, row) {
  const lines = BARS.map(([date, o, h, l, c, v], index) => {
    const values = {
      date,
      day: date.slice(8),
      o,
      h,
      l,
      c,
      v,
      n: index + 1,
      tenth: c / 10,
      r: Date.parse(date) / 864e5,
    };
    return row.replace('{bar}', '{o},{h},{l},{c},{v}').replace(/\{(\w+)\}/g, (_, name) => values[name]);
  });
  return `${[header, ...lines].filter(Boolean).join('\n')}\n`;
}

const OHLCV = 'Open,High,Low,Close,Volume';
const spaced = (text) => text.replaceAll(',', ' ');

test.each([
  ["R's write.table", spaced('"Date","Open","High","Low","Close","Volume"'), '"{n}" {date} {o} {h} {l} {c} {v}'],
  ["R's row names", `Date,${OHLCV}`, '"{n}",{date},{bar}'],
  ["R's dates as row names", OHLCV, '{date},{bar}'],
  ["R's days from 1970", `Date,${OHLCV}`, '{r},{bar}'],
  ['write.zoo', spaced(`Index,${OHLCV}`).replaceAll(' ', ' ACME.'), '{date} {o} {h} {l} {c} {v}'],
  ['aligned columns', 'Date   Open High Low Close  Adj Close Volume', ' {date} 00:00:00  {o} {h}  {l} {c} 7   {v}'],
  ['spaces with no header', '', '{date} {o} {h} {l} {c} {v}'],
  ['lines quoted by a spreadsheet', `"Date,${OHLCV}"`, '"""{date}"",{bar}"'],
  ['lines padded by a spreadsheet', `Date,${OHLCV};;`, '{date},{bar};;'],
  ["pandas' numbered columns", ',0,1,2,3,4,5', '{n},{date},{bar}'],
  ["R's numbered columns", 'V1,V2,V3,V4,V5,V6', '{date},{bar}'],
  ['MetaStock', '<TICKER>,<PER>,<DTYYMMDD>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>', 'ACME,D,2509{day},{bar}'],
  ['MetaStock with no header', '', 'ACME,D,202509{day},000000,{bar},0'],
  ['a far lower adjusted close with no header', '', '{date},{o},{h},{l},{c},{tenth},{v}'],
  ['turnover beside volume', `Date,${OHLCV} BTC,Volume USD`, '{date},{bar},9'],
  ['turnover before volume', 'Date,Volume USDT,Open,High,Low,Close,Volume BTC', '{date},9,{bar}'],
  ['an exchange after the header', 'Date,Last,Open,High,Low,Close (NSE),Volume', '{date},9,{bar}'],
  ['an expiry before the date', `Expiry,Trade Dt,${OHLCV}`, '2025-09-25,{date},{bar}'],
  ["one of BSE's groups alone", `Date,SctySrs,${OHLCV}`, '{date},T,{bar}'],
  ['eight digits with the day first', `Date,${OHLCV}`, '{day}092025,{bar}'],
  ['seven digits with the month first', `Date,${OHLCV}`, '9{day}2025,{bar}'],
  ['dates with an hour', `Date,${OHLCV}`, '202509{day}00,{bar}'],
  ['a time that could be a price, with no header', '', 'ACME,202509{day},1530,{bar}'],
  ["Java's dates", `Date,${OHLCV}`, 'Sep {day} 00:00:00 IST 2025,{bar}'],
  ['hours with no minutes', `Date,${OHLCV}`, '{date} 12-AM,{bar}'],
])('%s', async (_, header, row) => {
  const table = await readText(written(header, row), { columns: FIELDS });
  expect(barsOf(table)).toEqual(barsAs('ACME'));
  expect(table.warnings).toEqual([]);
});

test.each([
  ['over the prices alone', 'all.csv', `,Date,${OHLCV}\n,,ACME,ACME,ACME,ACME,ACME`, '{n},{date},{bar}', 'ACME'],
  ['not over an added column', 'all.csv', `Price,${OHLCV},SMA\nTicker,A,A,A,A,A,\nDate,,,,,,`, '{date},{bar},5', 'A'],
  ['a code of digits', 'all.csv', '', '500325,{date},{bar}', '500325'],
  ['no row number', 'acme.csv', '', '100{n},{date},{bar}', 'ACME'],
  ["in NinjaTrader's name", 'ACME.Last.txt', '', '{date},{bar}', 'ACME'],
  ["in Alpha Vantage's name", 'daily_adjusted_ACME.csv', `Date,${OHLCV}`, '{date},{bar}', 'ACME'],
])('the symbol is %s', async (_, path, header, row, symbol) => {
  expect(barsOf(await readText(written(header, row), { path, columns: FIELDS }))).toEqual(barsAs(symbol));
});

test('a carriage return inside a cell that is not read costs no bar', async () => {
  const table = await readText('Date,Open,Close\n2025-09-16,46\r6.4,476\n2025-09-17,475,478\n', { columns: [] });
  expect(closesOf(table)).toEqual([476, 478]);
});

test('a refusal names its line also where only the newest rows are wanted', async () => {
  const text = csvOf([...dailyLines(3000), '05/01/2009,1,1']);
  await expect(readText(text, { newest: { bars: 5, until: Infinity } })).rejects.toThrow('acme.csv:3002: cannot tell');
});

test('a row with its line end is not cut off by the padding after it', async () => {
  const table = await readText('Date,Close,Note\n2025-09-16,1,"a"\n2025-09-17,2\n ');
  expect([closesOf(table), table.warnings]).toEqual([[1, 2], []]);
});

test('three decimals beside quoted text are decimals, unless they are quoted too', async () => {
  expect(closesOf(await readText('Date,Close,Note\n2025-09-10,11.125,"a, b"\n'))).toEqual([11.125]);
  await expect(readText('Date,Close\n"10.09.2025","11.125"\n')).rejects.toThrow('--decimal');
});

describe('what would be misread', () => {
  test.each([
    ['epochs that a spreadsheet has rounded', '1.75798E+12,{c}', '"1.75798E+12" is not a date'],
    ['six digits with the day first', '0{n}0925,{c}', '"010925" is not a date'],
  ])('is refused: %s', async (_, row, message) => {
    await expect(readText(written('Date,Close', row))).rejects.toThrow(message);
  });

  test('is left unnamed: a volume in thousands, and an expiry', async () => {
    const { availableColumns } = await readText(written('Date,Close,Volume (000)', '{date},{c},{n}'));
    expect(availableColumns).toEqual(['close', 'volume_000']);
    await expect(readText(written('Expiry,Close', '{date},{c}'))).rejects.toThrow('--columns date=');
  });

  test('is no row of tickers: a row of units', async () => {
    for (const units of [',-,-,-', ',USD,USD,shares']) {
      expect((await readText(written(`Date,Open,Close,Volume\n${units}`, '{date},{o},{c},{v}'))).symbols).toEqual([
        'ACME',
      ]);
    }
  });

  test('is refused: a header of two words between spaces', async () => {
    const text = written('Date Open Close Price', '{date} 00:00:00 {o} {c}');
    await expect(readText(text)).rejects.toThrow('no table of prices');
  });

  test('is damage: a row between spaces that lacks a cell', async () => {
    const table = await readText('Date Open Close Volume\n2025-09-10 1 2 3\n2025-09-11 2 3\n2025-09-12 1 4 3\n');
    expect(closesOf(table)).toEqual([2, 4]);
    expect(detailsOf(table)[0]).toBe('acme.csv:3: 1 cells where 4 are expected');
  });

  test('is refused: symbols under an unknown header, but not rows that only repeat', async () => {
    const text = written('Date,level_1,Close', '{date},ACME,{c}\n{date},BOLT,{n}');
    await expect(readText(text)).rejects.toThrow('--columns symbol=2');
    expect((await readText(text, { options: { columns: { symbol: '2' } } })).symbols).toEqual(['ACME', 'BOLT']);
    expect((await readText(written('Date,Note,Close', '{date},a,{c}\n{date},b,{c}'))).time).toHaveLength(10);
  });

  test('gets a warning: symbols in a code page that the headers do not show', async () => {
    const text = (symbol) => `Date,Symbol,Close\n2025-09-10,${symbol},1\n`;
    const garbled = await readText(Buffer.from(text('\xd1\xc1\xc5\xd0'), 'latin1'), { columns: [] });
    expect(garbled.warnings).toMatchObject([{ advice: expect.stringContaining('UTF-8') }]);
    for (const symbol of ['СБЕР', 'AÇÃO']) expect((await readText(text(symbol))).warnings).toEqual([]);
  });

  test('is cut off: a last cell with fewer decimals than its padded column', async () => {
    const rows = (closes) =>
      csvOf(
        closes.map((close, day) => `2025-09-1${day},${close}`),
        'Date,Close',
      ).trimEnd();
    const padded = await readText(rows(['10.50', '11.25', '12.00', '13.75', '14.10', '1']));
    expect(closesOf(padded)).toEqual([10.5, 11.25, 12, 13.75, 14.1]);
    expect(detailsOf(padded)).toEqual(['acme.csv:7: the last row is cut off']);
    expect(closesOf(await readText(rows(['10.55', '11.25', '12.05', '13.75', '14.15', '15'])))).toHaveLength(6);
  });
});

describe("a day's report", () => {
  test.each([
    ['2025-09-17.csv', '1758081600000', '2025-09-17'],
    ['2025-09-17.csv', '2025-09-16 18:30:00', '2025-09-17'],
    ['date=2025-09-17/part-00000.csv', '2025-09-17T20:00:00Z', '2025-09-17'],
    ['2025-09-17_0400.csv', '1758081600000', '2025-09-17T04:00:00'],
    ['latest.csv', '1758081600000', '2025-09-17T04:00:00'],
  ])('named %s and stamped %s is dated %s', async (path, stamp, date) => {
    const table = await readText(`T,c,t\nACME,1,${stamp}\nBOLT,2,${stamp}\n`, { path });
    expect(barsOf(table)).toEqual([
      { symbol: 'ACME', date, close: 1 },
      { symbol: 'BOLT', date, close: 2 },
    ]);
  });

  test.each([
    ['ind_close_all_06042023.csv', '04-06-2023', '2023-04-06'],
    ['ind_close_all_06042023.csv', '06-04-2023', '2023-04-06'],
    ['ind_close_all_07042023.csv', '06-04-2023', '2023-04-06'],
  ])('named %s and dated %s is of %s', async (path, cell, date) => {
    const text = `Index Name,Index Date,Closing Index Value\nSome 50,${cell},90\n`;
    expect(datesOf(await readText(text, { path }))).toEqual([date]);
  });
});
