/* The library on one thread, over 500,000 bars, against TA-Lib's C code and technicalindicators. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import ti from 'technicalindicators';
import * as indica from '../dist/index.js';
import { range, walker } from './data.js';
import { here, median, ms, printTable, timeOf, times } from './measure.js';

const [BARS, YEAR] = [500_000, 250];
const rows = Array.from({ length: BARS }, walker(0));
const [high, low, close, volume] = [1, 2, 3, 4].map((field) => Float64Array.from(rows, (bar) => bar[field]));
const bars = { high, low, close, volume };
const arrays = { high: [...high], low: [...low], close: [...close], values: [...close] };
const [first, second, third] = [0, 1, 2].map(() => new Float64Array(BARS));

/** indica's call, whose first output goes to `first`, and technicalindicators' where it has one. */
const CALLS = {
  sma: [() => indica.sma(close, 20, { into: first }), () => ti.sma({ ...arrays, period: 20 })],
  ema: [() => indica.ema(close, 20, { into: first }), () => ti.ema({ ...arrays, period: 20 })],
  rsi: [() => indica.rsi(close, 14, { into: first }), () => ti.rsi({ ...arrays, period: 14 })],
  macd: [
    () => indica.macd(close, { into: { value: first, signal: second, histogram: third } }),
    () => ti.macd({ ...arrays, fastPeriod: 12, slowPeriod: 26, signalPeriod: 9 }),
  ],
  bbands: [
    () => indica.bbands(close, { into: { upper: first, middle: second, lower: third } }),
    () => ti.bollingerbands({ ...arrays, period: 20, stdDev: 2 }),
  ],
  atr: [() => indica.atr(bars, 14, { into: first }), () => ti.atr({ ...arrays, period: 14 })],
  adx: [() => indica.adx(bars, { into: { value: first } }), () => ti.adx({ ...arrays, period: 14 })],
  stoch: [
    () => indica.stoch(bars, { into: { k: first, d: second } }),
    () => ti.stochastic({ ...arrays, period: 14, signalPeriod: 3 }),
  ],
  adosc: [() => indica.adosc(bars, { into: first })],
  highest: [() => indica.highest(high, 252, { into: first }), () => ti.highest({ values: arrays.high, period: 252 })],
};

function timeTalib() {
  const [library, program] = [here('node_modules/talib/src/lib'), here('data/talib')];
  mkdirSync(here('data'), { recursive: true });
  execFileSync('cc', [
    '-O2',
    '-o',
    program,
    here('peers/talib.c'),
    '-I',
    `${library}/include`,
    `${library}/lib/libta_libc_csr.a`,
    '-lm',
  ]);
  const input = Buffer.concat([high, low, close, volume].map(({ buffer }) => Buffer.from(buffer)));
  const lines = execFileSync(program, { input, encoding: 'utf8' }).trim().split('\n');
  return Object.fromEntries(
    lines
      .map((line) => line.split(' '))
      .map(([name, time, last]) => [name, { time: Number(time), last: Number(last) }]),
  );
}

/** The machine's speed drifts, so TA-Lib and indica take turns, and each time is the median of its turns. */
const TURNS = 5;
function inTurn(timeOurs) {
  const turns = range(TURNS).map(() => [timeTalib(), timeOurs()]);
  const talibOf = (name) => median(turns.map(([theirs]) => theirs[name].time));
  return { talibOf, ours: turns[0][1].map((_, i) => median(turns.map(([, own]) => own[i]))) };
}

const talib = timeTalib();
const checkEqual = (name, value) =>
  assert.ok(Math.abs(value / talib[name].last - 1) < 1e-8, `${name}: ${value}, and TA-Lib has ${talib[name].last}`);
const perBar = (time) => ((1e6 * time) / BARS).toFixed(1);

