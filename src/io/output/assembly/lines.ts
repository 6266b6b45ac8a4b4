/* Columns to lines of text. column-lines.ts lays out the memory that is read here. */
import { writeClock, writeDay } from './dates';
import { writeNumber } from './numbers';

const enum Kind {
  Number,
  Day,
  Time,
  /** Each value is the address of a text. */
  Text,
}

@unmanaged
class Field {
  kind: Kind;
  /** The address of a double for each row. */
  values: usize;
  /** The text that stands before the cell. */
  before: usize;
}

/** A text is its length in four bytes, and then its bytes. Up to 16 bytes after it are copied too. */
function writeText(out: usize, text: usize): usize {
  const length = load<u32>(text);
  v128.store(out, v128.load(text, 4));
  if (length > 16) memory.copy(out, text + 4, length);
  return out + length;
}

/** `unknown` and `after` are texts, and so is `quote`, which goes around a date. Returns the address after the last line. */
export function writeLines(
  out: usize,
  rows: u32,
  fields: usize,
  fieldCount: u32,
  unknown: usize,
  quote: usize,
  after: usize,
): usize {
  const fieldsEnd = fields + fieldCount * offsetof<Field>();
  for (let row: u32 = 0; row < rows; row++) {
    for (let at = fields; at < fieldsEnd; at += offsetof<Field>()) {
      const field = changetype<Field>(at);
      const kind = field.kind;
      const value = load<f64>(field.values + 8 * row);
      const before = field.before;
      out = inline.always(writeText(out, before));
      if (!isFinite(value)) out = writeText(out, unknown);
      else if (kind === Kind.Number) out = inline.always(writeNumber(out, value));
      else if (kind === Kind.Text) out = inline.always(writeText(out, <usize>(<i64>value)));
      else {
        out = writeDay(writeText(out, quote), value);
        if (kind === Kind.Time) out = writeClock(out, value);
        out = writeText(out, quote);
      }
    }
    out = inline.always(writeText(out, after));
  }
  return out;
}
