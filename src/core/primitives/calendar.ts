/* Primitives that go by the bars' dates, not by their count. */
import { countUntil, DAY, startOfDay } from '../time.js';
import { monthNumber, weekNumber } from '../timeframes/timeframe.js';
import { pointwise, stepper, type Frame, type JsPrimitive } from './primitive.js';

const YEAR = 365 * DAY;

/** Holds each value that is higher than all later ones, so it is in descending order and starts with the highest. */
interface YearlyQueue {
  unknownUntil: number;
  readonly times: number[];
  readonly values: number[];
}

/** The queue's ends are indices until the last bar is done, which is several times quicker than `pop` and `shift`. */
function fillYearlyMax({ out, inputs: [time, x] }: Frame, from: number, to: number, queue: YearlyQueue): void {
  const { times, values } = queue;
  let { unknownUntil } = queue;
  let first = 0;
  let end = values.length;
  for (let bar = from; bar < to; bar++) {
    const now = time[bar];
    const value = x[bar];
    if (Number.isNaN(unknownUntil) || Number.isNaN(value)) unknownUntil = now + YEAR;
    if (!Number.isNaN(value)) {
      while (end > first && values[end - 1] <= value) end--;
      times[end] = now;
      values[end++] = value;
      while (times[first] <= now - YEAR) first++;
    }
    out[bar] = now >= unknownUntil ? values[first] : NaN;
  }
  queue.unknownUntil = unknownUntil;
  times.length = values.length = end;
  for (const list of first > 0 ? [times, values] : []) list.splice(0, first);
}

export const CALENDAR = {
  /** Numbers that change with each new day, week and month. */
  day_number: pointwise(1, (time) => startOfDay(time) / DAY),
  week_number: pointwise(1, weekNumber),
  month_number: pointwise(1, monthNumber),

  /** `session_total(session, x)`: the running total of x, started again whenever `session` changes. */
  session_total: stepper({
    inputs: 2,
    // A guess: a day of one-minute bars.
    settle: () => 400,
    exactFrom({ inputs: [session] }, from) {
      let first = NaN;
      for (let bar = from; bar < session.length; bar++) {
        if (Number.isNaN(first)) first = session[bar];
        else if (session[bar] !== first && !Number.isNaN(session[bar])) return bar;
      }
      return Infinity;
    },
    start: () => ({ session: NaN, total: 0 }),
    step(state, [session, x], bar) {
      if (Number.isNaN(session[bar])) return NaN;
      if (session[bar] !== state.session) state.total = 0;
      state.session = session[bar];
      return Number.isNaN(x[bar]) ? NaN : (state.total += x[bar]);
    },
  }),

  /** `yearly_max(date, x)`: the highest x of the last 365 days, unknown until the history is that long. */
  yearly_max: {
    inputs: 2,
    // Estimates, for daily bars: a year has from about 245 to 262 of them.
    delay: () => 245,
    settle: () => 20,
    exactFrom: ({ inputs: [time] }, from, count) => countUntil(time.subarray(0, count), time[from] + YEAR - 1),
    start: (): YearlyQueue => ({ unknownUntil: NaN, times: [], values: [] }),
    fill: fillYearlyMax,
  } satisfies JsPrimitive<YearlyQueue>,
};
