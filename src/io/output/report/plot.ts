/* A chart as it is embedded in a report: the one shape that the page and its script share. */
import { DAY, SECOND } from '../../../core/time.js';

/** One value per bar, null where it is unknown. */
export type PlotValues = readonly (number | null)[];

export interface PlotLine {
  readonly name: string;
  readonly pane: string;
  readonly values: PlotValues;
  readonly levels: readonly number[];
}

export interface PlotPoint {
  /** An index into the plot's bars. */
  readonly bar: number;
  readonly value: number;
}

export interface PlotStroke {
  readonly kind: 'shape' | 'level' | 'stop';
  readonly pane: string;
  /** Oldest first. */
  readonly points: readonly PlotPoint[];
}

/** A pattern or a divergence. */
export interface PlotShape {
  readonly name: string;
  readonly strokes: readonly PlotStroke[];
}

/** The bars on which the filter held. */
export interface PlotMarks {
  readonly name: string;
  readonly bars: readonly number[];
}

export interface Plot {
  /** Its row's place in the table as written. */
  readonly row: number;
  /** In seconds, as the chart library counts. */
  readonly time: readonly number[];
  readonly open: PlotValues;
  readonly high: PlotValues;
  readonly low: PlotValues;
  readonly close: PlotValues;
  readonly volume: PlotValues;
  readonly lines: readonly PlotLine[];
  readonly shapes: readonly PlotShape[];
  readonly marks?: PlotMarks;
  readonly actions: readonly string[];
}

export const isIntraday = (plot: Plot): boolean => plot.time.some((time) => time % (DAY / SECOND) !== 0);
