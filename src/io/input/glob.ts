/* Expands a pattern that the shell has left alone: one in quotes, or any on Windows. */
import { statSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { InputError } from '../../core/errors.js';
import { mayHoldPrices } from './file-names.js';

/** Parentheses as in `tcs (1).csv`. Those of `@(a|b)` and `(a|b)` are part of the pattern. */
const PLAIN_PARENTHESES = /(?<![\\@!+*?])\(([^()|\\]*)\)/g;

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;

/** A filter that lacks its flag or its quotes arrives as a path, and every symbol would then match. */
function notFound(path: string, reason: string): InputError {
  const isLikeFilter = /[<>]|==|&&| crosses /.test(path);
  return new InputError(path, isLikeFilter ? `${reason}. If this is a filter, write it as --where 'FILTER'` : reason);
}

/** Splits off the leading folders that exist as they are written, so that `data [old]` is not taken for a pattern. */
function splitPattern(pattern: string): { folder: string; rest: string } {
  for (let end = pattern.lastIndexOf('/'); end >= 0; end = end === 0 ? -1 : pattern.lastIndexOf('/', end - 1)) {
    const folder = pattern.slice(0, end + 1);
    if (isFolder(folder)) return { folder, rest: pattern.slice(end + 1) };
  }
  return { folder: '.', rest: pattern };
}

/** `separator` is that of the system's paths. Where it is a backslash, a backslash escapes nothing. */
export async function expandGlob(pattern: string, separator: string = sep): Promise<string[]> {
  const { globSync, isDynamicPattern } = await import('tinyglobby');
  const { folder, rest } = splitPattern(pattern.replaceAll(separator, '/'));
  if (!isDynamicPattern(rest.replace(PLAIN_PARENTHESES, '$1'))) throw notFound(pattern, 'no such file or folder');
  const matches = globSync(rest.replace(PLAIN_PARENTHESES, '\\($1\\)'), { cwd: folder, expandDirectories: false });
  // A pattern that ends in a wildcard matches any extension, so it skips the same files as a folder does.
  const usual = rest.endsWith('*') ? matches.filter((path) => mayHoldPrices(basename(path))) : matches;
  const paths = usual.length > 0 ? usual : matches.filter((path) => /\.(json|ndjson|jsonl)(\.gz)?$/i.test(path));
  if (paths.length === 0) throw notFound(pattern, 'no file matches this pattern');
  return paths.map((path) => join(folder, path));
}
