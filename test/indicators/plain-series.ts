/* The seeded bars of the plain references, and the series that several of them share. */
import { randomBars } from '../support/bars.js';
import { zip, lag, minus, ratio, held, halfway, truth } from './plain.js';
import { columnsOf } from './support.js';

export const BARS = randomBars(600, 21);
export const MARKET = randomBars(600, 22);
export const { open: O, high: H, low: L, close: C, volume: V } = columnsOf(BARS);
export const B = columnsOf(MARKET).close;
export const T = [...BARS.time];

export const HL2 = halfway(H, L);
export const TYPICAL = zip((h, l, c) => (h + l + c) / 3, H, L, C);
export const RANGE = minus(H, L);
export const TR = zip((h, l, before) => Math.max(h - l, Math.abs(h - before), Math.abs(l - before)), H, L, lag(C));
export const MOVE = minus(C, lag(C));
export const DISTANCE = MOVE.map(Math.abs);
export const SIGNED = zip((o, c, v) => Math.sign(c - o) * v, O, C, V);
export const WHITE = truth((o, c) => c > o, O, C);
export const LAST_WHITE = held(WHITE.map((isWhite, bar) => (isWhite ? bar : NaN)));
export const LOG_RETURN = ratio(C, lag(C)).map(Math.log);
