// Generated from src/core/indicators by `npm run reference`. Do not edit.
import type { Conditions, Data, Labels, Series, Values } from './data.js';
import { functionOf } from './functions.js';

export type Average = 'alma' | 'dema' | 'ema' | 'hma' | 'kama' | 'lsma' | 'mma' | 'rma' | 'wwsma' | 'sma' | 't3' | 'tema' | 'trima' | 'vma' | 'vwma' | 'wma' | 'zlema' | 'mama';

type CvArrays = [close: Series, volume: Series];
type HcArrays = [high: Series, close: Series];
type HlArrays = [high: Series, low: Series];
type HlcArrays = [high: Series, low: Series, close: Series];
type HlcvArrays = [high: Series, low: Series, close: Series, volume: Series];
type LcArrays = [low: Series, close: Series];
type OcArrays = [open: Series, close: Series];
type OcvArrays = [open: Series, close: Series, volume: Series];
type OhlcArrays = [open: Series, high: Series, low: Series, close: Series];
type OhlcvArrays = [open: Series, high: Series, low: Series, close: Series, volume: Series];

/** All-time High: `all_time_high`. It knows only the bars in your files, and includes this bar. */
export const all_time_high = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [], { source?: Series | string }, Float64Array>('all_time_high');
/** All-time Low: `all_time_low`. It knows only the bars in your files, and includes this bar. */
export const all_time_low = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [], { source?: Series | string }, Float64Array>('all_time_low');
/** Opening gap in percent: `gap_pct`. */
export const gap_pct = functionOf<[data: Data] | OcArrays | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('gap_pct');
/** Heikin-Ashi Candles: `heikin_ashi`. These are averages, not prices that anyone traded at. In an expression, heikin_ashi(x) computes any x on these candles. */
export const heikin_ashi = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, { open: Float64Array; high: Float64Array; low: Float64Array; close: Float64Array }>('heikin_ashi');
/** 52-week High: `high_52w`. Goes by date, over the last 365 days, and is unknown until the history is that long. */
export const high_52w = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [], { source?: Series | string }, Float64Array>('high_52w');
/** Median Price: `hl2`. */
export const hl2 = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [], { source?: Series | string }, Float64Array>('hl2');
export { hl2 as medprice };
/** Typical Price: `hlc3`. */
export const hlc3 = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [], { source?: Series | string }, Float64Array>('hlc3');
export { hlc3 as typprice };
/** Weighted Close: `hlcc4`. */
export const hlcc4 = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [], { source?: Series | string }, Float64Array>('hlcc4');
export { hlcc4 as wclprice };
/** 52-week Low: `low_52w`. Goes by date, over the last 365 days, and is unknown until the history is that long. */
export const low_52w = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [], { source?: Series | string }, Float64Array>('low_52w');
/** Average Price: `ohlc4`. */
export const ohlc4 = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('ohlc4');
export { ohlc4 as avgprice };
/** Value traded, at the close: `turnover`. */
export const turnover = functionOf<[data: Data] | CvArrays | HlcvArrays | OhlcvArrays, [], { source?: Series | string }, Float64Array>('turnover');
/** Change: `change(source: close, period: 1)`. */
export const change = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('change');
/** Change in percent: `change_pct(source: close, period: 1)`. A rise is positive also where the earlier value is negative, as a price or a MACD can be. */
export const change_pct = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('change_pct');
/** Compounded return since the first bar, as a fraction: `cumulative_return(source: close)`. */
export const cumulative_return = functionOf<[data: Data], [], { source?: Series | string }, Float64Array>('cumulative_return');
/** Difference of two series, bar by bar: `difference(a, b)`. */
export const difference = functionOf<[a: Series, b: Series], [], unknown, Float64Array>('difference');
/** Rise since the bar before: `gain(source: close)`. */
export const gain = functionOf<[data: Data], [], { source?: Series | string }, Float64Array>('gain');
/** Logarithmic Return: `log_return(source: close)`. */
export const log_return = functionOf<[data: Data], [], { source?: Series | string }, Float64Array>('log_return');
/** Fall since the bar before: `loss(source: close)`. */
export const loss = functionOf<[data: Data], [], { source?: Series | string }, Float64Array>('loss');
/** Mean of two series, bar by bar: `mean(a, b)`. */
export const mean = functionOf<[a: Series, b: Series], [], unknown, Float64Array>('mean');
/** Momentum: `mom(source: close, period: 10)`. */
export const mom = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('mom');
/** Return as a fraction: `percent_return(source: close)`. A rise of 5% is 0.05. For percent, use change_pct. */
export const percent_return = functionOf<[data: Data], [], { source?: Series | string }, Float64Array>('percent_return');
/** Rate of Change in percent: `roc(source: close, period: 10)`. As in TA-Lib, its sign flips where the earlier value is negative. That of change_pct does not. */
export const roc = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('roc');
/** Rate of Change as a fraction: `rocp(source: close, period: 10)`. */
export const rocp = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('rocp');
/** Rate of Change as a ratio: `rocr(source: close, period: 10)`. */
export const rocr = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('rocr');
/** Rate of Change as a ratio, times 100: `rocr100(source: close, period: 10)`. */
export const rocr100 = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('rocr100');
/** Arnaud Legoux Moving Average: `alma(source: close, period: 9, offset: 0.85, sigma: 6)`. Its weights are a bell curve. An offset of 1 puts the peak on the newest bar, and a larger sigma narrows it. */
export const alma = functionOf<[data: Data], [period?: number, offset?: number, sigma?: number], { source?: Series | string; period?: number; offset?: number; sigma?: number }, Float64Array>('alma');
/** Double Exponential Moving Average: `dema(source: close, period: 20)`. */
export const dema = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('dema');
/** Exponential Moving Average: `ema(source: close, period: 20, smoothing: 2)`. */
export const ema = functionOf<[data: Data], [period?: number, smoothing?: number], { source?: Series | string; period?: number; smoothing?: number }, Float64Array>('ema');
/** Hull Moving Average: `hma(source: close, period: 20)`. */
export const hma = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('hma');
/** Kaufman Adaptive Moving Average: `kama(source: close, period: 20)`. */
export const kama = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('kama');
/** Least Squares Moving Average: `lsma(source: close, period: 20)`. */
export const lsma = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('lsma');
/** Moving Average of any kind: `ma(source: close, period: 20, ma: "sma")`. */
export const ma = functionOf<[data: Data], [period?: number, ma?: Average], { source?: Series | string; period?: number; ma?: Average }, Float64Array>('ma');
/** Moving Average with a Variable Period: `mavp(source: close, periods, min_period: 2, max_period: 30, ma: "sma")`. Each bar's period is rounded down, then kept between min_period and max_period. */
export const mavp = functionOf<[source: Series, periods: Series], [min_period?: number, max_period?: number, ma?: Average], { min_period?: number; max_period?: number; ma?: Average }, Float64Array>('mavp');
/** Middle of the highest and lowest value: `midpoint(source: close, period: 14)`. */
export const midpoint = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('midpoint');
/** Middle of the highest high and lowest low: `midprice(period: 14)`. */
export const midprice = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('midprice');
/** Modified Moving Average: `mma(source: close, period: 20)`. Wilder's average, started from the first value and not from a mean. */
export const mma = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('mma');
/** Wilder's Moving Average: `rma(source: close, period: 20)`. */
export const rma = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('rma');
export { rma as wwsma };
/** Simple Moving Average: `sma(source: close, period: 20)`. */
export const sma = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('sma');
/** Tillson's T3 Moving Average: `t3(source: close, period: 5, volume_factor: 0.7)`. */
export const t3 = functionOf<[data: Data], [period?: number, volume_factor?: number], { source?: Series | string; period?: number; volume_factor?: number }, Float64Array>('t3');
/** Triple Exponential Moving Average: `tema(source: close, period: 20)`. */
export const tema = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('tema');
/** Triangular Moving Average: `trima(source: close, period: 20)`. */
export const trima = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('trima');
/** Variable Moving Average (Chande's VIDYA): `vma(source: close, period: 20)`. Its speed follows the 9-bar Chande Momentum Oscillator, and it holds still on flat prices. */
export const vma = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('vma');
/** Volume-weighted Moving Average: `vwma(source: close, period: 20)`. */
export const vwma = functionOf<[data: Data] | CvArrays | HlcvArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('vwma');
/** Weighted Moving Average: `wma(source: close, period: 20)`. */
export const wma = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('wma');
/** Zero-lag Exponential Moving Average: `zlema(source: close, period: 20)`. */
export const zlema = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('zlema');
/** Awesome Oscillator: `ao(fast: 5, slow: 34)`. */
export const ao = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [fast?: number, slow?: number], { source?: Series | string; fast?: number; slow?: number }, Float64Array>('ao');
/** Absolute Price Oscillator: `apo(source: close, fast: 12, slow: 26, ma: "ema")`. The default average is "ema", as on charts. TA-Lib's is "sma". */
export const apo = functionOf<[data: Data], [fast?: number, slow?: number, ma?: Average], { source?: Series | string; fast?: number; slow?: number; ma?: Average }, Float64Array>('apo');
/** Balance of Power: `bop`. */
export const bop = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('bop');
/** Commodity Channel Index: `cci(period: 20)`. */
export const cci = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('cci');
/** Chande Momentum Oscillator: `cmo(source: close, period: 9, smoothing: "sum")`. The default is Chande's plain sums, as on charts. TA-Lib smooths them: for that, give smoothing: "wilder". */
export const cmo = functionOf<[data: Data], [period?: number, smoothing?: 'sum' | 'wilder'], { source?: Series | string; period?: number; smoothing?: 'sum' | 'wilder' }, Float64Array>('cmo');
/** Connors RSI: `connors_rsi(source: close, period: 3, streak_period: 2, rank_period: 100)`. The mean of a short RSI, the RSI of the streak of rises or falls, and the share of earlier returns that are below this bar's. */
export const connors_rsi = functionOf<[data: Data], [period?: number, streak_period?: number, rank_period?: number], { source?: Series | string; period?: number; streak_period?: number; rank_period?: number }, Float64Array>('connors_rsi');
export { connors_rsi as crsi };
/** Coppock Curve: `coppock(source: close, period: 10, slow: 14, fast: 11)`. It was designed for months: monthly(coppock). */
export const coppock = functionOf<[data: Data], [period?: number, slow?: number, fast?: number], { source?: Series | string; period?: number; slow?: number; fast?: number }, Float64Array>('coppock');
/** Detrended Price Oscillator: `dpo(source: close, period: 20)`. This is the form that does not look ahead. Charts often draw the centred one, which does. */
export const dpo = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('dpo');
/** Elder-ray: Bull and Bear Power: `elder_ray(period: 13)`. */
export const elder_ray = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, { bull: Float64Array; bear: Float64Array }>('elder_ray');
/** Fisher Transform: `fisher(source: hl2, period: 10)`. Ehlers's form. trigger is the value on the bar before. */
export const fisher = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, { value: Float64Array; trigger: Float64Array }>('fisher');
export { fisher as fisher_transform };
/** Gator Oscillator: `gator(jaw: 13, teeth: 8, lips: 5, jaw_shift: 8, teeth_shift: 5, lips_shift: 3)`. */
export const gator = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [jaw?: number, teeth?: number, lips?: number, jaw_shift?: number, teeth_shift?: number, lips_shift?: number], { source?: Series | string; jaw?: number; teeth?: number; lips?: number; jaw_shift?: number; teeth_shift?: number; lips_shift?: number }, { top: Float64Array; bottom: Float64Array }>('gator');
/** Intraday Momentum Index: `imi(period: 14)`. */
export const imi = functionOf<[data: Data] | OcArrays | OhlcArrays | OhlcvArrays, [period?: number], { period?: number }, Float64Array>('imi');
/** Know Sure Thing: `kst(source: close, signal: 9)`. */
export const kst = functionOf<[data: Data], [signal?: number], { source?: Series | string; signal?: number }, { value: Float64Array; signal: Float64Array }>('kst');
/** Moving Average Convergence Divergence: `macd(source: close, fast: 12, slow: 26, signal: 9)`. As in TA-Lib, the fast average starts late, so that both are first known on the same bar. */
export const macd = functionOf<[data: Data], [fast?: number, slow?: number, signal?: number], { source?: Series | string; fast?: number; slow?: number; signal?: number }, { value: Float64Array; signal: Float64Array; histogram: Float64Array; crossover: (string | null)[] }>('macd');
/** MACD with a choice of averages: `macdext(source: close, fast: 12, fast_ma: "sma", slow: 26, slow_ma: "sma", signal: 9, signal_ma: "sma")`. */
export const macdext = functionOf<[data: Data], [fast?: number, fast_ma?: Average, slow?: number, slow_ma?: Average, signal?: number, signal_ma?: Average], { source?: Series | string; fast?: number; fast_ma?: Average; slow?: number; slow_ma?: Average; signal?: number; signal_ma?: Average }, { value: Float64Array; signal: Float64Array; histogram: Float64Array; crossover: (string | null)[] }>('macdext');
/** MACD with the fixed weights 0.15 and 0.075: `macdfix(source: close, signal: 9)`. */
export const macdfix = functionOf<[data: Data], [signal?: number], { source?: Series | string; signal?: number }, { value: Float64Array; signal: Float64Array; histogram: Float64Array; crossover: (string | null)[] }>('macdfix');
/** Percentage Price Oscillator: `ppo(source: close, fast: 12, slow: 26, ma: "ema")`. The default average is "ema", as on charts. TA-Lib's is "sma". */
export const ppo = functionOf<[data: Data], [fast?: number, slow?: number, ma?: Average], { source?: Series | string; fast?: number; slow?: number; ma?: Average }, Float64Array>('ppo');
/** Relative Strength Index: `rsi(source: close, period: 14)`. Unknown, not 0 or 100, if the price has never moved. */
export const rsi = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('rsi');
/** Stochastic Momentum Index: `smi(period: 10, smoothing: 3, second_smoothing: 3, signal: 10)`. */
export const smi = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number, smoothing?: number, second_smoothing?: number, signal?: number], { source?: Series | string; period?: number; smoothing?: number; second_smoothing?: number; signal?: number }, { value: Float64Array; signal: Float64Array }>('smi');
/** Schaff Trend Cycle: `stc(source: close, cycle: 10, fast: 23, slow: 50, factor: 0)`. By default it is one stochastic of the MACD line, averaged over 3 bars, as in Stock.Indicators. With a factor, usually 0.5, it is two stochastics, each smoothed by that weight, as on most charts. */
export const stc = functionOf<[data: Data], [cycle?: number, fast?: number, slow?: number, factor?: number], { source?: Series | string; cycle?: number; fast?: number; slow?: number; factor?: number }, Float64Array>('stc');
/** Slow Stochastic Oscillator: `stoch(period: 14, smoothing: 3, signal: 3, ma: "sma")`. */
export const stoch = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number, smoothing?: number, signal?: number, ma?: Average], { source?: Series | string; period?: number; smoothing?: number; signal?: number; ma?: Average }, { k: Float64Array; d: Float64Array }>('stoch');
/** Fast Stochastic Oscillator: `stochf(period: 14, signal: 3, ma: "sma")`. */
export const stochf = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number, signal?: number, ma?: Average], { source?: Series | string; period?: number; signal?: number; ma?: Average }, { k: Float64Array; d: Float64Array }>('stochf');
/** Stochastic RSI: `stochrsi(source: close, period: 14, stoch_period: 14, smoothing: 3, signal: 3, ma: "sma")`. %K is smoothed, as on charts. TA-Lib's is not: for that, give a smoothing of 1. */
export const stochrsi = functionOf<[data: Data], [period?: number, stoch_period?: number, smoothing?: number, signal?: number, ma?: Average], { source?: Series | string; period?: number; stoch_period?: number; smoothing?: number; signal?: number; ma?: Average }, { k: Float64Array; d: Float64Array }>('stochrsi');
/** Rate of change of a triple exponential average: `trix(source: close, period: 30)`. */
export const trix = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('trix');
/** True Strength Index: `tsi(source: close, slow: 25, fast: 13, signal: 13)`. */
export const tsi = functionOf<[data: Data], [slow?: number, fast?: number, signal?: number], { source?: Series | string; slow?: number; fast?: number; signal?: number }, { value: Float64Array; signal: Float64Array }>('tsi');
/** Ultimate Oscillator: `ultosc(fast: 7, medium: 14, slow: 28)`. */
export const ultosc = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [fast?: number, medium?: number, slow?: number], { source?: Series | string; fast?: number; medium?: number; slow?: number }, Float64Array>('ultosc');
/** WaveTrend Oscillator: `wavetrend(source: hlc3, channel: 10, average: 21, signal: 4)`. LazyBear's form. momentum is the line less its trigger. */
export const wavetrend = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [channel?: number, average?: number, signal?: number], { source?: Series | string; channel?: number; average?: number; signal?: number }, { value: Float64Array; trigger: Float64Array; momentum: Float64Array }>('wavetrend');
/** Williams %R: `willr(period: 14)`. */
export const willr = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('willr');
/** Average Directional Index: `adx(period: 14)`. */
export const adx = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, { value: Float64Array; plus_di: Float64Array; minus_di: Float64Array; histogram: Float64Array }>('adx');
/** Average Directional Index Rating: `adxr(period: 14)`. */
export const adxr = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('adxr');
/** Williams Alligator: `alligator(jaw: 13, teeth: 8, lips: 5, jaw_shift: 8, teeth_shift: 5, lips_shift: 3)`. Each line is as it stands over this bar, after its shift. */
export const alligator = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [jaw?: number, teeth?: number, lips?: number, jaw_shift?: number, teeth_shift?: number, lips_shift?: number], { source?: Series | string; jaw?: number; teeth?: number; lips?: number; jaw_shift?: number; teeth_shift?: number; lips_shift?: number }, { jaw: Float64Array; teeth: Float64Array; lips: Float64Array }>('alligator');
/** Aroon: `aroon(period: 14)`. */
export const aroon = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, { up: Float64Array; down: Float64Array; oscillator: Float64Array }>('aroon');
/** Aroon Oscillator: `aroonosc(period: 14)`. */
export const aroonosc = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('aroonosc');
/** ATR Trailing Stop: `atr_stop(period: 21, multiplier: 3)`. It trails the close, and changes sides when a close passes it. direction is 1 while it is below the price, and -1 above. */
export const atr_stop = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number, multiplier?: number], { source?: Series | string; period?: number; multiplier?: number }, { value: Float64Array; direction: Float64Array }>('atr_stop');
export { atr_stop as atr_trailing_stop };
/** Chandelier Exit: `chandelier_exit(period: 22, multiplier: 3)`. long is the stop for a long position. It falls as well as rises; atr_stop only tightens. */
export const chandelier_exit = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number, multiplier?: number], { source?: Series | string; period?: number; multiplier?: number }, { long: Float64Array; short: Float64Array }>('chandelier_exit');
export { chandelier_exit as chandelier };
/** Choppiness Index: `chop(period: 14)`. */
export const chop = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('chop');
/** Directional Movement Index: `dx(period: 14)`. */
export const dx = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('dx');
/** Ichimoku Cloud: `ichimoku(tenkan: 9, kijun: 26, senkou: 52, shift: 26)`. The spans are the cloud as it stands over this bar. chikou is the close less the close `shift` bars back. */
export const ichimoku = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [tenkan?: number, kijun?: number, senkou?: number, shift?: number], { source?: Series | string; tenkan?: number; kijun?: number; senkou?: number; shift?: number }, { tenkan: Float64Array; kijun: Float64Array; span_a: Float64Array; span_b: Float64Array; chikou: Float64Array; cloud_top: Float64Array; cloud_bottom: Float64Array }>('ichimoku');
/** Minus Directional Indicator: `minus_di(period: 14)`. */
export const minus_di = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('minus_di');
/** Minus Directional Movement: `minus_dm(period: 14)`. */
export const minus_dm = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('minus_dm');
/** Plus Directional Indicator: `plus_di(period: 14)`. */
export const plus_di = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('plus_di');
/** Plus Directional Movement: `plus_dm(period: 14)`. */
export const plus_dm = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('plus_dm');
/** Parabolic Stop and Reverse: `sar(acceleration: 0.02, maximum: 0.2)`. */
export const sar = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [acceleration?: number, maximum?: number], { source?: Series | string; acceleration?: number; maximum?: number }, Float64Array>('sar');
/** Parabolic Stop and Reverse, extended: `sarext(start_value: 0, offset_on_reverse: 0, acceleration_init_long: 0.02, acceleration_long: 0.02, acceleration_max_long: 0.2, acceleration_init_short: 0.02, acceleration_short: 0.02, acceleration_max_short: 0.2)`. Negative while short. A start_value other than 0 is the first stop, and its sign the first side. */
export const sarext = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [start_value?: number, offset_on_reverse?: number, acceleration_init_long?: number, acceleration_long?: number, acceleration_max_long?: number, acceleration_init_short?: number, acceleration_short?: number, acceleration_max_short?: number], { source?: Series | string; start_value?: number; offset_on_reverse?: number; acceleration_init_long?: number; acceleration_long?: number; acceleration_max_long?: number; acceleration_init_short?: number; acceleration_short?: number; acceleration_max_short?: number }, Float64Array>('sarext');
/** Supertrend: `supertrend(period: 10, multiplier: 3)`. TradingView's rule, but direction is 1 in an uptrend and -1 in a downtrend, where TradingView has the opposite signs. */
export const supertrend = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number, multiplier?: number], { source?: Series | string; period?: number; multiplier?: number }, { value: Float64Array; direction: Float64Array }>('supertrend');
/** Trend Follower: `trend_follower(trend_period: 20, ma_period: 20, channel_rate_percent: 1, linear_regression_period: 5, ma: "ema", use_linear_regression: true)`. Its windows start short, so the first 280 values depend on where the history starts. */
export const trend_follower = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [trend_period?: number, ma_period?: number, channel_rate_percent?: number, linear_regression_period?: number, ma?: Average, use_linear_regression?: boolean], { source?: Series | string; trend_period?: number; ma_period?: number; channel_rate_percent?: number; linear_regression_period?: number; ma?: Average; use_linear_regression?: boolean }, Float64Array>('trend_follower');
/** Volatility-adjusted Trend: `vol_adj_trend(source: close, trend_period: 50, period: 20, deviations: 2)`. The sign is not a direction: a falling price below its mean scores above zero. */
export const vol_adj_trend = functionOf<[data: Data], [trend_period?: number, period?: number, deviations?: number], { source?: Series | string; trend_period?: number; period?: number; deviations?: number }, Float64Array>('vol_adj_trend');
/** Vortex Indicator: `vortex(period: 14)`. */
export const vortex = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, { plus: Float64Array; minus: Float64Array }>('vortex');
/** ZigZag: `zigzag(percent: 10)`. Never repaints: a pivot shows from the bar that confirms it. direction is the leg under way, and age the bars since the pivot itself. */
export const zigzag = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [percent?: number], { source?: Series | string; percent?: number }, { direction: Float64Array; pivot: Float64Array; age: Float64Array }>('zigzag');
/** Hilbert Transform: Dominant Cycle Period: `ht_dcperiod(source: close)`. */
export const ht_dcperiod = functionOf<[data: Data], [], { source?: Series | string }, Float64Array>('ht_dcperiod');
/** Hilbert Transform: Dominant Cycle Phase: `ht_dcphase(source: close)`. */
export const ht_dcphase = functionOf<[data: Data], [], { source?: Series | string }, Float64Array>('ht_dcphase');
/** Hilbert Transform: Phasor Components: `ht_phasor(source: close)`. */
export const ht_phasor = functionOf<[data: Data], [], { source?: Series | string }, { in_phase: Float64Array; quadrature: Float64Array }>('ht_phasor');
/** Hilbert Transform: Sine Wave: `ht_sine(source: close)`. */
export const ht_sine = functionOf<[data: Data], [], { source?: Series | string }, { sine: Float64Array; lead_sine: Float64Array }>('ht_sine');
/** Hilbert Transform: Instantaneous Trendline: `ht_trendline(source: close)`. */
export const ht_trendline = functionOf<[data: Data], [], { source?: Series | string }, Float64Array>('ht_trendline');
/** Hilbert Transform: 1 in a trend, 0 in a cycle: `ht_trendmode(source: close)`. */
export const ht_trendmode = functionOf<[data: Data], [], { source?: Series | string }, Float64Array>('ht_trendmode');
/** MESA Adaptive Moving Average: `mama(source: close, fast_limit: 0.5, slow_limit: 0.05)`. */
export const mama = functionOf<[data: Data], [fast_limit?: number, slow_limit?: number], { source?: Series | string; fast_limit?: number; slow_limit?: number }, { mama: Float64Array; fama: Float64Array }>('mama');
/** Acceleration Bands: `accbands(period: 20)`. */
export const accbands = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number], { period?: number }, { upper: Float64Array; middle: Float64Array; lower: Float64Array }>('accbands');
/** Average True Range: `atr(period: 14, ma: "rma")`. */
export const atr = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number, ma?: Average], { source?: Series | string; period?: number; ma?: Average }, Float64Array>('atr');
/** Bollinger Bands: `bbands(source: close, period: 20, deviations: 2, ma: "sma")`. percent_b is 0.5 on a flat window, and bandwidth is a fraction of the middle band. */
export const bbands = functionOf<[data: Data], [period?: number, deviations?: number, ma?: Average], { source?: Series | string; period?: number; deviations?: number; ma?: Average }, { upper: Float64Array; middle: Float64Array; lower: Float64Array; percent_b: Float64Array; bandwidth: Float64Array }>('bbands');
export { bbands as bollinger };
/** Donchian Channels: `donchian(period: 20)`. They include this bar, so a breakout is close > donchian.upper[1]. */
export const donchian = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, { upper: Float64Array; middle: Float64Array; lower: Float64Array }>('donchian');
/** Moving Average Envelope: `envelope(source: close, period: 20, percent: 5, ma: "sma")`. */
export const envelope = functionOf<[data: Data], [period?: number, percent?: number, ma?: Average], { source?: Series | string; period?: number; percent?: number; ma?: Average }, { upper: Float64Array; middle: Float64Array; lower: Float64Array }>('envelope');
/** Fractal Chaos Bands: `fcb(period: 2)`. */
export const fcb = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, { upper: Float64Array; lower: Float64Array }>('fcb');
/** Keltner Channels: `keltner(period: 20, multiplier: 2, atr_period: 10)`. */
export const keltner = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number, multiplier?: number, atr_period?: number], { source?: Series | string; period?: number; multiplier?: number; atr_period?: number }, { upper: Float64Array; middle: Float64Array; lower: Float64Array }>('keltner');
/** Average True Range in percent of the close: `natr(period: 14, ma: "rma")`. */
export const natr = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number, ma?: Average], { source?: Series | string; period?: number; ma?: Average }, Float64Array>('natr');
/** Realized Volatility over a year, as a fraction: `realized_volatility(source: close, period: 30, periods_per_year: 252)`. */
export const realized_volatility = functionOf<[data: Data], [period?: number, periods_per_year?: number], { source?: Series | string; period?: number; periods_per_year?: number }, Float64Array>('realized_volatility');
/** TTM Squeeze: `squeeze(period: 20, deviations: 2, multiplier: 1.5)`. On while the Bollinger Bands are inside the Keltner Channels; fired on the first bar after that. */
export const squeeze = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number, deviations?: number, multiplier?: number], { source?: Series | string; period?: number; deviations?: number; multiplier?: number }, { on: (boolean | null)[]; fired: (boolean | null)[]; momentum: Float64Array }>('squeeze');
/** True Range: `true_range`. */
export const true_range = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [], { source?: Series | string }, Float64Array>('true_range');
export { true_range as trange };
/** Volatility Regime: 1 high, 0 usual, -1 low: `volatility_regime(source: close, period: 30, periods_per_year: 252, low_z: -0.5, high_z: 0.5)`. */
export const volatility_regime = functionOf<[data: Data], [period?: number, periods_per_year?: number, low_z?: number, high_z?: number], { source?: Series | string; period?: number; periods_per_year?: number; low_z?: number; high_z?: number }, Float64Array>('volatility_regime');
/** Mean Absolute Deviation: `avgdev(source: close, period: 14)`. */
export const avgdev = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('avgdev');
/** Beta of a series' returns against the market's: `beta(market, source: close, period: 5)`. Against an index, write beta(benchmark(close), close, 60). */
export const beta = functionOf<[market: Series, source: Series], [period?: number], { period?: number }, Float64Array>('beta');
/** Pearson's Correlation: `correl(a, b, period: 30)`. */
export const correl = functionOf<[a: Series, b: Series], [period?: number], { period?: number }, Float64Array>('correl');
/** Linear Regression: the line on this bar: `linearreg(source: close, period: 14)`. */
export const linearreg = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('linearreg');
/** Linear Regression: angle in degrees: `linearreg_angle(source: close, period: 14)`. It depends on the size of the price, so it does not compare across symbols. */
export const linearreg_angle = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('linearreg_angle');
/** Linear Regression: the line on the window's first bar: `linearreg_intercept(source: close, period: 14)`. */
export const linearreg_intercept = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('linearreg_intercept');
/** Linear Regression: slope per bar: `linearreg_slope(source: close, period: 14)`. */
export const linearreg_slope = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('linearreg_slope');
/** Standard Deviation: `stdev(source: close, period: 20, sample: false)`. */
export const stdev = functionOf<[data: Data], [period?: number, sample?: boolean], { source?: Series | string; period?: number; sample?: boolean }, Float64Array>('stdev');
export { stdev as stddev };
/** Time Series Forecast: the regression line on the next bar: `tsf(source: close, period: 14)`. */
export const tsf = functionOf<[data: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('tsf');
/** Variance: `variance(source: close, period: 20, sample: false)`. */
export const variance = functionOf<[data: Data], [period?: number, sample?: boolean], { source?: Series | string; period?: number; sample?: boolean }, Float64Array>('variance');
/** Accumulation/Distribution Line: `ad`. */
export const ad = functionOf<[data: Data] | HlcvArrays | OhlcvArrays, [], unknown, Float64Array>('ad');
/** Chaikin Oscillator: `adosc(fast: 3, slow: 10)`. It is the fast exponential average of `ad` less the slow one. */
export const adosc = functionOf<[data: Data] | HlcvArrays | OhlcvArrays, [fast?: number, slow?: number], { fast?: number; slow?: number }, Float64Array>('adosc');
/** Volume-weighted Average Price from the latest bar on which a condition held: `anchored_vwap(condition)`. That bar is included. Anchor it on a day with date == "2025-03-04", or on the last gap with gap_pct > 3. */
export const anchored_vwap = functionOf<[condition: Conditions], [], unknown, Float64Array>('anchored_vwap');
/** Chaikin Money Flow: `cmf(period: 20)`. */
export const cmf = functionOf<[data: Data] | HlcvArrays | OhlcvArrays, [period?: number], { period?: number }, Float64Array>('cmf');
/** Share of the volume that was delivered, in percent: `delivery_pct`. */
export const delivery_pct = functionOf<[data: Data], [], unknown, Float64Array>('delivery_pct');
/** Elder's Force Index: `force_index(period: 13)`. A period of 2 gives the short-term form, and 1 gives each bar unsmoothed. */
export const force_index = functionOf<[data: Data] | CvArrays | HlcvArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('force_index');
export { force_index as efi };
/** Klinger Volume Oscillator: `klinger(fast: 34, slow: 55, signal: 13, force: "weighted")`. By default each volume is weighted by its bar's range, as in Stock.Indicators. TradingView only signs it: for that, give force: "signed". */
export const klinger = functionOf<[data: Data] | HlcvArrays | OhlcvArrays, [fast?: number, slow?: number, signal?: number, force?: 'weighted' | 'signed'], { fast?: number; slow?: number; signal?: number; force?: 'weighted' | 'signed' }, { value: Float64Array; signal: Float64Array }>('klinger');
export { klinger as kvo };
/** Money Flow Index: `mfi(period: 14)`. */
export const mfi = functionOf<[data: Data] | HlcvArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('mfi');
/** On-balance Volume: `obv`. It starts from the first bar's volume, so only its changes compare with another tool's. */
export const obv = functionOf<[data: Data] | CvArrays | HlcvArrays | OhlcvArrays, [], { source?: Series | string }, Float64Array>('obv');
/** Order Flow Imbalance, from -1 to 1: `orderflow_imbalance(period: 14)`. */
export const orderflow_imbalance = functionOf<[data: Data] | OcvArrays | OhlcvArrays, [period?: number], { period?: number }, Float64Array>('orderflow_imbalance');
/** Price Volume Trend: `pvt`. It is a total from the file's first bar, so only its changes compare with another tool's. */
export const pvt = functionOf<[data: Data] | CvArrays | HlcvArrays | OhlcvArrays, [], { source?: Series | string }, Float64Array>('pvt');
/** Relative Volume: this bar against the mean of those before: `rvol(period: 20)`. */
export const rvol = functionOf<[data: Data] | HlcvArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('rvol');
/** Volume, negative on a bar that closed below its open: `signed_volume`. */
export const signed_volume = functionOf<[data: Data] | OcvArrays | OhlcvArrays, [], unknown, Float64Array>('signed_volume');
/** Volume Delta: `volume_delta(period: 14)`. */
export const volume_delta = functionOf<[data: Data] | OcvArrays | OhlcvArrays, [period?: number], { period?: number }, Float64Array>('volume_delta');
/** Volume Trend: the last 5 bars against the last 20: `volume_trend(source: volume)`. */
export const volume_trend = functionOf<[data: Data] | HlcvArrays | OhlcvArrays, [], { source?: Series | string }, (string | null)[]>('volume_trend');
/** Volume-weighted Average Price: `vwap(period: 0)`. With a period of 0 it runs from the first bar. For one that starts each day, use vwap_session. */
export const vwap = functionOf<[data: Data] | HlcvArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, Float64Array>('vwap');
/** Volume-weighted Average Price of the session: `vwap_session(session: calendar, by: "day")`. It starts again each day, week or month, or whenever a column given as the session changes. */
export const vwap_session = functionOf<[data: Data] | HlcvArrays | OhlcvArrays, [by?: 'day' | 'week' | 'month'], { session?: Series | Conditions | Labels | string; by?: 'day' | 'week' | 'month' }, Float64Array>('vwap_session');
/** Funding rate over a year, in percent: `funding_rate_apr(source: col("funding_rate"), periods_per_year: 1095)`. Simple interest. The default is for three payments a day. */
export const funding_rate_apr = functionOf<[data: Data], [periods_per_year?: number], { source?: Series | string; periods_per_year?: number }, Float64Array>('funding_rate_apr');
/** Total of the funding rates, not compounded: `funding_rate_cumulative(source: col("funding_rate"))`. */
export const funding_rate_cumulative = functionOf<[data: Data], [], { source?: Series | string }, Float64Array>('funding_rate_cumulative');
/** Camarilla Pivot Points: `camarilla`. */
export const camarilla = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [], unknown, { r1: Float64Array; r2: Float64Array; r3: Float64Array; r4: Float64Array; s1: Float64Array; s2: Float64Array; s3: Float64Array; s4: Float64Array }>('camarilla');
/** Central Pivot Range: `cpr`. top is always the higher of the two central lines, so the width is never negative. */
export const cpr = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [], unknown, { pivot: Float64Array; top: Float64Array; bottom: Float64Array; width_pct: Float64Array }>('cpr');
/** Fibonacci Pivot Points: `fibonacci_pivots`. */
export const fibonacci_pivots = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [], unknown, { pivot: Float64Array; r1: Float64Array; r2: Float64Array; r3: Float64Array; s1: Float64Array; s2: Float64Array; s3: Float64Array }>('fibonacci_pivots');
/** Classic Pivot Points: `pivots`. TradingView calls these "Traditional". On intraday bars, write daily(pivots.r1). */
export const pivots = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [], unknown, { pivot: Float64Array; r1: Float64Array; r2: Float64Array; r3: Float64Array; s1: Float64Array; s2: Float64Array; s3: Float64Array }>('pivots');
/** Mansfield Relative Strength: `mansfield_rs(period: 252)`. */
export const mansfield_rs = functionOf<[data: Data, benchmark: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('mansfield_rs');
/** Relative Strength: 1 plus the return, less the benchmark's: `relative_strength(period: 63)`. */
export const relative_strength = functionOf<[data: Data, benchmark: Data], [period?: number], { source?: Series | string; period?: number }, Float64Array>('relative_strength');
/** Bearish Engulfing: `bearish_engulfing`. */
export const bearish_engulfing = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('bearish_engulfing');
/** Bearish Fractal: `bearish_fractal(period: 2)`. True on the bar that confirms it, `period` after a high that is above as many bars on each side. */
export const bearish_fractal = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, (boolean | null)[]>('bearish_fractal');
/** Bearish Harami: `bearish_harami`. */
export const bearish_harami = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('bearish_harami');
/** Bearish Marubozu: `bearish_marubozu`. */
export const bearish_marubozu = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('bearish_marubozu');
/** Bullish Engulfing: `bullish_engulfing`. */
export const bullish_engulfing = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('bullish_engulfing');
/** Bullish Fractal: `bullish_fractal(period: 2)`. True on the bar that confirms it, `period` after a low that is below as many bars on each side. */
export const bullish_fractal = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [period?: number], { source?: Series | string; period?: number }, (boolean | null)[]>('bullish_fractal');
/** Bullish Harami: `bullish_harami`. */
export const bullish_harami = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('bullish_harami');
/** Bullish Marubozu: `bullish_marubozu`. */
export const bullish_marubozu = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('bullish_marubozu');
/** Two Crows: `cdl2crows`. */
export const cdl2crows = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdl2crows');
/** Three Black Crows: `cdl3blackcrows`. */
export const cdl3blackcrows = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdl3blackcrows');
/** Three Inside Up or Down: `cdl3inside`. */
export const cdl3inside = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdl3inside');
/** Three-line Strike: `cdl3linestrike`. */
export const cdl3linestrike = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdl3linestrike');
/** Three Outside Up or Down: `cdl3outside`. */
export const cdl3outside = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdl3outside');
/** Three Stars in the South: `cdl3starsinsouth`. */
export const cdl3starsinsouth = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdl3starsinsouth');
/** Three White Soldiers: `cdl3whitesoldiers`. */
export const cdl3whitesoldiers = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdl3whitesoldiers');
/** Abandoned Baby: `cdlabandonedbaby(penetration: 0.3)`. */
export const cdlabandonedbaby = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [penetration?: number], { penetration?: number }, Float64Array>('cdlabandonedbaby');
/** Advance Block: `cdladvanceblock`. */
export const cdladvanceblock = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdladvanceblock');
/** Belt Hold: `cdlbelthold`. */
export const cdlbelthold = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlbelthold');
/** Breakaway: `cdlbreakaway`. */
export const cdlbreakaway = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlbreakaway');
/** Closing Marubozu: `cdlclosingmarubozu`. */
export const cdlclosingmarubozu = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlclosingmarubozu');
/** Concealing Baby Swallow: `cdlconcealbabyswall`. */
export const cdlconcealbabyswall = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlconcealbabyswall');
/** Counterattack: `cdlcounterattack`. */
export const cdlcounterattack = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlcounterattack');
/** Dark Cloud Cover: `cdldarkcloudcover(penetration: 0.5)`. */
export const cdldarkcloudcover = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [penetration?: number], { penetration?: number }, Float64Array>('cdldarkcloudcover');
/** Doji: `cdldoji`. */
export const cdldoji = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdldoji');
/** Doji Star: `cdldojistar`. */
export const cdldojistar = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdldojistar');
/** Dragonfly Doji: `cdldragonflydoji`. */
export const cdldragonflydoji = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdldragonflydoji');
/** Engulfing: `cdlengulfing`. */
export const cdlengulfing = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlengulfing');
/** Evening Doji Star: `cdleveningdojistar(penetration: 0.3)`. */
export const cdleveningdojistar = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [penetration?: number], { penetration?: number }, Float64Array>('cdleveningdojistar');
/** Evening Star: `cdleveningstar(penetration: 0.3)`. */
export const cdleveningstar = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [penetration?: number], { penetration?: number }, Float64Array>('cdleveningstar');
/** Gap with Side-by-side White Lines: `cdlgapsidesidewhite`. */
export const cdlgapsidesidewhite = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlgapsidesidewhite');
/** Gravestone Doji: `cdlgravestonedoji`. */
export const cdlgravestonedoji = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlgravestonedoji');
/** Hammer: `cdlhammer`. */
export const cdlhammer = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlhammer');
/** Hanging Man: `cdlhangingman`. */
export const cdlhangingman = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlhangingman');
/** Harami: `cdlharami`. */
export const cdlharami = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlharami');
/** Harami Cross: `cdlharamicross`. */
export const cdlharamicross = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlharamicross');
/** High-wave Candle: `cdlhighwave`. */
export const cdlhighwave = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlhighwave');
/** Hikkake: `cdlhikkake`. */
export const cdlhikkake = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlhikkake');
/** Modified Hikkake: `cdlhikkakemod`. */
export const cdlhikkakemod = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlhikkakemod');
/** Homing Pigeon: `cdlhomingpigeon`. */
export const cdlhomingpigeon = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlhomingpigeon');
/** Identical Three Crows: `cdlidentical3crows`. */
export const cdlidentical3crows = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlidentical3crows');
/** In-neck: `cdlinneck`. */
export const cdlinneck = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlinneck');
/** Inverted Hammer: `cdlinvertedhammer`. */
export const cdlinvertedhammer = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlinvertedhammer');
/** Kicking: `cdlkicking`. */
export const cdlkicking = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlkicking');
/** Kicking, in the direction of the longer candle: `cdlkickingbylength`. */
export const cdlkickingbylength = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlkickingbylength');
/** Ladder Bottom: `cdlladderbottom`. */
export const cdlladderbottom = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlladderbottom');
/** Long-legged Doji: `cdllongleggeddoji`. */
export const cdllongleggeddoji = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdllongleggeddoji');
/** Long Line Candle: `cdllongline`. */
export const cdllongline = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdllongline');
/** Marubozu: `cdlmarubozu`. */
export const cdlmarubozu = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlmarubozu');
/** Matching Low: `cdlmatchinglow`. */
export const cdlmatchinglow = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlmatchinglow');
/** Mat Hold: `cdlmathold(penetration: 0.5)`. */
export const cdlmathold = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [penetration?: number], { penetration?: number }, Float64Array>('cdlmathold');
/** Morning Doji Star: `cdlmorningdojistar(penetration: 0.3)`. */
export const cdlmorningdojistar = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [penetration?: number], { penetration?: number }, Float64Array>('cdlmorningdojistar');
/** Morning Star: `cdlmorningstar(penetration: 0.3)`. */
export const cdlmorningstar = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [penetration?: number], { penetration?: number }, Float64Array>('cdlmorningstar');
/** On-neck: `cdlonneck`. */
export const cdlonneck = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlonneck');
/** Piercing Line: `cdlpiercing`. */
export const cdlpiercing = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlpiercing');
/** Rickshaw Man: `cdlrickshawman`. */
export const cdlrickshawman = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlrickshawman');
/** Rising or Falling Three Methods: `cdlrisefall3methods`. */
export const cdlrisefall3methods = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlrisefall3methods');
/** Separating Lines: `cdlseparatinglines`. */
export const cdlseparatinglines = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlseparatinglines');
/** Shooting Star: `cdlshootingstar`. */
export const cdlshootingstar = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlshootingstar');
/** Short Line Candle: `cdlshortline`. */
export const cdlshortline = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlshortline');
/** Spinning Top: `cdlspinningtop`. */
export const cdlspinningtop = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlspinningtop');
/** Stalled Pattern: `cdlstalledpattern`. */
export const cdlstalledpattern = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlstalledpattern');
/** Stick Sandwich: `cdlsticksandwich`. */
export const cdlsticksandwich = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlsticksandwich');
/** Takuri: `cdltakuri`. */
export const cdltakuri = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdltakuri');
/** Tasuki Gap: `cdltasukigap`. */
export const cdltasukigap = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdltasukigap');
/** Thrusting: `cdlthrusting`. */
export const cdlthrusting = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlthrusting');
/** Tristar: `cdltristar`. */
export const cdltristar = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdltristar');
/** Unique Three River: `cdlunique3river`. */
export const cdlunique3river = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlunique3river');
/** Upside Gap Two Crows: `cdlupsidegap2crows`. */
export const cdlupsidegap2crows = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlupsidegap2crows');
/** Upside or Downside Gap Three Methods: `cdlxsidegap3methods`. */
export const cdlxsidegap3methods = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, Float64Array>('cdlxsidegap3methods');
/** Dark Cloud Cover: `dark_cloud_cover`. */
export const dark_cloud_cover = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('dark_cloud_cover');
/** Doji: `doji`. */
export const doji = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('doji');
/** Dragonfly Doji: `dragonfly_doji`. */
export const dragonfly_doji = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('dragonfly_doji');
/** Evening Star: `evening_star`. */
export const evening_star = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('evening_star');
/** Gravestone Doji: `gravestone_doji`. */
export const gravestone_doji = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('gravestone_doji');
/** Hammer: `hammer`. */
export const hammer = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('hammer');
/** Hanging Man: `hanging_man`. */
export const hanging_man = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('hanging_man');
/** Inside Bar: `inside_bar`. */
export const inside_bar = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('inside_bar');
/** Inverted Hammer: `inverted_hammer`. */
export const inverted_hammer = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('inverted_hammer');
/** Morning Star: `morning_star`. */
export const morning_star = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('morning_star');
/** Narrowest range of the last bars: `narrow_range(period: 7)`. */
export const narrow_range = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [period?: number], { period?: number }, (boolean | null)[]>('narrow_range');
/** Outside Bar: `outside_bar`. */
export const outside_bar = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('outside_bar');
/** Piercing Line: `piercing_line`. */
export const piercing_line = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('piercing_line');
/** Shooting Star: `shooting_star`. */
export const shooting_star = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('shooting_star');
/** Spinning Top: `spinning_top`. */
export const spinning_top = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('spinning_top');
/** Three Black Crows: `three_black_crows`. */
export const three_black_crows = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('three_black_crows');
/** Three White Soldiers: `three_white_soldiers`. */
export const three_white_soldiers = functionOf<[data: Data] | OhlcArrays | OhlcvArrays, [], unknown, (boolean | null)[]>('three_white_soldiers');
/** Bearish Divergence: a higher swing high in price, and a lower value of an oscillator: `bearish_divergence(source: rsi(14), left: 5, right: 5, within: 60)`. True on the bar that confirms the second swing, which is at most within bars after the first. */
export const bearish_divergence = functionOf<[data: Data] | HcArrays | HlcArrays | OhlcvArrays, [left?: number, right?: number, within?: number], { source?: Series | string; left?: number; right?: number; within?: number }, (boolean | null)[]>('bearish_divergence');
/** Bullish Divergence: a lower swing low in price, and a higher value of an oscillator: `bullish_divergence(source: rsi(14), left: 5, right: 5, within: 60)`. True on the bar that confirms the second swing, which is at most within bars after the first. */
export const bullish_divergence = functionOf<[data: Data] | LcArrays | HlcArrays | OhlcvArrays, [left?: number, right?: number, within?: number], { source?: Series | string; left?: number; right?: number; within?: number }, (boolean | null)[]>('bullish_divergence');
/** The latest confirmed swing high: `swing_high(source: high, left: 5, right: 5, back: 0)`. A high above the left bars before it, and not below the right bars after it. It is known from the last of those. back: 1 is the swing before. age counts from the swing itself. */
export const swing_high = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [left?: number, right?: number, back?: number], { source?: Series | string; left?: number; right?: number; back?: number }, { price: Float64Array; age: Float64Array }>('swing_high');
/** The latest confirmed swing low: `swing_low(source: low, left: 5, right: 5, back: 0)`. A low below the left bars before it, and not above the right bars after it. It is known from the last of those. back: 1 is the swing before. age counts from the swing itself. */
export const swing_low = functionOf<[data: Data] | HlArrays | HlcArrays | OhlcvArrays, [left?: number, right?: number, back?: number], { source?: Series | string; left?: number; right?: number; back?: number }, { price: Float64Array; age: Float64Array }>('swing_low');
/** Ascending Triangle: `ascending_triangle(touches: 5, tolerance: 12, min_height: 6, min_bars: 20, max_bars: 90, min_ranges: 4, strength: 3, grace: 5)`. Highs at one price, which is the level, above a rising line of lows. After the definition at HowTheMarketWorks. */
export const ascending_triangle = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [touches?: number, tolerance?: number, min_height?: number, min_bars?: number, max_bars?: number, min_ranges?: number, strength?: number, grace?: number], { source?: Series | string; touches?: number; tolerance?: number; min_height?: number; min_bars?: number; max_bars?: number; min_ranges?: number; strength?: number; grace?: number }, { forming: (boolean | null)[]; breakout: (boolean | null)[]; level: Float64Array; stop: Float64Array; age: Float64Array }>('ascending_triangle');
/** Bear Flag: `bear_flag(min_pole: 12, pole_bars: 12, min_bars: 5, max_bars: 15, max_retrace: 40, min_ranges: 5, grace: 5)`. A steep fall, then a short and shallow drift back. The level is the bottom of the pole. After Thomas Bulkowski's guidelines. */
export const bear_flag = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [min_pole?: number, pole_bars?: number, min_bars?: number, max_bars?: number, max_retrace?: number, min_ranges?: number, grace?: number], { min_pole?: number; pole_bars?: number; min_bars?: number; max_bars?: number; max_retrace?: number; min_ranges?: number; grace?: number }, { forming: (boolean | null)[]; breakout: (boolean | null)[]; level: Float64Array; stop: Float64Array; age: Float64Array }>('bear_flag');
/** Bull Flag: `bull_flag(min_pole: 12, pole_bars: 12, min_bars: 5, max_bars: 15, max_retrace: 40, min_ranges: 5, grace: 5)`. A steep rise, then a short and shallow drift back. The level is the top of the pole. After Thomas Bulkowski's guidelines. */
export const bull_flag = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [min_pole?: number, pole_bars?: number, min_bars?: number, max_bars?: number, max_retrace?: number, min_ranges?: number, grace?: number], { min_pole?: number; pole_bars?: number; min_bars?: number; max_bars?: number; max_retrace?: number; min_ranges?: number; grace?: number }, { forming: (boolean | null)[]; breakout: (boolean | null)[]; level: Float64Array; stop: Float64Array; age: Float64Array }>('bull_flag');
/** Cup and Handle: `cup_and_handle(min_depth: 12, max_depth: 40, tolerance: 6, min_rise: 30, min_bars: 35, max_bars: 250, min_handle: 5, max_handle: 25, strength: 3, grace: 5)`. A rounded dip after a rise, then a small one in its upper half. The level is the right rim. After Thomas Bulkowski's guidelines, which come from William O'Neil's. */
export const cup_and_handle = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [min_depth?: number, max_depth?: number, tolerance?: number, min_rise?: number, min_bars?: number, max_bars?: number, min_handle?: number, max_handle?: number, strength?: number, grace?: number], { source?: Series | string; min_depth?: number; max_depth?: number; tolerance?: number; min_rise?: number; min_bars?: number; max_bars?: number; min_handle?: number; max_handle?: number; strength?: number; grace?: number }, { forming: (boolean | null)[]; breakout: (boolean | null)[]; level: Float64Array; stop: Float64Array; age: Float64Array }>('cup_and_handle');
/** Darvas Box: `darvas_box(period: 250, max_height: 15, min_bars: 10, max_bars: 60, strength: 3, grace: 5)`. A new high that stands for three bars, then a low that does, with every close since between them. The level is the top. After Nicolas Darvas's rules. */
export const darvas_box = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [period?: number, max_height?: number, min_bars?: number, max_bars?: number, strength?: number, grace?: number], { source?: Series | string; period?: number; max_height?: number; min_bars?: number; max_bars?: number; strength?: number; grace?: number }, { forming: (boolean | null)[]; breakout: (boolean | null)[]; level: Float64Array; stop: Float64Array; age: Float64Array }>('darvas_box');
/** Descending Triangle: `descending_triangle(touches: 5, tolerance: 12, min_height: 6, min_bars: 20, max_bars: 90, min_ranges: 4, strength: 3, grace: 5)`. Lows at one price, which is the level, below a falling line of highs. After the definition at HowTheMarketWorks. */
export const descending_triangle = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [touches?: number, tolerance?: number, min_height?: number, min_bars?: number, max_bars?: number, min_ranges?: number, strength?: number, grace?: number], { source?: Series | string; touches?: number; tolerance?: number; min_height?: number; min_bars?: number; max_bars?: number; min_ranges?: number; strength?: number; grace?: number }, { forming: (boolean | null)[]; breakout: (boolean | null)[]; level: Float64Array; stop: Float64Array; age: Float64Array }>('descending_triangle');
/** Double Bottom: `double_bottom(tolerance: 3, min_height: 10, min_bars: 15, max_bars: 120, min_ranges: 4, strength: 3, grace: 5)`. Two lows at about one price after a fall, with a rally between them whose top is the level. After the definition in Trader's Log. */
export const double_bottom = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [tolerance?: number, min_height?: number, min_bars?: number, max_bars?: number, min_ranges?: number, strength?: number, grace?: number], { source?: Series | string; tolerance?: number; min_height?: number; min_bars?: number; max_bars?: number; min_ranges?: number; strength?: number; grace?: number }, { forming: (boolean | null)[]; breakout: (boolean | null)[]; level: Float64Array; stop: Float64Array; age: Float64Array }>('double_bottom');
/** Double Top: `double_top(tolerance: 3, min_height: 10, min_bars: 15, max_bars: 120, min_ranges: 4, strength: 3, grace: 5)`. Two highs at about one price after a rise, with a dip between them whose low is the level. It is the double bottom of Trader's Log, upside down. */
export const double_top = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [tolerance?: number, min_height?: number, min_bars?: number, max_bars?: number, min_ranges?: number, strength?: number, grace?: number], { source?: Series | string; tolerance?: number; min_height?: number; min_bars?: number; max_bars?: number; min_ranges?: number; strength?: number; grace?: number }, { forming: (boolean | null)[]; breakout: (boolean | null)[]; level: Float64Array; stop: Float64Array; age: Float64Array }>('double_top');
/** Head and Shoulders: `head_and_shoulders(tolerance: 5, min_height: 8, min_bars: 20, max_bars: 150, min_ranges: 4, strength: 3, grace: 5)`. Three highs after a rise, the middle one highest. The level is the neckline, or its right end if it falls. After Thomas Bulkowski's guidelines. */
export const head_and_shoulders = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [tolerance?: number, min_height?: number, min_bars?: number, max_bars?: number, min_ranges?: number, strength?: number, grace?: number], { source?: Series | string; tolerance?: number; min_height?: number; min_bars?: number; max_bars?: number; min_ranges?: number; strength?: number; grace?: number }, { forming: (boolean | null)[]; breakout: (boolean | null)[]; level: Float64Array; stop: Float64Array; age: Float64Array }>('head_and_shoulders');
/** Inverse Head and Shoulders: `inverse_head_and_shoulders(tolerance: 5, min_height: 8, min_bars: 20, max_bars: 150, min_ranges: 4, strength: 3, grace: 5)`. Three lows after a fall, the middle one deepest. The level is the neckline, or its right end if it rises. It is Thomas Bulkowski's head-and-shoulders top, upside down. */
export const inverse_head_and_shoulders = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [tolerance?: number, min_height?: number, min_bars?: number, max_bars?: number, min_ranges?: number, strength?: number, grace?: number], { source?: Series | string; tolerance?: number; min_height?: number; min_bars?: number; max_bars?: number; min_ranges?: number; strength?: number; grace?: number }, { forming: (boolean | null)[]; breakout: (boolean | null)[]; level: Float64Array; stop: Float64Array; age: Float64Array }>('inverse_head_and_shoulders');
/** Symmetrical Triangle: `symmetrical_triangle(touches: 5, tolerance: 12, min_height: 6, min_bars: 20, max_bars: 90, min_ranges: 4, strength: 3, direction: "up", grace: 5)`. Falling highs and rising lows, starting from a high. The level is the upper line. With direction: "down" it starts from a low, and the level is the lower line. After the definitions at HowTheMarketWorks. */
export const symmetrical_triangle = functionOf<[data: Data] | HlcArrays | OhlcvArrays, [touches?: number, tolerance?: number, min_height?: number, min_bars?: number, max_bars?: number, min_ranges?: number, strength?: number, direction?: 'up' | 'down', grace?: number], { source?: Series | string; touches?: number; tolerance?: number; min_height?: number; min_bars?: number; max_bars?: number; min_ranges?: number; strength?: number; direction?: 'up' | 'down'; grace?: number }, { forming: (boolean | null)[]; breakout: (boolean | null)[]; level: Float64Array; stop: Float64Array; age: Float64Array }>('symmetrical_triangle');
/** Volatility Contraction Pattern: `vcp(contractions: 2, shrink: 70, min_depth: 8, max_depth: 35, max_last: 12, tolerance: 2, min_rise: 30, max_volume: 100, min_bars: 20, max_bars: 200, strength: 3, grace: 5)`. Ever smaller pullbacks after a rise, the last on low volume. The level is the top of the last. max_volume: 0 leaves volume out. After Mark Minervini's definition. */
export const vcp = functionOf<[data: Data] | HlcvArrays | OhlcvArrays, [contractions?: number, shrink?: number, min_depth?: number, max_depth?: number, max_last?: number, tolerance?: number, min_rise?: number, max_volume?: number, min_bars?: number, max_bars?: number, strength?: number, grace?: number], { contractions?: number; shrink?: number; min_depth?: number; max_depth?: number; max_last?: number; tolerance?: number; min_rise?: number; max_volume?: number; min_bars?: number; max_bars?: number; strength?: number; grace?: number }, { forming: (boolean | null)[]; breakout: (boolean | null)[]; level: Float64Array; stop: Float64Array; age: Float64Array }>('vcp');
/** Held on every bar: `all(condition, period)`. */
export const all = functionOf<[condition: Conditions], [period: number], { period: number }, (boolean | null)[]>('all');
/** Held on any bar: `any(condition, period)`. */
export const any = functionOf<[condition: Conditions], [period: number], { period: number }, (boolean | null)[]>('any');
/** Bars since the highest value: `bars_since_highest(source, period: 30)`. */
export const bars_since_highest = functionOf<[source: Series], [period?: number], { period?: number }, Float64Array>('bars_since_highest');
/** Bars since the lowest value: `bars_since_lowest(source, period: 30)`. */
export const bars_since_lowest = functionOf<[source: Series], [period?: number], { period?: number }, Float64Array>('bars_since_lowest');
/** Bars on which a condition held: `count(condition, period)`. */
export const count = functionOf<[condition: Conditions], [period: number], { period: number }, Float64Array>('count');
/** Fell on each of the last bars: `falling(source, period: 1)`. */
export const falling = functionOf<[source: Series], [period?: number], { period?: number }, (boolean | null)[]>('falling');
/** Highest value: `highest(source, period: 30)`. */
export const highest = functionOf<[source: Series], [period?: number], { period?: number }, Float64Array>('highest');
/** Lowest value: `lowest(source, period: 30)`. */
export const lowest = functionOf<[source: Series], [period?: number], { period?: number }, Float64Array>('lowest');
/** Median: `median(source, period: 30)`. */
export const median = functionOf<[source: Series], [period?: number], { period?: number }, Float64Array>('median');
/** Place in the window, from 0 (lowest) to 100 (highest): `percentrank(source, period: 30)`. */
export const percentrank = functionOf<[source: Series], [period?: number], { period?: number }, Float64Array>('percentrank');
/** Rose on each of the last bars: `rising(source, period: 1)`. */
export const rising = functionOf<[source: Series], [period?: number], { period?: number }, (boolean | null)[]>('rising');
/** Sum: `sum(source, period: 30)`. */
export const sum = functionOf<[source: Series], [period?: number], { period?: number }, Float64Array>('sum');
/** Standard deviations from the mean: `zscore(source, period: 30)`. */
export const zscore = functionOf<[source: Series], [period?: number], { period?: number }, Float64Array>('zscore');
/** How many bars there have been: `bars`. */
export const bars = functionOf<[data: Data], [], { source?: Series | string }, Float64Array>('bars');
/** Bars since a condition last held; 0 if it holds now: `bars_since(condition)`. */
export const bars_since = functionOf<[condition: Conditions], [], unknown, Float64Array>('bars_since');
/** Was at or below, is now above: `crosses_above(a, b)`. */
export const crosses_above = functionOf<[a: Series, b: Series], [], unknown, (boolean | null)[]>('crosses_above');
/** Was at or above, is now below: `crosses_below(a, b)`. */
export const crosses_below = functionOf<[a: Series, b: Series], [], unknown, (boolean | null)[]>('crosses_below');
/** Bars in a row on which a condition has held: `streak(condition)`. */
export const streak = functionOf<[condition: Conditions], [], unknown, Float64Array>('streak');
/** A value on the bar where a condition last held: `value_when(condition, source)`. */
export const value_when = functionOf<[condition: Conditions, source: Series | Conditions | Labels], [], unknown, Values>('value_when');
/** A value on today's nth bar: `at_bar(source, bar)`. It is unknown before that bar. -1 is yesterday's last bar, and -2 the one before. */
export const at_bar = functionOf<[source: Series | Conditions | Labels], [bar: number], { bar: number }, Values>('at_bar');
/** The bar's number in its day, from 1: `session_bar`. It counts the bars that the data has, so a missing bar moves the later ones up. */
export const session_bar = functionOf<[data: Data], [], unknown, Float64Array>('session_bar');
/** The time at which the bar starts, as text: `time_of_day`. It compares in order: time_of_day >= "14:30". It has seconds only if the bar does not start on a whole minute. */
export const time_of_day = functionOf<[data: Data], [], unknown, (string | null)[]>('time_of_day');
