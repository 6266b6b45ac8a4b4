/* `at_bar` and `session_bar` count from the day's first bar, so they are wrong on a feed that is joined during the day. */
import type { Plan } from '../../../core/plan/plan.js';
import { formatTime, MINUTE, startOfDay } from '../../../core/time.js';
import { NSE_OPEN, openOn, type Session } from '../../../core/timeframes/session.js';
import type { Warning } from '../../../core/warnings.js';

export const countsBarsOfDay = ({ steps }: Plan): boolean =>
  steps.some(({ op, inner }) => op === 'bar_of_day' || (inner !== undefined && countsBarsOfDay(inner)));

/** `first` is the time of the feed's first line, and `known` that of its symbol's last stored bar. */
export function warnOfLateStart(first: number, known: number, session: Session = NSE_OPEN): Warning[] {
  const day = startOfDay(first);
  if (known >= day || first < day + openOn(session, first) + MINUTE) return [];
  const detail = `its first line is dated ${formatTime(first)}`;
  return [
    {
      cause: 'the feed starts after the open, so at_bar and session_bar count from the wrong bar today',
      detail,
      advice: "Give a history that has the day's earlier bars. If the market really opens then, say so with --session.",
    },
  ];
}
