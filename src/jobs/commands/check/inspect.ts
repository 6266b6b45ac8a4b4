/* What the threads find out for `indica check`: of each file, and of each symbol. */
import { adjust } from '../../../core/adjust/actions.js';
import { findJumps, type Jump } from '../../../core/adjust/jumps.js';
import { numberColumn, type Bars } from '../../../core/bars.js';
import { formatTime, startOfDay } from '../../../core/time.js';

import type { Timeframe } from '../../../core/timeframes/timeframe.js';
import type { Warning } from '../../../core/warnings.js';
import { describeFile } from '../../../io/input/index.js';
import type { Description, Table } from '../../../io/input/table.js';
import { toFailure, type Failure } from '../../context/outcome.js';
import type { Task, TaskRunner } from '../../pool/task.js';
import { SymbolActions, warningsOfExDays } from '../../evaluate/symbol-actions.js';
import type { EvaluationSpec } from '../../evaluate/symbol-evaluator.js';
import { FileReader, type ReadSpec } from '../../universe/reader.js';
import { symbolTask } from '../../universe/symbol-task.js';

export interface FileSurvey extends Description {
  readonly symbols: number;
  readonly rows: number;
  readonly first: number;
  readonly last: number;
  readonly length: Timeframe;
  readonly warnings: readonly Warning[];
}

/** A symbol's rows may run oldest first or newest first. Those that go against the way most of them run are reported. */
function warnOfDisorder({ time, symbolOfRow }: Table): Warning[] {
  const latest = new Map<number, number>();
  const [rises, falls]: number[][] = [[], []];
  time.forEach((now, row) => {
    const symbol = symbolOfRow?.[row] ?? 0;
    const before = latest.get(symbol) ?? now;
    if (now !== before) (now > before ? rises : falls).push(now);
    latest.set(symbol, now);
  });
  const against = rises.length < falls.length ? rises : falls;
  if (against.length === 0) return [];
  const detail = `first at ${formatTime(against[0])}`;
  const advice = 'Rows are sorted when they are read, and "indica convert" stores them in order.';
  return [{ cause: '{n} {row is|rows are} out of date order', detail, advice, count: against.length }];
}

function surveyFiles(readSpec: ReadSpec): TaskRunner<FileSurvey | Failure> {
  const reader = new FileReader(readSpec);
  return {
    async run(file) {
      try {
        const table = await reader.read({ file });
        const { symbols, time } = table;
        const warnings = [...table.warnings, ...warnOfDisorder(table)];
        const description = await describeFile(readSpec.sources[file], readSpec.options);
        const times = time.toSorted().filter((value, row, sorted) => value !== sorted[row - 1]);
        const span = {
          first: times.at(0) ?? NaN,
          last: times.at(-1) ?? NaN,
          length: (await reader.measure(times, file)).length,
        };
        return {
          ...description,
          ...span,
          symbol: symbols.length === 1 ? symbols[0] : undefined,
          symbols: symbols.length,
          rows: time.length,
          warnings,
        };
      } catch (error) {
        return toFailure(error, reader.pathOf(file));
      }
    },
  };
}

export const surveyTask: Task<ReadSpec, FileSurvey | Failure> = { name: 'survey', start: surveyFiles };

/** Each list of numbers holds the times of the bars that have the fault. */
export interface Inspection {
  readonly paths: readonly string[];
  readonly bars: number;
  readonly first: number;
  readonly last: number;
  readonly length: Timeframe;
  /** The midnights of the days with a bar. */
  readonly days: Float64Array;
  readonly duplicates: number;
  /** About rows with one date that differ. */
  readonly conflicts: readonly Warning[];
  readonly highBelowLow: readonly number[];
  readonly outsideRange: readonly number[];
  readonly jumps: readonly Jump[];
  /** About actions that may have been applied wrongly. */
  readonly doubts: readonly Warning[];
}

function inspect(bars: Bars): Omit<Inspection, 'paths' | 'length' | 'duplicates' | 'conflicts' | 'jumps' | 'doubts'> {
  const { time } = bars;
  const [open, high, low, close] = ['open', 'high', 'low', 'close'].map((name) => numberColumn(bars, name));
  const timesWhere = (isOff: (bar: number) => boolean): number[] => Array.from(time.filter((_, bar) => isOff(bar)));
  // Adjusted prices are rounded one by one, so they may be very slightly outside the range.
  const isOutside = (price: number, bar: number): boolean =>
    Math.max(price - high[bar], low[bar] - price) > 1e-6 * Math.abs(price);
  return {
    bars: time.length,
    first: time[0],
    last: time[time.length - 1],

    days: time.map(startOfDay).filter((day, bar, days) => day !== days[bar - 1]),
    highBelowLow: timesWhere((bar) => high[bar] < low[bar]),
    outsideRange: timesWhere(
      (bar) => high[bar] >= low[bar] && (isOutside(open[bar], bar) || isOutside(close[bar], bar)),
    ),
  };
}

export const inspectTask = symbolTask('inspect', ({ actions }: Pick<EvaluationSpec, 'actions'>) => {
  const symbolActions = new SymbolActions(actions);
  return {
    async run(history): Promise<Inspection> {
      const raw = await history.all();
      const exDays = await symbolActions.findExDays(history, raw);
      const bars = adjust(raw, exDays);
      return {
        ...inspect(bars),
        jumps: findJumps(raw, bars, exDays),
        doubts: warningsOfExDays(history.symbol, exDays),
        paths: history.paths(),
        length: history.length,
        duplicates: history.repeats,
        conflicts: history.conflicts,
      };
    },
  };
});
