/* The fast path for one day's report of many symbols: every line has the same date. It stops at any other text. */
import { areAll, endAt, listBlock, readNumbers, textEnd, textStart } from './block';
import { KIND_BITS, NUMBER, POINT, readCell, SPACE, STAMP, TEXT } from './cells';
import { DECLINED } from './numbers';
import { findShortWord, keepShortWord, readWord, SHORT } from './words';

/** A further kind of target: a column that must be empty. */
const EMPTY = 7;

/** Reads cells while each is a short word that has been read before. Returns how many it has read. */
function readKnownWords(values: usize, first: u32, last: u32, width: u32): u32 {
  let count: u32 = 0;
  for (let cell = first; cell < last; cell += width, count++) {
    const start = inline.always(textStart(cell));
    const end = inline.always(textEnd(cell));
    if (end - start - 1 >= SHORT || load<u8>(end - 1) === 0) break;
    const word = inline.always(findShortWord(start, end - start));
    if (word < 0) break;
    store<i32>(values + 4 * count, word);
  }
  return count;
}

/** Stores each cell's number in the dictionary as an integer, or -1 for an empty cell. */
function readWords(values: usize, first: u32, last: u32, width: u32): bool {
  for (let cell = first; cell < last; cell += width, values += 4) {
    const count = readKnownWords(values, cell, last, width);
    values += 4 * count;
    cell += width * count;
    if (cell >= last) break;
    const start = textStart(cell);
    const end = textEnd(cell);
    const isBare = start < end && load<u8>(start) > SPACE && load<u8>(end - 1) > SPACE;
    const word = isBare ? readWord(start, end) : readCell(TEXT, start, end, POINT);
    if (word === DECLINED) return false;
    if (isBare && end - start <= SHORT) keepShortWord(start, end - start, i32(word));
    store<i32>(values, isNaN(word) ? -1 : i32(word));
  }
  return true;
}

/** Reads the whole lines from `start` to `end` into the `width` targets. Returns how many there are, or -1. */
export function readReport(start: usize, end: usize, targets: usize, width: u32): i32 {
  let row: u32 = 0;
  let date: usize = 0;
  let dateLength: usize = 0;
  while (start < end) {
    const lines = listBlock(start, end, width);
    if (lines === 0) return -1;
    const cells = lines * width;
    for (let column: u32 = 0; column < width; column++) {
      const target = usize(load<u32>(targets + 4 * column));
      const kind = target & KIND_BITS;
      const values = target & ~KIND_BITS;
      if (kind === STAMP && row === 0) dateLength = endAt(column + 1) - (date = endAt(column) + 1);
      if (kind === STAMP && !areAll(date, dateLength, column, cells, width)) return -1;
      if (kind === EMPTY && !areAll(start, 0, column, cells, width)) return -1;
      if (kind === TEXT && !readWords(values + 4 * row, column, cells, width)) return -1;
      if (kind === NUMBER && !readNumbers(values + 8 * row, column, cells, width, kind)) return -1;
    }
    row += lines;
    start = endAt(cells) + 1;
  }
  return row;
}
