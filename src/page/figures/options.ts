/* The settings of the backtest and breadth tabs. */
import type { Completion } from '../../jobs/commands/serve/page-api.js';
import { element } from '../dom.js';
import { type Choices, bindInput, bindMenu } from '../form/fields.js';
import { AMONG_MATCHES, findBreadthStart } from '../requests.js';
import type { View } from '../view.js';

const SPLITS: Choices = [
  ['', 'Nothing'],
  ['year', 'Year'],
  ['symbol', 'Symbol'],
];

/** Text columns that differ for each symbol, and so make no groups. */
const NOT_GROUPS = /^(symbol|date)$|^isin|name$/;

const isGroup = ({ kind, type, name }: Completion): boolean =>
  kind === 'column' && type === 'text' && !NOT_GROUPS.test(name);

export const figureOptions: View = ({ store, answers }) => {
  const showHold = bindInput(store, 'hold', 'hold');
  const showBacktestFrom = bindInput(store, 'backtest-from', 'backtestFrom');
  const showBacktestBy = bindMenu(store, 'backtest-by', 'backtestBy');
  const showBreadthFrom = bindInput(store, 'breadth-from', 'breadthFrom');
  const showAmong = bindMenu(store, 'among', 'among');
  const showBreadthBy = bindMenu(store, 'breadth-by', 'breadthBy');

  return (state) => {
    const dates = answers.market.answer?.dates ?? [];
    const names = answers.catalogue.answer?.completions ?? [];
    const choicesOf = (isWanted: (one: Completion) => boolean): Choices =>
      names.filter(isWanted).map(({ name }) => [name, name]);
    showHold(state);
    showBacktestFrom(state, dates.at(0));
    showBacktestBy(state, SPLITS);
    element('backtest-limit').hidden = state.limit === '';
    showBreadthFrom(state, findBreadthStart(state, dates));
    showAmong(state, [
      ['', 'All symbols'],
      [AMONG_MATCHES, 'Those that pass the filter'],
      ...choicesOf(({ kind }) => kind === 'list'),
    ]);
    showBreadthBy(state, [['', 'Nothing'], ...choicesOf(isGroup)]);
  };
};
