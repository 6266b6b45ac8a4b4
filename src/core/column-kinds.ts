/* What a price file's columns mean. Adjusting for a split, resampling and finding missing days all go by this table. */
import { isFact } from './bars.js';

/** How shorter bars combine into a longer one. A `weighted` column is averaged by volume. */
export type ResampleRule = 'first' | 'max' | 'min' | 'sum' | 'weighted' | 'last';

export interface ColumnKind {
  /**
   * What a split does to the earlier values: a price is divided by its ratio, and a number of shares multiplied.
   * A `previous price` is the day before's, so it is in the old shares on the ex-date too.
   */
  readonly unit: 'price' | 'previous price' | 'shares' | 'other';
  readonly resample: ResampleRule;
}

/** With `--actions`, a backtest keeps each bar's open as it was traded under this name, which no file's column can have. */
export const TRADED_OPEN = 'open as traded';

/** Each row lists names without their underscores, so `deliv_qty` and `delivqty` are one. Earlier rows win. */
const KINDS: readonly (readonly [names: RegExp, unit: ColumnKind['unit'], resample: ResampleRule])[] = [
  [/^open$/, 'price', 'first'],
  [/^high$/, 'price', 'max'],
  [/^low$/, 'price', 'min'],
  [/^open as traded$/, 'other', 'first'],
  // NSE's files alone have prev_close, prevclose, prev_cl_pr, prvs_clsg_pric and ch_previous_cls_price.
  [
    /^(ch)?(pre|prev|previous|prvs|prior|yesterdays?)(day)?(cl|cls|clsg|close|closing)(pr|pric|price)?$/,
    'previous price',
    'first',
  ],
  [/^(ch)?(close|ltp|last|last(traded?)?(pr|pric|price)|(settle|settlement|sttlm)(pr|pric|price)?)$/, 'price', 'last'],
  [/^((best)?(bid|ask|offer)(price)?|(upper|lower)(price)?(band|circuit)(limit)?|facevalue)$/, 'price', 'last'],
  [/^((ch)?52(w|wk|week)(h|l|high|low)(price)?|(hi|lo|high|low)52(w|wk|week)|year(high|low))$/, 'price', 'last'],
  [/^(vwap|vw|wap|atp|intvwap|(weighted)?(avg|average)(traded?)?(pr|pric|price))$/, 'price', 'weighted'],
  // The share of the volume that was delivered.
  [
    /^((cop)?(dlv|deliv|delivery)(per|perc|pct|percent|percentage)|deliverble|(dlyqt|deliqty)totradedqty)$/,
    'other',
    'weighted',
  ],
  [
    /^(volume|vol|qty|quantity|noof(shares|shrs)|ttltradgvol|(ttl|tot|net|chtot)?tr(a?de?)?d(qty|qnty))$/,
    'shares',
    'sum',
  ],
  [/^((total)?traded(qty|quantity|volume|shares)|sharestraded)$/, 'shares', 'sum'],
  [/^(cop)?(dlv|deliv|delivery|deliverable|delivered)(qty|quantity|volume|vol)$/, 'shares', 'sum'],
  [/^(oi|openint|openinterest|opnintrst|sharesoutstanding|outstandingshares|issuesize|qtypertrade)$/, 'shares', 'last'],
  [/^(chg|chng|change)(in)?(oi|openint|openinterest|opnintrst)$/, 'shares', 'sum'],
  [/^(newbrd|board|market)?lot(qty|quantity)$/, 'other', 'last'],
  // Orders that are waiting.
  [/^((best)?(bid|ask|offer)|total(buy|sell))(qty|quantity|size)$/, 'shares', 'last'],
  // The shares traded so far in the day.
  [/^(cum|cumulative|acc|accumulated|running)(volume|vol|qty|quantity)$/, 'shares', 'last'],
  [/^(cum|cumulative|accumulated|running)(turnover|value|trades)$/, 'other', 'last'],
  // Money and numbers of trades, which a split does not change.
  [
    /^(value|amount|count|(tot|net|ttl|chtot)(trd|trf|traded)val|(no|noof|total|chtotal|num)?trades|ttlnboftxsexctd)$/,
    'other',
    'sum',
  ],
  [/^((val|value)(in|rs)?(lakhs?|lacs?|cr|crores?)|(noof)?contracts)$/, 'other', 'sum'],
];

/** For other names, a word of the name can still show that it counts what was traded: `quote_volume`, `turnover_lacs`. */
const TRADED =
  /(^|_)(volume|vol|qty|qnty|quantity|trades|trade_?count|transactions|txs|turnover|turnov|trdval|traded_value)(_|$)/;
const IN_SHARES = /(^|_)(qty|qnty|quantity|(buy|sell|base)_volume)(_|$)/;
const RATIO = /(^|_)(per|pct|percent|avg|average|[es]?ma\d*|to|implied|iv|rel|relative|ratio)(_|$)/;

/** As in `Prev Close (Rs.)`. A quantity with a currency after it is money, so it is not matched. */
const CURRENCY = /(?<!volume|vol|qty|quantity|oi|int|interest|size)_(in_)?(rs|inr|usd|eur)$/;

function findKind(column: string): ColumnKind {
  if (isFact(column)) return { unit: 'other', resample: 'last' };
  const joined = column.replace(CURRENCY, '').replaceAll('_', '');
  const row = KINDS.find(([names]) => names.test(joined));
  if (row) return { unit: row[1], resample: row[2] };
  if (!TRADED.test(column) || RATIO.test(column)) return { unit: 'other', resample: 'last' };
  return { unit: IN_SHARES.test(column) ? 'shares' : 'other', resample: 'sum' };
}

const MOST_REMEMBERED = 10_000;
const remembered = new Map<string, ColumnKind>();

/** `column` is a name as expressions know it. One that the table lacks is left as it is, and keeps its last value. */
export function kindOfColumn(column: string): ColumnKind {
  let kind = remembered.get(column);
  if (!kind) {
    if (remembered.size === MOST_REMEMBERED) remembered.clear();
    remembered.set(column, (kind = findKind(column)));
  }
  return kind;
}

export function haveSameKind(a: string, b: string): boolean {
  const [first, second] = [a, b].map(kindOfColumn);
  return first.unit === second.unit && first.resample === second.resample;
}

export const findPreviousClose = (columns: readonly string[]): string | undefined =>
  columns.find((column) => kindOfColumn(column).unit === 'previous price');
