/* Primitives that carry a value from bar to bar. An unknown input gives unknown, and leaves that value as it was. */
import { Column, State } from './column';

@unmanaged
class Average extends State {
  seen: i32;
  first: f64;
  sum: f64;
  value: f64;
}

/** Moves `secondParam` of the way to each input, starting from the mean of the first `period`. */
export function smooth(out: Column, count: i32, average: Average, x: Column): void {
  let bar = 0;
  for (; bar < count && average.seen < average.period; bar++) {
    out[bar] = NaN;
    if (isNaN(x[bar])) continue;
    if (average.seen === 0) average.first = x[bar];
    average.sum += x[bar] - average.first;
    if (++average.seen === average.period) out[bar] = average.value = average.first + average.sum / <f64>average.seen;
  }
  const weight = average.secondParam;
  let value = average.value;
  for (; bar < count; bar++) {
    const input = x[bar];
    if (isNaN(input)) out[bar] = NaN;
    else out[bar] = value += weight * (input - value);
  }
  average.value = value;
}

export function wilderSum(out: Column, count: i32, average: Average, x: Column): void {
  const period = average.period;
  let sum = average.sum;
  let bar = 0;
  for (; bar < count && average.seen < period - 1; bar++) {
    out[bar] = NaN;
    if (isNaN(x[bar])) continue;
    sum += x[bar];
    if (++average.seen === period - 1) out[bar] = sum;
  }
  const kept = 1 - 1 / <f64>period;
  for (; bar < count; bar++) {
    const input = x[bar];
    if (isNaN(input)) out[bar] = NaN;
    else out[bar] = sum = sum * kept + input;
  }
  average.sum = sum;
}

export function adapt(out: Column, count: i32, average: Average, x: Column, weight: Column, seed: Column): void {
  let value = average.seen > 0 ? average.value : NaN;
  for (let bar = 0; bar < count; bar++) {
    if (isNaN(x[bar] + weight[bar])) {
      out[bar] = NaN;
      continue;
    }
    if (isNaN(value)) value = seed[bar];
    out[bar] = value += weight[bar] * (x[bar] - value);
  }
  average.seen = 1;
  average.value = value;
}

/**
 * The first bar from which `smooth`'s output no longer depends on what came before `from`: `settle` known bars have
 * passed, and what is left of its largest value is negligible. In a long halt the average fades as fast as its past.
 */
export function smoothExactFrom(out: Column, count: i32, from: i32, settle: f64, weight: f64): i32 {
  let trace: f64 = 0;
  for (let bar = 0; bar < count; bar++) if (abs(out[bar]) > trace) trace = abs(out[bar]);
  let exact = count;
  let seen: f64 = 0;
  for (let bar = from; bar < count; bar++) {
    if (isNaN(out[bar])) continue;
    if (seen++ < settle || trace >= 1e-10 * abs(out[bar])) exact = count;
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
class Countdown extends State {
  hidden: i32;
}

/** The input, less its first `period` known values. */
export function after(out: Column, count: i32, countdown: Countdown, x: Column): void {
  let bar = 0;
  for (; bar < count && countdown.hidden < countdown.period; bar++) {
    if (!isNaN(x[bar])) countdown.hidden++;
    out[bar] = NaN;
  }
  memory.copy(changetype<usize>(out.from(bar)), changetype<usize>(x.from(bar)), (count - bar) << 3);
}
