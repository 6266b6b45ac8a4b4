/*
 * What the page and the server say to each other. This file has only types, so browser code can import it.
 *
 * Every route is `POST page/NAME`, relative to the page, with a JSON body and `Content-Type: application/json`. Aborting
 * a request stops the server's work on it. Any status but 200 comes with a `Refusal`.
 *
 * If `localStorage` has a `KeyName`, the page sends its value as `Authorization: Bearer VALUE`. The server's sign-in form
 * puts it there. After a 401, the page goes to `sign-in`, with its own query and fragment, and the form leads back.
 */
import type { ValueType } from '../../../core/bars.js';
import type { Plot } from '../../../io/output/report/plot.js';
import type { Cell, Heading, Row } from '../../../io/output/rows.js';

export type KeyName = 'indica-key';

/** The flags of `indica screen` that the page can set. An empty text is the same as none. */
export interface Question {
  /** A filter, or a Chartink scan. */
  readonly where?: string;
  readonly select?: string;
  readonly sort?: string;
  readonly limit?: number;
  readonly asOf?: string;
  readonly new?: boolean;
  readonly timeframe?: string;
  readonly session?: string;
  readonly maxAge?: number;
  readonly symbols?: string;
  readonly exclude?: string;
  readonly benchmark?: string;
  /** A scan that supplies its `symbols`, `exclude`, `benchmark` and `meta`, since these may name files. */
  readonly scan?: string;
}

/** Offsets into a text of the request, in UTF-16 code units. */
export interface Place {
  readonly start: number;
  readonly end: number;
}

export interface Refusal {
  readonly error: {
    /** As the command line prints it. For an expression, that includes a line of carets. */
    readonly message: string;
    /** For an expression, the message without the carets. */
    readonly reason?: string;
    /** Set if the fault is in a text of the request, and not in a definition or a scan. */
    readonly place?: Place & { readonly option: 'where' | 'select' | 'sort' | 'by' };
    readonly warnings?: readonly string[];
  };
}

export interface Completion {
  readonly kind: 'indicator' | 'function' | 'column' | 'definition' | 'list';
  /** What is typed: `rsi`, `macd.signal`, `if`, `close`. A list's name goes inside `in_list("...")`. */
  readonly name: string;
  /** `rsi(source = close, period = 14)`, if it takes arguments. */
  readonly signature?: string;
  /** One line. */
  readonly help: string;
  readonly type?: ValueType;
}

export interface ScanEntry {
  readonly name: string;
  readonly description: string;
  readonly isBuiltIn: boolean;
  /** Its filter and settings. It has `scan` only if the scan names a file, which a request cannot do. */
  readonly question: Question;
  /** Why it cannot run on these files. */
  readonly problem?: string;
}

export interface Catalogue {
  readonly completions: readonly Completion[];
  readonly scans: readonly ScanEntry[];
}

export interface MarketOutline {
  /** The paths that the server was started with. */
  readonly paths: readonly string[];
  /** Every symbol that a screen covers, in order. */
  readonly symbols: readonly string[];
  /** Every day on which some symbol has a bar, oldest first: `2025-09-17`. */
  readonly dates: readonly string[];
}

export interface TableAnswer {
  readonly headings: readonly Heading[];
  readonly rows: readonly Row[];
  /** The command's summary line. */
  readonly summary: string;
  /** One text for each cause, as a report has them. */
  readonly warnings: readonly string[];
}

export interface ClauseCount {
  readonly text: string;
  /** How many symbols pass this clause, whatever the others say. */
  readonly passed: number;
  /** Where it is in `where`. Unset if it is written elsewhere, such as in a definition. */
  readonly place?: Place;
}

export interface ScreenAnswer extends TableAnswer {
  readonly date: string | null;
  /** Before any limit. */
  readonly matched: number;
  readonly symbols: number;
  readonly clauses: readonly ClauseCount[];
  /** Set if `where` is a Chartink scan: the same filter in indica's language. */
  readonly translation?: string;
}

export interface ChartAnswer {
  readonly symbol: string;
  /** Its `row` is 0. */
  readonly plot: Plot;
}

export interface ExplainedClause {
  readonly expression: string;
  /** Null is unknown. */
  readonly value: Cell;
  /** For each side of a cross, its value on the bar before. */
  readonly previous?: Cell;
  readonly note?: string;
  readonly children: readonly ExplainedClause[];
}

export interface ExplainAnswer {
  readonly symbol: string;
  /** That of its newest bar. */
  readonly date: string;
  readonly screenDate: string;
  readonly matches: boolean;
  readonly stale: boolean;
  readonly notes: readonly string[];
  readonly filter: ExplainedClause;
}

export interface BacktestAnswer extends TableAnswer {
  readonly caveats: string;
  readonly signalsPerMonth: readonly { readonly month: string; readonly signals: number }[];
}

export interface BreadthAnswer extends TableAnswer {
  readonly hasGroups: boolean;
}

export interface Download {
  readonly fileName: string;
  readonly mediaType: string;
  readonly text: string;
}

export interface QuestionTexts {
  /** For the shell of the server's system, to be run in the folder where the server was started. */
  readonly command: string;
  /** A `[scan.NAME]` table, to add to indica.toml. */
  readonly toml: string;
}

interface Range {
  readonly from?: string;
  readonly to?: string;
}

export type BacktestQuestion = Question & Range & { readonly hold?: string; readonly by?: 'year' | 'symbol' };

/** As in `indica breadth`, `where` chooses the symbols that are counted, and `select` and `sort` are of its own rows. */
export type BreadthQuestion = Omit<Question, 'new'> & Range & { readonly by?: string };

export type AnyQuestion =
  | (Question & { readonly command?: 'screen' })
  | (BacktestQuestion & { readonly command: 'backtest' })
  | (BreadthQuestion & { readonly command: 'breadth' });

/** Each route's request and answer. A route ignores the parts of a `Question` that its command has no flag for. */
export interface PageRoutes {
  catalogue: { request: Record<string, never>; answer: Catalogue };
  market: { request: Record<string, never>; answer: MarketOutline };
  screen: { request: Question; answer: ScreenAnswer };
  /** By `day`, the bars are the screen's own. By `week`, they are joined into weeks, with the same lines. */
  chart: { request: Question & { readonly symbol: string; readonly bars?: 'day' | 'week' }; answer: ChartAnswer };
  /** For any symbol, matched or not. 404 if there is no such symbol. */
  explain: { request: Question & { readonly symbol: string }; answer: ExplainAnswer };
  backtest: { request: BacktestQuestion; answer: BacktestAnswer };
  breadth: { request: BreadthQuestion; answer: BreadthAnswer };
  /** Only a screen gives a watch list. */
  download: { request: AnyQuestion & { readonly format: 'csv' | 'tradingview' }; answer: Download };
  /** `name` is the TOML scan's, `my_scan` by default. Only a screen's scan has columns, a sort and a limit. */
  copy: { request: AnyQuestion & { readonly name?: string }; answer: QuestionTexts };
}

export type PageRoute = keyof PageRoutes;
export type RequestOf<Route extends PageRoute> = PageRoutes[Route]['request'];
export type AnswerOf<Route extends PageRoute> = PageRoutes[Route]['answer'];
