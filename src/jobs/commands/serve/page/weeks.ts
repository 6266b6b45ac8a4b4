/*
 * A chart with its bars joined into weeks. The lines are still the filter's, as they stood at the end of each week:
 * computed afresh on weekly bars, `sma200` would be another line than the one that the filter tests.
 */
import { FIELDS, numberColumn, pickRows } from '../../../../core/bars.js';
import { countUntil } from '../../../../core/time.js';
import { periodStarts } from '../../../../core/timeframes/periods.js';
import { resample } from '../../../../core/timeframes/resample.js';
import type { Timeframe } from '../../../../core/timeframes/timeframe.js';
import type { Chart } from '../../../../io/output/report/chart.js';

const WEEK: Timeframe = { unit: 'week', size: 1 };

export function joinIntoWeeks(chart: Chart): Chart {
  const { time, lines, shapes, marks } = chart;
  const weeks = resample(WEEK, { time, columns: new Map(FIELDS.map((field) => [field, chart[field]])) });
  const [open, high, low, close, volume] = FIELDS.map((field) => numberColumn(weeks, field));
  const starts = Float64Array.from(periodStarts(WEEK, time).starts);
  const ends = starts.map((_, week) => (starts.at(week + 1) ?? time.length) - 1);
  const weekOf = (bar: number): number => countUntil(starts, bar) - 1;
  return {
    ...{ ...chart, time: weeks.time, open, high, low, close, volume },
    lines: lines.map((line) => ({
      ...line,
      values: pickRows(line.values, ends) as Float64Array,
      // An average of each day's volume cannot be read against the volume of whole weeks.
      pane: line.pane === 'volume' && ends.length < time.length ? 'of volume' : line.pane,
    })),
    shapes: shapes?.map(({ name, strokes }) => ({
      name,
      strokes: strokes.map((stroke) => ({
        ...stroke,
        points: stroke.points.map(({ bar, value }) => ({ bar: weekOf(bar), value })),
      })),
    })),
    marks: marks && { name: marks.name, bars: [...new Set(marks.bars.map(weekOf))] },
  };
}
