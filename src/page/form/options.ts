/* The date, the length of the bars and "new matches only". */
import { element } from '../dom.js';
import type { State } from '../state.js';
import type { View } from '../view.js';
import { type Choices, bindInput, bindMenu } from './fields.js';

const TIMEFRAMES: Choices = [
  ['', 'As stored'],
  ['1d', 'Daily'],
  ['1w', 'Weekly'],
  ['1mo', 'Monthly'],
];

export const screenOptions: View = ({ store, answers }) => {
  const showDate = bindInput(store, 'as-of', 'asOf');
  const showTimeframe = bindMenu(store, 'timeframe', 'timeframe');
  const onlyNew = element('new') as HTMLInputElement;
  onlyNew.addEventListener('change', () => store.change({ new: onlyNew.checked ? 'true' : '' }));

  /** The screen date when none is chosen, once an answer has told it. */
  let latest = '';
  const findNeighbours = ({ asOf }: State) => {
    const [date, dates] = [asOf || latest, answers.market.answer?.dates ?? []];
    return { before: dates.findLast((day) => day < date), after: date ? dates.find((day) => day > date) : undefined };
  };
  const goTo = (day: string | undefined): void => {
    if (day !== undefined) store.change({ asOf: day });
  };
  element('day-before').addEventListener('click', () => goTo(findNeighbours(store.state).before));
  element('day-after').addEventListener('click', () => goTo(findNeighbours(store.state).after));
  element('latest').addEventListener('click', () => {
    goTo('');
    element('as-of').focus();
  });

  // A phone keeps these folded, to leave room for the rows.
  const isWide = matchMedia('(min-width: 700px)');
  const fold = (): boolean => element('options').toggleAttribute('open', isWide.matches);
  isWide.addEventListener('change', fold);
  fold();

  return (state) => {
    if (state.asOf === '') latest = answers.screen.current?.date?.slice(0, 10) ?? latest;
    latest ||= answers.market.answer?.dates.at(-1) ?? '';
    showDate(state, latest);
    showTimeframe(state, TIMEFRAMES);
    onlyNew.checked = state.new !== '';
    const { before, after } = findNeighbours(state);
    element('day-before').toggleAttribute('disabled', before === undefined);
    element('day-after').toggleAttribute('disabled', after === undefined);
    element('latest').hidden = state.asOf === '';
  };
};
