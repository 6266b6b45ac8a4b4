/* TA-Lib's patterns of two candles. */
import { pattern } from './candle.js';

const WITHIN = { within: 'top <= top[1] and bottom >= bottom[1]' };
const REBOUND = { rebound: 'black[1] and long[1] and white and open < low[1]' };
const KICK = { kick: 'turns and all(long and shaven, 2) and if(white, gap_up, gap_down)' };

export const cdlengulfing = pattern({
  title: 'Engulfing',
  bars: 3,
  when: 'turns and top >= top[1] and bottom <= bottom[1] and (top > top[1] or bottom < bottom[1])',
  value: 'colour * if(top > top[1] and bottom < bottom[1], 100, 80)',
});

export const cdlharami = pattern({
  title: 'Harami',
  bars: 12,
  parts: WITHIN,
  when: 'long[1] and not long and within',
  value: '-colour[1] * if(body_inside, 100, 80)',
});

export const cdlharamicross = pattern({
  title: 'Harami Cross',
  bars: 12,
  parts: WITHIN,
  when: 'long[1] and bodiless and within',
  value: '-colour[1] * if(body_inside, 100, 80)',
});

export const cdlhomingpigeon = pattern({
  title: 'Homing Pigeon',
  bars: 12,
  when: 'all(black, 2) and long[1] and not long and body_inside',
  value: '100',
});

export const cdldojistar = pattern({
  title: 'Doji Star',
  bars: 12,
  when: 'long[1] and bodiless and body_gap_onward',
  value: '-100 * colour[1]',
});

export const cdlcounterattack = pattern({
  title: 'Counterattack',
  bars: 12,
  when: 'turns and all(long, 2) and closes_level',
  value: '100 * colour',
});

export const cdldarkcloudcover = pattern({
  title: 'Dark Cloud Cover',
  bars: 12,
  penetration: 0.5,
  when: 'white[1] and long[1] and black and open > high[1] and open[1] < close < close[1] - penetration * body[1]',
  value: '-100',
});

export const cdlpiercing = pattern({
  title: 'Piercing Line',
  bars: 12,
  parts: REBOUND,
  when: 'rebound and long and close[1] + body[1] / 2 < close < open[1]',
  value: '100',
});

export const cdlthrusting = pattern({
  title: 'Thrusting',
  bars: 12,
  parts: REBOUND,
  when: 'rebound and close[1] + same[1] < close <= close[1] + body[1] / 2',
  value: '-100',
});

export const cdlinneck = pattern({
  title: 'In-neck',
  bars: 12,
  parts: REBOUND,
  when: 'rebound and close[1] <= close <= close[1] + same[1]',
  value: '-100',
});

export const cdlonneck = pattern({
  title: 'On-neck',
  bars: 12,
  parts: REBOUND,
  when: 'rebound and abs(close - low[1]) <= same[1]',
  value: '-100',
});

export const cdlkicking = pattern({
  title: 'Kicking',
  bars: 12,
  parts: KICK,
  when: 'kick',
  value: '100 * colour',
});

export const cdlkickingbylength = pattern({
  title: 'Kicking, in the direction of the longer candle',
  bars: 12,
  parts: KICK,
  when: 'kick',
  value: '100 * if(body > body[1], colour, colour[1])',
});

export const cdlmatchinglow = pattern({
  title: 'Matching Low',
  bars: 7,
  when: 'all(black, 2) and closes_level',
  value: '100',
});

export const cdlseparatinglines = pattern({
  title: 'Separating Lines',
  bars: 12,
  when: 'turns and abs(open - open[1]) <= same[1] and long and opens_at_extreme',
  value: '100 * colour',
});
