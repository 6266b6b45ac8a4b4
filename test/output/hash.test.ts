import { expect, it } from 'vitest';
import { hashBytes } from '../../src/io/output/hash.js';

// The upper 48 bits of what Python's xxhash package gives for XXH64.
it.each([
  [0, 0xef46db3751d8],
  [3, 0xac0dc133ed51],
  [7, 0x29e2881efa5e],
  [15, 0x99feff12713f],
  [32, 0xb1940212591c],
  [77, 0x4caa375b7d0],
  [1000, 0xabddb5c9d389],
])('gives XXH64 of %i bytes, whole or in parts', (length, expected) => {
  const bytes = Uint8Array.from({ length }, (_, i) => i * 7);
  const seed = length * 1_000_003;
  expect([hashBytes([bytes], seed), hashBytes([bytes.subarray(0, 5), bytes.subarray(5)], seed)]).toEqual([
    expected,
    expected,
  ]);
});
