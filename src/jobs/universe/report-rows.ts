/* Collects one symbol's bars from the daily reports that report-writer.ts has stored. */
import { asText, type Bars, type Column } from '../../core/bars.js';
import { countUntil } from '../../core/time.js';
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

interface ReportColumn {
  readonly name: string;
  /** For a column that is text in any report: whether it is in each one. */
  readonly isTextIn: readonly boolean[] | undefined;
}

function findOffset({ columns }: SlottedReport, name: string): number {
  const index = columns.indexOf(name);
  return name === 'close' ? 0 : index >= 0 && index < columns.indexOf('close') ? index + 1 : index;
}

export class ReportRowReader {
  private readonly columns: readonly ReportColumn[];
  /** For each report, and in it for each column: its position in a slot, or -1. */
  private readonly offsets: Int32Array;
  /* One entry for each report. Flat arrays are much quicker to loop over than the reports. */
  private readonly values: readonly Float64Array[];
  private readonly threads: Int32Array;
  private readonly strides: Int32Array;
  private readonly lengths: Int32Array;
  private readonly days: Float64Array;
  private readonly files: Float64Array;
  /** The number that each thread gave to the symbol last found. */
  private readonly numbers: Int32Array;
  /* For each row of the symbol last found: its report, and where its slot starts. */
  private readonly found: Int32Array;
  private readonly slots: Int32Array;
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
    this.offsets = new Int32Array(reports.flatMap((report) => names.map((name) => findOffset(report, name))));
    this.values = reports.map(({ values }) => values);
    this.threads = new Int32Array(reports.map(({ thread }) => thread));
    this.strides = new Int32Array(reports.map(({ stride }) => stride));
    this.lengths = new Int32Array(reports.map(({ values }) => values.length));
    this.days = new Float64Array(reports.map(({ day }) => day));
    this.files = new Float64Array(reports.map(({ file }) => file));
    this.numbers = new Int32Array(all.threads.length);
    [this.found, this.slots] = [new Int32Array(reports.length), new Int32Array(reports.length)];
    this.reused = reusesMemory ? new Float64Array(reports.length * (names.length + 2)) : undefined;
  }

  /** The rows of the symbol at this place in the universe, in order of day. */
  gather(place: number): GatheredRows {
    const count = this.findRows(place);
    // One allocation for all columns is quicker than one for each.
    const memory = this.reused ?? new Float64Array(count * (this.columns.length + 2));
    const part = (index: number) => memory.subarray(count * index, count * (index + 1));
    this.copyRows(memory, count);
    const columns = new Map<string, Column>();
    for (const [i, { name, isTextIn }] of this.columns.entries())
      columns.set(name, isTextIn ? this.decode(part(i + 2), isTextIn) : part(i + 2));
    return { bars: { time: part(0), columns }, origins: part(1) };
  }

  /** The day of the symbol's last row that is not from an exchange's report, or -Infinity. */
  lastTimeMaybeAdjusted(place: number): number {
    const { reports } = this.all;
    const last = this.found.subarray(0, this.findRows(place)).findLast((report) => !reports[report].fromExchange);
    return last === undefined ? -Infinity : reports[last].day;
  }

  findLastDay(place: number, until: number): number | undefined {
    const { values, threads, strides, days } = this;
    for (let report = countUntil(days, until) - 1; report >= 0; report--) {
      const slot = this.all.threads[threads[report]].symbols[place] * strides[report];
      if (slot >= 0 && slot < values[report].length && values[report][slot] !== 0) return days[report];
    }
    return undefined;
  }

  private findRows(place: number): number {
    const { values, threads, strides, lengths, found, slots, numbers } = this;
    for (let thread = 0; thread < numbers.length; thread++) numbers[thread] = this.all.threads[thread].symbols[place];
    let count = 0;
    for (let report = 0; report < values.length; report++) {
      const slot = numbers[threads[report]] * strides[report];
      if (slot < 0 || slot >= lengths[report] || values[report][slot] === 0) continue;
      found[count] = report;
      slots[count++] = slot;
    }
    return count;
  }

  /** Fills `memory` with the days, the files and then each column of the `count` rows that were found. */
  private copyRows(memory: Float64Array, count: number): void {
    const { values, found, slots, offsets, days, files } = this;
    const width = this.columns.length;
    for (let row = 0; row < count; row++) {
      const report = found[row];
      const source = values[report];
      const slot = slots[row];
      memory[row] = days[report];
      memory[count + row] = files[report];
      for (let column = 0, at = 2 * count + row; column < width; column++, at += count) {
        const offset = offsets[report * width + column];
        memory[at] = offset < 0 ? NaN : source[slot + offset];
      }
    }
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
