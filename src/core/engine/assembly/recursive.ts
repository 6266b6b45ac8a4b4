/* Primitives that carry a value from bar to bar. An unknown input gives unknown, and leaves that value as it was. */
import { Column, State } from './column';

/**
 * After `settle` bars, older bars have at most the weight FORGOTTEN in an average. The average counts as exact when
 * their possible effect is below NEGLIGIBLE, as a share of its value.
 */
const FORGOTTEN = 1e-12;
const NEGLIGIBLE = 1e-10;

@unmanaged
class Average extends State {
  seen: i32;
  /** How many bars of the current run of four are done. */
  phase: i32;
  first: f64;
  /** At first, the sum of the values that seed the average. After that, the weighted mean of the current run. */
  sum: f64;
  /** The average as it stood before the current run. */
  value: f64;
}

function toward(from: f64, to: f64, share: f64): f64 {
  return from + share * (to - from);
}

/*
 * In a plain recursive average each bar has to wait for the result of the one before, which is slow. Here the bars go
 * in runs of four: a bar's average is one larger step from the average before its run, toward the weighted mean of the
 * run so far. Runs are counted from the first bar, so the result is the same however the bars are split between calls.
 */
function follow(out: Column, bar: i32, count: i32, average: Average, x: Column, weight: f64): void {
  const step2 = toward(weight, 1, weight);
  const step3 = toward(step2, 1, weight);
  const step4 = toward(step3, 1, weight);
  const share2 = weight / step2;
  const share3 = weight / step3;
  const share4 = weight / step4;
  let phase = average.phase;
  let mean = average.sum;
  let value = average.value;
  for (; bar < count; bar++) {
    for (; phase === 0 && bar + 4 < count; bar += 4) {
      const inputs = x.from(bar);
      const outputs = out.from(bar);
      const mean1 = inputs[0];
      const mean2 = toward(mean1, inputs[1], share2);
      const mean3 = toward(mean2, inputs[2], share3);
      const mean4 = toward(mean3, inputs[3], share4);
      if (isNaN(mean4)) break;
      outputs[0] = toward(value, mean1, weight);
      outputs[1] = toward(value, mean2, step2);
      outputs[2] = toward(value, mean3, step3);
      outputs[3] = value = toward(value, mean4, step4);
    }
    if (isNaN(x[bar])) {
      out[bar] = NaN;
      continue;
    }
    const step = phase === 0 ? weight : phase === 1 ? step2 : phase === 2 ? step3 : step4;
    mean = phase === 0 ? x[bar] : toward(mean, x[bar], weight / step);
    out[bar] = toward(value, mean, step);
    phase = (phase + 1) & 3;
    if (phase === 0) value = out[bar];
  }
  average.phase = phase;
  average.sum = mean;
  average.value = value;
}

/** An exponential average with the weight `secondParam`. It starts from the mean of the first `period` inputs. */
export function smooth(out: Column, count: i32, average: Average, x: Column): void {
  let bar = 0;
  for (; bar < count && average.seen < average.period; bar++) {
    out[bar] = NaN;
    if (isNaN(x[bar])) continue;
    if (average.seen === 0) average.first = x[bar];
    average.sum += x[bar] - average.first;
    if (++average.seen === average.period) out[bar] = average.value = average.first + average.sum / <f64>average.seen;
  }
  follow(out, bar, count, average, x, average.secondParam);
}

export function wilderMean(out: Column, count: i32, average: Average, x: Column): void {
  const period = average.period;
  let bar = 0;
  for (; bar < count && average.seen < period - 1; bar++) {
    out[bar] = NaN;
    if (isNaN(x[bar])) continue;
    average.sum += x[bar];
    if (++average.seen === period - 1) out[bar] = average.value = average.sum / <f64>period;
  }
  follow(out, bar, count, average, x, 1 / <f64>period);
}

export function adapt(out: Column, count: i32, average: Average, x: Column, weight: Column, seed: Column): void {
  let value = average.seen > 0 ? average.value : NaN;
  for (let bar = 0; bar < count; bar++) {
    if (isNaN(x[bar] + weight[bar])) {
      out[bar] = NaN;
      continue;
    }
    if (isNaN(value)) value = seed[bar];
    out[bar] = value = toward(value, x[bar], weight[bar]);
  }
  average.seen = 1;
  average.value = value;
}

