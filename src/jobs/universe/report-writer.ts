/*
 * The fast path for keeping daily reports. A report is stored with one slot for each symbol that this thread has met,
 * so a symbol's bars can be collected from all reports without sorting any rows. report-rows.ts does that.
 */
import type { Column } from '../../core/bars.js';
import { Numbering } from '../../core/numbering.js';
import type { NumberedRows } from '../../io/input/table.js';
import type { FileReader } from './reader.js';

export interface SlottedRows {
  /** In a slot the close is first, and the others follow in this order. */
  readonly columns: readonly string[];
  /** The columns that hold text, as numbers in the thread's dictionary of texts. */
  readonly textColumns: readonly string[];
  /** In shared memory. A symbol's slot starts at its number times `stride`. Its close is 0 if it has no bar. */
  readonly values: Float64Array;
  readonly stride: number;
  /** The reports of one thread that have the same number here share their memory, and their slots lie side by side. */
  readonly group: number;
  /** How many values of the group's earlier reports come before each of this one's slots. */
  readonly offset: number;
  readonly barCount: number;
  /** The texts that this report added to the thread's dictionary. */
  readonly newTexts: readonly string[];
}

/** What `numbersOfWords` holds in place of a symbol's number. */
const [UNSEEN, UNWANTED, RENAMED] = [-1, -2, -3];
/**
 * The slots of several reports lie side by side, so that collecting a symbol's bars touches far fewer places in memory.
 * With more reports than this, or more values for each symbol, storing a report gets slow.
 */
const [MOST_REPORTS_TOGETHER, MOST_VALUES_TOGETHER] = [16, 128];
/** Room for the symbols that later reports of a group will add. */
const SPARE_SHARE = 1.05;
/**
 * After the first few, groups are cut from blocks of this many values. Linux's allocator keeps a freed block of under
 * 32 MB for later, and gives a larger one back. The part of a block that is never used takes no memory.
 */
const BLOCK_VALUES = (33 << 20) / 8;
const VALUES_BEFORE_BLOCKS = (4 << 20) / 8;

/** The memory that some reports with the same number of columns share. */
interface Group {
  readonly number: number;
  readonly values: Float64Array;
  readonly stride: number;
  /** How many values of each symbol's `stride` are taken. */
  used: number;
}
/** Reports that have few of their symbols in common would leave most slots empty. */
const MOST_SPARE_SLOTS = 16_384;

/** A report's bars: the row of each, and its symbol's number. */
interface NumberedBars {
  readonly rows: Int32Array;
  readonly numbers: Int32Array;
  /** The highest number plus one. */
  readonly slotCount: number;
}

function copyNumbers(
  values: Float64Array,
  stride: number,
  { rows, numbers }: NumberedBars,
  column: Float64Array,
): void {
  for (let bar = 0; bar < rows.length; bar++) values[numbers[bar] * stride] = column[rows[bar]];
}

/** Returns false if a symbol has two bars. */
function copyCloses(
  values: Float64Array,
  stride: number,
  { rows, numbers }: NumberedBars,
  close: Float64Array,
): boolean {
  for (let bar = 0; bar < rows.length; bar++) {
    if (values[numbers[bar] * stride] !== 0) return false;
    values[numbers[bar] * stride] = close[rows[bar]];
  }
  return true;
}

export class ReportWriter {
  private readonly texts = new Numbering();
  private words: NumberedRows['texts'] = [];
  private numbersOfWords = new Int32Array(0);
  /** The group that is being filled, for each number of columns. */
  private readonly groups = new Map<number, Group>();
  private groupCount = 0;
  private valuesTaken = 0;
  private restOfBlock: Float64Array = new Float64Array(0);
  private rowsOfBars = new Int32Array(0);

  /** `symbols` is the thread's dictionary of symbols. */
  constructor(
    private readonly reader: FileReader,
    private readonly symbols: Numbering,
  ) {}

