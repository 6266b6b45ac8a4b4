/* Which row is chosen. */
import type { Page } from '../view.js';

export function chooseRow({ store, answers }: Page, place: number): void {
  const row = place < 0 ? undefined : answers.symbols.at(place);
  if (row !== undefined) store.change({ row, symbol: '' }, 'browsing');
}

/** The shown symbol as the files spell it. `TCS` may have been typed for `TCS.NS`, which the chart's answer tells. */
export function findChosenName({ store, answers }: Page): string | undefined {
  const { answered, answer } = answers.chart;
  const symbol = answers.findShownSymbol(store.state);
  return answer && answered?.symbol === symbol ? answer.symbol : symbol;
}

/** -1 if the shown symbol is not among the rows. */
export const findChosenPlace = (page: Page): number => page.answers.symbols.indexOf(findChosenName(page) ?? '');
