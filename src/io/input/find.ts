/* Expands the paths that the user typed into a list of files. */
import { type Dirent, createReadStream, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import { InputError } from '../../core/errors.js';
import type { Warning } from '../../core/warnings.js';
import { systemFailure, toSharedMemory } from './bytes.js';
import { isZipName, mayHoldPrices } from './file-names.js';
import { startsLikeZip } from './formats.js';
import type { Source } from './table.js';

export interface FoundFiles {
  readonly sources: Source[];
  readonly failures: InputError[];
  readonly warnings: Warning[];
}

const MOST_TYPED = 20;
const MARKET_IN_ZIP = {
  cause: 'a market.toml inside a zip is not used, so its actions are not applied',
  advice: 'Unpack the zip, and give the folder.',
};

const joinPath = (folder: string, name: string): string => (folder.endsWith(sep) ? folder + name : folder + sep + name);

/** A path as typed, and with its folders' links resolved. A linked file keeps its own name, which is its symbol. */
interface FoundPath {
  readonly path: string;
  readonly real: string;
}

const resolvePath = (path: string): FoundPath => ({
  path,
  real: joinPath(realpathSync.native(dirname(path)), basename(path)),
});

/** A broken link counts as a file, so that the attempt to read it reports the fault. */
function statEntry(entry: Dirent, path: string): Pick<Dirent, 'isFile' | 'isDirectory'> {
  if (!entry.isSymbolicLink()) return entry;
  try {
    return statSync(path);
  } catch {
    return { isFile: () => true, isDirectory: () => false };
  }
}

function listFolder(root: string, found: FoundFiles): FoundPath[] {
  const files: FoundPath[] = [];
  const visited = new Set<string>();
  const folders = [root];
  for (const folder of folders) {
    try {
      const real = realpathSync.native(folder);
      if (visited.has(real)) continue;
      visited.add(real);
      const [prefix, realPrefix] = [joinPath(folder, ''), joinPath(real, '')];
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.name.startsWith('.')) continue;
        const path = prefix + entry.name;
        const kind = statEntry(entry, path);
        if (kind.isDirectory()) folders.push(path);
        else if (!mayHoldPrices(entry.name)) continue;
        else if (kind.isFile()) files.push({ path, real: realPrefix + entry.name });
        else
          found.warnings.push({
            cause: '{n} {pipe or device|pipes or devices} in the folder {was|were} not read',
            detail: path,
          });
      }
    } catch (error) {
      found.failures.push(systemFailure(folder, error));
    }
  }
  return files;
}

/** A pipe can be read only once, so its bytes are kept where every thread can see them. */
async function readPipe(path: string, stream: AsyncIterable<Buffer>): Promise<Source> {
  const chunks: Buffer[] = [];
  for await (const chunk of stream) chunks.push(chunk);
  return { path, bytes: toSharedMemory(chunks) };
}

/**
 * Replaces each zip by its entries. Opening every file to see if it is a zip would slow a run of thousands, so this is
 * done only for those that are named like a zip, are in memory, or were typed as one of a few paths.
 */
async function expandZips({ sources, warnings }: FoundFiles, paths: readonly (string | Source)[]): Promise<Source[]> {
  const typed = new Set(paths.length <= MOST_TYPED ? paths : []);
  const isZip = (source: Source) =>
    isZipName(source.path) || ((source.bytes !== undefined || typed.has(source.path)) && startsLikeZip(source));
  if (!sources.some(isZip)) return sources;
  const { expandZip, holdsMarketFile } = await import('./archives/entries.js');
  const expanded = [];
  for (const source of sources) {
    const entries = isZip(source) ? await expandZip(source) : [source];
    if (entries.length > 1 && holdsMarketFile(source)) warnings.push({ ...MARKET_IN_ZIP, detail: source.path });
    expanded.push(entries);
  }
  return expanded.flat();
}

/** The files under `paths`, by argument and then by path, each once. The files in a zip count like those in a folder. */
export async function findFiles(paths: readonly (string | Source)[]): Promise<FoundFiles> {
  const found: FoundFiles = { sources: [], failures: [], warnings: [] };
  const seen = new Set<string>();
  const isNew = (key: string): boolean => seen.size < seen.add(key).size;
  const add = (files: FoundPath[], inFolder = false): void => {
    files.sort((a, b) => (a.path < b.path ? -1 : 1));
    // A single argument cannot give a file twice, so the cost of hashing thousands of paths is skipped for it.
    for (const { path, real } of files) {
      if (paths.length === 1 || isNew(real)) found.sources.push(inFolder ? { path, inFolder } : { path });
    }
  };

  for (const path of paths) {
    if (typeof path !== 'string') {
      found.sources.push(path);
      continue;
    }
    try {
      if (path === '-') {
        if (isNew(path)) found.sources.push(await readPipe('stdin', process.stdin));
        continue;
      }
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats) add((await (await import('./glob.js')).expandGlob(path)).map(resolvePath));
      else if (stats.isFile()) add([resolvePath(path)]);
      else if (stats.isDirectory()) {
        const failed = found.failures.length;
        const files = listFolder(path, found);
        if (files.length === 0 && found.failures.length === failed) {
          throw new InputError(
            path,
            'no CSV or Parquet files in this folder. To read JSON files, name them, as in "FOLDER/*.json"',
          );
        }
        add(files, true);
      } else if (!stats.isFIFO() && !stats.isSocket()) throw new InputError(path, 'a device, not a file');
      else if (isNew(path)) found.sources.push(await readPipe(path, createReadStream(path)));
    } catch (error) {
      found.failures.push(error instanceof InputError ? error : systemFailure(path, error));
    }
  }
  return { ...found, sources: await expandZips(found, paths) };
}
