/* An invented NSE archive, with the paths, layouts and eras of the real one. Dates are ISO text. */
import fs, { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import timers from 'node:timers/promises';
import { zipSync } from 'fflate';
import { onTestFinished, vi } from 'vitest';
import { formatWarning } from '../../src/core/warnings.js';
import { nse } from '../../src/io/download/nse/nse.js';
import { fetchPrices } from '../../src/jobs/commands/fetch/fetch.js';
import { scratch } from '../support/cli.js';
import { spyOnBuiltIn } from '../support/spies.js';
import { standIn } from './stand-in.js';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const dayFirst = (date, mark = '') => date.split('-').reverse().join(mark);
const withMonth = (date, mark = '-') => [date.slice(8), MONTHS[date.slice(5, 7) - 1], date.slice(0, 4)].join(mark);
const short = (date) => dayFirst(date.slice(2));
const lines = (rows, end = '\n') => rows.map((row) => row + end).join('');

export const zip = (files) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text, 'latin1')]))),
  );

export const url = {
  full: (date) => `/products/content/sec_bhavdata_full_${dayFirst(date)}.csv`,
  old(date) {
    const [day, month, year] = withMonth(date).toUpperCase().split('-');
    return `/content/historical/EQUITIES/${year}/${month}/cm${day}${month}${year}bhav.csv.zip`;
  },
  udiff: (date) => `/content/cm/BhavCopy_NSE_CM_0_0_0_${date.replaceAll('-', '')}_F_0000.csv.zip`,
  delivery: (date) => `/archives/equities/mto/MTO_${dayFirst(date)}.DAT`,
  indices: (date) => `/content/indices/ind_close_all_${dayFirst(date)}.csv`,
  report: (date) => `/archives/equities/bhavcopy/pr/PR${short(date)}.zip`,
  bands: (date) => `/content/equities/sec_list_${dayFirst(date)}.csv`,
  renames: '/content/equities/symbolchange.csv',
  shares: '/content/equities/EQUITY_L.csv',
  nifty50: '/content/indices/ind_nifty50list.csv',
};

/** The weekdays from `first` to `last`, apart from the holidays. */
export function weekdays(first, last, ...holidays) {
  const dates = [];
  for (let time = Date.parse(first); time <= Date.parse(last); time += 864e5) {
    if (new Date(time).getUTCDay() % 6 !== 0) dates.push(new Date(time).toISOString().slice(0, 10));
  }
  return dates.filter((date) => !holidays.includes(date));
}

const SECURITIES = [
  { symbol: 'ALPHA', series: 'EQ', isin: 'INE000A01011', base: 100 },
  { symbol: 'TOTAL', series: 'EQ', isin: 'INE000B01011', base: 200 },
  { symbol: 'GAMMA', series: 'SM', isin: 'INE000C01011', base: 300 },
  { symbol: 'OLDETF', series: 'EQ', isin: 'INF000D01011', base: 400 },
];

const FULL_HEADER =
  'SYMBOL, SERIES, DATE1, PREV_CLOSE, OPEN_PRICE, HIGH_PRICE, LOW_PRICE, LAST_PRICE, CLOSE_PRICE, AVG_PRICE, TTL_TRD_QNTY, TURNOVER_LACS, NO_OF_TRADES, DELIV_QTY, DELIV_PER';

/** Each close is the security's base plus the session's number. All of 2,000 shares trade at the close. */
function priceFiles(date, session) {
  const rows = SECURITIES.map((row) => ({ ...row, close: row.base + session, previous: row.base + session - 1 }));
  const prices = ({ close }) => [close - 2, close + 3, close - 3];
  const table = (header, cells, mark = ',') => lines([header, ...rows.map((row) => cells(row).flat().join(mark))]);
  const files = {};
  if (date >= '2019-10-01') {
    const cells = (row) => [
      row.symbol,
      row.series,
      withMonth(date),
      row.previous,
      prices(row),
      row.close + 1,
      row.close,
    ];
    const trade = ({ close }) => [close.toFixed(2), 2000, (close / 50).toFixed(2), 40, 500, '25.00'];
    files[url.full(date)] = table(FULL_HEADER, (row) => [...cells(row), trade(row)], ', ');
  }
  if (date <= '2024-07-05') {
    const hasIsin = date > '2011-06-21';
    const header = `SYMBOL,SERIES,OPEN,HIGH,LOW,CLOSE,LAST,PREVCLOSE,TOTTRDQTY,TOTTRDVAL,TIMESTAMP,${hasIsin ? 'TOTALTRADES,ISIN,' : ''}`;
    const name = url.old(date).slice(-23, -4);
    const isOdd = date === '2020-07-13';
    const stamp = isOdd
      ? '13-Jul-20'
      : withMonth(date)
          .toUpperCase()
          .replace(/^0(?=.*199)/, '');
    const text = table(header, (row) => [
      [row.symbol, row.series, ...prices(row), row.close, row.close + 1, row.previous, 2000, row.close * 2000, stamp],
      hasIsin ? [40, row.isin, ''] : [''],
    ]);
    files[url.old(date)] = zip({ [isOdd ? `${name}/${name}` : name]: text });
  }
  if (date >= '2024-01-01') {
    const header = `TradDt,ISIN,TckrSymb,SctySrs,OpnPric,HghPric,LwPric,ClsPric,LastPric,PrvsClsgPric,TtlTradgVol,TtlTrfVal,TtlNbOfTxsExctd,Rsvd4${date < '2024-07-08' ? ',' : ''}`;
    const text = table(header, (row) => [
      [date, row.isin, row.symbol, row.series, ...prices(row), row.close, row.close + 1, row.previous],
      [2000, row.close * 2000, 40, ''],
    ]);
    files[url.udiff(date)] = zip({ 'BhavCopy.csv': text });
  }
  if (date >= '2002-01-01') {
    const preamble = `Security Wise Delivery Position\n10,MTO,${dayFirst(date)},2000,4\nTrade Date <${withMonth(date)}>\nRecord Type,Sr No,Name of Security,Quantity Traded,Deliverable Quantity,%\n20,1,ALPHA,N1,7,7,100.00`;
    files[url.delivery(date)] = table(preamble, (row) => [20, 2, row.symbol, row.series, 2000, 500, '25.00']);
  }
  return files;
}

