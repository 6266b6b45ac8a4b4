/* Collects one symbol's bars from the daily reports that report-writer.ts has stored. */
import { asText, type Bars, type Column } from '../../core/bars.js';
import type { SlottedRows } from './report-writer.js';

export interface SlottedReport extends Omit<SlottedRows, 'newTexts'> {
  readonly file: number;
  readonly day: number;
  readonly fromExchange: boolean;
  /** Its index in `Reports.threads`. */
  readonly thread: number;
}

/** The numbers that one thread gave to symbols and texts. */
export interface ThreadNumbers {
  /** For each symbol's place in the universe, its number, or -1. */
  readonly symbols: Int32Array;
  readonly texts: readonly string[];
}

export interface Reports {
  /** In order of day, and then of file. */
  readonly reports: readonly SlottedReport[];
  readonly threads: readonly ThreadNumbers[];
}

/** A symbol's rows, each with the file that it is from: see `originOf`. */
export interface GatheredRows {
  readonly bars: Bars;
  readonly origins: Float64Array;
}

/** `number` is the symbol's in the report's thread, or -1. */
export function hasBar({ values, stride }: SlottedReport, number: number): boolean {
  return number >= 0 && number * stride < values.length && values[number * stride] !== 0;
}

interface ReportColumn {
  readonly name: string;
  /** For a column that is text in any report: whether it is in each one. */
  readonly isTextIn: readonly boolean[] | undefined;
}

/** The memory that some of one thread's reports share. */
interface Group {
  readonly thread: number;
  /** As far as the last symbol that any of them has. */
  values: Float64Array;
  readonly stride: number;
  /** For each of a symbol's values there: where in the reader's table it goes. */
  readonly targets: Int32Array;
}

/** The table has a column for each of `names`, with a cell for each report. Values of no report go to the cell after it. */
function listGroups(reports: readonly SlottedReport[], names: readonly string[]): Group[] {
  const groups = new Map<string, Group>();
  reports.forEach(({ thread, group: number, values, stride, offset, columns }, report) => {
    if (values.length === 0) return;
    const whole = new Float64Array(values.buffer, values.byteOffset - 8 * offset, offset + values.length);
    const group = groups.get(`${thread} ${number}`) ?? {
      thread,
      stride,
      values: whole,
      targets: new Int32Array(stride).fill(names.length * reports.length),
    };
    groups.set(`${thread} ${number}`, group);
    if (whole.length > group.values.length) group.values = whole;
    const inSlot = ['close', ...columns.filter((name) => name !== 'close')];
    const targets = inSlot.map((name) => names.indexOf(name) * reports.length + report);
    group.targets.set(targets, offset);
  });
  return [...groups.values()];
}

/** How many values fit in a line of the processor's cache. */
const LINE = 8;

/**
 * Brings a symbol's values into the processor's cache. They lie far apart, and this short loop waits for many places at
 * once, where `spread` would wait for each in turn. The sum only keeps the compiler from dropping the loop.
 */
function preload(groups: readonly Group[], numbers: Int32Array): number {
  let sum = 0;
  for (let group = 0; group < groups.length; group++) {
    const { values, stride, thread } = groups[group];
    const start = numbers[thread] * stride;
    if (start < 0 || start >= values.length) continue;
    for (let at = start; at < start + stride; at += LINE) sum += values[at];
  }
  return sum;
}

function spread({ values, targets }: Group, number: number, table: Float64Array): void {
  const start = number * targets.length;
  if (start < 0 || start >= values.length) return;
  for (let at = 0; at < targets.length; at++) table[targets[at]] = values[start + at];
}

/** Each loop over the reports has a small function of its own, which V8 optimises far sooner than a large one. */
function listReportsWithBar(closes: Float64Array, into: Int32Array): Int32Array {
  let count = 0;
  for (let report = 0; report < closes.length; report++) if (closes[report] !== 0) into[count++] = report;
  return into.subarray(0, count);
}

function pick(values: Float64Array, places: Int32Array, into: Float64Array): Float64Array {
  for (let row = 0; row < places.length; row++) into[row] = values[places[row]];
  return into;
}

