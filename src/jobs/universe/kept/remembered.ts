/* What runs have read from small files, such as actions and lists, for as long as those files stay the same. */
import type { Source } from '../../../io/input/table.js';
import type { Remember } from '../../context/remember.js';
import { stampOf } from '../file-stamps.js';

/** A market has a few dozen. Past this many, the one that has gone unused for longest is dropped. */
const MOST_VALUES = 256;

/** The files with their ways of being read and their stamps. Undefined if one has no stamp. */
function describeFiles(files: readonly Source[]): string | undefined {
  const stamps = files.map(stampOf);
  return stamps.includes(undefined) ? undefined : JSON.stringify([files, stamps]);
}

export class Remembered {
  private readonly entries = new Map<string, { readonly state: string; readonly value: Promise<unknown> }>();

  readonly remember: Remember = <Value>(key: unknown, files: readonly Source[], make: () => Promise<Value>) => {
    const { entries } = this;
    const [name, state] = [JSON.stringify([key, files.at(0)?.path]), describeFiles(files)];
    const known = entries.get(name);
    entries.delete(name);
    if (state === undefined) return make();
    const entry = known?.state === state ? known : { state, value: make() };
    entries.set(name, entry);
    if (entries.size > MOST_VALUES) entries.delete([...entries.keys()][0]);
    // A failure may have another cause than the files, so it is not remembered.
    entry.value.catch(() => entries.get(name) === entry && entries.delete(name));
    return entry.value as Promise<Value>;
  };
}
