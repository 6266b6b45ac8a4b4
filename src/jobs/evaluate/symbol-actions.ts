/* A run's corporate actions, matched with one symbol's bars at a time. */
import type { Action } from '../../core/adjust/actions.js';
import { dependOnBeingAsTraded, findExDays, USUAL_FACE_VALUE, type ExDay } from '../../core/adjust/ex-days.js';
import { closesOf, type Bars } from '../../core/bars.js';
import { symbolLookup } from '../../core/symbols.js';
import { countUntil, formatTime } from '../../core/time.js';
import type { Warning } from '../../core/warnings.js';
import type { History } from '../universe/history.js';

export type ActionsBySymbol = ReadonlyMap<string, readonly Action[]>;

const NONE: readonly never[] = [];

export function warningsOfExDays(symbol: string, days: readonly ExDay[]): Warning[] {
  return days.flatMap(({ time, priceRatio, isDoubtful, actions }) => {
    const warnings: Warning[] = [];
    if (isDoubtful) {
      const detail = `${symbol} (${formatTime(time)}, ${priceRatio === 1 ? 'not applied' : 'applied'})`;
      warnings.push({
        cause: '{n} corporate {action is|actions are} too small to tell whether the prices are already adjusted',
        detail,
        advice: 'The brackets say what was done. Compare the prices around that date with a chart that you trust.',
      });
    }
    if (actions.some(({ isEstimate }) => isEstimate)) {
      const cause = `{n} rights {issue has|issues have} no face value, so Rs ${USUAL_FACE_VALUE} is assumed`;
      const advice = 'If that is wrong, add a face_value column to the file of actions.';
      warnings.push({ cause, detail: `${symbol} (${formatTime(time)})`, advice });
    }
    return warnings;
  });
}

const isDemerger = ({ kind }: Action): boolean => kind === 'demerger';

/** The bars, with the open of each demerger's ex-day if the run does not read the opens. */
async function withDemergerOpens(history: History, bars: Bars, actions: readonly Action[]): Promise<Bars> {
  if (history.readsOpens || !actions.some(isDemerger)) return bars;
  const opens = new Float64Array(bars.time.length).fill(NaN);
  for (const { time } of actions.filter(isDemerger)) {
    const bar = countUntil(bars.time, time - 1);
    if (bar > 0 && bar < opens.length) opens[bar] = await history.readOpen(bars.time[bar], closesOf(bars)[bar]);
  }
  return { time: bars.time, columns: new Map(bars.columns).set('open', opens) };
}

export class SymbolActions {
  private readonly lookUp: ((symbol: string) => readonly Action[] | undefined) | undefined;

  constructor(actions: ActionsBySymbol | undefined) {
    this.lookUp = actions && symbolLookup(actions);
  }

  of(symbol: string): readonly Action[] {
    return this.lookUp?.(symbol) ?? NONE;
  }

  /** The ex-days among `bars`, which are the history's own and not yet adjusted. */
  async findExDays(history: History, bars: Bars): Promise<readonly ExDay[]> {
    const actions = this.of(history.symbol);
    if (actions.length === 0) return NONE;
    const prices = await withDemergerOpens(history, bars, actions);
    const days = findExDays(prices, actions);
    return dependOnBeingAsTraded(days) ? findExDays(prices, actions, await history.asTradedAfter()) : days;
  }

  /** The fast path of `findExDays`. Undefined if that would need to know more about the file, or give warnings. */
  findExDaysNow(symbol: string, bars: Bars): readonly ExDay[] | undefined {
    const actions = this.of(symbol);
    if (actions.length === 0) return NONE;
    if (!bars.columns.has('open') && actions.some(isDemerger)) return undefined;
    const days = findExDays(bars, actions);
    const isSettled =
      !dependOnBeingAsTraded(days) && days.every((day) => !day.actions.some(({ isEstimate }) => isEstimate));
    return isSettled ? days : undefined;
  }
}

export function countDemergers(actions: ActionsBySymbol | undefined): number {
  let count = 0;
  for (const own of actions?.values() ?? []) for (const action of own) if (isDemerger(action)) count++;
  return count;
}
