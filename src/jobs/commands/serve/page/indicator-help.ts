/* An indicator's line of help. It is the title, with more words where the title only repeats the name. */
import type { Indicator } from '../../../../core/indicators/declare.js';

const HELP = new Map(
  Object.entries({
    all_time_high: 'The highest high in your files, up to and including this bar',
    all_time_low: 'The lowest low in your files, up to and including this bar',
    change: 'How much a value has risen since an earlier bar',
    connors_rsi: 'The mean of a short RSI, an RSI of the streak, and the rank of the return',
    aroon: 'How recent the highest high and the lowest low are, from 0 to 100',
    chandelier_exit: 'A stop some ATRs below the highest high, or above the lowest low',
    supertrend: 'A trailing stop: below the price in an uptrend, above it in a downtrend',
    trend_follower: "How far a moving average has moved, against the price's range",
    zigzag: 'The turns of the price that are larger than some percent',
    true_range: 'The high less the low, widened to take in the previous close',
    variance: 'The square of the standard deviation',
    volume_delta: 'The volume of rising candles less that of falling ones, over the last bars',
    median: 'The middle value of the last bars',
    sum: 'The total of the last bars',
    bearish_engulfing: 'A falling candle whose body covers the rising one before',
    bullish_engulfing: 'A rising candle whose body covers the falling one before',
    bearish_fractal: 'A high above the bars on each side of it has just been confirmed',
    bullish_fractal: 'A low below the bars on each side of it has just been confirmed',
    bearish_harami: 'A small body inside that of the long rising candle before',
    bullish_harami: 'A small body inside that of the long falling candle before',
    bearish_marubozu: 'A long falling candle with almost no shadows',
    bullish_marubozu: 'A long rising candle with almost no shadows',
    dark_cloud_cover: 'Opens above a long rising candle, and closes deep in its body',
    piercing_line: 'Opens below a long falling candle, and closes high in its body',
    doji: 'A candle that closes about where it opened',
    dragonfly_doji: 'A doji at the top of its range, with a lower shadow',
    gravestone_doji: 'A doji at the bottom of its range, with an upper shadow',
    evening_star: 'A long rising candle, a small one above it, then a falling one',
    morning_star: 'A long falling candle, a small one below it, then a rising one',
    hammer: 'A small body with a long lower shadow, near or below the last low',
    hanging_man: 'A small body with a long lower shadow, near or above the last high',
    inverted_hammer: 'A small body with a long upper shadow, below the last body',
    shooting_star: 'A small body with a long upper shadow, above the last body',
    inside_bar: 'A lower high and a higher low than the bar before',
    outside_bar: 'A higher high and a lower low than the bar before',
    spinning_top: 'A small body with longer shadows on both sides',
    three_black_crows: 'Three falling candles in a row, each closing near its low',
    three_white_soldiers: 'Three rising candles in a row, each closing near its high',
  }),
);

export function describeIndicator({ name, title, family, note }: Indicator): string {
  // The note of a chart pattern starts by saying what it looks like.
  if (family === 'Shapes' && note) return note.replace(/\.(\s[^]*)?$/, '');
  return HELP.get(name) ?? (name.startsWith('cdl') ? `${title}, a candle pattern` : title);
}
