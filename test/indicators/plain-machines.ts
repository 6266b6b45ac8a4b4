/* Plain references for the indicators that carry a state from bar to bar. */
import { HL2, RANGE, TR, MOVE, DISTANCE, O, H, L, C } from './plain-series.js';
import { total, average, zip, minus, ratio, from, growing, rma } from './plain.js';

export function heikinAshi() {
  const close = zip((...prices) => average(prices), O, H, L, C);
  const open = [(O[0] + C[0]) / 2];
  while (open.length < C.length) open.push((open.at(-1) + close[open.length - 1]) / 2);
  return { open, high: zip(Math.max, H, open, close), low: zip(Math.min, L, open, close), close };
}

export function supertrend(period, multiplier) {
  const atr = rma([RANGE[0], ...TR.slice(1)], period);
  const [value, direction, uppers, lowers] = [[], [], [], []].map(() => C.map(() => NaN));
  for (let i = period - 1; i < C.length; i++) {
    const [upper, lower, isFirst] = [HL2[i] + multiplier * atr[i], HL2[i] - multiplier * atr[i], i === period - 1];
    uppers[i] = isFirst || C[i - 1] > uppers[i - 1] ? upper : Math.min(upper, uppers[i - 1]);
    lowers[i] = isFirst || C[i - 1] < lowers[i - 1] ? lower : Math.max(lower, lowers[i - 1]);
    const isUp = !isFirst && (direction[i - 1] === 1 ? C[i] >= lowers[i] : C[i] > uppers[i]);
    [value[i], direction[i]] = isUp ? [lowers[i], 1] : [uppers[i], -1];
  }
  return { value, direction };
}

/** Looks back over the whole leg on every bar, where the engine keeps its extremes. */
export function zigzag(share) {
  const [direction, pivot, age] = [[], [], []].map(() => C.map(() => NaN));
  let leg = { side: 0, start: 0, pivot: NaN, at: NaN };
  for (let i = 1; i < C.length; i++) {
    const [top, bottom] = [Math.max(...H.slice(leg.start, i)), Math.min(...L.slice(leg.start, i))];
    const falls = leg.side !== -1 && H[i] <= top && L[i] < top * (1 - share);
    const rises = leg.side !== 1 && L[i] >= bottom && H[i] > bottom * (1 + share);
    if (falls && !rises) leg = { side: -1, start: i, pivot: top, at: H.indexOf(top, leg.start) };
    if (rises && !falls) leg = { side: 1, start: i, pivot: bottom, at: L.indexOf(bottom, leg.start) };
    [direction[i], pivot[i], age[i]] = [leg.side || NaN, leg.pivot, i - leg.at];
  }
  return { direction, pivot, age };
}

export function vidya(period) {
  const strength = ratio(growing(MOVE, 9, total), growing(DISTANCE, 9, total)).map(Math.abs);
  let value = C[0];
  return from(
    9,
    C.map((close, i) => (value += i && (2 / (period + 1)) * strength[i] * (close - value))),
  );
}

export function trendFollower(line, period, rate) {
  const extreme = (x, bars, pick) => growing(x, bars, (window) => pick(...window));
  const channel = minus(extreme(H, 280, Math.max), extreme(L, 280, Math.min)).map((range) => (range * rate) / 100);
  const score = (m, top, bottom, w) =>
    ((top - bottom <= w ? 0 : m > bottom + w ? 1 : m < top - w ? -1 : 0) * (top - bottom)) / w;
  return zip(score, line, extreme(line, period, Math.max), extreme(line, period, Math.min), channel);
}
