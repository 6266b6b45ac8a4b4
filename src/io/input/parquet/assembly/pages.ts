/* Decodes a chunk of numbers into doubles. It knows plain and dictionary pages of version 1, unpacked or in Snappy. */
import { findInChunk } from './footer';
import { readRuns } from './runs';
import { unpackSnappy } from './snappy';
import { findField, integerAt, integerOf, readUpTo, skipStruct } from './thrift';

// Parquet's numbers for types, codecs, kinds of page and encodings.
const INT32 = 1;
const DOUBLE = 5;
const UNCOMPRESSED = 0;
const SNAPPY = 1;
const DATA_PAGE = 0;
const DICTIONARY_PAGE = 2;
const PLAIN = 0;
const PLAIN_DICTIONARY = 2;
const RLE = 3;
const RLE_DICTIONARY = 8;

/** The chunk that is being read, and its working space. */
let type = 0;
let dictionary: usize = 0;
let entries: u32 = 0;
let indexes: usize = 0;
let levels: usize = 0;

function readPlain(at: usize, end: usize, out: usize, count: u32): bool {
  if (usize(count) * (type === INT32 ? 4 : 8) > end - at) return false;
  if (type === DOUBLE) memory.copy(out, at, 8 * count);
  else if (type === INT32) for (let i: u32 = 0; i < count; i++) store<f64>(out + 8 * i, f64(load<i32>(at + 4 * i)));
  else for (let i: u32 = 0; i < count; i++) store<f64>(out + 8 * i, f64(load<i64>(at + 8 * i)));
  return true;
}

function lookUp(at: usize, end: usize, out: usize, count: u32): bool {
  if (count === 0) return true;
  if (at >= end || load<u8>(at) > 32 || !readRuns(at + 1, end, load<u8>(at), indexes, count)) return false;
  for (let i: u32 = 0; i < count; i++) {
    const index = load<u32>(indexes + 4 * i);
    if (index >= entries) return false;
    store<f64>(out + 8 * i, load<f64>(dictionary + 8 * index));
  }
  return true;
}

/** Whether the levels are one run that gives all `count` rows a value, as they nearly always are. */
function areAllPresent(at: usize, count: u32): bool {
  let header = 2 * count;
  for (; header >= 0x80; header >>= 7) if (load<u8>(at++) !== ((header & 0x7f) | 0x80)) return false;
  return load<u8>(at) === header && load<u8>(at, 1) === 1;
}

function readData(at: usize, end: usize, encoding: i32, isOptional: bool, out: usize, count: u32): bool {
  let known = count;
  if (isOptional) {
    const size = usize(load<u32>(at));
    if (end - at < 4 || size > end - (at += 4)) return false;
    if (!areAllPresent(at, count)) {
      if (!readRuns(at, at + size, 1, levels, count)) return false;
      known = 0;
      for (let row: u32 = 0; row < count; row++) known += load<u32>(levels + 4 * row);
    }
    at += size;
  }
  const isIndexed = encoding === PLAIN_DICTIONARY || encoding === RLE_DICTIONARY;
  if (!(isIndexed ? lookUp(at, end, out, known) : encoding === PLAIN && readPlain(at, end, out, known))) return false;
  // The values are spread to their rows from the back, so that none is overwritten before it has moved.
  for (let row = count; row > known;) {
    row--;
    store<f64>(out + 8 * row, load<u32>(levels + 4 * row) ? load<f64>(out + 8 * --known) : NaN);
  }
  return true;
}

/**
 * Writes the `rows` values of the column at `place` to `out`, with NaN for null. Its chunk is from `at` to `end`, and the
 * working space at `space` has 32 bytes for each row and 64 more.
 */
export function readChunk(
  place: usize,
  storedType: i32,
  isOptional: bool,
  at: usize,
  end: usize,
  out: usize,
  rows: u32,
  space: usize,
): bool {
  const codec = integerAt(findInChunk(place, 4));
  if (integerAt(findInChunk(place, 1)) !== storedType || (codec !== SNAPPY && codec !== UNCOMPRESSED)) return false;
  type = storedType;
  entries = 0;
  dictionary = space;
  indexes = space + 8 * rows;
  levels = space + 12 * rows;
  const unpacked = space + 16 * rows;

  readUpTo(end);
  for (let row: u32 = 0; row < rows;) {
    const kind = integerOf(at, 1);
    const size = usize(integerOf(at, 2));
    const packedSize = usize(integerOf(at, 3));
    const details = findField(at, kind === DICTIONARY_PAGE ? 7 : 5);
    const count = u32(integerOf(details, 1));
    const encoding = integerOf(details, 2);
    const packed = skipStruct(at);
    if (packed === 0 || packedSize > end - packed || size > 16 * rows + 48 || count > rows - row) return false;
    at = packed + packedSize;
    if (codec === SNAPPY ? !unpackSnappy(packed, at, unpacked, size) : size !== packedSize) return false;

    const content = codec === SNAPPY ? unpacked : packed;
    if (kind === DICTIONARY_PAGE) {
      if (!readPlain(content, content + size, dictionary, (entries = count))) return false;
    } else {
      if (kind !== DATA_PAGE || (isOptional && integerOf(details, 3) !== RLE)) return false;
      if (!readData(content, content + size, encoding, isOptional, out + 8 * row, count)) return false;
      row += count;
    }
  }
  return true;
}
