/*
 * Keeps what has been read of the last large file whose end was asked for. That end may turn out too short, or need a
 * check of the rows above it, and no byte should then be read twice.
 */
import type { Stats } from 'node:fs';
import type { Source } from './table.js';

interface OpenFile {
  /** Reads the bytes `from` up to `to` from the disk, into `target` at `at`. */
  read(target: Uint8Array, at: number, from: number, to: number): void;
}

const LARGEST = 64 << 20;
/** Reading at most this share of a file counts as reading only its end. */
const END_SHARE = 0.7;
/**
 * Keeping takes time, so it stops while the end has been enough for so many files in a row. Those have saved more than
 * the next one can lose by having its end read twice.
 */
const ENDS_IN_A_ROW = 3;

export class KeptRanges {
  /** An object that belongs to one run, so nothing is kept from one run to the next. */
  source: Source | undefined;
  private stats: Stats | undefined;
  /** Each byte is at its position in the file. */
  private bytes = Buffer.alloc(0);
  /** The start and the end of each range that has been read, in order. */
  private edges: number[] = [];

  private endsInARow = 0;
  private lastOpened: Source | undefined;

  /** Counts a file that is closed, after this many of its bytes were asked for. */
  noteUse(asked: number, size: number): void {
    this.endsInARow = asked <= END_SHARE * size ? this.endsInARow + 1 : 0;
  }

  /** Starts on a file. Returns false if it is not worth keeping, or too large. */
  begin(source: Source, stats: Stats, head: Buffer): boolean {
    // A file that is opened again had too short an end.
    if (source === this.lastOpened) this.endsInARow = 0;
    this.lastOpened = source;
    if (stats.size > LARGEST || this.endsInARow >= ENDS_IN_A_ROW) return false;
    if (stats.size > this.bytes.length) this.bytes = Buffer.allocUnsafeSlow(2 * stats.size);
    this.source = source;
    this.stats = stats;
    this.edges = [0, head.length];
    this.bytes.set(head);
    return true;
  }

  isUnchanged({ size, ctimeMs, ino }: Stats): boolean {
    return size === this.stats?.size && ctimeMs === this.stats.ctimeMs && ino === this.stats.ino;
  }

  copy(target: Uint8Array, at: number, from: number, to: number, file: OpenFile): void {
    const { bytes, edges } = this;
    for (let position = from, next = 0; position < to; next += 2) {
      const gapEnd = next < edges.length ? Math.min(to, edges[next]) : to;
      if (position < gapEnd) {
        file.read(bytes, position, position, gapEnd);
        edges.splice(next, 0, position, gapEnd);
      }
      position = Math.max(position, edges[next + 1]);
    }
    target.set(new Uint8Array(bytes.buffer, from, to - from), at);
  }
}
