/*
 * `convert` must never write to or remove one of its inputs. Files are compared by device and inode, not by path, so
 * links and disks that ignore case are covered.
 */
import { closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UsageError } from '../../../core/errors.js';
import { fileOf } from '../../../io/input/index.js';
import type { Source } from '../../../io/input/table.js';
import { searchedFolder, statOf } from '../../universe/sources.js';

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
  new UsageError(`${path} is an input, and indica never changes its inputs. Give -o a different folder`);

/** `convert` writes Parquet, or CSV with these first two columns. */
function looksConverted(path: string): boolean {
  const start = Buffer.alloc(12);
  const file = openSync(path, 'r');
  try {
    readSync(file, start);
  } finally {
    closeSync(file);
  }
  return /^(PAR1|symbol,date,)/.test(start.toString('latin1'));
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
export function separateInputs(paths: readonly string[], sources: readonly Source[], folder: string): ConvertInputs {
  const target = identityOf(folder);
  if (target === undefined || !statOf(folder)?.isDirectory()) return { sources, foreign: new Set() };
  const clash = paths.find((path) => path !== '-' && identityOf(searchedFolder(path)) === target);
  if (clash !== undefined) throw inputError(clash);

  const stored = new Set(readdirSync(folder).map((name) => identityOf(join(folder, name))));
  stored.delete(undefined);
  const files = [...new Set(sources.flatMap((source) => fileOf(source) ?? []))];
  const inside = files.filter((file) => stored.has(identityOf(file)));
  const linked = inside.find((file) => identityOf(dirname(file)) !== target);
  if (linked !== undefined) throw inputError(linked);
  const left = new Set<string | undefined>(inside);
  const outside = sources.filter((source) => !left.has(fileOf(source)));
  // If all the inputs are in the output folder, they are what the user meant to convert.
  if (inside.length > 0 && outside.length === 0) throw inputError(inside[0]);
  return { sources: outside, foreign: new Set(inside.filter((file) => !looksConverted(file)).map(identityOf)) };
}
