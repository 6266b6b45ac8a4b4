/* Picking and joining columns, and the text in their cells. */
import type { Column } from '../../core/bars.js';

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

export function pick(column: Float64Array, rows: Int32Array): Float64Array;
export function pick(column: Column, rows: Int32Array): Column;
export function pick(column: Column, rows: Int32Array): Column {
  if (!(column instanceof Float64Array)) return Array.from(rows, (row) => column[row]);
  const picked = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = column[rows[index]];
  return picked;
}

export type Words = readonly (string | null)[];

/** Joins pieces of these lengths end to end. One that is left out, or of another type than the first, is unknown. */
export const joinerOf =
  (lengths: readonly number[]) =>
  (pieces: readonly (Column | undefined)[]): Column => {
    if (pieces.length === 1 && pieces[0]) return pieces[0];
    if (Array.isArray(pieces.find((piece) => piece))) {
      return pieces.flatMap((piece, index) =>
        piece && !(piece instanceof Float64Array) ? piece : new Array<null>(lengths[index]).fill(null),
      );
    }
    const joined = new Float64Array(lengths.reduce((sum, length) => sum + length, 0));
    let at = 0;
    pieces.forEach((piece, index) => {
      if (piece instanceof Float64Array) joined.set(piece, at);
      else joined.fill(NaN, at, at + lengths[index]);
      at += lengths[index];
    });
    return joined;
  };

/** A cell as text: without padding, or the `'` or `="..."` that keep a spreadsheet from running or rounding it. */
export function textOf(cell: string): string | null {
  return cell.trim().replace(/^'(.*?)'?$|^="(.*)"$/s, '$1$2') || null;
}
