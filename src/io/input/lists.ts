/* The small files and lines that are not prices: watch lists, corporate actions, live bars. */
import { InputError } from '../../core/errors.js';
import type { Warning } from '../../core/warnings.js';
import { type Bytes, openBytes, readRange } from './bytes.js';
import { asUtf8, decodeUtf8, hasOtherScript } from './csv/encoding.js';
import { checkLineLengths } from './csv/lines.js';
import { type CsvRecord, type Delimiter, delimiterOf, parseRecords } from './csv/records.js';
import { rewriteLines } from './csv/reshape.js';
import { detectFormat } from './formats.js';
import { type DayMonthOrder, type Stamp, parseStamp, detectDateUnit } from './spelling/dates.js';
import type { ReadOptions, Source } from './table.js';

/** A file's rows, trimmed, with the blank ones left out. */
export interface Records {
  readonly records: readonly CsvRecord[];
  readonly delimiter: Delimiter;
  /** False if the last row has no line end, and so may be cut off. */
  readonly endsLine: boolean;
  readonly warnings?: readonly Warning[];
}

const NOT_LISTS: readonly (readonly [RegExp, string])[] = [
  [/^\s*<(!doctype|html|head|body|\?xml|table)/i, 'a web page, not a list; its download may have failed'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the file itself; fetch the file with git lfs pull'],
];

const OTHER_SCRIPT = {
  cause: 'some text in {n} {list|lists} is garbled, because its encoding is unknown',
  advice: 'Save the file as UTF-8.',
};

function splitRecords(bytes: Bytes): Records {
  checkLineLengths(bytes, 0, bytes.size);
  const content = readRange(bytes);
  const text = decodeUtf8(content);
  const start = text.slice(0, 1 << 16);
  for (const [pattern, reason] of NOT_LISTS) if (pattern.test(start)) throw new InputError(bytes.path, reason);
  const delimiter = delimiterOf(start);
  const records = parseRecords(text, delimiter).filter(
    ({ line, cells }) => cells.some(Boolean) && !(line === 1 && /^sep=/i.test(cells[0])),
  );
  const warnings = hasOtherScript(content) ? [{ ...OTHER_SCRIPT, detail: bytes.path }] : [];
  return { records, delimiter, endsLine: /[\r\n]\s*$/.test(text.slice(-100)), warnings };
}

function splitText(text: Bytes): Records {
  const { bytes } = asUtf8(text);
  const asWritten = splitRecords(bytes);
  const isOneColumn = asWritten.records.every(({ cells }) => !cells.slice(1).some(Boolean));
  const rewritten = isOneColumn && rewriteLines(bytes);
  return rewritten ? splitRecords(rewritten) : asWritten;
}

/** Reads a file in any of the formats, encodings and delimiters that a price file may have, except Parquet. */
export async function readRecords(source: Source, options: ReadOptions = {}): Promise<Records> {
  const file = openBytes(source);
  try {
    if (file.size === 0 || detectFormat(file) === 'text') return splitText(file);
    const bytes = await (await import('./archives/entries.js')).unpackSource(source, file);
    const format = detectFormat(bytes);
    if (format === 'text') return splitText(bytes);
    if (format === 'parquet') throw new InputError(file.path, 'must be CSV, text, JSON or .xlsx, not Parquet');
    const converted = await (await import('./grids/convert.js')).convertToCsv(bytes, 'symbol', options);
    const { records, ...rest } = splitRecords(converted.bytes);
    const shift = (converted.bytes.firstLine ?? 1) - 1;
    const renumbered = records.map(({ line, cells }) => ({ line: line + shift, cells }));
    return { ...rest, records: renumbered, warnings: converted.warnings };
  } finally {
    file.close();
  }
}

/** Parses a single date. If `order` is not given, an ambiguous date such as `03/04/2025` gives undefined. */
export function parseDate(text: string, order?: DayMonthOrder): Stamp | undefined {
  const cell = text.trim();
  const unit = detectDateUnit([cell]);
  if (order) return parseStamp(cell, { order, unit });
  const [dayFirst, monthFirst] = [parseStamp(cell, { order: 'dmy', unit }), parseStamp(cell, { order: 'mdy', unit })];
  return dayFirst && monthFirst && dayFirst.time !== monthFirst.time ? undefined : (dayFirst ?? monthFirst);
}
