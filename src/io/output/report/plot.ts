/* A chart as it is embedded in a report: the one shape that the page and its script share. */

/** One value per bar, null where it is unknown. */
export type Values = readonly (number | null)[];

export interface PlotLine {
  readonly name: string;
  readonly pane: string;
  readonly values: Values;
  readonly levels: readonly number[];
}

export interface Plot {
  /** Its row's place in the table as written. */
  readonly row: number;
  /** In seconds, as the chart library counts. */
  readonly time: readonly number[];
  readonly open: Values;
  readonly high: Values;
  readonly low: Values;
  readonly close: Values;
  readonly volume: Values;
  readonly lines: readonly PlotLine[];
}
