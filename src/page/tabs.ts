import { element, onClick } from './dom.js';
import { TABS, tabOf } from './state.js';
import type { View } from './view.js';

export const tabs: View = ({ store }) => {
  const open = (tab: string): void => store.change({ tab: tab === 'matches' ? '' : tab });
  onClick(element('tabs'), 'tab', open);
  element('tabs').addEventListener('keydown', (event) => {
    const place = TABS.indexOf(tabOf(store.state));
    const next = { ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: -1 }[event.key];
    const tab = next === undefined || event.altKey ? undefined : TABS.at(next % TABS.length);
    if (!tab) return;
    event.preventDefault();
    open(tab);
    element(`tab-${tab}`).focus();
  });

  return (state) => {
    const current = tabOf(state);
    for (const tab of TABS) {
      element(`tab-${tab}`).setAttribute('aria-selected', String(tab === current));
      element(`tab-${tab}`).tabIndex = tab === current ? 0 : -1;
    }
    element('results-panel').setAttribute('aria-labelledby', `tab-${current}`);
    element('matches').hidden = current !== 'matches';
    element('figures').hidden = current === 'matches';
    element('backtest-options').hidden = current !== 'backtest';
    element('breadth-options').hidden = current !== 'breadth';
  };
};
