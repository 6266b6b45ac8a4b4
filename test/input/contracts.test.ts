/* Futures and options are never taken for the share whose symbol they carry. */
import { describe, expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { cliRows, runCli } from '../support/in-process.js';
import { barsOf, closesOf, csvOf, readText } from './support.js';

const REPORTS = {
  "NSE's old report": csvOf(
    ['FUTSTK,ZED,25-Mar-2021,0,XX,505,03-MAR-2021,', 'OPTSTK,ZED,25-Mar-2021,520,CE,5,03-MAR-2021,'],
    'INSTRUMENT,SYMBOL,EXPIRY_DT,STRIKE_PR,OPTION_TYP,CLOSE,TIMESTAMP,',
  ),
  "NSE's UDiFF report": csvOf(
    ['2021-03-03,STF,ZED,,2021-03-25,,,ZED21MARFUT,505', '2021-03-03,STO,ZED,,2021-03-25,520,CE,ZED21MAR520CE,5'],
    'TradDt,FinInstrmTp,TckrSymb,SctySrs,XpryDt,StrkPric,OptnTp,FinInstrmNm,ClsPric',
  ),
  "MCX's report, with one contract for each symbol": csvOf(
    ['"03 Mar 2021","FUTCOM","ZED  ","05APR2021","-",0,505,7', '"03 Mar 2021","FUTCOM","ORE","05APR2021","-",0,9,7'],
    'Date,Instrument Name,Symbol,Expiry Date,Option Type,Strike Price,Close,Volume(Lots)',
  ),
  'futures under a short header for the expiry': csvOf(
    ['2021-03-03,ZED,2021-03-25,505', '2021-03-03,ZED,2021-04-29,509'],
    'date,symbol,exp,close',
  ),
  'futures with a month of maturity': csvOf(
    ['2021-03-03,ZED,MAR21,505', '2021-03-03,ZED,APR21,509'],
    'date,symbol,maturity,close',
  ),
  'an option chain of several days': csvOf(
    ['2021-03-02,ZED,520,call,4', '2021-03-02,ZED,520,put,21', '2021-03-03,ZED,520,call,5'],
    'date,ticker,strike,put_call,close',
  ),
};
const SHARES = csvOf(['ZED,EQ,503,03-MAR-2021'], 'SYMBOL,SERIES,CLOSE,TIMESTAMP');
const FUTURE = csvOf(['2021-03-03,ZED,25-Mar-2021,505', '2021-03-04,ZED,25-Mar-2021,506'], 'Date,Symbol,Expiry,Close');
const COMPUTE = ['compute', '.', '--select', 'close', '--format', 'csv'];

describe.each(Object.entries(REPORTS))('%s', (_, report) => {
  test('is left out beside share prices, with a notice', async () => {
    const { stdout, stderr } = await runCli([...COMPUTE, '--strict'], {
      cwd: scratch({ 'cm.csv': SHARES, 'fo.csv': report }),
    });
    expect(stdout).toBe('symbol,date,close\nZED,2021-03-03,503\n');
    expect(stderr).toMatch(/futures and options are left out.*fo\.csv/s);
  });

  test('is refused by name when it is alone', async () => {
    const { status, stderr } = await runCli([...COMPUTE, '--quiet'], { cwd: scratch({ 'fo.csv': report }) });
    expect(status).toBe(1);
    expect(stderr).toMatch(/error: no bars were read: futures and options.*fo\.csv/);
  });
});

test('the shares of a file that also has contracts are kept', async () => {
  const lines = ['2021-03-03,ZED,,503', '2021-03-03,ZED,2021-03-25,505', '2021-03-03,ACE,1980-01-01,70'];
  expect(barsOf(await readText(csvOf(lines, 'date,symbol,expiry,close'), { columns: [] }))).toEqual([
    { symbol: 'ZED', date: '2021-03-03', close: 503 },
    { symbol: 'ACE', date: '2021-03-03', close: 70 },
  ]);
});

test('contracts are read under a column that names each', async () => {
  const table = await readText(REPORTS["NSE's UDiFF report"], { options: { columns: { symbol: 'FinInstrmNm' } } });
  expect([table.symbols, closesOf(table), table.warnings]).toEqual([['ZED21MARFUT', 'ZED21MAR520CE'], [505, 5], []]);
});

test("one contract's history is read alone, and yields to its share", async () => {
  const closesIn = async (files) =>
    (await cliRows(['compute', scratch(files), '--select', 'close'])).map(({ close }) => close);
  expect(await closesIn({ 'fut.csv': FUTURE })).toEqual([505, 506]);
  expect(await closesIn({ 'fut.csv': FUTURE, 'cm.csv': SHARES })).toEqual([503]);
});

test('a column headed "exp" that has no dates is not an expiry', async () => {
  const cwd = scratch({ 'all.csv': csvOf(['2021-03-03,ZED,1042.75,503'], 'date,symbol,exp,close') });
  expect((await runCli(COMPUTE, { cwd })).stdout).toBe('symbol,date,close\nZED,2021-03-03,503\n');
});
