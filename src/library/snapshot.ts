/* `batchComputeIndicators`: the newest values of a fixed set of indicators, for many stocks. */
import { isObject } from './cells.js';
import type { Series } from './data.js';
import { mustBe } from './errors.js';
import { fusedSnapshot } from './fused-snapshot.js';
import {
  alike,
  calcAtr,
  calcBollingerBands,
  calcEma,
  calcMacd,
  calcRsi,
  calcSma,
  calcVolumeTrend,
  type BollingerBandsResult,
  type MacdResult,
  type VolumeTrend,
} from './latest.js';

export interface StockData {
  readonly symbol: string;
  readonly closes: Series;
  readonly highs: Series;
  readonly lows: Series;
  readonly volumes: Series;
}

/** A value that is unknown, as on too few bars, is left out. */
export interface IndicatorSnapshot {
  symbol: string;
  sma20?: number;
  sma50?: number;
  sma200?: number;
  ema20?: number;
  rsi14?: number;
  macd?: MacdResult;
  bollinger?: BollingerBandsResult;
  atr14?: number;
  volumeTrend: VolumeTrend;
}

/** A stock's closes, highs, lows and volumes, checked. `index` is its place in the batch. */
export function columnsOf(stock: StockData, index: number): Float64Array[] {
  const at = `stocks[${index}]`;
  if (!isObject(stock)) throw mustBe('an object', 'stocks', stock, index);
  if (typeof stock.symbol !== 'string') throw mustBe('text', `${at}.symbol`, stock.symbol);
  const names = ['closes', 'highs', 'lows', 'volumes'] as const;
  return alike(Object.fromEntries(names.map((name) => [`${at}.${name}`, stock[name]])));
}

/** By the catalogue's formulas, which take any input. */
export function plainSnapshot(stock: StockData, index: number): IndicatorSnapshot {
  const [closes, highs, lows, volumes] = columnsOf(stock, index);
  const values = {
    sma20: calcSma(closes, 20),
    sma50: calcSma(closes, 50),
    sma200: calcSma(closes, 200),
    ema20: calcEma(closes, 20),
    rsi14: calcRsi(closes, 14),
    macd: calcMacd(closes, 12, 26, 9),
    bollinger: calcBollingerBands(closes, 20, 2),
    atr14: calcAtr(highs, lows, closes, 14),
  };
  const known = Object.entries(values).filter(([, value]) => value !== null);
  return { symbol: stock.symbol, ...Object.fromEntries(known), volumeTrend: calcVolumeTrend(volumes) };
}

export function checkStocks(stocks: readonly StockData[]): void {
  if (!Array.isArray(stocks)) throw mustBe('an array', 'stocks', stocks);
}

export function batchComputeIndicators(stocks: readonly StockData[]): IndicatorSnapshot[] {
  checkStocks(stocks);
  return Array.from(stocks, (stock, index) => fusedSnapshot(stock) ?? plainSnapshot(stock, index));
}