export const indexCloses = (written) =>
  lines([
    'Index Name,Index Date,Open Index Value,High Index Value,Low Index Value,Closing Index Value,Points Change,Change(%),Volume,Turnover (Rs. Cr.),P/E,P/B,Div Yield',
    `Nifty 50,${written},1000,1020,990,1010,10,1,5000,12.5,20,3,1.2`,
  ]);

/** An action is `{ symbol, purpose, ex, record, from, to }`, and is listed from `from` to `to`, by default its ex-date. */
function report(date, { actions = [], capital = () => ({}) }) {
  const isNew = date >= '2025-10-13';
  const cell = (day) => (isNew ? (day ?? '') : day ? dayFirst(day, '/') : ' ');
  const listed = actions.filter(({ ex, record, from = '', to = ex ?? record }) => from <= date && date <= to);
  const bc = [
    'SERIES,SYMBOL,SECURITY,RECORD_DT,BC_STRT_DT,BC_END_DT,EX_DT,ND_STRT_DT,ND_END_DT,PURPOSE',
    `N1,ALPHA,Sec Red NCD,${cell(date)},${cell()},${cell()},${cell(date)},${cell()},${cell()},PART CONVERSION`,
    ...listed.flatMap(({ symbol = 'ALPHA', name = 'Caf\xe9 Ltd', purpose, ex, record = ex }) =>
      ['BE', 'EQ'].map((series) =>
        [series, symbol, name, ...[record, null, null, ex, null, null].map(cell), purpose.padEnd(25)].join(),
      ),
    ),
  ];
  const stamp = isNew ? dayFirst(date) : short(date);
  const files = {
    [`${isNew ? 'bc' : 'Bc'}${stamp}.csv`]: lines(bc, isNew ? '\n' : '\r\n'),
    [`etf${stamp}.csv`]: 'MARKET,SERIES,SYMBOL,SECURITY,UNDERLYING\nN,EQ,OLDETF,OLD AMC - ETF,NIFTY 50\n',
    'Readme.txt': 'Other reports',
  };
  if (date >= '2024-02-01') {
    const day = withMonth(date, ' ').toUpperCase();
    const rows = Object.entries({ ALPHA: [10, 1000], TOTAL: [5, 70], ...capital(date) }).filter(([, row]) => row);
    files[`${isNew ? 'mcap' : 'MCAP'}${dayFirst(date)}.csv`] = lines([
      'Trade Date,Symbol,Series,Security Name,Category,Last Trade Date,Face Value(Rs.),Issue Size,Close Price/Paid up value(Rs.),Market Cap(Rs.)   ',
      ...rows.map(
        ([symbol, [face, shares]]) =>
          `${day},${symbol},EQ,${symbol} LTD  ,Listed  ,Not Traded,  ${face}.00,  ${shares},1,1`,
      ),
      `${day},Total     ,  ,     ,    ,    ,   0.00,   0,   0.00,999999.00`,
    ]);
  }
  return zip(files);
}

export const indexList = (...symbols) =>
  lines([
    'Company Name,Industry,Symbol,Series,ISIN Code',
    ...symbols.map((symbol) => `${symbol} Ltd.,Power,${symbol},EQ,INE`),
  ]);

export const bandList = (band) =>
  `Symbol,Series,Security Name,Band,Remarks\nALPHA,EQ,ALPHA LIMITED,${band},"-"\nALPHA,W1,ALPHA WARRANT,40,"-"\nTOTAL,EQ,TOTAL LIMITED,No Band,"-"\n`;

