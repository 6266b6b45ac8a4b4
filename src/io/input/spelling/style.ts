/* Detects what no single cell can show: a file's date order, its unit of numeric dates and its decimal mark. */
import { FIELDS } from '../../../core/bars.js';
import { InputError } from '../../../core/errors.js';
import type { Warning } from '../../../core/warnings.js';
import type { FileLayout } from '../layout/layout.js';
import { datesInPath } from '../layout/names.js';
import type { Sheet } from '../layout/sheet.js';
import type { ReadOptions } from '../table.js';
import { type DayMonthOrder, type DateStyle, type DateUnit, type Stamp } from './dates.js';
import { splitAmbiguousDate, parseStamp, detectDateUnit, splitShortNamedDate } from './dates.js';
import { type DecimalMark, markShownBy, parseNumber } from './numbers.js';

/** Finds one part of a file's style from its own cells. */
export interface StyleDetector<Result extends string> {
  readonly topic: 'order' | 'mark';
  readonly detect: (sheet: Sheet, layout: FileLayout) => Result | undefined;
}

/** Runs a detector on the similar files in the same folder. Returns their result if all that have one agree. */
export type DetectInSiblings = <Result extends string>(detector: StyleDetector<Result>) => Result | undefined;

const splitDates = (cells: readonly string[]): string[][] => cells.map(splitAmbiguousDate).filter((parts) => !!parts);

function orderFromDates(dates: readonly string[][]): DayMonthOrder | undefined {
  const lead = dates.reduce((sum, [first, second]) => sum + Number(+first > 12) - Number(+second > 12), 0);
  if (lead !== 0) return lead > 0 ? 'dmy' : 'mdy';
  // Monthly bars: the first of every month, for more than a year.
  if (new Set(dates.map(String)).size <= 12) return undefined;
  if (dates.every(([first]) => +first === 1)) return 'dmy';
  return dates.every(([, second]) => +second === 1) ? 'mdy' : undefined;
}

/** In `25/09/17` the last number may be the day. It is, if it changes from row to row more often than the first. */
function looksYearFirst(dates: readonly string[][]): boolean {
  const changes = (part: number) => dates.filter((date, row) => row > 0 && date[part] !== dates[row - 1][part]).length;
  return dates.every((date) => date[2].length === 2 && +date[2] <= 31) && changes(2) > changes(0) + 1;
}

/**
 * Whether dates such as `25-Sep-16` start with the year: the last number changes more often than the first, or the
 * file's name has the date that this reading gives. Yearly bars change their last number too, but always fall on the
 * first or last day of one month.
 */
function detectYearFirst(sheet: Sheet, { date }: FileLayout): boolean {
  const cells = [...new Set(sheet.sample(date))];
  const dates = cells.map(splitShortNamedDate).filter((parts) => !!parts);
  const readYearFirst = (cell: string) => parseStamp(cell, { yearFirst: true })?.time ?? NaN;
  if (dates.length === 0 || dates.some(([, , last]) => +last < 1 || +last > 31)) return false;
  if (cells.length === 1)
    return dates[0][0] !== dates[0][2] && datesInPath(sheet.path).includes(readYearFirst(cells[0]));
  const changes = (part: number) => dates.filter((one, row) => row > 0 && one[part] !== dates[row - 1][part]).length;
  const areYearly = changes(1) === 0 && dates.every(([first]) => +first <= 4 || +first >= 28);
  return changes(2) > changes(0) && !areYearly;
}

function detectOrder(sheet: Sheet, { date }: FileLayout): DayMonthOrder | undefined {
  const dates = splitDates(sheet.sample(date));
  if (looksYearFirst(dates)) {
    const advice = 'write the year in four digits, or pass --date-order if it comes last';
    throw new InputError(sheet.path, `dates such as ${dates[0].join('/')} seem to start with the year; ${advice}`);
  }
  return orderFromDates(dates) ?? orderFromDates(splitDates(sheet.sample(date, 'throughout')));
}

/**
 * The order in which a daily report's date equals the date in its name. NSE has written a few of its reports month
 * first.
 */
function orderFromFileName(sheet: Sheet, { date, fromExchange }: FileLayout): DayMonthOrder | undefined {
  const cells = new Set(sheet.sample(date));
  if (cells.size !== 1) return undefined;
  const [[cell], [dayFirst, monthFirst]] = [cells, datesInPath(sheet.path)];
  const named = fromExchange || dayFirst === (monthFirst ?? dayFirst) ? dayFirst : undefined;
  return named === undefined
    ? undefined
    : (['dmy', 'mdy'] as const).find((order) => parseStamp(cell, { order })?.time === named);
}

