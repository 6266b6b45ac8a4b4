/* The actions that touched a symbol, as `explain` and the report show them. */
import type { ExDay, MatchedAction } from '../../core/adjust/ex-days.js';
import { shareRatioOf } from '../../core/adjust/actions.js';
import { formatTime } from '../../core/time.js';

export interface ActionNote {
  /** The ex-date. */
  readonly date: string;
  /** In the words of its list. */
  readonly action: string;
  /** What earlier prices and volumes were multiplied by. Both are 1 for an action that was not applied. */
  readonly priceFactor: number;
  readonly volumeFactor: number;
  /** The same in words, or why it was not applied. */
  readonly effect: string;
}

const formatFactor = (factor: number): string => String(Number(factor.toPrecision(4)));

function explainNotApplied({ action, ratio }: MatchedAction): string {
  if (action.kind === 'other') return 'it has no ratio to adjust prices by';
  if (ratio !== 1) return 'the prices do not show it, and may be adjusted already';
  return action.kind === 'rights' ? 'the offer price was not below the last close' : 'the price did not open lower';
}

/** A line such as "Bonus 1:1/Split 10 to 2" gives two actions, which make one note. */
function noteOf(parts: readonly MatchedAction[]): ActionNote {
  const applied = parts.filter(({ isApplied }) => isApplied);
  const priceFactor = 1 / applied.reduce((all, { ratio }) => all * ratio, 1);
  const volumeFactor = applied.reduce((all, { action }) => all * shareRatioOf(action), 1);
  const volumes = volumeFactor === 1 ? '' : `, volumes × ${formatFactor(volumeFactor)}`;
  const effect =
    applied.length > 0
      ? `earlier prices × ${formatFactor(priceFactor)}${volumes}`
      : `not applied: ${explainNotApplied(parts[0])}`;
  const { time, wording, kind } = parts[0].action;
  return {
    date: formatTime(time),
    action: kind === 'ratio' ? `ratio ${wording}` : wording,
    priceFactor,
    volumeFactor,
    effect,
  };
}

/** Oldest first. Dividends are left out, since they never change the bars. */
export function notesOfActions(days: readonly ExDay[]): ActionNote[] {
  const byLine = new Map<string, MatchedAction[]>();
  for (const one of days.flatMap(({ actions }) => actions).filter(({ action }) => action.kind !== 'dividend')) {
    const key = `${one.action.time} ${one.action.wording}`;
    byLine.set(key, [...(byLine.get(key) ?? []), one]);
  }
  return [...byLine.values()].map(noteOf);
}

export const formatActionNote = ({ date, action, effect }: ActionNote): string => `${date}  ${action}: ${effect}`;