const LISTS = {
  [url.renames]: ',SAME,SAME,01-JAN-2001\nGamma, Sons Limited,BETA,GAMMA,02-MAR-1993\n',
  [url.shares]:
    'SYMBOL,NAME OF COMPANY, SERIES, DATE OF LISTING, PAID UP VALUE, MARKET LOT, ISIN NUMBER, FACE VALUE\nALPHA,Alpha Limited,EQ,06-OCT-1993,1,1,INE,1\nTOTAL,=Total Limited,EQ,06-OCT-1993,5,1,INE,5\n',
  '/emerge/corporates/content/SME_EQUITY_L.csv':
    'SYMBOL,NAME_OF_COMPANY,SERIES,DATE_OF_LISTING,PAID_UP_VALUE,ISIN_NUMBER,FACE_VALUE,\nGAMMA,Gamma, Sons Limited,SM,15-May-16,10,INE,10,\n',
  '/content/equities/eq_etfseclist.csv':
    'Symbol,Underlying,SecurityName,DateofListing,MarketLot,ISINNumber,FaceValue\nNEWGOLD,Commodity,NEW AMC,08-Jan-22,1,INF,1\nSHINY,"PriceofSilver\t",SHINY AMC,08-Jan-22,1,INF,1\n',
  '/content/fo/fo_mktlots.csv':
    'UNDERLYING  ,SYMBOL  ,AUG-26 \nNIFTY 50  ,NIFTY  ,65 \nDerivatives on Individual Securities,Symbol  ,AUG-26 \nALPHA LTD  ,ALPHA  ,500 \n',
};

/** The archive's files by URL. A test may change them. */
export function inventArchive(sessions, facts = {}) {
  const files = { ...LISTS };
  for (const [session, date] of sessions.entries()) {
    Object.assign(files, priceFiles(date, session));
    if (date >= '2013-01-01') files[url.indices(date)] = indexCloses(dayFirst(date, '-'));
    if (date >= '2010-01-04') files[url.report(date)] = report(date, facts);
    files[url.bands(date)] = bandList(20);
  }
  return files;
}

/** Removes every file of a day's prices. */
export function losePrices(files, date) {
  for (const kind of ['full', 'old', 'udiff']) files[url[kind](date)] = undefined;
}

/** Every index has the same members, unless `files` says otherwise. */
const findReply = (files, path) =>
  path in files ? files[path] : /ind_nifty/.test(path) ? indexList('ALPHA', 'DUMMYALPHA') : undefined;

export const serveArchive = (files) => standIn((path) => findReply(files, path));

/** Runs `work` against the archive with no socket, no waits and no flushing to disk, so that tests are quick. */
async function withArchive(files, requests, work) {
  const transport = vi.spyOn(globalThis, 'fetch').mockImplementation(async (address, { headers }) => {
    const path = new URL(address).pathname;
    requests.push({ url: path, headers });
    const reply = findReply(files, path) ?? [404];
    const [status, body = ''] = Array.isArray(reply) ? reply : [200, reply];
    return { status, headers: new Map(), body: [Buffer.from(body)] };
  });
  const spies = [spyOnBuiltIn(timers, 'setTimeout', async () => {}), spyOnBuiltIn(fs, 'fsyncSync', () => {})];
  try {
    return await work();
  } finally {
    transport.mockRestore();
    for (const spy of spies) spy.restore();
  }
}

export function openArchive(files, folder = scratch()) {
  const read = (path) => readFileSync(join(folder, path), 'utf8');
  return {
    folder,
    read,
    /** The lines of a file under facts/, without its header. */
    facts: (name) => read(`facts/${name}.csv`).trimEnd().split('\n').slice(1),
    prices: (date) => read(url.full(date).split('/').at(-1)),
    /** `asked` has the daily files that this run asked for. */
    async fetch(from, to, more = {}) {
      const requests = [];
      const provider = nse({ from: from && Date.parse(from), to: to && Date.parse(to), ...more });
      const { counts, warnings } = await withArchive(files, requests, () =>
        fetchPrices(provider, folder, { baseUrl: 'http://127.0.0.1:1' }),
      );
      const asked = requests
        .map((request) => request.url)
        .filter((path) => /\d{6}|bhav/.test(path) && !/nifty/.test(path));
      const said = warnings.map((warning) => formatWarning({ ...warning, advice: undefined }));
      return { counts, warnings, said, asked, requests };
    },
  };
}

/** Sets the clock to the evening of a day in India, until the test ends. */
export function setToday(date) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(`${date}T19:30+05:30`) });
  onTestFinished(() => void vi.useRealTimers());
}

/** Every file under a folder, hidden ones too. */
export const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [path, readFileSync(join(folder, path), 'latin1')]),
  );
