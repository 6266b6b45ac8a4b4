/* The box that shows any symbol's chart and explanation, whether it matched or not. */
import type { MarketOutline } from '../../jobs/commands/serve/page-api.js';
import { element } from '../dom.js';
import { type View, whenChanged } from '../view.js';

export const lookUp: View = ({ store, answers }) => {
  const input = element('look-up-symbol') as HTMLInputElement;
  const submit = (): void => {
    const symbol = input.value.trim().toUpperCase();
    if (symbol === '') return;
    input.value = '';
    store.change({ symbol, tab: '' });
    element('viewer').focus();
  };
  element('look-up').addEventListener('submit', (event) => {
    event.preventDefault();
    submit();
  });
  input.addEventListener('input', (event) => {
    const isPickedFromList = !(event instanceof InputEvent) || event.inputType === 'insertReplacementText';
    if (isPickedFromList) submit();
  });

  const drawSymbols = whenChanged((market: MarketOutline | undefined) =>
    element('symbols').replaceChildren(...(market?.symbols ?? []).map((symbol) => new Option('', symbol))),
  );
  return () => drawSymbols(answers.market.answer);
};
