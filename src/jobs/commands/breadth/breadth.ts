/* `indica breadth`: figures of the whole market, or of each group, by date. */
import type { Jump } from '../../../core/adjust/jumps.js';
import type { OutputValue } from '../../../core/engine/evaluator.js';
import type { Query } from '../../../core/query/query.js';
import { countUntil, formatTime } from '../../../core/time.js';
import { periodStarts } from '../../../core/timeframes/periods.js';
import type { Heading, Row } from '../../../io/output/rows.js';
import { counted } from '../../context/messages.js';
import { cellOf, compareBy } from '../../evaluate/cells.js';
import { countRuns, datesOf } from '../../evaluate/cross-sections.js';
import { evaluateLatest, requireFresh } from '../../evaluate/latest.js';
import { readHistories } from '../../evaluate/ranked-history.js';
import type { Run } from '../../evaluate/run.js';
import { jumpWarning, latestJumps } from '../../evaluate/splits.js';
import { warnOfSurvivorship } from '../../evaluate/survivorship.js';
import { collect } from '../../pool/pool.js';
import { daysTask, groupsOf, type MarketDay } from './days.js';
import { compileBreadth, DATE_OF_ROW } from './outputs.js';

export interface Breadth {
  readonly headings: readonly Heading[];
  readonly rows: readonly Row[];
  readonly hasGroups: boolean;
  /** What became of the symbols on the last date. */
  readonly counts: {
    readonly counted: number;
    readonly leftOut: number;
    readonly stale: number;
    readonly dates: number;
  };
}

interface BreadthDay extends Omit<MarketDay, 'time'> {
  readonly date: string;
  readonly stale: number;
}

/** Such a symbol stays in the figures, so the warning only counts them. */
function warnOfJumps(run: Run, symbol: string, jumps: readonly Jump[]): void {
  const warnings = latestJumps(jumps).map((jump) =>
    jumpWarning(run, '{n} {symbol|symbols} in the figures {has|have}', symbol, jump),
  );
  run.diagnostics.warn(warnings.map((warning) => ({ ...warning, listing: 'none' })));
}

async function screenDay(run: Run, query: Query, key: number): Promise<BreadthDay[]> {
  const latest = await evaluateLatest(run, query);
  requireFresh(latest);
  const { fresh, stale } = latest;
  for (const { member, newest } of fresh) warnOfJumps(run, member.symbol, newest.jumps ?? []);
  const intraday = fresh.some(({ newest }) => newest.length.unit === 'ms');
  const time = intraday ? fresh.reduce((last, { newest }) => Math.max(last, newest.time), -Infinity) : latest.date;
  const groups = groupsOf({
    count: fresh.length,
    keyOf: (symbol) => fresh[symbol].newest.values[key],
    timeOf: (symbol) => fresh[symbol].newest.time,
    valuesOf: (symbol) => fresh[symbol].newest.values,
  });
  return [{ date: formatTime(time, intraday), fresh: fresh.length, stale: stale.length, groups }];
}

/** With `--timeframe`, there is a day for the end of each week or month. */
async function everyDay(run: Run, query: Query, key: number): Promise<BreadthDay[]> {
  const { from, to, timeframe } = run.settings;
  const { symbols, ...read } = await readHistories(run, query, [], { from, prices: [] });
  const { histories } = read;
  histories.forEach(({ jumps, reach }, i) => {
    const inRange = jumps.filter(({ time }) => time <= to && time + reach >= from);
    warnOfJumps(run, symbols[i], inRange);
  });
  warnOfSurvivorship(run, from);
  let dates = datesOf(histories, from, to);
  if (timeframe) {
    const starts = new Set(periodStarts(timeframe, dates, histories.at(0)?.session).starts);
    dates = dates.filter((_, i) => i + 1 === dates.length || starts.has(i + 1));
  }
  const intraday = histories.some(({ length }) => (timeframe ?? length).unit === 'ms');
  const firstTimes = Float64Array.from(histories, ({ bars }) => bars.time[0]).sort();
  const spec = { ...read, dates, key };
  const runs = await collect(run.pool.run(daysTask, spec, countRuns(spec)));
  return runs.flat().map(({ time, fresh, groups }) => ({
    date: formatTime(time, intraday),
    fresh,
    stale: countUntil(firstTimes, time) - fresh,
    groups,
  }));
}

/** `by` is an expression, usually a column of `--meta`, whose values name the groups. */
export async function breadth(run: Run, by?: string): Promise<Breadth> {
  // The default columns depend on whether the files have highs and lows.
  if (!run.querySpec.select) await run.schema.search('high');
  const { query, ...outputs } = await run.compile((query) => compileBreadth(query, by));
  const { from, to, limit } = run.settings;
  const isRange = from > -Infinity || to < Infinity;
  const counts = { counted: 0, leftOut: 0, stale: 0, dates: 0 };
  const labels = outputs.by ? [outputs.by] : [];
  const byLabel = labels.map(({ output }) => ({ output: Number(output), descending: false }));
  const rows: { row: Row; valueOf: (output: number) => OutputValue }[] = [];
  for (const { date, fresh, stale, groups } of await (isRange ? everyDay : screenDay)(run, query, outputs.key)) {
    counts.counted = groups.reduce((sum, { symbols }) => sum + symbols, 0);
    [counts.leftOut, counts.stale] = [fresh - counts.counted, stale];
    counts.dates++;
    const shown = outputs.by ? groups.filter(({ symbols }) => symbols > 0) : groups;
    const ofDay = shown.map(({ symbols, values }) => {
      const valueOf = (output: number): OutputValue => (output === DATE_OF_ROW ? date : values[output]);
      const [label, cells] = [labels, outputs.columns].map((some) =>
        some.map((column) => cellOf(column, valueOf, false)),
      );
      return { row: [date, ...label, symbols, ...cells], valueOf };
    });
    for (const row of ofDay.sort((a, b) => compareBy(byLabel, a.valueOf, b.valueOf))) rows.push(row);
  }
  rows.sort((a, b) => compareBy(outputs.sort, a.valueOf, b.valueOf));
  const headings = [
    { name: 'date', type: 'date' } as const,
    ...labels,
    { name: 'symbols', type: 'number' } as const,
    ...outputs.columns,
  ];
  return {
    headings: headings.map(({ name, type }) => ({ name, type })),
    rows: rows.slice(0, limit).map(({ row }) => row),
    hasGroups: labels.length > 0,
    counts,
  };
}

export function formatBreadthSummary({ rows, counts }: Breadth, unreadable: number): string {
  const others = Object.entries({ 'filtered out or in no group': counts.leftOut, stale: counts.stale, unreadable })
    .flatMap(([label, count]) => (count > 0 ? `${counted(count)} ${label}` : []))
    .join(', ');
  const symbols = `${counted(counts.counted, 'symbol')}${counts.dates > 1 ? ' on the last' : ''}`;
  return `${counted(rows.length, 'row')} for ${counted(counts.dates, 'date')}, of ${symbols}${others && ` (${others})`}`;
}
