/* XXH64, as its specification defines it. */

const PRIME_1: u64 = ((<u64>0x9e3779b1) << 32) | 0x85ebca87;
const PRIME_2: u64 = ((<u64>0xc2b2ae3d) << 32) | 0x27d4eb4f;
const PRIME_3: u64 = ((<u64>0x165667b1) << 32) | 0x9e3779f9;
const PRIME_4: u64 = ((<u64>0x85ebca77) << 32) | 0xc2b2ae63;
const PRIME_5: u64 = ((<u64>0x27d4eb2f) << 32) | 0x165667c5;

function round(lane: u64, word: u64): u64 {
  return rotl(lane + word * PRIME_2, 31) * PRIME_1;
}

function merge(hash: u64, lane: u64): u64 {
  return (hash ^ round(0, lane)) * PRIME_1 + PRIME_4;
}

/** The bytes from `at` to `end` are a multiple of 32. */
function hashStripes(at: usize, end: usize, seed: u64): u64 {
  let a = seed + PRIME_1 + PRIME_2;
  let b = seed + PRIME_2;
  let c = seed;
  let d = seed - PRIME_1;
  for (; at < end; at += 32) {
    a = inline.always(round(a, load<u64>(at)));
    b = inline.always(round(b, load<u64>(at, 8)));
    c = inline.always(round(c, load<u64>(at, 16)));
    d = inline.always(round(d, load<u64>(at, 24)));
  }
  return merge(merge(merge(merge(rotl(a, 1) + rotl(b, 7) + rotl(c, 12) + rotl(d, 18), a), b), c), d);
}

/** Returns the upper 48 bits of the hash, which a JavaScript number can hold. So can `seed`. */
export function hashBytes(start: usize, length: usize, seed: f64): f64 {
  const end = start + length;
  let at = start + (length & ~31);
  let hash = (at > start ? hashStripes(start, at, <u64>seed) : <u64>seed + PRIME_5) + length;
  for (; at + 8 <= end; at += 8) hash = rotl(hash ^ round(0, load<u64>(at)), 27) * PRIME_1 + PRIME_4;
  for (; at + 4 <= end; at += 4) hash = rotl(hash ^ (<u64>load<u32>(at) * PRIME_1), 23) * PRIME_2 + PRIME_3;
  for (; at < end; at++) hash = rotl(hash ^ (<u64>load<u8>(at) * PRIME_5), 11) * PRIME_1;
  hash = (hash ^ (hash >> 33)) * PRIME_2;
  hash = (hash ^ (hash >> 29)) * PRIME_3;
  return <f64>((hash ^ (hash >> 32)) >> 16);
}
