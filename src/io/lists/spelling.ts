/*
 * Settles the date order and the decimal mark of a list. Its own cells come before the flags, which are given for the
 * price files and need not fit a list from another source.
 */
import { fromIndiaMidnight } from '../../core/india-midnight.js';
import { parseTime, startOfDay } from '../../core/time.js';
import { quoteCell } from '../input/damage.js';
import { parseDate } from '../input/lists.js';
import { requireZone } from '../input/spelling/clock.js';
import { type DayMonthOrder, type Stamp, splitAmbiguousDate } from '../input/spelling/dates.js';
import { type DecimalMark, markShownBy, parseNumber } from '../input/spelling/numbers.js';
import type { List } from './list.js';

const ISO_DAY = /^\d{4}-\d\d-\d\d$/;

/** The order that some dates prove and none contradicts. */
function orderShownBy(dates: readonly string[][]): DayMonthOrder | undefined {
  const [dayFirst, monthFirst] = [0, 1].map((part) => dates.some((date) => Number(date[part]) > 12));
  return dayFirst === monthFirst ? undefined : dayFirst ? 'dmy' : 'mdy';
}

function dayOfStamp({ time, utc }: Stamp, tz: string | undefined): number {
  if (!utc || time === startOfDay(time)) return startOfDay(time);
  if (tz !== undefined) return startOfDay(time + requireZone(tz)(time));
  return fromIndiaMidnight(Float64Array.of(time))?.[0] ?? startOfDay(time);
}

/**
 * Returns the parser for a list's dates, given all of them. It gives a date's midnight, or NaN for a cell that is no
 * date or whose order nothing settles. `known` is the order of a layout that always has the same one.
 */
export function createDayParser(list: List, cells: readonly string[], known?: DayMonthOrder): (cell: string) => number {
  const distinct = [...new Set(cells)].filter((cell) => !ISO_DAY.test(cell));
  const { dateOrder, tz } = list.options;
  // Everyone who writes dates with points puts the day first.
  const byCustom = distinct.some((cell) => /^\d\d?\.\s?\d\d?\./.test(cell)) ? 'dmy' : undefined;
  const order = orderShownBy(distinct.map((cell) => splitAmbiguousDate(cell) ?? [])) ?? known ?? dateOrder ?? byCustom;
  const days = new Map<string, number>();
  return (cell) => {
    let day = days.get(cell);
    if (day === undefined) {
      const stamp = ISO_DAY.test(cell) ? { time: parseTime(cell), utc: false } : parseDate(cell, order);
      days.set(cell, (day = stamp ? dayOfStamp(stamp, tz) : NaN));
    }
    return day;
  };
}

/** Says why a cell gave no date. */
export const describeBadDate = (cell: string): string =>
  (parseDate(cell, 'dmy') ?? parseDate(cell, 'mdy'))
    ? `cannot tell whether ${quoteCell(cell)} has the day or the month first; pass --date-order dmy or mdy`
    : `cannot read the date ${quoteCell(cell)}`;

/** The decimal mark of a column. If nothing settles it and a value depends on it, it is a point, with a warning. */
export function detectMark(list: List, column: readonly string[]): DecimalMark {
  const dependsOnMark = (cell: string) =>
    /[.,]/.test(cell) && !Object.is(parseNumber(cell, 'point'), parseNumber(cell, 'comma'));
  const doubtful = column.find(dependsOnMark);
  if (doubtful === undefined) return 'point';
  const mark = markShownBy(column) ?? markShownBy(list.lines.flatMap(({ cells }) => cells)) ?? list.options.decimal;
  // Between commas, a decimal comma or a group of digits would need quotes.
  if (mark || (list.delimiter === ',' && !doubtful.includes(','))) return mark ?? 'point';
  list.warnings.push({
    cause: `cannot tell whether the mark in the numbers of ${list.flag} separates decimals or thousands`,
    advice: 'Say which is the decimal mark with --decimal point or comma.',
    detail: `${list.path}: ${quoteCell(doubtful)} is read as ${parseNumber(doubtful, 'point')}`,
  });
  return 'point';
}
