import { readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fetchCoinCandles, sma } from '../../src/index.js';
import { coingecko } from '../../src/io/download/coingecko/coingecko.js';
import { fetchPrices } from '../../src/jobs/commands/fetch/fetch.js';
import { scratch } from '../support/cli.js';
import { standIn, visibleFiles } from './stand-in.js';

const HEADER = 'date,open,high,low,close,currency,interval\n';

/** A reply from `{ closing time: close }`. */
const candles = (closes) =>
  JSON.stringify(Object.entries(closes).map(([at, close]) => [Date.parse(`2025-09-${at}Z`), 1, 9, 0.00002853, close]));

async function coinsOf(files) {
  const folder = scratch(files);
  const file = join(folder, 'bitcoin.csv');
  let answer;
  const { baseUrl, requests } = await standIn((url) => (url.includes('/bitcoin/') ? answer : undefined));
  const fetch = (reply, request = {}, environment = {}) => {
    answer = reply;
    const provider = coingecko({ ids: ['bitcoin'], days: 7, currency: 'usd', ...request }, environment);
    return fetchPrices(provider, folder, { baseUrl, pause: 0 });
  };
  const age = (minutes = 6) => utimesSync(file, new Date(), new Date(Date.now() - minutes * 60_000));
  const stored = () => readFileSync(file, 'utf8');
  const closes = () =>
    stored()
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => `${line.slice(11, 16)} ${line.split(',')[4]}`);
  return { folder, requests, fetch, age, stored, closes };
}

test.each([
  [1, '1', '17T00:30', '2025-09-17T00:00:00Z', '30m'],
  [3, '7', '17T00:00', '2025-09-16T20:00:00Z', '4h'],
  [30, '30', '17T09:12', '2025-09-17T08:00:00Z', '4h'],
  [31, '90', '17T00:00', '2025-09-16', '4d'],
  [400, 'max', '17T00:00', '2025-09-16', '4d'],
])('--days %d asks for %s, and a candle closing on the %s is dated %s', async (days, span, at, date, interval) => {
  const { requests, fetch, stored } = await coinsOf();
  await fetch(candles({ [at]: 5 }), { days, ids: ['Bitcoin', 'bitcoin'], currency: 'INR' });
  expect(requests.map(({ url }) => url)).toEqual([`/coins/bitcoin/ohlc?vs_currency=inr&days=${span}&precision=full`]);
  expect(stored()).toBe(`${HEADER}${date},1,9,0.00002853,5,inr,${interval}\n`);
});

test('a later fetch keeps old candles, finishes the forming one, and ignores a cut first one', async () => {
  const { fetch, age, closes } = await coinsOf();
  await fetch(candles({ '17T04:00': 2, '17T08:00': 3, '17T09:30': 4 }));
  age();
  expect((await fetch(candles({ '17T08:00': 8, '17T12:00': 5, '17T16:00': 6 }))).warnings).toEqual([]);
  expect(closes()).toEqual(['00:00 2', '04:00 3', '08:00 5', '12:00 6']);
});

test('a forming 4-day candle is replaced, though its date moves', async () => {
  const { fetch, age, stored } = await coinsOf();
  await fetch(candles({ '05T00:00': 2, '09T00:00': 3, '10T00:00': 4 }), { days: 90 });
  age();
  await fetch(candles({ '09T00:00': 3, '13T00:00': 5 }), { days: 90 });
  expect(stored().match(/2025-09-\d\d/g)).toEqual(['2025-09-04', '2025-09-08', '2025-09-12']);
});

test('a gap since the last fetch is reported', async () => {
  const { fetch, age } = await coinsOf();
  await fetch(candles({ '01T08:00': 2 }));
  age();
  expect((await fetch(candles({ '17T08:00': 3 }))).warnings).toMatchObject([
    { cause: expect.stringContaining('a gap') },
  ]);
});

test('a file is not fetched again within five minutes', async () => {
  const { requests, fetch, age } = await coinsOf();
  await fetch(candles({ '17T04:00': 2 }));
  age(4);
  expect((await fetch(candles({ '17T08:00': 3 }))).counts.present).toBe(1);
  expect(requests).toHaveLength(1);
});

