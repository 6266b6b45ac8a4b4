/*
 * Lists all the cell ends of a block of lines, so that each wanted column can then be read by a tight loop of its own.
 * Cells are numbered from 0 through the whole block. Only commas are delimiters here.
 */
import { COMMA, LINE_FEED, NUMBER, POINT, QUOTE, readCell, RETURN, SPACE } from './cells';
import { readNumberPair } from './number-pairs';
import { DECLINED } from './numbers';
import { beginQuotes, bitsBefore, findQuoted, hasQuoteFault, matches, touchesQuotes } from './quotes';
import { areSameBytes } from './words';

/** Further kinds of target: a price, for which zero means unknown, and the close, which must be known and not zero. */
export const PRICE = 5;
export const CLOSE = 6;

const BLOCK: usize = 8192;
/** The cell ends of a block, after the end of the line before it, with room for a last turn of the loop. */
const ENDS = memory.data(4 * (8192 + 128), 16);

/** Where the cell before this one ends. */
export function endAt(cell: u32): usize {
  return usize(load<u32>(ENDS + (cell << 2)));
}

/** Stores five ends even if there are fewer, because a branch for each one would often be mispredicted. */
function storeFive(next: usize, at: usize, ends: u64): u64 {
  store<u32>(next, u32(at) + u32(ctz(ends)));
  store<u32>(next, u32(at) + u32(ctz((ends &= ends - 1))), 4);
  store<u32>(next, u32(at) + u32(ctz((ends &= ends - 1))), 8);
  store<u32>(next, u32(at) + u32(ctz((ends &= ends - 1))), 12);
  store<u32>(next, u32(at) + u32(ctz((ends &= ends - 1))), 16);
  return ends & (ends - 1);
}

/**
 * Lists the cells of the block of whole lines at `start`, and returns how many lines it has. Returns 0 unless each has
 * `width` cells, simply quoted or not at all. The next block starts after `endAt(lines * width)`.
 */
export function listBlock(start: usize, limit: usize, width: u32): u32 {
  let end = min(limit, start + BLOCK);
  while (start < end && load<u8>(end - 1) !== LINE_FEED) end--;
  let next = ENDS + 4;
  let lines: u32 = 0;
  store<u32>(ENDS, u32(start - 1));
  beginQuotes(start);
  for (let at = start; at < end; at += 64) {
    const valid = inline.always(bitsBefore(at, end));
    const feeds = inline.always(matches(at, LINE_FEED)) & valid;
    let ends = (inline.always(matches(at, COMMA)) & valid) | feeds;
    if (inline.always(touchesQuotes(at))) ends &= ~findQuoted(at, end, ends, feeds, COMMA);
    lines += u32(popcnt(feeds));
    const last = next + (usize(popcnt(ends)) << 2);
    ends = inline.always(storeFive(next, at, ends));
    do ends = inline.always(storeFive((next += 20), at, ends));
    while (ends !== 0);
    next = last;
  }
  const cells = u32(next - ENDS - 4) >> 2;
  if (hasQuoteFault() || cells !== lines * width) return 0;
  for (let cell = width; cell <= cells; cell += width) if (load<u8>(endAt(cell)) !== LINE_FEED) return 0;
  return lines;
}

/** Where a cell's text starts, after a quote or one space. */
export function textStart(cell: u32): usize {
  const start = endAt(cell) + 1;
  const first = load<u8>(start);
  return first === QUOTE || first === SPACE ? start + 1 : start;
}

/** Where a cell's text ends, before any quote and carriage return. */
export function textEnd(cell: u32): usize {
  let end = endAt(cell + 1);
  if (load<u8>(end - 1) > QUOTE) return end;
  if (load<u8>(end - 1) === RETURN) end--;
  return load<u8>(end - 1) === QUOTE ? end - 1 : end;
}

/** Reads cells two at a time, while both are short numbers above zero. Returns how many it has read. */
function readPairs(values: usize, first: u32, last: u32, width: u32): u32 {
  let count: u32 = 0;
  for (let cell = first; cell + width < last; cell += 2 * width, count += 2) {
    const end = inline.always(textEnd(cell));
    const length = end - inline.always(textStart(cell));
    const nextEnd = inline.always(textEnd(cell + width));
    const nextLength = nextEnd - inline.always(textStart(cell + width));
    if (((length - 1) | (nextLength - 1)) >= 8) break;
    const pair = inline.always(readNumberPair(end, length, nextEnd, nextLength));
    if (!i64x2.all_true(f64x2.gt(pair, f64x2.splat(0)))) break;
    v128.store(values + 8 * count, pair);
  }
  return count;
}

/** Reads every `width`th cell from `first` on. Returns false if one is not a number of this kind. */
export function readNumbers(values: usize, first: u32, last: u32, width: u32, kind: usize): bool {
  for (let cell = first; cell < last; cell += width, values += 8) {
    const count = readPairs(values, cell, last, width);
    values += 8 * count;
    cell += width * count;
    if (cell >= last) break;
    let value = readCell(NUMBER, inline.always(textStart(cell)), inline.always(textEnd(cell)), POINT);
    if (value === 0 && kind !== NUMBER) value = NaN;
    if (value === DECLINED || (kind === CLOSE && isNaN(value))) return false;
    store<f64>(values, value);
  }
  return true;
}

/** Whether every `width`th cell from `first` on has the `length` bytes at `text`. */
export function areAll(text: usize, length: usize, first: u32, last: u32, width: u32): bool {
  for (let cell = first; cell < last; cell += width) {
    const other = endAt(cell) + 1;
    if (endAt(cell + 1) - other !== length || !inline.always(areSameBytes(text, other, length))) return false;
  }
  return true;
}