export class ReportRowReader {
  private readonly columns: readonly ReportColumn[];
  private readonly groups: readonly Group[];
  private readonly notFromExchange: readonly SlottedReport[];
  private readonly threads: Int32Array;
  private readonly days: Float64Array;
  private readonly files: Float64Array;
  /** The values of the symbol last found: see `listGroups`. A column that a report lacks stays unknown. */
  private readonly table: Float64Array;
  /** The table's columns, and among them that of the closes, which has 0 where a report has no bar. */
  private readonly cells: readonly Float64Array[];
  private readonly closes: Float64Array;
  /** The number that each thread gave to the symbol last found. */
  private readonly numbers: Int32Array;
  /** For each row of the symbol last found: its report. */
  private readonly found: Int32Array;
  private readonly reused: Float64Array | undefined;

  constructor(
    private readonly all: Reports,
    reusesMemory = false,
  ) {
    const { reports } = all;
    const text = new Set(reports.flatMap(({ textColumns }) => textColumns));
    const names = [...new Set(reports.flatMap(({ columns }) => columns))];
    this.columns = names.map((name) => ({
      name,
      isTextIn: text.has(name) ? reports.map(({ textColumns }) => textColumns.includes(name)) : undefined,
    }));
    this.groups = listGroups(reports, names);
    this.notFromExchange = reports.filter(({ fromExchange }) => !fromExchange);
    this.threads = new Int32Array(reports.map(({ thread }) => thread));
    this.days = new Float64Array(reports.map(({ day }) => day));
    this.files = new Float64Array(reports.map(({ file }) => file));
    this.table = new Float64Array(names.length * reports.length + 1).fill(NaN);
    this.cells = names.map((_, i) => this.table.subarray(i * reports.length, (i + 1) * reports.length));
    this.closes = this.cells.at(names.indexOf('close')) ?? new Float64Array(0);
    this.numbers = new Int32Array(all.threads.length);
    this.found = new Int32Array(reports.length);
    this.reused = reusesMemory ? new Float64Array(reports.length * (names.length + 2)) : undefined;
  }

  /** The rows of the symbol at this place in the universe, in order of day. */
  gather(place: number): GatheredRows {
    const found = this.findRows(place);
    const count = found.length;
    const hasNoGap = found[count - 1] - found[0] === count - 1;
    // One allocation for all columns is quicker than one for each.
    const memory = this.reused ?? new Float64Array(count * (this.columns.length + 2));
    let used = 0;
    const rowsOf = (values: Float64Array): Float64Array => {
      if (hasNoGap && this.reused) return values.subarray(found[0], found[0] + count);
      const rows = memory.subarray(used, (used += count));
      if (!hasNoGap) return pick(values, found, rows);
      rows.set(values.subarray(found[0], found[0] + count));
      return rows;
    };
    const columns = new Map<string, Column>();
    this.columns.forEach(({ name, isTextIn }, i) => {
      const values = rowsOf(this.cells[i]);
      columns.set(name, isTextIn ? this.decode(values, isTextIn) : values);
    });
    return { bars: { time: rowsOf(this.days), columns }, origins: rowsOf(this.files) };
  }

  /** The day of the symbol's last row that is not from an exchange's report, or -Infinity. */
  lastTimeMaybeAdjusted(place: number): number {
    return this.notFromExchange.findLast((report) => this.isIn(report, place))?.day ?? -Infinity;
  }

  findLastDay(place: number, until: number): number | undefined {
    return this.all.reports.findLast((report) => report.day <= until && this.isIn(report, place))?.day;
  }

  private isIn(report: SlottedReport, place: number): boolean {
    return hasBar(report, this.all.threads[report.thread].symbols[place]);
  }

  /** Fills the table, and returns the reports that have a bar of the symbol. */
  private findRows(place: number): Int32Array {
    const { groups, table, closes, found, numbers } = this;
    for (let thread = 0; thread < numbers.length; thread++) numbers[thread] = this.all.threads[thread].symbols[place];
    table[table.length - 1] = preload(groups, numbers);
    closes.fill(0);
    for (let group = 0; group < groups.length; group++) spread(groups[group], numbers[groups[group].thread], table);
    return listReportsWithBar(closes, found);
  }

  /** A column that is text in any report is text in all. */
  private decode(numbers: Float64Array, isTextIn: readonly boolean[]): (string | null)[] {
    const { found, threads, all } = this;
    const column = new Array<string | null>(numbers.length);
    for (let row = 0; row < numbers.length; row++) {
      const isCode = numbers[row] >= 0 && isTextIn[found[row]];
      column[row] = isCode ? all.threads[threads[found[row]]].texts[numbers[row] | 0] : asText(numbers[row]);
    }
    return column;
  }
}