function detectMark(sheet: Sheet, layout: FileLayout): DecimalMark | undefined {
  const placesOf = (name: string) => layout.columns.get(name)?.places ?? [];
  const [fields, all] = [FIELDS.flatMap(placesOf), layout.availableColumns.flatMap(placesOf)];
  const closes = placesOf('close').flatMap((place) => sheet.sample(place));
  const throughout = (places: readonly number[]) => places.flatMap((place) => sheet.sample(place, 'throughout'));
  const shown = markShownBy(closes) ?? markShownBy(throughout(fields)) ?? markShownBy(throughout(all));
  if (shown) return shown;
  // A file that writes 78589 groups no digits, so its 110.123 is a fraction.
  const cells = throughout(fields);
  return cells.some((cell) => /^\d{4}/.test(cell)) && closes.some((cell) => /\.\d/.test(cell)) ? 'point' : undefined;
}

/**
 * Each property is detected on first use from a fixed sample of the file, so it is the same whichever rows are read.
 */
export class CellStyle implements DateStyle {
  private readonly detected: {
    order?: DayMonthOrder | undefined;
    unit?: DateUnit | undefined;
    mark?: DecimalMark;
    yearFirst?: boolean;
  } = {};

  constructor(
    private readonly sheet: Sheet,
    private readonly layout: FileLayout,
    private readonly options: ReadOptions,
    private readonly siblings?: DetectInSiblings,
  ) {}

  get order(): DayMonthOrder | undefined {
    if (!('order' in this.detected)) {
      const { sheet, layout, options } = this;
      // Everyone who writes dates with points puts the day first, as India's exchanges do with dashes.
      const byCustom = () => (layout.fromExchange ? /^\d+[-.]/ : /^\d+\./).test(sheet.sample(layout.date)[0] ?? '');
      this.detected.order =
        options.dateOrder ??
        detectOrder(sheet, layout) ??
        orderFromFileName(sheet, layout) ??
        (byCustom() ? 'dmy' : this.siblings?.({ topic: 'order', detect: detectOrder }));
    }
    return this.detected.order;
  }

  get unit(): DateUnit | undefined {
    if (!('unit' in this.detected)) this.detected.unit = detectDateUnit(this.sheet.sample(this.layout.date));
    return this.detected.unit;
  }

  get yearFirst(): boolean {
    return (this.detected.yearFirst ??= !this.options.dateOrder && detectYearFirst(this.sheet, this.layout));
  }

  /** Warns of the guesses that the cells parsed so far have needed. */
  listGuesses(): Warning[] {
    const cause = 'in {n} {file|files}, dates such as 25-Sep-16 were read with the year first';
    const advice = 'If the day comes first, give --date-order dmy.';
    return this.detected.yearFirst ? [{ cause, detail: this.sheet.path, advice }] : [];
  }

  get mark(): DecimalMark | undefined {
    if (!('mark' in this.detected)) {
      const { sheet, layout, options } = this;
      this.detected.mark =
        options.decimal ??
        sheet.mark ??
        detectMark(sheet, layout) ??
        this.siblings?.({ topic: 'mark', detect: detectMark }) ??
        sheet.likelyMark;
    }
    return this.detected.mark;
  }

  /** As `parseStamp`, but throws for a date whose order is unknown or differs from the rest of the file. */
  stamp(text: string, line: () => number | undefined): Stamp | undefined {
    const stamp = parseStamp(text, this);
    if (stamp || this.options.dateOrder) return stamp;
    if (!parseStamp(text, { order: 'dmy' }) && !parseStamp(text, { order: 'mdy' })) return undefined;
    const problem = this.order
      ? `dates are ${this.order === 'dmy' ? 'day' : 'month'} first elsewhere, but not in "${text}"`
      : `cannot tell whether "${text}" has the day or the month first`;
    throw new InputError(this.sheet.path, `${problem}; pass --date-order dmy or mdy`, line());
  }

  /** As `parseNumber`, but throws for a number whose value depends on a decimal mark that is unknown. */
  number(text: string, line: () => number | undefined): number | undefined {
    const value = parseNumber(text, this.mark);
    if (this.mark || Object.is(value, parseNumber(text, 'comma'))) return value;
    const problem = `cannot tell whether the mark in "${text}" separates decimals or thousands`;
    throw new InputError(this.sheet.path, `${problem}; pass --decimal point or comma`, line());
  }
}
