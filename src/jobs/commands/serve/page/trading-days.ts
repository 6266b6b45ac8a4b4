import { countUntil, startOfDay } from '../../../../core/time.js';
import type { EvaluationSpec } from '../../../evaluate/symbol-evaluator.js';
import { symbolTask } from '../../../universe/symbol-task.js';

/** The days on which a symbol has a bar, less those that the same thread has given for an earlier symbol. */
export const tradingDaysTask = symbolTask('tradingDays', ({ until }: EvaluationSpec) => {
  const seen = new Set<number>();
  return {
    async run(history) {
      const days = new Set<number>();
      for await (const { time } of history.chunks()) {
        for (let bar = countUntil(time, until) - 1; bar >= 0; bar--) {
          const day = startOfDay(time[bar]);
          if (!seen.has(day)) days.add(day);
        }
      }
      for (const day of days) seen.add(day);
      return [...days];
    },
  };
});
