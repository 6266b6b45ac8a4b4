/* Primitives that carry a value from bar to bar. */
import { wasm } from '../engine/wasm.js';
import { stepper, type Params, type Primitive } from './primitive.js';

/** A recursive average has settled when the weight left on its starting value is below this. */
const FORGOTTEN = 1e-12;

function barsToForget(weight: number): number {
  const kept = Math.abs(1 - weight);
  return kept >= 1 ? Infinity : Math.ceil(Math.log(FORGOTTEN) / Math.log(kept));
}

const slowestOf = ([first, second]: Params): number => (Math.abs(1 - first) > Math.abs(1 - second) ? first : second);

const smoothExactFrom = (out: Float64Array, from: number, count: number, weight: number): number =>
  wasm().smoothExactFrom(out.byteOffset, count, from, Math.min(count, barsToForget(weight)), weight);

export const RECURSIVE = {
  /** `smooth(x, seed, weight)`: an exponential average of x, which starts from the mean of the first `seed` values. */
  smooth: {
    kernel: 'smooth',
    inputs: 1,
    params: 2,
    scratch: () => 0,
    delay: ([seed]) => seed - 1,
    settle: ([, weight]) => barsToForget(weight),
    exactFrom: ({ out, params }, from, count) => smoothExactFrom(out, from, count, params[1]),
  },

  /** `wilder_mean(x, period)`: Wilder's average, started from the first `period - 1` values and one of zero. */
  wilder_mean: {
    kernel: 'wilderMean',
    inputs: 1,
    params: 1,
    scratch: () => 0,
    delay: ([period]) => Math.max(0, period - 2),
    settle: ([period]) => barsToForget(1 / period),
    exactFrom: ({ out, params }, from, count) => smoothExactFrom(out, from, count, 1 / params[0]),
  },

  /**
   * `adapt(x, weight, seed)`: an exponential average whose weight changes from bar to bar. It starts from the value of
   * `seed` on its first bar.
   */
  adapt: {
    kernel: 'adapt',
    inputs: 3,
    scratch: () => 0,
    // A guess, which suits weights of about a fortieth.
    settle: () => 1200,
    exactFrom({ out, inputs: [, weight] }, from) {
      let kept = 1;
      for (let bar = from; bar < out.length; bar++) {
        if (!Number.isNaN(out[bar]) && (kept *= Math.abs(1 - weight[bar])) < FORGOTTEN) return bar;
      }
      return Infinity;
    },
  },

  /** `fisher_line(x)`: Ehlers's smoothed Fisher transform of x, which runs from -1 to 1. It starts from zero. */
  fisher_line: stepper({
    inputs: 1,
    // One average feeds the other.
    settle: () => barsToForget(0.33) + barsToForget(0.5),
    start: () => ({ smoothed: 0, line: 0 }),
    step(state, [x], bar) {
      if (Number.isNaN(x[bar])) return NaN;
      const smoothed = 0.33 * x[bar] + 0.67 * state.smoothed;
      // The transform is infinite at 1 and -1.
      state.smoothed = Math.abs(smoothed) > 0.99 ? 0.999 * Math.sign(smoothed) : smoothed;
      return (state.line = Math.atanh(state.smoothed) + state.line / 2);
    },
  }),

  running_total: { kernel: 'runningTotal', inputs: 1, scratch: () => 0, settle: () => Infinity },

  /**
   * `total_gap(x, fast, slow)`: the difference between two exponential averages of the running total of x, with these
   * weights. Both start from the first total. Unlike the total, the difference forgets old bars.
   */
  total_gap: {
    kernel: 'totalGap',
    inputs: 1,
    params: 2,
    scratch: () => 0,
    settle: (weights) => barsToForget(slowestOf(weights)),
    exactFrom: ({ out, params }, from, count) => smoothExactFrom(out, from, count, slowestOf(params)),
  },

  running_max: stepper({
    inputs: 1,
    start: () => ({ highest: -Infinity }),
    step: (state, [x], bar) => (Number.isNaN(x[bar]) ? NaN : (state.highest = Math.max(state.highest, x[bar]))),
  }),

  /** `after(x, n)`: x without its first n known values, to start where TA-Lib does. */
  after: {
    kernel: 'after',
    inputs: 1,
    params: 1,
    type: 'input',
    scratch: () => 0,
    delay: ([hidden]) => hidden,
    settle: () => 0,
  },

  bar_count: stepper({ inputs: 1, start: () => ({ count: 0 }), step: (state) => ++state.count }),
} satisfies Record<string, Primitive>;
