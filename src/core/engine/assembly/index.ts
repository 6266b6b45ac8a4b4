/*
 * The primitives that need to be fast, in AssemblyScript. A kernel fills `count` bars from the address `out`. Its
 * inputs are the addresses of the same bar in other columns, so a negative index reads an earlier bar.
 */
export * from './pointwise';
export * from './sums';
export * from './extremes';
export * from './moments';
export * from './order';
export * from './recursive';
export * from './ranks';
export * from './moves';

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

export function release(address: usize): void {
  heap.free(address);
}
