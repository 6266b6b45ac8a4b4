import type { Source } from '../../io/input/table.js';

/**
 * Gives what `make` gives, or what it gave an earlier run if none of `files` has changed since. `key` is plain data that
 * names everything else that the value depends on. Runs share the value itself, not copies of it.
 */
export type Remember = <Value>(key: unknown, files: readonly Source[], make: () => Promise<Value>) => Promise<Value>;

/** For a process that has only one run. */
export const rememberNothing: Remember = (_key, _files, make) => make();
