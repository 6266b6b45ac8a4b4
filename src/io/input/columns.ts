/* Copying and joining columns, and the text in their cells. */
import { type Column, joinColumns } from '../../core/bars.js';

export type Words = readonly (string | null)[];

const SLAB_SIZE = 128 << 10;
let slab = new ArrayBuffer(0);
let slabUsed = 0;

/** Short columns share a buffer, never a byte of it: a buffer each would cost more than reading their numbers. */
export function copyOf(values: Float64Array): Float64Array {
  if (values.byteLength > SLAB_SIZE / 8) return values.slice();
  if (slabUsed + values.byteLength >= slab.byteLength) {
    slab = new ArrayBuffer(SLAB_SIZE);
    slabUsed = 0;
  }
  const copy = new Float64Array(slab, slabUsed, values.length);
  copy.set(values);
  slabUsed += values.byteLength;
  return copy;
}

/** Joins any number of columns whose pieces have these lengths. */
export function joinerOf(lengths: readonly number[]): (pieces: readonly (Column | undefined)[]) => Column {
  return (pieces) => joinColumns(pieces, lengths);
}

/** A cell as text: without padding, or the `'` or `="..."` that keep a spreadsheet from running or rounding it. */
export function textOf(cell: string): string | null {
  return cell.trim().replace(/^'(.*?)'?$|^="(.*)"$/s, '$1$2') || null;
}