  /** Undefined if the report must be kept as an ordinary table. It overwrites the symbols of `rows`. */
  write(rows: NumberedRows, day: number): SlottedRows | undefined {
    if (rows.texts !== this.words) [this.words, this.numbersOfWords] = [rows.texts, new Int32Array(0)];
    if (this.numbersOfWords.length < this.words.length) {
      const known = this.numbersOfWords;
      (this.numbersOfWords = new Int32Array(2 * this.words.length).fill(UNSEEN)).set(known);
    }
    if (this.rowsOfBars.length < rows.symbols.length) this.rowsOfBars = new Int32Array(2 * rows.symbols.length);
    const bars = this.numberSymbols(rows.symbols, day);
    if (bars.slotCount > 2 * rows.symbols.length + MOST_SPARE_SLOTS) return undefined;

    const others = [...rows.columns].filter(([name]) => name !== 'close');
    const slots = this.allocate(bars.slotCount, others.length + 1);
    const { values, stride } = slots;
    if (!copyCloses(values, stride, bars, rows.columns.get('close') as Float64Array)) return undefined;
    const knownTexts = this.texts.names.length;
    others.forEach(([, column], i) => copyNumbers(values.subarray(i + 1), stride, bars, this.encode(column)));
    return {
      columns: [...rows.columns.keys()],
      textColumns: others.flatMap(([name, column]) => (column instanceof Float64Array ? [] : name)),
      ...slots,
      barCount: bars.rows.length,
      newTexts: this.texts.names.slice(knownTexts),
    };
  }

  /** The numbers are written over the words. */
  private numberSymbols(words: Int32Array, day: number): NumberedBars {
    const { numbersOfWords, rowsOfBars } = this;
    let bars = 0;
    let slotCount = 0;
    for (let row = 0; row < words.length; row++) {
      if (words[row] < 0) continue;
      let number = numbersOfWords[words[row]];
      if (number < 0 && number !== UNWANTED) number = this.findNumber(words[row], day);
      if (number < 0) continue;
      if (number >= slotCount) slotCount = number + 1;
      rowsOfBars[bars] = row;
      words[bars++] = number;
    }
    return { rows: rowsOfBars.subarray(0, bars), numbers: words.subarray(0, bars), slotCount };
  }

  private findNumber(word: number, day: number): number {
    const { reader, symbols, numbersOfWords } = this;
    const symbol = this.words[word]?.toUpperCase() ?? '';
    if (numbersOfWords[word] === UNSEEN) {
      const isRenamed = reader.renamer?.knows(symbol);
      numbersOfWords[word] = isRenamed
        ? RENAMED
        : reader.wants?.(symbol) === false
          ? UNWANTED
          : symbols.numberOf(symbol);
    }
    if (numbersOfWords[word] !== RENAMED) return numbersOfWords[word];
    return symbols.numberOf(reader.renamer?.nameForBar(symbol, day) ?? symbol);
  }

  private encode(column: Column): Float64Array {
    if (column instanceof Float64Array) return column;
    const codes = new Float64Array(column.length);
    for (let row = 0; row < codes.length; row++) {
      const text = column[row];
      if (row > 0 && text === column[row - 1]) codes[row] = codes[row - 1];
      else codes[row] = text === null ? NaN : this.texts.numberOf(text);
    }
    return codes;
  }

  private allocate(slotCount: number, width: number): Pick<SlottedRows, 'values' | 'stride' | 'group' | 'offset'> {
    let group = this.groups.get(width);
    if (!group || group.used === group.stride || slotCount * group.stride > group.values.length) {
      const stride = width * Math.min(MOST_REPORTS_TOGETHER, Math.ceil(MOST_VALUES_TOGETHER / width));
      const values = this.takeMemory(stride * Math.ceil(SPARE_SHARE * slotCount));
      group = { number: this.groupCount++, values, stride, used: 0 };
      this.groups.set(width, group);
    }
    const { stride, used } = group;
    group.used += width;
    return { values: group.values.subarray(used, slotCount * stride), stride, group: group.number, offset: used };
  }

  private takeMemory(count: number): Float64Array {
    const least = (this.valuesTaken += count) > VALUES_BEFORE_BLOCKS ? BLOCK_VALUES : 0;
    if (count > this.restOfBlock.length)
      this.restOfBlock = new Float64Array(new SharedArrayBuffer(8 * Math.max(count, least)));
    const values = this.restOfBlock.subarray(0, count);
    this.restOfBlock = this.restOfBlock.subarray(count);
    // Writing first costs one page fault for each page, where reading first would cost two.
    return values.fill(0);
  }
}
