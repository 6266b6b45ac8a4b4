// Writes the synthetic samples, the same bytes every time. An argument names another folder than samples/.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Heading, type Row, writeRows } from '../src/io/output/index.js';
import { type Bar, DATES, indexOf, normals, walk } from './samples/market.js';
import { STORIES } from './samples/stories.js';

type Company = [
  symbol: string,
  name: string,
  industry: string,
  price: number,
  band: number,
  story: keyof typeof STORIES,
];

const COMPANIES: Company[] = [
  ['AMALTASFIN', 'Amaltas Finance', 'Financial Services', 410, 20, 'pullback'],
  ['BANYANBANK', 'Banyan Bank', 'Financial Services', 880, 10, 'leader'],
  ['BARBETSOFT', 'Barbet Software', 'Information Technology', 1450, 20, 'breakout'],
  ['BULBULTEL', 'Bulbul Telecom', 'Telecommunication', 96, 20, 'drifting'],
  ['CHINARPWR', 'Chinar Power', 'Power', 172, 20, 'goldenCross'],
  ['CHITALAUTO', 'Chital Motors', 'Automobile and Auto Components', 2650, 10, 'drifting'],
  ['DEODARCEM', 'Deodar Cement', 'Construction Materials', 1830, 20, 'deathCross'],
  ['DHOLELABS', 'Dhole Laboratories', 'Healthcare', 540, 20, 'pullback'],
  ['DRONGODATA', 'Drongo Data Systems', 'Information Technology', 720, 20, 'gapDown'],
  ['EGRETFOODS', 'Egret Foods', 'Fast Moving Consumer Goods', 1240, 10, 'coiling'],
  ['GAURSTEEL', 'Gaur Steel', 'Metals & Mining', 128, 20, 'climbing'],
  ['GHARIALGAS', 'Gharial Gas', 'Oil Gas & Consumable Fuels', 305, 20, 'drifting'],
  ['HOOPOETECH', 'Hoopoe Technologies', 'Information Technology', 3120, 10, 'slump'],
  ['IBEXMINES', 'Ibex Mines', 'Metals & Mining', 64, 5, 'upperCircuit'],
  ['JACANAOIL', 'Jacana Oil', 'Oil Gas & Consumable Fuels', 232, 20, 'accumulated'],
  ['JAMUNBREW', 'Jamun Beverages', 'Fast Moving Consumer Goods', 465, 20, 'leader'],
  ['KOELPHARMA', 'Koel Pharmaceuticals', 'Healthcare', 990, 20, 'engulfing'],
  ['LANGURTYRE', 'Langur Tyres', 'Automobile and Auto Components', 355, 20, 'pullback'],
  ['M&NGEARS', 'Mahua & Neem Gears', 'Automobile and Auto Components', 615, 20, 'drifting'],
  ['MONALGRID', 'Monal Grid', 'Power', 214, 10, 'drifting'],
  ['MYNAHLIFE', 'Mynah Life Insurance', 'Financial Services', 570, 20, 'gapUp'],
  ['NILGAIENGG', 'Nilgai Engineering', 'Capital Goods', 1120, 20, 'breakout'],
  ['ORIOLECARE', 'Oriole Hospitals', 'Healthcare', 2280, 10, 'drifting'],
  ['PIPITPAY', 'Pipit Payments', 'Financial Services', 340, 20, 'drifting'],
  ['SAMBARPUMP', 'Sambar Pumps', 'Capital Goods', 760, 20, 'leader'],
  ['SEROWTILES', 'Serow Tiles', 'Construction Materials', 48, 5, 'slump'],
  ['TAHRCABLE', 'Tahr Cable Networks', 'Telecommunication', 83, 10, 'slump'],
  ['TERNSOAPS', 'Tern Soaps', 'Fast Moving Consumer Goods', 1580, 10, 'drifting'],
  ['VANDAWIND', 'Vanda Wind Energy', 'Power', 37, 10, 'drifting'],
];

const FIRST_DAY: Record<string, string> = { PIPITPAY: '2025-05-12' };
const LAST_DAY: Record<string, string> = { TAHRCABLE: '2024-11-29' };
const AS_PARQUET = ['CHITALAUTO', 'DHOLELABS', 'MONALGRID', 'SAMBARPUMP'];

function historyOf([symbol, , , price, band, story]: Company, seed: number): Bar[] {
  const normal = normals(seed);
  const { legs, holds } = STORIES[story];
  const from = symbol in FIRST_DAY ? DATES.indexOf(FIRST_DAY[symbol]) : 0;
  const to = symbol in LAST_DAY ? DATES.indexOf(LAST_DAY[symbol]) + 1 : DATES.length;
  const volume = (3e8 / price) * Math.exp(normal());
  for (;;) {
    const bars = walk({ price, volatility: price < 200 ? 1.8 : 1.3, volume, band, legs }, normal, from, to);
    if (holds(bars)) return bars;
  }
}

const named = (type: Heading['type'], ...names: string[]): Heading[] => names.map((name) => ({ name, type }));
const PRICE_HEADINGS = [...named('date', 'Date'), ...named('number', 'Open', 'High', 'Low', 'Close', 'Volume')];

function rowOf({ date, open, high, low, close, volume }: Omit<Bar, 'delivered'>): Row {
  return [date, ...[open, high, low, close].map((price) => Number(price.toFixed(2))), volume];
}

const folder = process.argv[2] ?? 'samples';
mkdirSync(join(folder, 'nse'), { recursive: true });

async function save(name: string, format: 'csv' | 'parquet', headings: Heading[], rows: Row[]): Promise<void> {
  await writeRows(headings, [rows], { format, file: join(folder, `${name}.${format}`) });
}

const histories = COMPANIES.map((company, place) => historyOf(company, 7919 * (place + 1)));
for (const [place, [symbol]] of COMPANIES.entries()) {
  const rows = histories[place].map((bar) => [...rowOf(bar), bar.delivered]);
  const format = AS_PARQUET.includes(symbol) ? 'parquet' : 'csv';
  await save(`nse/${symbol}`, format, [...PRICE_HEADINGS, ...named('number', 'DLV_QTY')], rows);
}

const members = histories.filter((bars) => bars.length === DATES.length);
await save('nse/DEMO50', 'csv', PRICE_HEADINGS, indexOf(members, 10_000).map(rowOf));

await save(
  'sectors',
  'csv',
  [...named('text', 'Company Name', 'Industry', 'Symbol', 'Series', 'ISIN Code'), ...named('number', 'Band')],
  // ZZ is no country's code, so these can be nobody's ISINs.
  COMPANIES.map(([symbol, name, industry, , band], place) => [
    `${name} Ltd.`,
    industry,
    symbol,
    'EQ',
    `ZZE${101 + place}A01010`,
    band,
  ]),
);
