/* Checks a run's options, and parses their texts into numbers, times and timeframes. */
import { UsageError } from '../../core/errors.js';
import { DAY, timeOfDate, HOUR, MINUTE, parseTime } from '../../core/time.js';
import { parseTimeframe, TIMEFRAME_HELP, type Timeframe } from '../../core/timeframes/timeframe.js';
import { checkOptions } from '../../io/input/index.js';
import type { ReadOptions } from '../../io/input/table.js';
import { OPTIONS, type OneOrMany, type RunOptions } from './options.js';

/** One of `count` shares of the symbols, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const asList = (value: OneOrMany = []): readonly string[] => (typeof value === 'string' ? [value] : value);

/** The items of lists such as `TCS,INFY`. */
export const splitItems = (value?: OneOrMany): string[] =>
  asList(value).flatMap((list) => list.split(',').flatMap((item) => item.trim() || []));

export function parseWholeNumber(flag: string, value: number | string, least: number, most = Infinity): number {
  const number = typeof value === 'string' && value.trim() === '' ? NaN : Number(value);
  if (Number.isInteger(number) && number >= least && number <= most) return number;
  throw new UsageError(
    `${flag} must be a whole number from ${least} ${most === Infinity ? 'up' : `to ${most}`}, not "${value}"`,
  );
}

/** Today by the machine's own clock and zone. */
export function today(): number {
  const now = new Date();
  return timeOfDate(now.getFullYear(), now.getMonth() + 1, now.getDate());
}

/** The first and last moments of a date as a flag gives it. */
function parseDateSpan(flag: string, text: string): [number, number] {
  const time = text.toLowerCase() === 'today' ? today() : parseTime(text);
  if (Number.isNaN(time))
    throw new UsageError(`${flag} must be a date such as 2025-09-17, 2025-09-17T09:15 or today, not "${text}"`);
  return [time, text.includes(':') ? time : time + DAY - 1];
}

function parseSession(text: string): number {
  const parts = /^([01]?\d|2[0-3]):([0-5]\d)$/.exec(text);
  if (!parts) throw new UsageError(`--session must be a time of day such as 09:15, not "${text}"`);
  return Number(parts[1]) * HOUR + Number(parts[2]) * MINUTE;
}

function parseTimeframeFlag(text: string): Timeframe {
  const timeframe = parseTimeframe(text);
  if (!timeframe) throw new UsageError(`--timeframe cannot be "${text}". ${TIMEFRAME_HELP}`);
  return timeframe;
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count)
    throw new UsageError(`--shard must be K/N with K from 1 to N, such as 2/8, not "${text}"`);
  return { index, count };
}

function checkChoice<Word extends string>(
  flag: string,
  value: Word | undefined,
  words: readonly Word[],
): Word | undefined {
  if (value === undefined || words.includes(value)) return value;
  throw new UsageError(`${flag} must be ${words.join(' or ')}, not "${value}"`);
}

function parseColumnPair(pair: string): [string, string] {
  const parts = /^(\w+)\s*=\s*(.+)$/.exec(pair);
  if (!parts) throw new UsageError(`--columns takes FIELD=HEADER pairs such as close=LTP,date=When, not "${pair}"`);
  return [parts[1].toLowerCase(), parts[2]];
}

const ifGiven = <Given, Parsed>(value: Given | undefined, parse: (value: Given) => Parsed): Parsed | undefined =>
  value === undefined ? undefined : parse(value);

export type Settings = ReturnType<typeof parseSettings>;

/** The options that need no file, checked and parsed. */
export function parseSettings(options: RunOptions) {
  const read: ReadOptions = {
    columns: ifGiven(options.columns, (pairs) => Object.fromEntries(splitItems(pairs).map(parseColumnPair))),
    dateOrder: checkChoice('--date-order', options.dateOrder, ['dmy', 'mdy']),
    decimal: checkChoice('--decimal', options.decimal, ['point', 'comma']),
    series: ifGiven(options.series, (series) => splitItems(series).map((one) => one.toUpperCase())),
    adjusted: options.adjusted,
    tz: options.tz,
  };
  checkOptions(read);
  const from = ifGiven(options.from, (date) => parseDateSpan('--from', date)[0]) ?? -Infinity;
  const to = ifGiven(options.to, (date) => parseDateSpan('--to', date)[1]) ?? Infinity;
  if (from > to) throw new UsageError('--from is after --to. Give the earlier date to --from');
  return {
    read,
    from,
    to,
    until: ifGiven(options.asOf, (date) => parseDateSpan('--as-of', date)[1]) ?? Infinity,
    maxAge: ifGiven(options.maxAge, (days) => parseWholeNumber('--max-age', days, 0) * DAY),
    limit: ifGiven(options.limit, (limit) => parseWholeNumber('--limit', limit, 0)) ?? Infinity,
    workers: ifGiven(options.workers, (workers) => parseWholeNumber('--workers', workers, 1, 256)),
    shard: ifGiven(options.shard, parseShard),
    timeframe: ifGiven(options.timeframe, parseTimeframeFlag),
    session: ifGiven(options.session, parseSession),
    strict: options.strict ?? false,
    fullHistory: (options.fullHistory ?? false) || (options.strict ?? false),
  };
}

/** Numbers of bars, as in `--hold 5,20`. */
export function parseHorizons(flag: string, list: OneOrMany): number[] {
  const items = splitItems(list);
  return [...new Set((items.length > 0 ? items : ['']).map((item) => parseWholeNumber(flag, item, 1, 100_000)))];
}

export function parseListFlag(text: string): { name: string; path: string } {
  const parts = /^([^=]*[^=\s])\s*=\s*(.+)$/s.exec(text);
  if (!parts) throw new UsageError(`--list takes NAME=FILE, such as watch=watchlist.txt, not "${text}"`);
  return { name: parts[1], path: parts[2] };
}

/** The paths of the files that the options name. `benchmark` may be a symbol instead. */
export function filesNamedBy(options: RunOptions): string[] {
  const values: Readonly<Record<string, unknown>> = options;
  const files = [...OPTIONS].flatMap(([name, { isFile }]) => (isFile ? asList(values[name] as OneOrMany) : []));
  const symbolLists = [...splitItems(options.symbols), ...splitItems(options.exclude)].flatMap((item) =>
    item.startsWith('@') ? item.slice(1) : [],
  );
  const namedLists = asList(options.list).map((text) => parseListFlag(text).path);
  return [...files, ...symbolLists, ...namedLists, ...asList(options.benchmark)];
}
