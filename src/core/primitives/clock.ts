/* Primitives that go by the time of day. */
import { decodeText, encodeText } from '../engine/texts.js';
import { formatClock, parseTime, SECOND, startOfDay } from '../time.js';
import { CALENDAR } from './calendar.js';
import { pointwise, stepper } from './primitive.js';

/** Reads `9:30`, `09:30` or `09:30:15` as the milliseconds since midnight. NaN for any other text. */
export const parseClock = (text: string): number => parseTime(`1970-01-01T${text.replace(/^(?=\d:)/, '0')}`);

export const CLOCK = {
  /** The milliseconds since midnight, in whole seconds. */
  clock_time: pointwise(1, (time) => Math.floor((time - startOfDay(time)) / SECOND) * SECOND),
  clock_text: pointwise(1, (clock) => encodeText(formatClock(clock)), 'text'),
  parse_clock: pointwise(1, (code) => parseClock(decodeText(code) ?? '')),

  /** `bar_of_day(day)`: counts the bars from 1, and starts again whenever `day` changes. */
  bar_of_day: stepper({
    inputs: 1,
    settle: CALENDAR.session_total.settle,
    exactFrom: CALENDAR.session_total.exactFrom,
    start: () => ({ day: NaN, count: 0 }),
    step(state, [day], bar) {
      if (Number.isNaN(day[bar])) return NaN;
      if (day[bar] !== state.day) state.count = 0;
      state.day = day[bar];
      return ++state.count;
    },
  }),
};
