/* The boxes of the filter, the columns and the sort. */
import { html } from '../../io/output/report/markup.js';
import type { Completion, ScreenAnswer } from '../../jobs/commands/serve/page-api.js';
import { element, show } from '../dom.js';
import { ExpressionBox } from '../editor/expression-box.js';
import { type Failure, describeFailure } from '../server.js';
import { type View, markStatus, whenChanged } from '../view.js';

const BOXES = {
  where: {
    label: 'Filter',
    placeholder: 'Type a filter, such as rsi14 < 30 && close > sma200, or paste a Chartink scan',
  },
  select: { label: 'Columns', placeholder: "Close, change and the filter's values" },
  sort: { label: 'Sort', placeholder: 'By symbol' },
};
const KEYS = ['where', 'select', 'sort'] as const;

function showHelp(name: Completion | undefined): void {
  show(element('help'), !!name && html`<code>${name.signature ?? name.name}</code> ${name.help}`);
}

export const focusFilter = (): void => element('where').querySelector<HTMLElement>('[contenteditable]')?.focus();

/** The slash key leads to the filter from anywhere but another box. */
function addShortcut(): void {
  addEventListener('keydown', (event) => {
    const isTyping = event.target instanceof Element && event.target.closest('input, [contenteditable], dialog');
    if (event.key !== '/' || event.ctrlKey || event.metaKey || isTyping) return;
    event.preventDefault();
    focusFilter();
  });
}

export const expressionBoxes: View = ({ store, answers }) => {
  const { screen, catalogue } = answers;
  const goToResults = (): void => {
    if (screen.status === 'failed') return;
    const table = element('match-table');
    (table.offsetParent ? table : element('results-panel')).focus({ preventScroll: true });
  };
  const boxes = KEYS.map(
    (key) =>
      new ExpressionBox(element(key), {
        ...BOXES[key],
        listNames: () => catalogue.answer?.completions ?? [],
        onEdit: (text) => store.change({ [key]: text }, 'typing'),
        onEnter: goToResults,
        onName: showHelp,
      }),
  );
  const [filter] = boxes;
  addShortcut();
  // On a phone the keyboard would cover the page, and an address with a filter is opened for its rows.
  if (store.state.where === '' && matchMedia('(hover: hover)').matches) focusFilter();

  const drawReply = whenChanged((answer: ScreenAnswer | undefined, failure: Failure | undefined) => {
    // While a reply is awaited, the marks of the last one move with the text.
    if (!answer && !failure) return;
    if (answer) filter.showCounts(answer.clauses.flatMap(({ place, passed }) => (place ? { ...place, passed } : [])));
    boxes.forEach((box, i) => {
      const place = failure?.place;
      box.underline(failure && place?.option === KEYS[i] ? { ...place, message: describeFailure(failure) } : undefined);
    });
  });

  return (state) => {
    boxes.forEach((box, i) => box.setText(state[KEYS[i]]));
    markStatus(element('where'), screen.status);
    drawReply(screen.current, screen.status === 'failed' ? screen.failure : undefined);
  };
};
