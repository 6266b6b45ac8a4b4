/* Gives each distinct text a number that lasts from file to file, so that JavaScript makes its string once. */
import { DECLINED } from './numbers';

const SLOTS: u32 = 1 << 17;
const MOST_WORDS: u32 = SLOTS / 2;
const MOST_BYTES: usize = 2 << 20;
/** The longest word that fits in one register. */
export const SHORT: usize = 16;

/** An open-addressed table of word numbers plus one, then where each word ends, then the words' bytes. */
const TABLE: usize = (__heap_base + 15) & ~15;
const ENDS: usize = TABLE + 4 * SLOTS;
/** For `findShortWord`: a guess at the number for each hash, and the text of each word, with zeros after it. */
const GUESSES: usize = ENDS + 4 * (MOST_WORDS + 4);
const GUESS_BITS: u64 = 15;
const SHORT_TEXTS: usize = GUESSES + (2 << usize(GUESS_BITS));
const BYTES: usize = SHORT_TEXTS + SHORT * MOST_WORDS;

let count: u32 = 0;

/** The first address that the caller may use. */
export function workspace(): usize {
  return BYTES + MOST_BYTES;
}

export function wordCount(): u32 {
  return count;
}

/** A word ends where the next one starts. */
export function wordStart(word: u32): usize {
  return BYTES + load<u32>(ENDS + 4 * word);
}

/** Empties the table if it is half full. Returns whether it did. */
export function forgetWords(): bool {
  if (count < MOST_WORDS / 2 && wordStart(count) < BYTES + MOST_BYTES / 2) return false;
  memory.fill(TABLE, 0, 4 * SLOTS);
  memory.fill(SHORT_TEXTS, 0, SHORT * count);
  count = 0;
  return true;
}

/** The first bytes at `at`, up to eight of them. `length` is not zero. */
function loadUpTo(at: usize, length: usize): u64 {
  return load<u64>(at) << (64 - 8 * u64(min(length, 8)));
}

export function areSameBytes(a: usize, b: usize, length: usize): bool {
  let offset: usize = 0;
  for (; offset + 16 < length; offset += 16) {
    if (v128.any_true(v128.xor(v128.load(a + offset), v128.load(b + offset)))) return false;
  }
  const same = i8x16.bitmask(i8x16.eq(v128.load(a + offset), v128.load(b + offset)));
  return usize(ctz(~same)) >= length - offset;
}

/** Reads a cell that is not empty. */
export function readWord(start: usize, end: usize): f64 {
  const length = end - start;
  let hash = inline.always(loadUpTo(start, length)) + length;
  for (let at = start + 8; at < end; at += 8) hash = scramble(hash) ^ inline.always(loadUpTo(at, end - at));
  let slot = u32(scramble(hash) >> 47);
  for (; load<u32>(TABLE + 4 * slot) !== 0; slot = (slot + 1) % SLOTS) {
    const word = load<u32>(TABLE + 4 * slot) - 1;
    const known = wordStart(word);
    if (wordStart(word + 1) - known === length && inline.always(areSameBytes(known, start, length))) return f64(word);
  }
  return addWord(start, end, slot);
}

/** `SHORT` bytes that are all ones, and then as many zeros. */
const MASKS = memory.data<i64>([-1, -1, 0, 0]);

function loadShort(start: usize, length: usize): v128 {
  return v128.and(v128.load(start), v128.load(MASKS + SHORT - length));
}

function guessFor(text: v128): usize {
  const hash = inline.always(scramble(i64x2.extract_lane(text, 0) + 31 * i64x2.extract_lane(text, 1)));
  return GUESSES + 2 * usize(hash >> (64 - GUESS_BITS));
}

/**
 * The fast path of `readWord`, for one to `SHORT` bytes of which the last is not zero. Returns -1 unless the word was given
 * to `keepShortWord`, and no other has taken its place since.
 */
export function findShortWord(start: usize, length: usize): i32 {
  const text = inline.always(loadShort(start, length));
  const word = load<u16>(inline.always(guessFor(text)));
  return v128.any_true(v128.xor(text, v128.load(SHORT_TEXTS + SHORT * word))) ? -1 : word;
}

export function keepShortWord(start: usize, length: usize, word: i32): void {
  const text = loadShort(start, length);
  store<u16>(guessFor(text), word);
  v128.store(SHORT_TEXTS + SHORT * word, text);
}

/** Spreads every bit into the upper 17, which choose a slot. */
function scramble(hash: u64): u64 {
  return (hash ^ (hash >> 32)) * ((u64(0x9e3779b9) << 32) | 0x7f4a7c15);
}

function addWord(start: usize, end: usize, slot: u32): f64 {
  const length = end - start;
  // A carriage return may be a line's end.
  for (let at = start; at < end; at++) if (load<u8>(at) === 0x0d) return DECLINED;
  const free = wordStart(count);
  if (count === MOST_WORDS || free + length > workspace()) return DECLINED;
  memory.copy(free, start, length);
  store<u32>(TABLE + 4 * slot, ++count);
  store<u32>(ENDS + 4 * count, u32(free + length - BYTES));
  return f64(count - 1);
}
