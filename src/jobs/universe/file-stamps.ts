/* Tells whether files have changed, without reading them. */
import { SECOND } from '../../core/time.js';
import { fileOf, type Source } from '../../io/input/table.js';
import { statOf } from './sources.js';

/** In milliseconds, the longest tick of a file system's clock: for one that shows fractions of a second, and for FAT. */
const [FINE_TICK, COARSE_TICK] = [20, 2 * SECOND];

/**
 * A text that changes whenever the file does, even if its size and its time of modification are put back. Undefined if
 * there is no such file, or if it changed so lately that another change could get the same time.
 */
export function stampOf(source: Source): string | undefined {
  const stats = statOf(fileOf(source) ?? '');
  if (!stats?.isFile()) return undefined;
  const { ino, size, mtimeMs, ctimeMs } = stats;
  const isRecent = (time: number): boolean =>
    Math.abs(Date.now() - time) < (time % SECOND === 0 ? COARSE_TICK : FINE_TICK);
  return isRecent(ctimeMs) || isRecent(mtimeMs) ? undefined : `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}
