/* What the page asks the server for each state, and the answers so far. */
import { LiveQuery } from './live-query.js';
import { backtestRequest, breadthRequest } from './requests.js';
import { type State, hasFilter, tabOf, toQuestion } from './state.js';
import type { ChangeKind } from './store.js';

/**
 * A question is asked at once, unless it comes within this many milliseconds of the last, as when a key is held down.
 * It then waits as long for another.
 */
const REPEAT = 60;
/** A backtest or the breadth takes much longer than a screen, so it waits for a pause in the typing. */
const SLOW_DELAY = 300;
/** An explanation keeps every core busy, so it is asked for only when new rows have had a frame to be painted in. */
const AFTER_PAINT = 20;

export class Answers {
  readonly screen;
  readonly chart;
  readonly explain;
  readonly backtest;
  readonly breadth;
  readonly catalogue;
  readonly market;
  private changedAt = -Infinity;
  /** The dates of all answers that did not agree. */
  private readonly mixedDates = new Set<string>();

  constructor(onReply: () => void) {
    this.screen = new LiveQuery('screen', onReply);
    this.chart = new LiveQuery('chart', onReply);
    this.explain = new LiveQuery('explain', onReply);
    this.backtest = new LiveQuery('backtest', onReply);
    this.breadth = new LiveQuery('breadth', onReply);
    this.catalogue = new LiveQuery('catalogue', onReply);
    this.market = new LiveQuery('market', onReply);
  }

  /** The symbols of the rows, in their order. */
  get symbols(): string[] {
    return this.screen.answer?.rows.map(([symbol]) => String(symbol)) ?? [];
  }

  /** The symbol that was looked up, or else the chosen row's, or else the first row's. */
  findShownSymbol({ symbol, row }: State): string | undefined {
    const { symbols } = this;
    return symbol || (symbols.includes(row) ? row : symbols.at(0));
  }

  /** The query whose answer the open tab shows. */
  ofTab(state: State) {
    return { matches: this.screen, backtest: this.backtest, breadth: this.breadth }[tabOf(state)];
  }

  /** Asks for whatever this state shows, and cancels the rest. `kind` is set if the state has just changed. */
  follow(state: State, kind?: ChangeKind): void {
    if (state.asOf === '' && this.noticeNewDay()) this.expire();
    const quick = kind && performance.now() - this.changedAt < REPEAT ? REPEAT : 0;
    const slow = kind === 'typing' ? SLOW_DELAY : quick;
    if (kind) this.changedAt = performance.now();
    const [question, tab] = [toQuestion(state), tabOf(state)];
    // Every tab needs the screen, for the clause counts and the errors.
    this.screen.ask(question, quick);
    this.catalogue.ask({});
    this.market.ask({});

    // The rows come first, and the chart waits for them.
    const symbol = tab === 'matches' && this.screen.current ? this.findShownSymbol(state) : undefined;
    const ofSymbol = symbol === undefined ? undefined : { ...question, symbol };
    const bars = state.chart === 'week' && canChartByWeek(state) ? 'week' : 'day';
    const delay = kind ? quick : AFTER_PAINT;
    this.chart.ask(ofSymbol && { ...ofSymbol, bars }, delay);
    this.explain.ask(hasFilter(state) ? ofSymbol : undefined, delay);

    this.backtest.ask(tab === 'backtest' && hasFilter(state) ? backtestRequest(state) : undefined, slow);
    const dates = this.market.answer?.dates ?? (this.market.failure && []);
    if (tab === 'breadth' && !dates) this.breadth.wait();
    else this.breadth.ask(tab === 'breadth' && dates ? breadthRequest(state, dates) : undefined, slow);
  }

  /** Has `follow` ask for everything again, since the files may have changed. */
  expire(): void {
    const { screen, chart, explain, backtest, breadth, catalogue, market } = this;
    for (const query of [screen, chart, explain, backtest, breadth, catalogue, market]) query.expire();
  }

  /**
   * Whether the answers are of different days, as they are when prices were fetched between two of them. It is true only
   * once for the same dates, so that asking again cannot go on for ever.
   */
  private noticeNewDay(): boolean {
    const { screen, explain, market } = this;
    const ofRows = screen.current?.date;
    if (!ofRows) return false;
    const [ofExplanation, newest] = [explain.current?.screenDate ?? ofRows, market.current?.dates.at(-1) ?? ofRows];
    const isMixed = ofExplanation !== ofRows || newest < ofRows.slice(0, 10);
    const dates = `${ofRows} ${ofExplanation} ${newest}`;
    if (!isMixed || this.mixedDates.has(dates)) return false;
    this.mixedDates.add(dates);
    return true;
  }
}

/** Not if the screen's own bars are weeks or longer. */
export const canChartByWeek = ({ timeframe }: State): boolean => !/(w|wk|mo|y)$/i.test(timeframe);
