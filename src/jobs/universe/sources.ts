/* From the paths that the user gave to the price files. */
import { statSync, type Stats } from 'node:fs';
import { dirname } from 'node:path';
import { findFiles } from '../../io/input/index.js';
import type { Source } from '../../io/input/table.js';
import type { Diagnostics } from '../context/diagnostics.js';

export async function findSources(paths: readonly (string | Source)[], diagnostics: Diagnostics): Promise<Source[]> {
  const { sources, failures, warnings } = await findFiles(paths);
  for (const { file, message } of failures) diagnostics.addUnreadable(file, { failure: message });
  diagnostics.warn(warnings);
  return sources;
}

/** Undefined for a path that does not exist or cannot be reached. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** The folder that a path's files are searched from: itself, the one that a file is in, or a glob's fixed start. */
export function searchedFolder(path: string): string {
  let folder = path;
  while (!statOf(folder)?.isDirectory() && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** Milliseconds for one thread to open a file, and to read and evaluate a megabyte. */
const [PER_FILE, PER_MEGABYTE] = [0.045, 0.9];
const SIZES_SAMPLED = 8;
const [DD, MM] = [String.raw`(0[1-9]|[12]\d|3[01])`, '(0[1-9]|1[0-2])'];
/** Such a file is probably a daily report, which is always read whole. BSE's codes, such as 500325, do not match. */
const NAMED_FOR_A_DAY = new RegExp(
  String.raw`(?<!\d)(${DD}(${MM}|[a-z]{3})(19|20)?\d\d|(19|20)\d\d-?${MM}-?${DD})(?!\d)[^\\/]*$`,
  'i',
);

const sizeOf = ({ path, entry }: Source): number => entry?.size ?? statOf(path)?.size ?? 0;

export const looksLikeDailyReports = (sources: readonly Source[]): boolean =>
  NAMED_FOR_A_DAY.test(sources.at(sources.length >> 1)?.path ?? '');

export const areAllNamedForDays = (sources: readonly Source[]): boolean =>
  sources.every(({ path }) => NAMED_FOR_A_DAY.test(path));

/** A low guess at the milliseconds that one thread would take, so that workers can be started before the work is. */
export function estimateTime(sources: readonly Source[], readsWholeFiles: boolean): number {
  const count = sources.length > 1 ? Math.min(sources.length, SIZES_SAMPLED) : 0;
  const sample = Array.from({ length: count }, (_, i) => sources[Math.floor((i * sources.length) / count)]);
  const whole = sample.filter(({ path }) => readsWholeFiles || NAMED_FOR_A_DAY.test(path));
  const megabytes = whole.reduce((sum, source) => sum + sizeOf(source) / 1e6 / count, 0);
  return sources.length * (PER_FILE + PER_MEGABYTE * megabytes);
}
