/* The shapes in which callers give bars and get values. */

/** One number for each bar, oldest first. NaN, null and undefined are unknown. */
export type Series = ArrayLike<number | null | undefined>;
export type Conditions = ArrayLike<boolean | null | undefined>;
export type Labels = ArrayLike<string | null | undefined>;

/** A date as ISO text, a `Date`, or seconds or milliseconds since 1970. */
export type Time = string | number | Date;

type Price = number | null;

/** One bar, with long or one-letter keys. Expressions can read its other keys as columns. */
export interface Candle {
  readonly open?: Price;
  readonly high?: Price;
  readonly low?: Price;
  readonly close?: Price;
  readonly volume?: Price;
  readonly date?: Time;
  readonly time?: Time;
  readonly timestamp?: Time;
  readonly o?: Price;
  readonly h?: Price;
  readonly l?: Price;
  readonly c?: Price;
  readonly v?: Price;
  readonly t?: Time;
}

/** Bars as one array for each key of a candle. */
export type Columns = { readonly [Key in keyof Candle]?: ArrayLike<Candle[Key]> };

/** Bars, oldest first: one series, candles, or columns. */
export type Data =
  | Series
  | readonly Candle[]
  | readonly Readonly<Record<string, unknown>>[]
  | Columns
  | Readonly<Record<string, ArrayLike<unknown>>>;

/** A value for each bar. Unknown is NaN among numbers, and null among conditions and texts. */
export type Values = Float64Array | (boolean | null)[] | (string | null)[];

/** One bar's value. */
export type Value = number | boolean | string | null;
