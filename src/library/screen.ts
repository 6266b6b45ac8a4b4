import { IndicaError } from '../core/errors.js';
import { didYouMean } from '../core/suggest.js';
import type { QueryOptions } from '../jobs/run/options.js';
import type { ScreenSummary } from '../jobs/screen/summary.js';
import { isFields } from './cells.js';
import type { Value } from './data.js';
import { ArgumentError, mustBe } from './errors.js';

/** The flags of `indica screen`. No config file is read unless `config` names it. */
export type ScreenOptions = QueryOptions;

export interface ScreenResult {
  /** As `--format json` prints them. */
  rows: { symbol: string; date: string; [column: string]: Value }[];
  summary: ScreenSummary;
  /** What the command would print on stderr, such as files that could not be read. */
  warnings: string[];
}

const isText = (value: unknown): boolean => typeof value === 'string';

const KINDS = {
  text: isText,
  'text, or an array of texts': (value: unknown) => [value].flat().every(isText),
  'a number': (value: unknown) => typeof value === 'number',
  'true or false': (value: unknown) => typeof value === 'boolean',
};

const [TEXT, TEXTS, NUMBER, FLAG] = Object.keys(KINDS) as (keyof typeof KINDS)[];

/** A misspelt option must not pass: without its filter, a screen matches every symbol. */
const OPTIONS: Record<keyof ScreenOptions, keyof typeof KINDS> = {
  where: TEXTS,
  select: TEXTS,
  sort: TEXTS,
  limit: NUMBER,
  scan: TEXT,
  let: TEXTS,
  config: TEXTS,
  new: FLAG,
  asOf: TEXT,
  maxAge: NUMBER,
  timeframe: TEXT,
  session: TEXT,
  symbols: TEXTS,
  exclude: TEXTS,
  meta: TEXT,
  benchmark: TEXT,
  columns: TEXT,
  dateOrder: TEXT,
  decimal: TEXT,
  series: TEXTS,
  tz: TEXT,
  adjusted: FLAG,
  actions: TEXT,
  renames: TEXT,
  strict: FLAG,
  workers: NUMBER,
  shard: TEXT,
  fullHistory: FLAG,
};

function checkOptions(options: unknown): void {
  if (!isFields(options)) throw mustBe("an object such as { where: 'rsi14 < 30' }", 'options', options);
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(OPTIONS, key)) {
      throw new ArgumentError(key, `is not an option of screen${didYouMean(key, Object.keys(OPTIONS))}`);
    }
    const kind = OPTIONS[key as keyof ScreenOptions];
    if (value !== undefined && !KINDS[kind](value)) throw mustBe(kind, key, value);
  }
}

/** The symbols in some files, folders or globs that match on their newest bar. It prints nothing. */
export async function screen(paths: string | readonly string[], options: ScreenOptions = {}): Promise<ScreenResult> {
  const list = [paths].flat();
  if (list.length === 0 || !list.every(isText)) throw mustBe('a path, or an array of one or more', 'paths', paths);
  checkOptions(options);
  const { withRun } = await import('../jobs/run/run.js');
  const { Ledger } = await import('../jobs/run/ledger.js');
  const { groupWarnings } = await import('../jobs/run/messages.js');
  const job = await import('../jobs/screen/screen.js');
  const ledger = new Ledger();
  try {
    const { headings, rows, summary } = await withRun(list, options, { ledger }, job.screen);
    const objects = rows.map((row) => Object.fromEntries(headings.map(({ name }, i) => [name, row[i]])));
    return { rows: objects as ScreenResult['rows'], summary, warnings: groupWarnings(ledger.allWarnings(), true) };
  } catch (error) {
    // The warnings of a failed run are its reasons.
    if (error instanceof IndicaError)
      error.message = [error.message, ...groupWarnings(ledger.allWarnings())].join('\n');
    throw error;
  }
}
