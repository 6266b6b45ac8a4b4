/* An open CSV file: how it is laid out, samples of its cells, and the ways to read it. */
import { InputError } from '../../../core/errors.js';
import type { Warning } from '../../../core/warnings.js';
import { assemble } from '../assemble.js';
import type { Bytes } from '../bytes.js';
import type { TextColumn } from '../columns.js';
import { DamageLog } from '../damage.js';
import { type FileLayout, detectLayout } from '../layout/layout.js';
import { findOnlySymbol } from '../layout/names.js';
import { type ReadPlan, type Slot, planRead, stampSlots } from '../layout/plan.js';
import { hasBarLength } from '../layout/sample-times.js';
import { LONGEST_LINE } from '../limits.js';
import { type ParsedRows, emptyTable, joinRows } from '../price-file.js';
import { splitAmbiguousDate } from '../spelling/dates.js';
import type { DecimalMark } from '../spelling/numbers.js';
import { CellStyle } from '../spelling/style.js';
import type { ReadOptions, ReadRequest, Table } from '../table.js';
import { asUtf8, decodeUtf8, detectEncoding } from './encoding.js';
import type { ByteRange } from './end-ranges.js';
import { type CsvHead, findTable } from './head.js';
import { findKnownHeader } from './header-cache.js';
import { checkLineLengths, copyLines, lineNumber, lineStart } from './lines.js';
import { readNewest } from './newest.js';
import type { OpenCsv } from './open-csv.js';
import { PART_SIZE, findPart } from './parts.js';
import { DELIMITERS, parseRecords } from './records.js';
import { readReport } from './report.js';
import { readRows } from './rows.js';
import { scanner } from './scanner.js';
import { detectInSiblings } from './siblings.js';

const SAMPLE_OF_LARGE_FILE = 512 << 10;
const LARGEST_UNSPLIT = 256 << 20;
const WINDOWS_THROUGHOUT = 16;
const QUOTE = 0x22;

export class CsvFile implements OpenCsv {
  readonly path: string;
  readonly bytes: Bytes;
  readonly head: CsvHead;
  readonly layout: FileLayout;
  readonly symbol: string | undefined;
  readonly style: CellStyle;
  private readonly encoding: string | undefined;
  private samples: Partial<Record<'ends' | 'throughout', string[][]>> | undefined;

  constructor(bytes: Bytes, options: ReadOptions) {
    this.path = bytes.path;
    const known = findKnownHeader(bytes, options);
    if (known) {
      this.bytes = bytes;
      this.head = known.head;
      this.layout = known.layout;
    } else {
      const text = asUtf8(bytes);
      this.encoding = text.encoding;
      ({ bytes: this.bytes, head: this.head } = findTable(text.bytes, options));
      this.layout = detectLayout(this, options);
    }
    const fits = this.head.headerless ? (minutes: number) => hasBarLength(this, this.layout, minutes) : undefined;
    this.symbol = findOnlySymbol(this.layout, bytes.name, fits);
    this.style = new CellStyle(this, this.layout, options, (detector) =>
      detectInSiblings(this, options, detector, (sibling) => new CsvFile(sibling, options)),
    );
  }

  get headers(): readonly string[] {
    return this.head.headers;
  }

  get tickers(): readonly string[] | undefined {
    return this.head.tickers;
  }

  /** In a comma-separated file a decimal comma needs quotes, so a file without quotes has decimal points. */
  get mark(): DecimalMark | undefined {
    const { delimiter, start } = this.head;
    return delimiter === ',' && start < this.bytes.head.length && !this.bytes.head.includes(QUOTE, start)
      ? 'point'
      : undefined;
  }

