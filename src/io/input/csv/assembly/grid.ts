/*
 * The fast path for a plain file: commas, and every line a whole daily bar of one symbol. It stops at the first line
 * that is not plain.
 */
import { areAll, CLOSE, endAt, listBlock, PRICE, readNumbers, textEnd, textStart } from './block';
import { KIND_BITS, LINE_FEED, NUMBER, POINT, readCell, STAMP } from './cells';
import { beginDates, readDayOfMonth } from './dates';
import { DECLINED } from './numbers';
import { bitsBefore, matches } from './quotes';

const DAY: f64 = 86400000;

/** Reads cells while each is a day of the month that was last read. Returns how many it has read. */
function readDaysOfMonth(values: usize, first: u32, last: u32, width: u32): u32 {
  let count: u32 = 0;
  for (let cell = first; cell < last; cell += width, count++) {
    let start = endAt(cell) + 1;
    if (endAt(cell + 1) - start !== 10) {
      start = inline.always(textStart(cell));
      if (inline.always(textEnd(cell)) - start !== 10) break;
    }
    const day = inline.always(readDayOfMonth(start));
    if (day === DECLINED) break;
    store<f64>(values + 8 * count, day);
  }
  return count;
}

function readDays(values: usize, first: u32, last: u32, width: u32): bool {
  for (let cell = first; cell < last; cell += width, values += 8) {
    const count = readDaysOfMonth(values, cell, last, width);
    values += 8 * count;
    cell += width * count;
    if (cell >= last) break;
    const day = readCell(STAMP, inline.always(textStart(cell)), inline.always(textEnd(cell)), POINT);
    if (day === DECLINED || day !== floor(day / DAY) * DAY) return false;
    store<f64>(values, day);
  }
  return true;
}

/** Every row must have the word that the first has. Only that one is stored, as `readWord` numbers it. */
function readOneWord(values: usize, row: u32, first: u32, last: u32, width: u32, kind: usize): bool {
  const start = endAt(first) + 1;
  const length = endAt(first + 1) - start;
  // A symbol that is not ASCII may be garbled. Leave it to the general reader, which warns of that.
  for (let at = start; at < start + length; at++) if (load<u8>(at) > 0x7f) return false;
  const word = readCell(kind, start, start + length, POINT);
  if (row === 0) store<f64>(values, word);
  return areAll(start, length, first, last, width) && word !== DECLINED && word === load<f64>(values);
}

function readBlock(cells: u32, targets: usize, width: u32, row: u32): bool {
  for (let column: u32 = 0; column < width; column++) {
    const target = usize(load<u32>(targets + 4 * column));
    if (target === 0) continue;
    const kind = target & KIND_BITS;
    const values = target & ~KIND_BITS;
    if (kind === STAMP) {
      if (!readDays(values + 8 * row, column, cells, width)) return false;
    } else if (kind === NUMBER || kind === PRICE || kind === CLOSE) {
      if (!readNumbers(values + 8 * row, column, cells, width, kind)) return false;
    } else if (!readOneWord(values, row, column, cells, width, kind)) return false;
  }
  return true;
}

/**
 * Reads the lines that start after the first line feed from `start`, and end by `end`, into the `width` targets from
 * `row` on. Returns the row after the last, or -1 if they are not plain or `row` is -1 already.
 */
export function readGrid(start: usize, end: usize, targets: usize, width: u32, row: i32, dateOrder: i32): i32 {
  if (row < 0) return row;
  beginDates(dateOrder);
  while (start < end && load<u8>(start++) !== LINE_FEED);
  while (start < end && load<u8>(end - 1) !== LINE_FEED) end--;
  while (start < end) {
    const lines = listBlock(start, end, width);
    if (lines === 0 || !readBlock(lines * width, targets, width, row)) return -1;
    row += lines;
    start = endAt(lines * width) + 1;
  }
  return row;
}

/** 1 if the values strictly rise, -1 if they strictly fall, and otherwise 0. */
export function directionOf(values: usize, count: u32): i32 {
  if (count < 3)
    return count < 2 || load<f64>(values) < load<f64>(values, 8) ? 1 : -i32(load<f64>(values) > load<f64>(values, 8));
  // Two steps are compared at a time, starting with the last two, which the loop may miss.
  const last = values + 8 * count - 24;
  let rises = f64x2.lt(v128.load(last), v128.load(last, 8));
  let falls = f64x2.gt(v128.load(last), v128.load(last, 8));
  for (let at = values; at < last; at += 16) {
    rises = v128.and(rises, f64x2.lt(v128.load(at), v128.load(at, 8)));
    falls = v128.and(falls, f64x2.gt(v128.load(at), v128.load(at, 8)));
  }
  return i32(i64x2.all_true(rises)) - i32(i64x2.all_true(falls));
}

/** The usual length of the whole lines between `start` and `end`, rounded up; 0 if there is none. */
export function lineLength(start: usize, end: usize): u32 {
  let first: usize = 0;
  let last: usize = 0;
  let lines: u32 = 0;
  for (let at = start; at < end; at += 64) {
    const feeds = inline.always(matches(at, LINE_FEED)) & bitsBefore(at, end);
    if (feeds === 0) continue;
    if (first === 0) first = at + usize(ctz(feeds));
    last = at + 63 - usize(clz(feeds));
    lines += u32(popcnt(feeds));
  }
  return lines < 2 ? 0 : (u32(last - first) + lines - 2) / (lines - 1);
}
