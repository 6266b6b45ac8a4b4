/*
 * Remembers the CSV files of daily bars that `convert` has written, by their content. A file that is found here is known
 * to be sound and in the stored format, so bars can be added without parsing it. Losing this list costs only time.
 */
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { countUntil } from '../../../core/time.js';
import { temporaryIn } from '../../../io/output/cleanup.js';
import { hashBytes } from '../../../io/output/hash.js';
import type { Heading } from '../../../io/output/rows.js';

const FILE = 'converted-checksums';
const MOST_KEPT = 65_536;

/** A file's symbol and its columns of conditions count towards its checksum, as new lines must agree with them. */
export function checksumSeed(symbol: string, headings: readonly Heading[]): number {
  const conditions = headings.filter(({ type }) => type === 'condition').map(({ name }) => name);
  return hashBytes([Buffer.from(JSON.stringify([symbol, conditions]))], 0);
}

export const hasChecksum = (sorted: Float64Array, checksum: number): boolean =>
  sorted[countUntil(sorted, checksum) - 1] === checksum;

/** The newest are first. */
export function readChecksums(cacheFolder: string): Float64Array {
  try {
    return new Float64Array(new Uint8Array(readFileSync(join(cacheFolder, FILE))).buffer);
  } catch {
    return new Float64Array(0);
  }
}

export function addChecksums(cacheFolder: string, added: readonly number[]): void {
  if (added.length === 0) return;
  const older = readChecksums(cacheFolder).subarray(0, Math.max(0, MOST_KEPT - added.length));
  const all = new Float64Array(added.length + older.length);
  all.set(added);
  all.set(older, added.length);
  const temporary = temporaryIn(cacheFolder);
  try {
    try {
      writeFileSync(temporary, all);
      renameSync(temporary, join(cacheFolder, FILE));
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch {
    // The next run parses these files instead.
  }
}