  /**
   * A program that groups digits quotes all of its numbers. So an unquoted `1.234` between commas probably has a
   * decimal point.
   */
  get likelyMark(): DecimalMark | undefined {
    const bare = () => this.bytes.head.toString('latin1', this.head.start).replace(/"[^"]*("|$)/g, '');
    return this.head.delimiter === ',' && /(^|,)\d+\.\d+(,|$)/m.test(bare()) ? 'point' : undefined;
  }

  sample(place: number, reach?: 'throughout'): string[] {
    return this.sampleRows(reach)
      .map((cells) => cells[place])
      .filter(Boolean);
  }

  summary(origin = 'CSV'): string {
    const { head, layout, style, encoding = detectEncoding(this.bytes) } = this;
    const order = layout.date >= 0 && this.sample(layout.date).some(splitAmbiguousDate) ? style.order : undefined;
    const traits = [
      origin,
      head.reshaped ? 'lines split anew' : head.delimiter !== ',' && DELIMITERS[head.delimiter],
      encoding !== 'utf-8' && encoding.toUpperCase(),
      head.headerless && 'no header',
      layout.tickers.length > 1 && 'symbols side by side',
      layout.date < 0 && 'date in its name',
      order && (order === 'dmy' ? 'day first' : 'month first'),
      style.mark === 'comma' && 'decimal comma',
    ];
    return traits.filter(Boolean).join(', ');
  }

  private countParts(): number {
    const count = Math.floor((this.bytes.size - this.head.start) / PART_SIZE);
    // A cell that runs over several lines could be cut in two.
    return count < 2 || this.sampleRows('throughout').some((cells) => cells.some((cell) => cell.includes('\n')))
      ? 1
      : count;
  }

  readEnds(): ParsedRows {
    const length = this.copyWindows(2, (size) => scanner().stage(size));
    return readRows(this, { length, slots: stampSlots(this.layout), damage: new DamageLog(), endsFile: true });
  }

  listGuesses(): Warning[] {
    const cause = '{n} {file has|files have} no header, and too few rows to tell the open from the close';
    const advice = 'The open is taken to come first. If that is wrong, give --columns open=NUMBER,close=NUMBER.';
    return [
      ...(this.head.mayHaveCloseFirst ? [{ cause, detail: this.path, advice }] : []),
      ...this.style.listGuesses(),
    ];
  }

  read(request: ReadRequest): Table {
    const { part } = request;
    const report = request.numbered && !part && readReport(this, request);
    if (report) return report;
    const plan = planRead(this, this.layout, request);
    if (!part && !this.layout.contracts && !this.head.mayHaveCloseFirst) {
      const fast = readNewest(this, request, plan);
      if (fast) return fast;
    }

    const count = part?.count ?? this.countParts();
    if (!part && count > 1 && request.splittable && !this.hasRunningVolume(request, plan)) {
      return { ...emptyTable(this.layout), parts: count };
    }
    const indexes = part ? [part.index] : Array.from({ length: count }, (_, index) => index);
    const ranges = indexes.map((index) => findPart(this, index, count));
    return this.readRanges(ranges, request, plan, !part);
  }

  /** A running total cannot be read in parts, since a part's first row depends on the row before it. */
  private hasRunningVolume({ options }: ReadRequest, plan: ReadPlan): boolean {
    if (!plan.wanted.includes('volume')) return false;
    const start = { from: this.head.start, to: lineStart(this.bytes, this.head.start + SAMPLE_OF_LARGE_FILE) };
    return this.readRanges([start], { options, columns: [] }, plan, false).runningVolume === true;
  }

  private readRanges(ranges: readonly ByteRange[], request: ReadRequest, plan: ReadPlan, whole: boolean): Table {
    const readAll = (slots: readonly Slot[], damage: DamageLog) =>
      joinRows(ranges.map((range) => this.readRange(range, slots, damage)));
    const readText = (place: number) =>
      readAll([{ place, kind: 'text' }], new DamageLog()).columns[place] as TextColumn;
    const damage = new DamageLog();
    return assemble(this, request, { plan, rows: readAll(plan.slots, damage), damage, whole, readText });
  }

  private readRange({ from, to }: ByteRange, slots: readonly Slot[], damage: DamageLog): ParsedRows {
    const { bytes } = this;
    const endsFile = to === bytes.size;
    if (to - from > LONGEST_LINE) checkLineLengths(bytes, from, to);
    if (to - from > LARGEST_UNSPLIT)
      throw new InputError(bytes.path, 'has cells of several lines, and is past the limit of 256 MB for such a file');
    bytes.copy(scanner().stage(to - from), 0, from, to);
    return readRows(this, { length: to - from, slots, damage, endsFile, firstLine: () => lineNumber(bytes, from) });
  }

  /**
   * Copies the lines of `count` evenly spaced windows, the first and last at the file's ends. Returns the length
   * copied.
   */
  private copyWindows(count: number, room: (size: number) => Uint8Array): number {
    const { bytes, head } = this;
    const body = bytes.size - head.start;
    const window = Math.max(count > 2 ? 16_384 : 1024, 128 * Math.min(head.headers.length, 8192));
    const target = room(Math.min(body, count * window) + 1);
    if (body <= count * window) return copyLines(bytes, head.start, bytes.size, target, 0);
    let length = 0;
    for (let index = 0; index < count; index++) {
      const from = head.start + Math.floor((index * (body - window)) / (count - 1));
      length = copyLines(bytes, from, from + window, target, length);
    }
    return length;
  }

  private sampleRows(reach: 'ends' | 'throughout' = 'ends'): string[][] {
    const { delimiter, leastWidth, preamble } = this.head;
    const take = () => {
      let text = new Uint8Array(0);
      const length = this.copyWindows(
        reach === 'ends' ? 2 : WINDOWS_THROUGHOUT,
        (size) => (text = new Uint8Array(size)),
      );
      const rows = parseRecords(decodeUtf8(text.subarray(0, length)), delimiter).map(({ cells }) => cells);
      const full = rows.filter(
        (cells) =>
          cells.length >= leastWidth && !preamble.some((above) => above[0] === cells[0] && above[1] === cells[1]),
      );
      return full.length * 2 >= rows.length ? full : rows;
    };
    return ((this.samples ??= {})[reach] ??= take());
  }
}
