/*
 * Looks fields up in Thrift's compact encoding, which Parquet uses for its footer and its page headers. A struct or a
 * value is given by its address, and the address 0 stands for one that is missing.
 */
const STOP = 0;
const BYTE = 3;
const LONG = 6;
const DOUBLE = 7;
const BINARY = 8;
const LIST = 9;
const STRUCT = 12;
const DEEPEST = 8;

let at: usize = 0;
/** Nothing is read from here on. A fault moves `at` past it. */
let limit: usize = 0;
let foundType = 0;

export function readUpTo(end: usize): void {
  limit = end;
}

function takeByte(): u32 {
  return at++ < limit ? load<u8>(at - 1) : 0;
}

function takeUnsigned(): u64 {
  let value: u64 = 0;
  for (let shift: u64 = 0; shift < 64; shift += 7) {
    const byte = takeByte();
    value |= u64(byte & 0x7f) << shift;
    if (byte < 0x80) break;
  }
  return value;
}

function takeSigned(): i64 {
  const value = takeUnsigned();
  return i64(value >> 1) ^ -i64(value & 1);
}

/** A count of bytes or items, which is at most one more than the bytes that are left. */
function takeCount(): usize {
  const count = takeUnsigned();
  return at > limit ? 0 : usize(min(count, u64(limit - at) + 1));
}

function takeListLength(): usize {
  const short = usize(takeByte() >> 4);
  return short < 15 ? short : takeCount();
}

/** A true or a false is part of its field's header, so it takes no bytes here. */
function skipValue(type: i32, depth: i32): void {
  if (type === BYTE) at++;
  else if (type > BYTE && type <= LONG) takeUnsigned();
  else if (type === DOUBLE) at += 8;
  else if (type === BINARY) {
    const length = takeCount();
    at += length;
  } else if (type === LIST && depth < DEEPEST) {
    const itemType = max(BYTE, i32(load<u8>(at) & 15));
    for (let left = takeListLength(); left > 0 && at <= limit; left--) skipValue(itemType, depth + 1);
  } else if (type === STRUCT && depth < DEEPEST) seekField(-1, depth + 1);
  else if (type > BYTE) at = limit + 1;
}

/** Moves to the value of a field of the struct at `at`, or else past the struct. */
function seekField(wanted: i32, depth: i32): bool {
  for (let id = 0, header = takeByte(); header !== STOP; header = takeByte()) {
    id = header >> 4 === 0 ? i32(takeSigned()) : id + (header >> 4);
    foundType = header & 15;
    if (id === wanted && id >= 0) return true;
    skipValue(header & 15, depth);
  }
  return false;
}

export function findField(struct: usize, id: i32): usize {
  at = struct;
  return struct !== 0 && seekField(id, 0) && at < limit ? at : 0;
}

/** The type of the field that was found last. It is 1 for a true, and 2 for a false. */
export function typeFound(): i32 {
  return foundType;
}

export function skipStruct(struct: usize): usize {
  at = struct;
  if (struct !== 0) seekField(-1, 0);
  return at <= limit ? at : 0;
}

/** -1 for a number that is missing, negative or over 31 bits. */
export function integerAt(value: usize): i32 {
  at = value;
  const number = value === 0 ? -1 : takeSigned();
  return number < 0 || number > i32.MAX_VALUE ? -1 : i32(number);
}

export function integerOf(struct: usize, id: i32): i32 {
  return integerAt(findField(struct, id));
}

/** How many items a list has, or how many bytes a text has. */
export function lengthAt(value: usize, isText: bool): usize {
  at = value;
  return value === 0 ? 0 : isText ? takeCount() : takeListLength();
}

/** Where a list's first item or a text's first byte is. */
export function itemsAt(value: usize, isText: bool): usize {
  const length = lengthAt(value, isText);
  return at + length <= limit ? at : 0;
}
