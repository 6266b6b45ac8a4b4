/* TA-Lib's patterns of four or more candles. */
import { pattern } from './candle.js';

/** A false break out of an inside bar. A close beyond that bar's other end confirms it, once, within three bars. */
const HIKKAKE = {
  fails_1: 'setup[1] > 0 and close > high[2] or setup[1] < 0 and close < low[2]',
  fails_2: 'setup[2] > 0 and close > high[3] or setup[2] < 0 and close < low[3]',
  fails_3: 'setup[3] > 0 and close > high[4] or setup[3] < 0 and close < low[4]',
  confirmed: `if(fails_1, setup[1],
              if(fails_2 and not fails_1[1], setup[2],
              if(fails_3 and not (fails_2[1] or fails_1[2]) and setup[1] == 0, setup[3], 0)))`,
};

export const cdl3linestrike = pattern({
  title: 'Three-line Strike',
  bars: 9,
  when: `turns and all(not turns and bottom[1] - near[1] <= open <= top[1] + near[1], 2)[1]
         and if(black, all(closes_higher, 2)[1] and open > close[1] and close < open[3],
                       all(closes_lower, 2)[1] and open < close[1] and close > open[3])`,
  value: '100 * colour[1]',
});

export const cdlconcealbabyswall = pattern({
  title: 'Concealing Baby Swallow',
  bars: 14,
  when: `all(black, 4) and shaven[3] and shaven[2]
         and body_gap_down[1] and upper_shadow[1] > tiny[1] and high[1] > close[2] and outside_bar`,
  value: '100',
});

export const cdlbreakaway = pattern({
  title: 'Breakaway',
  bars: 15,
  when: `long[4] and not turns[3] and body_gap_onward[3] and white[1] == white[3] and turns
         and if(white, all(steps_down, 2)[1] and open[3] < close < close[4],
                       all(steps_up, 2)[1] and close[4] < close < open[3])`,
  value: '100 * colour',
});

export const cdlladderbottom = pattern({
  title: 'Ladder Bottom',
  bars: 15,
  when: `all(black, 4)[1] and all(open < open[1] and closes_lower, 2)[2] and upper_shadow[1] > tiny[1]
         and white and open > open[1] and close > high[1]`,
  value: '100',
});

export const cdlmathold = pattern({
  title: 'Mat Hold',
  bars: 15,
  penetration: 0.5,
  parts: { deepest: 'close[4] - penetration * body[4]' },
  when: `white[4] and long[4] and all(short, 3)[1] and black[3] and body_gap_up[3]
         and deepest < bottom[2] < close[4] and deepest < bottom[1] < close[4] and top[1] < top[2] < open[3]
         and white and open > close[1] and close > highest(high, 3)[1]`,
  value: '100',
});

export const cdlrisefall3methods = pattern({
  title: 'Rising or Falling Three Methods',
  bars: 15,
  when: `long[4] and turns[3] and all(short, 3)[1] and not any(turns, 2)[1] and turns and long
         and highest(bottom, 3)[1] < high[4] and lowest(top, 3)[1] > low[4]
         and if(white, all(closes_lower, 2)[1] and open > close[1] and close > close[4],
                       all(closes_higher, 2)[1] and open < close[1] and close < close[4])`,
  value: '100 * colour',
});

export const cdlhikkake = pattern({
  title: 'Hikkake',
  bars: 6,
  parts: { ...HIKKAKE, setup: 'if(inside_bar[1], if(steps_down, 1, if(steps_up, -1, 0)), 0)' },
  when: 'setup != 0 or confirmed != 0',
  value: 'if(setup != 0, 100 * setup, 200 * confirmed)',
});

export const cdlhikkakemod = pattern({
  title: 'Modified Hikkake',
  bars: 11,
  parts: {
    ...HIKKAKE,
    setup: `if(all(inside_bar, 2)[1], if(steps_down and close[2] <= low[2] + near[2], 1,
                                      if(steps_up and close[2] >= high[2] - near[2], -1, 0)), 0)`,
  },
  when: 'setup != 0 or confirmed != 0',
  value: 'if(setup != 0, 100 * setup, 200 * confirmed)',
});