/**
 * The first bar from which `smooth`'s output no longer depends on the bars before `from`. Two things must hold:
 * `settle` known bars have passed, and the remaining effect of the largest output is negligible beside the current one.
 * The second fails during a long trading halt, where the average shrinks as fast as the effect of the old bars.
 */
export function smoothExactFrom(out: Column, count: i32, from: i32, settle: i32, weight: f64): i32 {
  let peaks = f64x2.splat(0);
  let gaps = i64x2.splat(0);
  while (from < count && isNaN(out[from])) from++;
  for (let bar = from; bar + 1 < count; bar += 2) {
    const values = out.pair(bar);
    // `pmax` ignores an unknown value. Its mask is -1 as an integer, so subtracting the masks counts unknown values.
    peaks = f64x2.pmax(peaks, f64x2.abs(values));
    gaps = i64x2.sub(gaps, f64x2.ne(values, values));
  }
  const settled = from + settle + i32(i64x2.extract_lane(gaps, 0) + i64x2.extract_lane(gaps, 1));
  let trace = max(f64x2.extract_lane(peaks, 0), f64x2.extract_lane(peaks, 1)) * FORGOTTEN;
  let exact = count;
  for (let bar = settled; bar < count; bar++) {
    if (isNaN(out[bar])) continue;
    if (trace >= NEGLIGIBLE * abs(out[bar])) exact = count;
    else if (exact === count) exact = bar;
    trace *= abs(1 - weight);
  }
  return exact;
}

@unmanaged
class Total extends State {
  sum: f64;
  /** What rounding has dropped from `sum` so far. */
  lost: f64;
}

export function runningTotal(out: Column, count: i32, total: Total, x: Column): void {
  let sum = total.sum;
  let lost = total.lost;
  for (let bar = 0; bar < count; bar++) {
    const input = x[bar];
    if (isNaN(input)) {
      out[bar] = NaN;
      continue;
    }
    const next = sum + input;
    const added = next - sum;
    lost += sum - (next - added) + (input - added);
    sum = next;
    out[bar] = sum + lost;
  }
  total.sum = sum;
  total.lost = lost;
}

@unmanaged
class Gaps extends State {
  seen: i32;
  /** How far each average is below the total. */
  fast: f64;
  slow: f64;
  /** The share of those gaps that is left since the last input that was not zero. */
  left: f64;
}

/** An average that has come this much closer to a total that stands still has reached it, as far as a double can tell. */
const REACHED = 1e-15;

/** Keeps only how far each average is below the total, so the total itself is never needed. */
export function totalGap(out: Column, count: i32, gaps: Gaps, x: Column): void {
  const fastKept = 1 - gaps.firstParam;
  const slowKept = 1 - gaps.secondParam;
  let fast = gaps.fast;
  let slow = gaps.slow;
  let left = gaps.left;
  let bar = 0;
  for (; bar < count && gaps.seen === 0; bar++) {
    out[bar] = isNaN(x[bar]) ? NaN : 0;
    if (!isNaN(x[bar])) gaps.seen = 1;
  }
  for (; bar < count; bar++) {
    const input = x[bar];
    if (isNaN(input)) {
      out[bar] = NaN;
      continue;
    }
    fast = fastKept * (fast + input);
    slow = slowKept * (slow + input);
    if (input !== 0) left = 1;
    else if ((left *= max(abs(fastKept), abs(slowKept))) < REACHED) fast = slow = 0;
    out[bar] = slow - fast;
  }
  gaps.fast = fast;
  gaps.slow = slow;
  gaps.left = left;
}

@unmanaged
class Countdown extends State {
  hidden: i32;
}

/** Copies the input, but turns its first `period` known values into unknown. */
export function after(out: Column, count: i32, countdown: Countdown, x: Column): void {
  let bar = 0;
  for (; bar < count && countdown.hidden < countdown.period; bar++) {
    if (!isNaN(x[bar])) countdown.hidden++;
    out[bar] = NaN;
  }
  memory.copy(changetype<usize>(out.from(bar)), changetype<usize>(x.from(bar)), (count - bar) << 3);
}
