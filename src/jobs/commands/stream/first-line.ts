/* Warnings for a feed whose first line is not at the open. */
import type { Plan } from '../../../core/plan/plan.js';
import { formatTime, MINUTE, startOfDay } from '../../../core/time.js';
import { isInNseAuction, NSE_OPEN, openShownBy } from '../../../core/timeframes/day-hours.js';
import { openOn, type Session } from '../../../core/timeframes/session.js';
import type { Timeframe } from '../../../core/timeframes/timeframe.js';
import type { Warning } from '../../../core/warnings.js';
import { countsBarsOfDay, warnOfBarBeforeOpen, warnOfUnclearOpen } from '../../evaluate/pre-open.js';

const LATE_START = {
  cause: 'the feed starts after the open, so at_bar and session_bar count from the wrong bar today',
  advice: "Give a history that has the day's earlier bars. If the market really opens then, say so with --session.",
};

export interface FeedStart {
  /** The time of the feed's first line. */
  readonly first: number;
  /** The time of its symbol's last stored bar. */
  readonly known: number;
  readonly session: Session | undefined;
}

export function checkFirstLine(plan: Plan, timeframe: Timeframe | undefined, start: FeedStart): Warning[] {
  const { first, known, session } = start;
  if (session === undefined && isInNseAuction(openShownBy(first)))
    return warnOfUnclearOpen(plan, timeframe, { unclearBar: first });
  const day = startOfDay(first);
  const isLate = known < day && first >= day + openOn(session ?? NSE_OPEN, first) + MINUTE;
  if (!isLate) return warnOfBarBeforeOpen(plan, [first], session ?? openShownBy(first));
  return countsBarsOfDay(plan) ? [{ ...LATE_START, detail: `its first line is dated ${formatTime(first)}` }] : [];
}
