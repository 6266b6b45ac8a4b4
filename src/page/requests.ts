/* What each tab asks the server. */
import type { AnyQuestion, RequestOf } from '../jobs/commands/serve/page-api.js';
import { type State, tabOf, toQuestion } from './state.js';

const TRADING_DAYS_IN_A_YEAR = 250;

/** The value of `among` that counts the filter's matches. Any other value is a list's name, which has no spaces. */
export const AMONG_MATCHES = 'the matches';

export function backtestRequest(state: State): RequestOf<'backtest'> {
  return {
    ...toQuestion({ ...state, select: '', sort: '', limit: '' }),
    hold: state.hold.trim() || undefined,
    from: state.backtestFrom || undefined,
    by: (['year', 'symbol'] as const).find((by) => by === state.backtestBy),
  };
}

/** By default the whole market is shown over a year, and groups are compared on one date. */
export function findBreadthStart(
  { breadthFrom, breadthBy, asOf }: State,
  dates: readonly string[],
): string | undefined {
  if (breadthFrom !== '' || breadthBy !== '') return breadthFrom || undefined;
  const past = dates.filter((date) => asOf === '' || date <= asOf);
  return past.at(-TRADING_DAYS_IN_A_YEAR) ?? past.at(0);
}

export function breadthRequest(state: State, dates: readonly string[]): RequestOf<'breadth'> {
  const { asOf, timeframe, session, maxAge, where, symbols, exclude, benchmark, scan } = toQuestion(state);
  const counted =
    state.among === AMONG_MATCHES
      ? { where, symbols, exclude, benchmark, scan }
      : { where: state.among ? `in_list(${JSON.stringify(state.among)})` : undefined };
  const [from, by] = [findBreadthStart(state, dates), state.breadthBy || undefined];
  return { ...counted, asOf, timeframe, session, maxAge, from, by };
}

export function requestOfTab(state: State, dates: readonly string[]): AnyQuestion {
  switch (tabOf(state)) {
    case 'matches':
      return toQuestion(state);
    case 'backtest':
      return { ...backtestRequest(state), command: 'backtest' };
    case 'breadth':
      return { ...breadthRequest(state, dates), command: 'breadth' };
  }
}