const { ours, talibOf } = inTurn(() =>
  Object.entries(CALLS).map(([name, [call]]) => {
    const time = timeOf(call);
    checkEqual(name, first.at(-1));
    return time;
  }),
);
const stocks = Array.from({ length: BARS / YEAR }, (_, i) => {
  const [highs, lows, closes, volumes] = [high, low, close, volume].map((column) => [
    ...column.subarray(i * YEAR, (i + 1) * YEAR),
  ]);
  return { symbol: `S${i}`, highs, lows, closes, volumes };
});
/** The least that a batch can take: a look at each of its numbers. */
function addUp({ highs, lows, closes, volumes }) {
  let sum = 0;
  for (let bar = 0; bar < closes.length; bar++) sum += highs[bar] + lows[bar] + closes[bar] + volumes[bar];
  return sum;
}

// V8 keeps the numbers of a parsed array side by side, but boxes each one of an array that was spread.
const batches = Object.entries({
  'Arrays from `JSON.parse`': JSON.parse(JSON.stringify(stocks)),
  'Arrays of boxed numbers': stocks,
}).map(([input, batch]) => {
  const timed = inTurn(() => [timeOf(() => indica.batchComputeIndicators(batch)), timeOf(() => batch.map(addUp))]);
  const [[time, floor], theirs] = [timed.ours, timed.talibOf('batch')];
  return [input, ms(time), ms(theirs), times(theirs / time), ms(floor)];
});
checkEqual('batch', indica.batchComputeIndicators(stocks).at(-1).rsi14);
/** The least that any indicator can take in WebAssembly: its columns copied in a chunk at a time, and one copied out. */
function copyThrough(inputs) {
  const [room, memory] = [4000, new Float64Array(4000 * inputs.length)];
  return () => {
    for (let bar = 0; bar < BARS; bar += room) {
      inputs.forEach((input, i) => memory.set(input.subarray(bar, bar + room), i * room));
      first.set(memory.subarray(0, room), bar);
    }
  };
}

/** The least that `adosc` can take outside it: TA-Lib's own loop, which lets rounding build up and checks nothing. */
function bareAdosc(high, low, close, volume, out) {
  for (let bar = 0, total = 0, fast = 0, slow = 0; bar < out.length; bar++) {
    const range = high[bar] - low[bar];
    if (range > 0) total += ((close[bar] - low[bar] - (high[bar] - close[bar])) / range) * volume[bar];
    fast = 0.5 * total + 0.5 * fast;
    slow = (2 / 11) * total + (9 / 11) * slow;
    out[bar] = fast - slow;
  }
}

const floors = Object.entries({
  'One column copied in, and one out': copyThrough([close]),
  'Four columns copied in, and one out': copyThrough([high, low, close, volume]),
  'The money flow that `adosc` starts from': () =>
    indica.evaluate('(2 * close - low - high) / (high - low) * volume', bars, { into: first }),
  "TA-Lib's loop for `adosc`, in JavaScript": () => bareAdosc(high, low, close, volume, first),
}).map(([work, run]) => [work, perBar(timeOf(run))]);
checkEqual('adosc', first.at(-1));
const windows = ['sma', 'wma', 'stdev', 'highest', 'linearreg', 'bars_since_highest'].map((name) => [
  name,
  ...[20, 200, 20_000].map((period) => perBar(timeOf(() => indica[name](close, period, { into: first })))),
]);

const ratios = Object.keys(CALLS).map((name, i) => talibOf(name) / ours[i]);
printTable(
  'Whole series, in nanoseconds per bar',
  ['Indicator', 'indica', 'TA-Lib', 'Ratio', 'technicalindicators', 'Ratio'],
  [
    ...Object.entries(CALLS).map(([name, [, other]], i) => {
      const theirs = other && timeOf(other, 3);
      return [
        name,
        perBar(ours[i]),
        perBar(talibOf(name)),
        times(ratios[i]),
        ...(other ? [perBar(theirs), times(theirs / ours[i])] : ['', '']),
      ];
    }),
    ['Geometric mean', '', '', times(ratios.reduce((a, b) => a * b) ** (1 / ratios.length)), '', ''],
  ],
);
printTable('Floors, in nanoseconds per bar', ['Work', 'Time'], floors);
printTable(
  '`batchComputeIndicators`, 2,000 stocks of 250 bars',
  ['Input', 'indica', 'TA-Lib', 'Ratio', 'Only adding up the arrays'],
  batches,
);
printTable('Windows by their period, in nanoseconds per bar', ['Window', '20', '200', '20,000'], windows);
