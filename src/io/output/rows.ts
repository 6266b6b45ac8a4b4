import type { ValueType } from '../../core/bars.js';

/** Unknown is null. A date is text, as `formatTime` writes it. */
export type Cell = number | boolean | string | null;
export type Row = readonly Cell[];

export interface Heading {
  readonly name: string;
  readonly type: ValueType;
}

export const FORMATS = ['table', 'csv', 'tsv', 'json', 'ndjson', 'symbols', 'markdown', 'parquet', 'html'] as const;
export type Format = (typeof FORMATS)[number];
