/* The writers' hot loops, in AssemblyScript. They allocate nothing: the caller lays out the memory from `firstFree()` on. */
export { hashBytes } from './hash';
export { writeLines } from './lines';
export { compress } from './snappy';

export function firstFree(): usize {
  return (__heap_base + 15) & ~15;
}
