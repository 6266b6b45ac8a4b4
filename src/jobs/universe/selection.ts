/* Which symbols a run is about: `--symbols`, `--exclude` and `--shard`. */
import { hashText } from '../../core/hash.js';
import { bareName, spellingFinder } from '../../core/symbols.js';
import type { Shard } from '../context/settings.js';

export interface Selection {
  /** Names or globs, in upper case. */
  readonly symbols?: readonly string[];
  readonly exclude?: readonly string[];
  readonly shard?: Shard;
}

const isGlob = (pattern: string): boolean => /[*?]/.test(pattern);

/** About how many symbols are selected at most. Infinity unless they are listed by name. */
export const mostSelected = ({ symbols }: Selection): number =>
  !symbols || symbols.some(isGlob) ? Infinity : symbols.length;

/** It backtracks only to the last `*`, so no pattern can make it slow. */
function matchesGlob(glob: string, text: string): boolean {
  let [at, star, resume] = [0, -1, 0];
  for (let i = 0; i < text.length;) {
    if (glob[at] === '*') [star, resume] = [at++, i];
    else if (glob[at] === '?' || glob[at] === text[i]) [at, i] = [at + 1, i + 1];
    else if (star >= 0) [at, i] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(glob.slice(at));
}

/** Returns a function that finds which of the names and globs match a symbol. */
export function patternFinder(patterns: readonly string[]): (symbol: string) => string[] {
  const globs = patterns.filter(isGlob);
  const find = spellingFinder(patterns);
  return (symbol) => [
    ...find(symbol),
    ...globs.filter((glob) => matchesGlob(glob, symbol) || matchesGlob(glob, bareName(symbol))),
  ];
}

/** By a hash of the bare name. Shards on different hosts and releases must agree, so this never changes. */
export function isInShard(symbol: string, shard: Selection['shard']): boolean {
  if (!shard) return true;
  const hash = hashText(bareName(symbol));
  return ((hash ^ (hash >>> 16)) >>> 0) % shard.count === shard.index - 1;
}

/** Undefined where every symbol is wanted. */
export function selector({ symbols, exclude, shard }: Selection): ((symbol: string) => boolean) | undefined {
  if (!symbols && !exclude?.length && !shard) return undefined;
  const [listed, excluded] = [symbols && patternFinder(symbols), patternFinder(exclude ?? [])];
  return (symbol) =>
    (!listed || listed(symbol).length > 0) && excluded(symbol).length === 0 && isInShard(symbol, shard);
}
