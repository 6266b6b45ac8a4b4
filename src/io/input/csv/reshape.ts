/* Tables that no delimiter splits as they stand are rewritten, line for line, so that one does. */
import { type Bytes, inMemory, slice } from '../bytes.js';
import { roleOf } from '../layout/headers.js';
import { holdsDates } from '../spelling/dates.js';
import { isNumber } from '../spelling/numbers.js';

type Rewrite = (line: string) => string;

const LARGEST = 256 << 20;
const GLANCE = 4096;

const QUOTED_LINE = /^"((?:[^"]|"")*)"$/;
const WORD = /"[^"]*"|Adj Close|[^ ]+/g;
const WORD_WITH_CLOCK = /"[^"]*"|Adj Close|[^ ]+(?: \d\d?:\d\d[^ ]*(?: [AP]M)?)?/g;

/** A spreadsheet that expects another delimiter takes each line for one cell, and saves it quoted or padded. */
function unwrapping(lines: readonly string[]): Rewrite | undefined {
  const unwrap: Rewrite = (line) => {
    const cell = line.replace(/(?<!;);+$/, '');
    return QUOTED_LINE.exec(cell)?.[1].replaceAll('""', '"') ?? cell;
  };
  const isWrapped = lines.some((line) => unwrap(line) !== line) && lines.every((line) => /[,;\t|]/.test(unwrap(line)));
  return isWrapped ? unwrap : undefined;
}

/** Spaces cannot show an empty cell, so a line with another number of words is left whole, to be reported. */
function splittingAtSpaces([header, ...rows]: readonly string[]): Rewrite | undefined {
  const wordsOf = (line: string, word: RegExp): string[] => line.match(word) ?? [];
  const names = wordsOf(header, WORD);
  const first = rows.at(0) ?? header;
  // R leaves the column of row names without a header.
  const fits = (extra: number) => (word: RegExp) => wordsOf(first, word).length === names.length + extra;
  const word = [WORD, WORD_WITH_CLOCK].find(fits(0)) ?? [WORD_WITH_CLOCK, WORD].find(fits(1));
  if (!word) return undefined;
  const cells = wordsOf(first, word).map((cell) => cell.replaceAll('"', ''));
  if (!cells.some(isNumber) || !cells.some((cell) => holdsDates([cell]))) return undefined;
  // A header of two words may make up the count for a time of day that has none.
  const clock = cells.findIndex((cell) => /^\d\d?:\d\d/.test(cell)) - (cells.length - names.length);
  if (clock >= 0 && !/\d/.test(names[clock]) && !roleOf(names[clock])?.match(/date|time/)) return undefined;
  return (line) => {
    const words = wordsOf(line, word);
    return words.length === cells.length || line === header ? words.join('\t') : line;
  };
}

/** Latin-1 keeps every byte as it is, whatever it means. */
const textOf = (bytes: Bytes, end: number): string =>
  slice(bytes, 0, Math.min(end, bytes.size))
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '');

/** Undefined where the file is neither split by spaces nor wrapped by a spreadsheet. */
export function reshaped(bytes: Bytes): Bytes | undefined {
  const start = textOf(bytes, GLANCE).split(/\r?\n/);
  if (bytes.size > GLANCE) start.pop();
  const lines = start.filter((line) => line.trim() !== '' && !line.startsWith('#'));
  const rewrite = lines.length > 0 && bytes.size <= LARGEST && (unwrapping(lines) ?? splittingAtSpaces(lines));
  if (!rewrite) return undefined;
  const text = textOf(bytes, bytes.size).replace(/^[^\r\n]{1,65536}$/gm, rewrite);
  return inMemory(Buffer.from(text, 'latin1'), bytes);
}
