/* Windows that combine their bars with one operation. See Block for the method. */
import { Block, Column } from './column';

@unmanaged
class Sum {
  @inline start(): f64 {
    return 0;
  }
  @inline combine(a: f64, b: f64): f64 {
    return a + b;
  }
}

// The scalar max and min branch, and prices defeat the branch predictor; the vector ones do not.
@unmanaged
class Max {
  @inline start(): f64 {
    return -Infinity;
  }
  @inline combine(a: f64, b: f64): f64 {
    const next = f64x2.splat(b);
    return f64x2.extract_lane(v128.or(f64x2.pmax(f64x2.splat(a), next), f64x2.ne(next, next)), 0);
  }
}

@unmanaged
class Min {
  @inline start(): f64 {
    return Infinity;
  }
  @inline combine(a: f64, b: f64): f64 {
    const next = f64x2.splat(b);
    return f64x2.extract_lane(v128.or(f64x2.pmin(f64x2.splat(a), next), f64x2.ne(next, next)), 0);
  }
}

/** A sum that is taken relative to the block's first value, and divided by the period. */
@unmanaged
class Mean extends Sum {}

function slide<Fold>(out: Column, count: i32, block: Block, x: Column): void {
  const fold = changetype<Fold>(0);
  const averages = nameof<Fold>() === 'Mean';
  const period = block.period;
  const tails = block.scratch;
  let phase = block.phase;
  let head = block.head;
  for (let bar = 0; bar < count;) {
    const origin = averages ? x[bar - phase] : 0;
    if (phase === 0) {
      head = fold.start();
      let tail = head;
      tails[period - 1] = tail;
      for (let back = 1; back < period; back++) {
        tail = fold.combine(tail, x[bar - back] - origin);
        tails[period - 1 - back] = tail;
      }
    }
    const end = min(count, bar + period - phase);
    // Division is the slowest step of a mean, and two cost no more than one.
    for (; averages && bar + 1 < end; bar += 2, phase += 2) {
      const before = head + (x[bar] - origin);
      head = before + (x[bar + 1] - origin);
      const wholes = f64x2.add(tails.pair(phase), f64x2(before, head));
      out.setPair(bar, f64x2.add(f64x2.splat(origin), f64x2.div(wholes, f64x2.splat(<f64>period))));
    }
    for (; bar < end; bar++, phase++) {
      head = fold.combine(head, x[bar] - origin);
      const whole = fold.combine(tails[phase], head);
      out[bar] = averages ? origin + whole / <f64>period : whole;
    }
    if (phase === period) phase = 0;
  }
  block.phase = phase;
  block.head = head;
}

export function rollingSum(out: Column, count: i32, block: Block, x: Column): void {
  slide<Sum>(out, count, block, x);
}

/** Up to this period, adding up each window costs less than keeping blocks does. */
const SHORT = 6;

function shortMean(out: Column, count: i32, period: i32, x: Column): void {
  for (let bar = 0; bar < count; bar += 2) {
    const origin = x.pair(bar);
    let sum = f64x2.splat(0);
    for (let back = 1; back < period; back++) sum = f64x2.add(sum, f64x2.sub(x.pair(bar - back), origin));
    out.setPair(bar, f64x2.add(origin, f64x2.div(sum, f64x2.splat(<f64>period))));
  }
}

export function rollingMean(out: Column, count: i32, block: Block, x: Column): void {
  if (block.period <= SHORT) shortMean(out, count, block.period, x);
  else slide<Mean>(out, count, block, x);
}

export function rollingMax(out: Column, count: i32, block: Block, x: Column): void {
  slide<Max>(out, count, block, x);
}

export function rollingMin(out: Column, count: i32, block: Block, x: Column): void {
  slide<Min>(out, count, block, x);
}
