/* The options of a run, as the command line, the library and the server all give them, and their checking. */
import { UsageError } from '../../core/errors.js';
import { DAY, dayOf, HOUR, MINUTE, parseTime } from '../../core/time.js';
import { parseTimeframe, TIMEFRAME_HELP, type Timeframe } from '../../core/timeframes/timeframe.js';
import { checkOptions } from '../../io/input/index.js';
import type { ReadOptions } from '../../io/input/table.js';
import type { Selection } from '../universe/selection.js';

type OneOrMany = string | readonly string[];

/** How the files are read. Each option is the command line's flag of the same name. */
export interface InputOptions {
  /** Names, globs or `@file`. */
  readonly symbols?: OneOrMany;
  readonly exclude?: OneOrMany;
  /** `close=LTP,date=When` */
  readonly columns?: string;
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly decimal?: 'point' | 'comma';
  readonly series?: OneOrMany;
  readonly tz?: string;
  /** Scale prices by the file's adjusted close. */
  readonly adjusted?: boolean;
  /** A file of splits and bonuses. */
  readonly actions?: string;
  /** A file of symbol changes. */
  readonly renames?: string;
  readonly workers?: number;
  /** `2/8` */
  readonly shard?: string;
  /** Fail on any unreadable file or damaged row. */
  readonly strict?: boolean;
}

/** What is asked of the bars. */
export interface QueryOptions extends InputOptions {
  /** One filter, or several that must all hold. */
  readonly where?: OneOrMany;
  readonly select?: OneOrMany;
  readonly sort?: OneOrMany;
  readonly limit?: number;
  /** A saved or built-in scan, whose settings the other options override. */
  readonly scan?: string;
  /** Definitions, each `name=expression`. */
  readonly let?: OneOrMany;
  /** Files of definitions and saved scans; of two with the same name, the earlier file's is used. */
  readonly config?: OneOrMany;
  /** Ignore later bars: `2025-09-17`, with or without a time, or `today`. */
  readonly asOf?: string;
  /** Days that a symbol's newest bar may be behind the screen date. */
  readonly maxAge?: number;
  /** Only matches that did not match on the bar before. */
  readonly new?: boolean;
  /** A CSV with a symbol column, whose other columns become names. */
  readonly meta?: string;
  /** A symbol among the inputs, or a file. */
  readonly benchmark?: string;
  readonly timeframe?: string;
  /** `09:15` */
  readonly session?: string;
  readonly fullHistory?: boolean;
}

export interface RangeOptions extends QueryOptions {
  readonly from?: string;
  readonly to?: string;
  readonly sweep?: OneOrMany;
}

export const listOf = (value: OneOrMany = []): readonly string[] => (typeof value === 'string' ? [value] : value);

/** The items of lists such as `TCS,INFY`. */
export const itemsOf = (value?: OneOrMany): string[] =>
  listOf(value).flatMap((list) => list.split(',').flatMap((item) => item.trim() || []));

export function wholeNumber(flag: string, value: number | string, least: number, most = Infinity): number {
  const number = typeof value === 'string' && value.trim() === '' ? NaN : Number(value);
  if (Number.isInteger(number) && number >= least && number <= most) return number;
  throw new UsageError(
    `${flag} must be a whole number from ${least} ${most === Infinity ? 'up' : `to ${most}`}, not "${value}"`,
  );
}

/** Today by the machine's own clock and zone. */
export function today(): number {
  const now = new Date();
  return dayOf(now.getFullYear(), now.getMonth() + 1, now.getDate());
}

/** The first and last moments of a date as a flag gives it. */
function spanOf(flag: string, text: string): [number, number] {
  const time = text.toLowerCase() === 'today' ? today() : parseTime(text);
  if (Number.isNaN(time))
    throw new UsageError(`${flag} must be a date such as 2025-09-17, 2025-09-17T09:15 or today, not "${text}"`);
  return [time, text.includes(':') ? time : time + DAY - 1];
}

function sessionOf(text: string): number {
  const parts = /^([01]?\d|2[0-3]):([0-5]\d)$/.exec(text);
  if (!parts) throw new UsageError(`--session must be a time of day such as 09:15, not "${text}"`);
  return Number(parts[1]) * HOUR + Number(parts[2]) * MINUTE;
}

function timeframeOf(text: string): Timeframe {
  const timeframe = parseTimeframe(text);
  if (!timeframe) throw new UsageError(`--timeframe cannot be "${text}". ${TIMEFRAME_HELP}`);
  return timeframe;
}

function shardOf(text: string): Selection['shard'] {
  const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count)
    throw new UsageError(`--shard must be K/N with K from 1 to N, such as 2/8, not "${text}"`);
  return { index, count };
}

function oneOf<Word extends string>(flag: string, value: Word | undefined, words: readonly Word[]): Word | undefined {
  if (value === undefined || words.includes(value)) return value;
  throw new UsageError(`${flag} must be ${words.join(' or ')}, not "${value}"`);
}

function headerOf(pair: string): [string, string] {
  const parts = /^(\w+)\s*=\s*(.+)$/.exec(pair);
  if (!parts) throw new UsageError(`--columns takes FIELD=HEADER pairs such as close=LTP,date=When, not "${pair}"`);
  return [parts[1].toLowerCase(), parts[2]];
}

const ifGiven = <Given, Parsed>(value: Given | undefined, parse: (value: Given) => Parsed): Parsed | undefined =>
  value === undefined ? undefined : parse(value);

export type Settings = ReturnType<typeof settingsOf>;

/** The options that need no file, checked and parsed. */
export function settingsOf(options: RangeOptions) {
  const read: ReadOptions = {
    columns: ifGiven(options.columns, (pairs) => Object.fromEntries(itemsOf(pairs).map(headerOf))),
    dateOrder: oneOf('--date-order', options.dateOrder, ['dmy', 'mdy']),
    decimal: oneOf('--decimal', options.decimal, ['point', 'comma']),
    series: ifGiven(options.series, (series) => itemsOf(series).map((one) => one.toUpperCase())),
    adjusted: options.adjusted,
    tz: options.tz,
  };
  checkOptions(read);
  const from = ifGiven(options.from, (date) => spanOf('--from', date)[0]) ?? -Infinity;
  const to = ifGiven(options.to, (date) => spanOf('--to', date)[1]) ?? Infinity;
  if (from > to) throw new UsageError('--from is after --to');
  return {
    read,
    from,
    to,
    until: ifGiven(options.asOf, (date) => spanOf('--as-of', date)[1]) ?? Infinity,
    maxAge: ifGiven(options.maxAge, (days) => wholeNumber('--max-age', days, 0) * DAY),
    limit: ifGiven(options.limit, (limit) => wholeNumber('--limit', limit, 0)) ?? Infinity,
    workers: ifGiven(options.workers, (workers) => wholeNumber('--workers', workers, 1, 256)),
    shard: ifGiven(options.shard, shardOf),
    timeframe: ifGiven(options.timeframe, timeframeOf),
    session: ifGiven(options.session, sessionOf),
    strict: options.strict ?? false,
    fullHistory: (options.fullHistory ?? false) || (options.strict ?? false),
  };
}

/** Numbers of bars, as in `--hold 5,20`. */
export function horizonsOf(flag: string, list: string): number[] {
  const items = itemsOf(list);
  return [...new Set((items.length > 0 ? items : ['']).map((item) => wholeNumber(flag, item, 1, 100_000)))];
}
