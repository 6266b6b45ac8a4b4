/*
 * `convert` must never write to or remove one of its inputs. Files are compared by device and inode, not by path, so
 * links and disks that ignore case are covered.
 */
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UsageError } from '../../../core/errors.js';
import { fileOf } from '../../../io/input/index.js';
import type { Source } from '../../../io/input/table.js';
import { attempt } from '../../../io/output/cleanup.js';
import { searchedFolder, statOf } from '../../universe/sources.js';
import { readChecksums } from './checksums.js';
import { isKnownAsStored, looksStored } from './own-files.js';
import type { StoredFormat } from './stored-format.js';

/** Undefined where there is no such file. */
export function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

export const inputError = (path: string): UsageError =>
  new UsageError(
    `${path} is an input, and indica never changes its inputs. Give -o a different folder, or give inputs that leave that file out`,
  );

interface Storing {
  readonly format?: StoredFormat;
  readonly cacheFolder?: string;
}

/**
 * Those of the output folder's `sources` that `convert` must not replace. A user's CSV file can look just like a stored
 * one. So one that would be removed must be known by its checksum, unless it is only in a searched folder of such files.
 */
function findForeign(sources: readonly Source[], { format, cacheFolder }: Storing): string[] {
  const unlike = new Set(sources.filter((source) => source.entry !== undefined || !looksStored(source.path)));
  const isRemoved = ({ path }: Source): boolean =>
    path.endsWith('.csv') && (format === 'parquet' || existsSync(path.replace(/csv$/, 'parquet')));
  const doubtful = sources.filter((one) => !unlike.has(one) && (!one.inFolder || unlike.size > 0) && isRemoved(one));
  const checksums = doubtful.length > 0 && cacheFolder ? readChecksums(cacheFolder).sort() : new Float64Array(0);
  const unknown = doubtful.filter(({ path }) => !isKnownAsStored(path, checksums));
  return [...unlike, ...unknown].flatMap((source) => fileOf(source) ?? []);
}

/** Whether a file has one name, and that is outside the folder with this identity. */
const isOnlyElsewhere = (file: string, target: string): boolean =>
  attempt(() => statSync(file).nlink === 1 && identityOf(dirname(realpathSync.native(file))) !== target) ?? false;

/** The names in the output folder that may be one of `files`. With few files, it is quicker to rule them out first. */
function listPossibleInputs(folder: string, target: string, files: readonly string[]): string[] {
  const entries = readdirSync(folder, { withFileTypes: true });
  const areElsewhere = 4 * files.length < entries.length && files.every((file) => isOnlyElsewhere(file, target));
  return entries.filter((entry) => !areElsewhere || !entry.isFile()).map(({ name }) => name);
}

export interface ConvertInputs {
  readonly sources: readonly Source[];
  /** The identities of files in the output folder that `convert` did not write, and must not replace. */
  readonly foreign: ReadonlySet<string | undefined>;
}

/**
 * The output folder may lie below an input folder, as in `convert . -o clean`. Its files are then not read as inputs.
 * Throws if an input is in the output folder in any other way.
 */
export function separateInputs(
  paths: readonly string[],
  sources: readonly Source[],
  folder: string,
  storing: Storing,
): ConvertInputs {
  const target = identityOf(folder);
  if (target === undefined || !statOf(folder)?.isDirectory()) return { sources, foreign: new Set() };
  const clash = paths.find((path) => path !== '-' && identityOf(searchedFolder(path)) === target);
  if (clash !== undefined) throw inputError(clash);

  const files = [...new Set(sources.flatMap((source) => fileOf(source) ?? []))];
  const stored = new Set(listPossibleInputs(folder, target, files).map((name) => identityOf(join(folder, name))));
  stored.delete(undefined);
  const inside = files.filter((file) => stored.has(identityOf(file)));
  const linked = inside.find((file) => identityOf(dirname(file)) !== target);
  if (linked !== undefined) throw inputError(linked);
  const left = new Set<string | undefined>(inside);
  const outside = sources.filter((source) => !left.has(fileOf(source)));
  // If all the inputs are in the output folder, they are what the user meant to convert.
  if (inside.length > 0 && outside.length === 0) throw inputError(inside[0]);
  const foreign = findForeign(
    sources.filter((source) => left.has(fileOf(source))),
    storing,
  );
  return { sources: outside, foreign: new Set(foreign.map(identityOf)) };
}
