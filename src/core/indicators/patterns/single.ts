/* TA-Lib's patterns of one candle. */
import { pattern } from './candle.js';

export const cdldoji = pattern({
  title: 'Doji',
  bars: 11,
  when: 'bodiless',
  value: '100',
});

export const cdldragonflydoji = pattern({
  title: 'Dragonfly Doji',
  bars: 11,
  when: 'bodiless and shaven_head and lower_shadow > tiny',
  value: '100',
});

export const cdlgravestonedoji = pattern({
  title: 'Gravestone Doji',
  bars: 11,
  when: 'bodiless and shaven_foot and upper_shadow > tiny',
  value: '100',
});

export const cdllongleggeddoji = pattern({
  title: 'Long-legged Doji',
  bars: 11,
  when: 'bodiless and max(upper_shadow, lower_shadow) > body',
  value: '100',
});

export const cdlrickshawman = pattern({
  title: 'Rickshaw Man',
  bars: 11,
  when: 'bodiless and min(upper_shadow, lower_shadow) > body and bottom - near <= hl2 <= top + near',
  value: '100',
});

export const cdltakuri = pattern({
  title: 'Takuri',
  bars: 11,
  when: 'bodiless and shaven_head and lower_shadow > 2 * body',
  value: '100',
});

export const cdlspinningtop = pattern({
  title: 'Spinning Top',
  bars: 11,
  when: 'short and min(upper_shadow, lower_shadow) > body',
  value: '100 * colour',
});

export const cdlhighwave = pattern({
  title: 'High-wave Candle',
  bars: 11,
  when: 'short and min(upper_shadow, lower_shadow) > 2 * body',
  value: '100 * colour',
});

export const cdlshortline = pattern({
  title: 'Short Line Candle',
  bars: 11,
  when: 'short and max(upper_shadow, lower_shadow) < usual_shadow',
  value: '100 * colour',
});

export const cdllongline = pattern({
  title: 'Long Line Candle',
  bars: 11,
  when: 'long and max(upper_shadow, lower_shadow) < usual_shadow',
  value: '100 * colour',
});

export const cdlmarubozu = pattern({
  title: 'Marubozu',
  bars: 11,
  when: 'long and shaven',
  value: '100 * colour',
});

export const cdlclosingmarubozu = pattern({
  title: 'Closing Marubozu',
  bars: 11,
  when: 'long and if(white, shaven_head, shaven_foot)',
  value: '100 * colour',
});

export const cdlbelthold = pattern({
  title: 'Belt Hold',
  bars: 11,
  when: 'long and opens_at_extreme',
  value: '100 * colour',
});

export const cdlhammer = pattern({
  title: 'Hammer',
  bars: 12,
  when: 'short and lower_shadow > body and shaven_head and bottom <= low[1] + near[1]',
  value: '100',
});

export const cdlhangingman = pattern({
  title: 'Hanging Man',
  bars: 12,
  when: 'short and lower_shadow > body and shaven_head and bottom >= high[1] - near[1]',
  value: '-100',
});

export const cdlinvertedhammer = pattern({
  title: 'Inverted Hammer',
  bars: 12,
  when: 'short and upper_shadow > body and shaven_foot and body_gap_down',
  value: '100',
});

export const cdlshootingstar = pattern({
  title: 'Shooting Star',
  bars: 12,
  when: 'short and upper_shadow > body and shaven_foot and body_gap_up',
  value: '-100',
});
