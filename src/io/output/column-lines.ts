/* The fast path of lines.ts: columns are written to bytes in WebAssembly. The bytes are the same as those of their rows. */
import type { ValueType } from '../../core/bars.js';
import { formatTime } from '../../core/time.js';
import type { CellColumn, ColumnBatch } from './columns.js';
import { lineTemplate, type LineFormat, type LineTemplate } from './lines.js';
import type { Heading } from './rows.js';
import { emptyWorkspace, type Workspace } from './wasm.js';

/** As in assembly/lines.ts. */
const KINDS = { number: 0, day: 1, time: 2, text: 3 } as const;

/** The longest number is like `-0.0000012345678901234567`. A quoted time and `null` are no longer. */
const LONGEST_CELL = 25;

const [YEAR_0, YEAR_10000] = [Date.parse('0000-01-01'), Date.UTC(10_000, 0)];

interface Field {
  readonly kind: number;
  /** The address of the values. */
  readonly values: number;
  /** At least the bytes that its cells take. */
  readonly size: number;
}

function hasFourDigitYears(times: Float64Array): boolean {
  for (let row = 0; row < times.length; row++) if (times[row] < YEAR_0 || times[row] >= YEAR_10000) return false;
  return true;
}

/** Puts one batch into the workspace. */
class BatchLayout {
  private readonly texts = new Map<string, number>();

  constructor(
    private readonly space: Workspace,
    private readonly template: LineTemplate,
    private readonly batch: ColumnBatch,
  ) {}

  /** Returns the address of the text's length, which its bytes follow. */
  addText(text: string): number {
    let address = this.texts.get(text);
    if (address === undefined) {
      address = this.space.reserve(4 + 3 * text.length);
      this.space.bytes.writeUInt32LE(this.space.bytes.write(text, address + 4), address);
      this.texts.set(text, address);
    }
    return address;
  }

  addColumn(column: CellColumn, type: ValueType): Field {
    const { count, intraday } = this.batch;
    if (!(column instanceof Float64Array)) return this.addTextColumn(column);
    if (type === 'condition') return this.addConditions(column);
    if (type !== 'number' && !hasFourDigitYears(column))
      return this.addTextColumn(
        Array.from(column, (time) => (Number.isFinite(time) ? formatTime(time, intraday) : null)),
      );
    const kind = type === 'number' ? KINDS.number : intraday ? KINDS.time : KINDS.day;
    return { kind, values: this.space.add(column), size: count * LONGEST_CELL };
  }

  private addConditions(column: Float64Array): Field {
    const [yes, no] = [this.addText('true'), this.addText('false')];
    const addresses = column.map((value) => (value === 1 ? yes : Number.isFinite(value) ? no : NaN));
    return { kind: KINDS.text, values: this.space.add(addresses), size: column.length * LONGEST_CELL };
  }

  private addTextColumn(column: string | readonly (string | null)[]): Field {
    const { space, template } = this;
    const { count } = this.batch;
    const values = space.reserve(8 * count);
    let size = 0;
    // Equal cells mostly follow each other, and each such run is neutralised once.
    for (let from = 0, to = 0; from < count; from = to) {
      const cell = typeof column === 'string' ? column : column[from];
      if (typeof column === 'string') to = count;
      while (to < count && column[to] === cell) to++;
      const text = cell === null ? template.unknown : template.text(cell);
      const address = this.addText(text);
      new Float64Array(space.bytes.buffer, values, count).fill(address, from, to);
      size += 3 * text.length * (to - from);
    }
    return { kind: KINDS.text, values, size };
  }
}

/** The batch's lines, after `head`. The bytes are valid only until this thread next encodes anything. */
export function borrowLines(
  format: LineFormat,
  headings: readonly Heading[],
  batch: ColumnBatch,
  head = '',
): Uint8Array {
  const template = lineTemplate(format, headings);
  const { before, unknown, quote, after } = template;
  const space = emptyWorkspace();
  const layout = new BatchLayout(space, template, batch);
  const fields = new Int32Array(3 * headings.length);
  let size = batch.count * Buffer.byteLength(before.join('') + after);
  batch.columns.forEach((column, place) => {
    const field = layout.addColumn(column, headings[place].type);
    fields.set([field.kind, field.values, layout.addText(before[place])], 3 * place);
    size += field.size;
  });
  const texts = [unknown, quote, after].map((text) => layout.addText(text));
  const [fieldsAddress, out] = [space.add(fields), space.reserve(3 * head.length + size)];
  const firstLine = out + space.bytes.write(head, out);
  const end = space.exports.writeLines(firstLine, batch.count, fieldsAddress, headings.length, ...texts);
  return space.bytes.subarray(out, end);
}