const STORED = `${HEADER}2025-09-16T20:00:00Z,1,9,1,5,usd,4h\n`;

test.each([
  [STORED, { days: 1 }, /holds 4h candles in usd, not 30m in usd/],
  [STORED, { currency: 'eur' }, /not 4h in eur/],
  [STORED.replace(',9,', ',,'), {}, /bitcoin.csv:2 is damaged/],
  ['Date,Close\n2025-09-16,5\n', {}, /not written by indica fetch/],
])('a file that does not fit (%#) is left alone', async (content, request, reason) => {
  const { requests, fetch, stored } = await coinsOf({ 'bitcoin.csv': content });
  expect((await fetch('[]', request)).warnings[0].detail).toMatch(reason);
  expect([stored(), requests]).toEqual([content, []]);
});

test.each([
  ['<html></html>', /not JSON/],
  ['{"status":{"error_code":429}}', /not a list of candles/],
  ['[[1758096000000,1,2,null,1]]', /not a list of candles/],
  ['[[1758096000,1,2,1,1]]', /not a list of candles/],
  ['[]', /no candles/],
  [candles({ '17T01:00': 1, '17T01:30': 1, '17T02:00': 1, '17T02:30': 1 }), /not 4h apart/],
  [candles({ '01T00:00': 1, '05T00:00': 1, '09T00:00': 1, '13T00:00': 1 }), /not 4h apart/],
])('a bad reply (%#) is not saved', async (reply, reason) => {
  const { fetch, age, stored } = await coinsOf({ 'bitcoin.csv': STORED });
  age();
  expect((await fetch(reply)).warnings[0].detail).toMatch(reason);
  expect(stored()).toBe(STORED);
});

test('unknown coins do not stop the others', async () => {
  const { folder, fetch } = await coinsOf();
  const { counts, warnings } = await fetch(candles({ '17T04:00': 2 }), { ids: ['btc', 'eth', 'sol', 'bitcoin'] });
  expect(counts).toMatchObject({ failed: 3, saved: 1 });
  expect(warnings[0].detail).toMatch(/^btc: no such coin/);
  expect(visibleFiles(folder)).toEqual(['bitcoin.csv']);
});

test.each(['../up', 'a/b', '.hidden', 'a?b', ''])('%j is no id', (id) => {
  expect(() => coingecko({ ids: [id], days: 1, currency: 'usd' }, {})).toThrow(/is not a CoinGecko id/);
});

test.each([
  ['COINGECKO_DEMO_API_KEY', 'x-cg-demo-api-key', 'https://api.coingecko.com/api/v3'],
  ['COINGECKO_PRO_API_KEY', 'x-cg-pro-api-key', 'https://pro-api.coingecko.com/api/v3'],
])('%s is sent as a header and never shown', async (variable, header, address) => {
  const { requests, fetch } = await coinsOf();
  const environment = { [variable]: 'made-up-key' };
  const { warnings } = await fetch([401, '{"status":{"error_message":"made-up-key is revoked"}}'], {}, environment);
  expect(requests[0].headers[header]).toBe('made-up-key');
  expect(warnings[0].detail).toBe('bitcoin: HTTP 401: [key] is revoked');
  expect(coingecko({ ids: [], days: 1, currency: 'usd' }, environment).service.baseUrl).toBe(address);
  expect(() => fetch('[]', {}, { [variable]: 'made\nup' })).toThrow(
    `${variable} has a character that cannot be part of a key`,
  );
});

test('--days 2, which the service does not take, keeps its 30-minute candles and says that it has one day', async () => {
  const { requests, fetch, stored } = await coinsOf();
  const { warnings } = await fetch(candles({ '17T00:30': 5 }), { days: 2 });
  expect([requests[0].url, stored()]).toEqual([expect.stringContaining('&days=1&'), expect.stringMatching(/30m\n$/)]);
  expect(warnings).toMatchObject([{ cause: '--days 2 was taken as 1' }]);
});

