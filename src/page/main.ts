/*
 * The page of `indica serve`. Data goes one way: a click or a key changes the state, the state decides what the server is
 * asked, and the views draw the state and the answers.
 */
import { CHART_ATTRIBUTION } from '../io/output/report/notices.js';
import { Answers } from './answers.js';
import { element, show } from './dom.js';
import { exportButtons } from './export/buttons.js';
import { figureOptions } from './figures/options.js';
import { figuresPanel } from './figures/panel.js';
import { expressionBoxes } from './form/expressions.js';
import { filterNote } from './form/filter-note.js';
import { lookUp } from './form/look-up.js';
import { screenOptions } from './form/options.js';
import { scanInUse } from './form/scan-in-use.js';
import { scanList } from './form/scans.js';
import { matchList } from './matches/list.js';
import { symbolViewer } from './matches/viewer.js';
import { type ChangeKind, Store } from './store.js';
import { summaryLine } from './summary.js';
import { tabs } from './tabs.js';

const VIEWS = [
  ...[scanList, scanInUse, lookUp, expressionBoxes, filterNote, screenOptions],
  ...[tabs, summaryLine, exportButtons, matchList, symbolViewer, figureOptions, figuresPanel],
];

const store = new Store(update);
const answers = new Answers(update);
const updates = VIEWS.map((view) => view({ store, answers, refresh }));

function update(kind?: ChangeKind): void {
  answers.follow(store.state, kind);
  for (const updateView of updates) updateView(store.state);
}

function refresh(): void {
  answers.expire();
  update();
}

// A page that was left open should show the bars that were fetched in the meantime.
document.addEventListener('visibilitychange', () => {
  if (!document.hidden) refresh();
});
// Beside a terminal, the page is never hidden. It gets the focus when it loads too, with no need to ask again.
addEventListener('blur', () => addEventListener('focus', refresh, { once: true }));
show(element('attribution'), CHART_ATTRIBUTION);
update();
