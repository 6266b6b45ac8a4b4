/* TA-Lib's patterns of three candles. */
import { pattern } from './candle.js';

/** A long candle, a gap onward, and a long candle back into the first. The star between them differs by pattern. */
const STAR = {
  penetration: 0.3,
  parts: {
    reversal: 'long[2] and long and white != white[2] and colour * close > colour * close[2] + penetration * body[2]',
    morning: 'reversal and white and body_gap_down[1]',
    evening: 'reversal and black and body_gap_up[1]',
  },
};

const ADVANCE = { advance: 'all(white, 3) and all(closes_higher, 2)' };

export const cdlmorningstar = pattern({
  title: 'Morning Star',
  bars: 13,
  ...STAR,
  when: 'morning and not long[1]',
  value: '100',
});

export const cdlmorningdojistar = pattern({
  title: 'Morning Doji Star',
  bars: 13,
  ...STAR,
  when: 'morning and bodiless[1]',
  value: '100',
});

export const cdleveningstar = pattern({
  title: 'Evening Star',
  bars: 13,
  ...STAR,
  when: 'evening and not long[1]',
  value: '-100',
});

export const cdleveningdojistar = pattern({
  title: 'Evening Doji Star',
  bars: 13,
  ...STAR,
  when: 'evening and bodiless[1]',
  value: '-100',
});

export const cdlabandonedbaby = pattern({
  title: 'Abandoned Baby',
  bars: 13,
  ...STAR,
  when: 'reversal and bodiless[1] and if(white, gap_down[1] and gap_up, gap_up[1] and gap_down)',
  value: '100 * colour',
});

export const cdltristar = pattern({
  title: 'Tristar',
  bars: 13,
  when: 'highest(body, 3) <= tiny[2] and (body_gap_up[1] and top < top[1] or body_gap_down[1] and bottom > bottom[1])',
  value: 'if(body_gap_up[1], -100, 100)',
});

export const cdl3inside = pattern({
  title: 'Three Inside Up or Down',
  bars: 13,
  when: `long[2] and not long[1] and body_inside[1]
         and white != white[2] and if(white, close > open[2], close < open[2])`,
  value: '100 * colour',
});

export const cdl3outside = pattern({
  title: 'Three Outside Up or Down',
  bars: 4,
  when: 'turns[1] and top[1] > top[2] and bottom[1] < bottom[2] and if(white[1], closes_higher, closes_lower)',
  value: '100 * colour[1]',
});

export const cdl3whitesoldiers = pattern({
  title: 'Three White Soldiers',
  bars: 13,
  parts: ADVANCE,
  when: 'advance and all(shaven_head, 3) and all(opens_higher_nearby and body > body[1] - far[1], 2) and long',
  value: '100',
});

export const cdladvanceblock = pattern({
  title: 'Advance Block',
  bars: 13,
  parts: {
    ...ADVANCE,
    shrinks: 'body < body[1]',
    collapses: 'body < body[1] - far[1]',
    weakens: `collapses[1] and body < body[1] + near[1] or collapses
              or all(shrinks, 2) and any(upper_shadow > usual_shadow, 2) or shrinks and upper_shadow > body`,
  },
  when: 'advance and all(opens_higher_nearby, 2) and long[2] and upper_shadow[2] < usual_shadow[2] and weakens',
  value: '-100',
});

export const cdlstalledpattern = pattern({
  title: 'Stalled Pattern',
  bars: 13,
  parts: ADVANCE,
  when: `advance and long[2] and long[1] and shaven_head[1] and opens_higher_nearby[1]
         and short and open >= close[1] - body - near[1]`,
  value: '-100',
});

export const cdl2crows = pattern({
  title: 'Two Crows',
  bars: 13,
  when: 'white[2] and long[2] and body_gap_up[1] and all(black, 2) and opens_inside and open[2] < close < close[2]',
  value: '-100',
});

export const cdlupsidegap2crows = pattern({
  title: 'Upside Gap Two Crows',
  bars: 13,
  when: `white[2] and long[2] and body_gap_up[1] and not long[1] and all(black, 2)
         and open > open[1] and close[2] < close < close[1]`,
  value: '-100',
});

export const cdl3blackcrows = pattern({
  title: 'Three Black Crows',
  bars: 14,
  when: 'white[3] and high[3] > close[2] and all(black and shaven_foot, 3) and all(opens_inside and closes_lower, 2)',
  value: '-100',
});

export const cdlidentical3crows = pattern({
  title: 'Identical Three Crows',
  bars: 13,
  when: 'all(black and shaven_foot, 3) and all(closes_lower and abs(open - close[1]) <= same[1], 2)',
  value: '-100',
});

export const cdl3starsinsouth = pattern({
  title: 'Three Stars in the South',
  bars: 13,
  when: `all(black, 3) and long[2] and lower_shadow[2] > body[2]
         and body[1] < body[2] and close[2] < open[1] <= high[2] and low[2] <= low[1] < close[2]
         and lower_shadow[1] > tiny[1] and short and shaven and inside_bar`,
  value: '100',
});

export const cdlunique3river = pattern({
  title: 'Unique Three River',
  bars: 13,
  when: `black[2] and long[2] and black[1] and closes_higher[1] and open[1] <= open[2] and low[1] < low[2]
         and white and short and open > low[1]`,
  value: '100',
});

export const cdlsticksandwich = pattern({
  title: 'Stick Sandwich',
  bars: 8,
  when: 'black[2] and white[1] and black and low[1] > close[2] and abs(close - close[2]) <= same[2]',
  value: '100',
});

export const cdlgapsidesidewhite = pattern({
  title: 'Gap with Side-by-side White Lines',
  bars: 8,
  when: `(body_gap_up[1] and bottom > top[2] or body_gap_down[1] and top < bottom[2])
         and all(white, 2) and abs(body - body[1]) <= near[1] and abs(open - open[1]) <= same[1]`,
  value: 'if(body_gap_up[1], 100, -100)',
});

export const cdltasukigap = pattern({
  title: 'Tasuki Gap',
  bars: 8,
  when: `turns and opens_inside and abs(body - body[1]) < near[1]
         and if(white[1], top[2] < close < open[1], open[1] < close < bottom[2])`,
  value: '100 * colour[1]',
});

export const cdlxsidegap3methods = pattern({
  title: 'Upside or Downside Gap Three Methods',
  bars: 3,
  when: 'not turns[1] and body_gap_onward[1] and turns and opens_inside and bottom[2] < close < top[2]',
  value: '100 * colour[2]',
});