test("a paid plan's daily candles are asked for by name", async () => {
  const { requests, fetch, stored } = await coinsOf();
  await fetch(
    candles({ '16T00:00': 4, '17T00:00': 5 }),
    { days: 100, timeframe: '1d' },
    { COINGECKO_PRO_API_KEY: 'made-up' },
  );
  expect(requests[0].url).toContain('&days=180&interval=daily&');
  expect(stored()).toBe(`${HEADER}2025-09-15,1,9,0.00002853,4,usd,1d\n2025-09-16,1,9,0.00002853,5,usd,1d\n`);
  expect(() => fetch('[]', { days: 100, timeframe: '1d' })).toThrow("last 30 days only, or 180 with a paid plan's key");
});

/** 4-hour candles that close from 20:00 on the 14th to 04:00 on the 17th. The nth opens at n and closes at n + 1. */
const FOUR_HOURS = JSON.stringify(
  Array.from({ length: 15 }, (_, n) => [Date.UTC(2025, 8, 14, 20 + 4 * n), n, n + 2, n - 1, n + 1]),
);

const COINS = [
  { id: 'eth', symbol: 'JUNK', market_cap_rank: null },
  { id: 'bridged-ether', symbol: 'ETH', market_cap_rank: 900 },
  { id: 'ethereum', symbol: 'ETH', market_cap_rank: 2 },
  { id: 'solana', symbol: 'SOL', market_cap_rank: 5 },
  { id: 'one', symbol: 'TWIN' },
  { id: 'other', symbol: 'TWIN' },
];

const serveCoins = () =>
  standIn((url) => {
    if (url.startsWith('/search')) return JSON.stringify({ coins: COINS });
    return COINS.some(({ id }) => url.startsWith(`/coins/${id}/`)) ? FOUR_HOURS : undefined;
  });

test('a ticker finds the largest coin that has it, even where a small coin has it as its id', async () => {
  const [{ baseUrl }, folder] = [await serveCoins(), scratch()];
  const provider = coingecko({ ids: ['ETH', 'sol', 'TWIN'], days: 7, currency: 'usd' }, {});
  const { warnings } = await fetchPrices(provider, folder, { baseUrl, pause: 0 });
  expect(visibleFiles(folder)).toEqual(['ethereum.csv', 'solana.csv']);
  expect(warnings.map(({ detail }) => detail)).toEqual([
    'ETH is ethereum, not bridged-ether or eth',
    'TWIN: several coins have this ticker. Give an id: one, other',
  ]);
});

test('the library joins whole days from 4-hour candles, and gives the newest', async () => {
  const { baseUrl, requests } = await serveCoins();
  const options = { baseUrl, demoKey: 'made-up' };
  const days = [
    { date: '2025-09-15', open: 2, high: 9, low: 1, close: 8 },
    { date: '2025-09-16', open: 8, high: 15, low: 7, close: 14 },
    { date: '2025-09-17', open: 14, high: 16, low: 13, close: 15 },
  ];
  expect(await fetchCoinCandles('ethereum', options)).toEqual(days);
  expect(await fetchCoinCandles('ethereum', { ...options, timeframe: '4h', limit: 1 })).toEqual([
    { ...days[2], date: '2025-09-17T00:00:00Z' },
  ]);
  expect(requests.map(({ url }) => /days=\d+/.exec(url)[0])).toEqual(['days=30', 'days=7']);
  expect(sma(await fetchCoinCandles('ethereum', { ...options, limit: 2 }), 2).at(-1)).toBe(14.5);
});

test.each([
  [{ limit: 0 }, /limit must be a whole number/],
  [{ limit: 31 }, /last 30 days only/],
  [{ timeframe: '1w' }, /timeframe must be one of 30m, 1h, 4h, 1d, 4d/],
  [{ timefram: '1d' }, /Did you mean "timeframe"/],
])('the library refuses %j before it asks', async (options, message) => {
  const { baseUrl, requests } = await serveCoins();
  await expect(fetchCoinCandles('ethereum', { baseUrl, demoKey: 'made-up', ...options })).rejects.toThrow(message);
  expect(requests).toEqual([]);
});
