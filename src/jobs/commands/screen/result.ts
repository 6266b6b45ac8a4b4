/* Turns a screen's matches into its rows and its summary. */
import { buildPlan, type Node } from '../../../core/plan/graph.js';
import { firstKnownBars } from '../../../core/plan/lookback.js';
import type { ResultColumn } from '../../../core/query/columns.js';
import type { Query, SortKey } from '../../../core/query/query.js';
import { formatTime } from '../../../core/time.js';
import { formatTimeframe } from '../../../core/timeframes/timeframe.js';
import type { Warning } from '../../../core/warnings.js';
import type { Heading, Row } from '../../../io/output/rows.js';
import { compareBy, headingsOf, isKnown, rowOf } from '../../evaluate/cells.js';
import type { EvaluatedSymbol, LatestMarket } from '../../evaluate/latest.js';
import type { Run } from '../../evaluate/run.js';
import { jumpWarning } from '../../evaluate/splits.js';
import { filterOutputs, symbolsOf, type FilterOutputs } from './matches.js';
import type { ScreenSummary } from './summary.js';

export interface ScreenOutputs extends FilterOutputs {
  readonly clauses: readonly { readonly text: string; readonly output: number }[];
  readonly columns: readonly ResultColumn[];
  readonly sort: readonly SortKey[];
}

export const screenOutputs = (query: Query, onlyNew = false): ScreenOutputs => ({
  ...filterOutputs(query, query.filter(), onlyNew),
  clauses: query.clauses().map(({ text, node }) => ({ text, output: query.output(node) })),
  ...query.columns(),
});

export interface Screened {
  readonly headings: readonly Heading[];
  readonly rows: readonly Row[];
  readonly summary: ScreenSummary;
  /** The report needs these to chart the rows. */
  readonly query: Query;
  readonly evaluated: LatestMarket;
  readonly shown: readonly EvaluatedSymbol[];
  /** With several scans, those that each row matched. */
  readonly scansOfRows?: readonly (readonly string[])[];
}

/** Tells whether a symbol has too few bars for a node to be known. */
function shortnessFor(node: Node): (symbols: EvaluatedSymbol) => boolean {
  const plan = buildPlan([node]);
  const firstBars = new Map<string, number>();
  return ({ newest: { length, count, partial } }) => {
    if (partial) return false;
    const key = formatTimeframe(length);
    if (!firstBars.has(key)) firstBars.set(key, firstKnownBars(plan, length)[0]);
    return count <= (firstBars.get(key) ?? 0);
  };
}

function splitWarnings(run: Run, fresh: readonly EvaluatedSymbol[], matches: readonly EvaluatedSymbol[]): Warning[] {
  const warningsOf = (symbols: readonly EvaluatedSymbol[], who: string, listing: Warning['listing']): Warning[] =>
    symbols
      .flatMap(({ member, newest }) => newest.jumps?.map((jump) => ({ symbol: member.symbol, jump })) ?? [])
      // The latest jumps change the values most, so they are listed first.
      .sort((a, b) => b.jump.time - a.jump.time)
      .map(({ symbol, jump }) => ({ ...jumpWarning(run, who, symbol, jump), listing }));
  const matched = new Set(matches);
  const others = fresh.filter((one) => one.newest.jumps && !matched.has(one));
  return [
    ...warningsOf(matches, '{n} {match has|matches have}', 'all'),
    ...warningsOf(others, '{n} {symbol|symbols} that did not match {has|have}', 'none'),
  ];
}

function summarise(run: Run, evaluated: LatestMarket, outputs: ScreenOutputs, matched: number): ScreenSummary {
  const { date, fresh, stale, notYetListed } = evaluated;
  const { condition, filter, clauses } = outputs;
  const isShort = shortnessFor(condition);
  const isUnknown = ({ newest }: EvaluatedSymbol, output: number): boolean => !isKnown(newest.values[output]);
  const hasUnknownClause = (one: EvaluatedSymbol): boolean => clauses.some(({ output }) => isUnknown(one, output));
  const unreadable = run.diagnostics.unreadable.map(({ name }) => name);
  return {
    date: Number.isNaN(date) ? null : formatTime(date),
    symbols: fresh.length + stale.length + notYetListed.length + unreadable.length,
    matched,
    tooShort: symbolsOf(fresh.filter((one) => hasUnknownClause(one) && isShort(one))),
    unknown: symbolsOf(fresh.filter((one) => isUnknown(one, filter) && !isShort(one))),
    stale: symbolsOf(stale),
    notYetListed: notYetListed.map(({ symbol }) => symbol),
    unreadable,
    clauses: clauses.map(({ text, output }) => ({
      clause: text,
      passed: fresh.filter(({ newest }) => newest.values[output] === 1).length,
    })),
  };
}

/** `matches` must be in order of symbol. */
export function buildResult(
  run: Run,
  { query, evaluated }: Pick<Screened, 'query' | 'evaluated'>,
  outputs: ScreenOutputs,
  matches: readonly EvaluatedSymbol[],
): Screened {
  const { columns, sort } = outputs;
  run.diagnostics.warn(splitWarnings(run, evaluated.fresh, matches));
  const valuesOf =
    ({ newest }: EvaluatedSymbol) =>
    (output: number) =>
      newest.values[output];
  // The sort is stable and the symbols are in order, so ties go by symbol.
  const sorted = sort.length === 0 ? matches : matches.toSorted((a, b) => compareBy(sort, valuesOf(a), valuesOf(b)));
  const shown = sorted.slice(0, run.settings.limit);
  const rows = shown.map((one) =>
    rowOf(one.member.symbol, one.newest.time, one.newest.length.unit === 'ms', columns, valuesOf(one)),
  );
  const summary = summarise(run, evaluated, outputs, matches.length);
  return { headings: headingsOf(columns), rows, summary, query, evaluated, shown };
}
