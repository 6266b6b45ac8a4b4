/*
 * A folder of daily reports that lacks a day looks just like one with a holiday, and every indicator is then wrong.
 * The reports tell the two apart: each gives the previous close.
 */
import { numberColumn } from '../../core/bars.js';
import { InputError } from '../../core/errors.js';
import { DAY, formatTime, isWeekend } from '../../core/time.js';
import type { Warning } from '../../core/warnings.js';
import { peekPrices, readTable } from '../../io/input/index.js';
import type { ReportEnd } from '../../io/input/report-end.js';
import type { NumberedRows } from '../../io/input/table.js';
import type { ReadSpec } from './reader.js';

export interface DayReport {
  readonly day: number;
  readonly file: number;
  readonly end: ReportEnd;
  readonly indices: boolean;
  /** The column that has the previous close, if there is one. */
  readonly previous?: string | undefined;
}

type LinkedReport = DayReport & { readonly previous: string };

/** Whether a day is missing between two reports, by the numbers of their files with a space between. */
export type Verdicts = Map<string, boolean>;

export interface MissingDayWarning extends Warning {
  /** The report that follows the missing day, or that is incomplete. */
  readonly path: string;
}

/** One or two previous closes may differ for a corporate action. */
const ENOUGH_SYMBOLS = 3;
/** If nine in ten of at least so many first rows follow on, the rest of a report is not compared. */
const LEAST_SAMPLED = 100;

function hasWeekdayBetween(earlier: number, later: number): boolean {
  for (let day = earlier + DAY; day < later; day += DAY) if (!isWeekend(day)) return true;
  return false;
}

/** Empty if the file can no longer be read. That is reported when its bars are needed. */
export async function pricesIn(
  { sources, options }: ReadSpec,
  file: number,
  column: string,
): Promise<Map<string, number>> {
  const prices = new Map<string, number>();
  try {
    const table = await readTable(sources[file], { options, columns: [column] });
    numberColumn(table, column).forEach((price, row) =>
      prices.set(table.symbols[table.symbolOfRow?.[row] ?? 0], price),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return prices;
}

const isSamePrice = (a: number, b: number): boolean => Math.abs(a / b - 1) <= 1e-6;

async function readNumbered(
  { sources, options }: ReadSpec,
  file: number,
  column: string,
  numbered: true | 'start',
): Promise<NumberedRows | undefined> {
  try {
    return (await readTable(sources[file], { options, columns: [column], numbered })).numbered;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const showsMissingDay = (compared: number, different: number): boolean =>
  compared >= ENOUGH_SYMBOLS && 2 * different > compared;

/** The fast path of `isDayMissing`. Undefined if either report needs the general reader. */
async function compareNumbered(
  readSpec: ReadSpec,
  earlier: DayReport,
  later: LinkedReport,
  rows: true | 'start',
): Promise<{ compared: number; different: number } | undefined> {
  const before = await readNumbered(readSpec, earlier.file, 'close', rows);
  if (!before) return undefined;
  const closes = new Float64Array(before.texts.length);
  const close = before.columns.get('close') as Float64Array;
  for (let row = 0; row < close.length; row++) if (before.symbols[row] >= 0) closes[before.symbols[row]] = close[row];

  const after = await readNumbered(readSpec, later.file, later.previous, rows);
  const previous = after?.columns.get(later.previous);
  if (after?.texts !== before.texts || !(previous instanceof Float64Array)) return undefined;
  let [compared, different] = [0, 0];
  for (let row = 0; row < previous.length; row++) {
    const symbol = after.symbols[row];
    if (symbol < 0 || symbol >= closes.length || closes[symbol] === 0 || Number.isNaN(previous[row])) continue;
    compared++;
    if (!isSamePrice(previous[row], closes[symbol])) different++;
  }
  return { compared, different };
}

/**
 * The fast path for a weekend: true if the two reports' first rows follow on. A folder has too many weekends to read the
 * reports around each one again.
 */
async function startsAlike({ sources, options }: ReadSpec, earlier: DayReport, later: LinkedReport): Promise<boolean> {
  const closes = await peekPrices(sources[earlier.file], options, 'close');
  let isShown = false;
  for (const [share, previous] of await peekPrices(sources[later.file], options, later.previous)) {
    if (closes.has(share) && closes.get(share) !== previous) return false;
    isShown ||= closes.has(share);
  }
  return isShown;
}

/** Each pair is one symbol's close, and the previous close that its next bar gives. */
export function areMostlyDifferent(pairs: readonly (readonly [number, number])[]): boolean {
  const known = pairs.filter(([close, previous]) => !Number.isNaN(close + previous));
  const different = known.filter(([close, previous]) => !isSamePrice(previous, close));
  return showsMissingDay(known.length, different.length);
}

export const missingDayWarning = (earlier: number, later: number): Warning => ({
  cause: 'trading days are missing in {n} {place|places}',
  advice:
    'The "previous close" of the later day is not the close of the earlier one, so the market traded in between. Indicators that look back that far are a little off. Add the missing files, or add --recheck to your "indica fetch nse" command.',
  detail: `between ${formatTime(earlier)} and ${formatTime(later)}`,
  level: 'urgent',
});

/** Whether most of a report's previous closes are not the closes of the one before. */
async function isDayMissing(readSpec: ReadSpec, earlier: DayReport, later: LinkedReport): Promise<boolean> {
  if (!hasWeekdayBetween(earlier.day, later.day) && (await startsAlike(readSpec, earlier, later))) return false;
  const sample = await compareNumbered(readSpec, earlier, later, 'start');
  if (sample && sample.compared >= LEAST_SAMPLED && sample.different <= sample.compared / 10) return false;
  const all = sample && (await compareNumbered(readSpec, earlier, later, true));
  if (all) return showsMissingDay(all.compared, all.different);
  const closes = await pricesIn(readSpec, earlier.file, 'close');
  const previous = await pricesIn(readSpec, later.file, later.previous);
  return areMostlyDifferent([...previous].map(([symbol, price]) => [closes.get(symbol) ?? NaN, price]));
}

/** A warning for each report that follows a missing day, the latest first. */
export async function missingDays(
  readSpec: ReadSpec,
  reports: readonly DayReport[],
  verdicts: Verdicts,
): Promise<MissingDayWarning[]> {
  const sorted = reports.filter((one): one is LinkedReport => one.previous !== undefined).sort((a, b) => b.day - a.day);
  const warnings: MissingDayWarning[] = [];
  for (const [i, earlier] of sorted.slice(1).entries()) {
    const later = sorted[i];
    if (later.day - earlier.day <= DAY) continue;
    const pair = `${earlier.file} ${later.file}`;
    if (!verdicts.has(pair)) verdicts.set(pair, await isDayMissing(readSpec, earlier, later));
    if (!verdicts.get(pair)) continue;
    warnings.push({ ...missingDayWarning(earlier.day, later.day), path: readSpec.sources[later.file].path });
  }
  return warnings;
}
