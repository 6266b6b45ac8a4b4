/* Finds the market.toml of each folder that a run's price files are in, and applies what it says about reading them. */
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { UsageError } from '../../core/errors.js';
import type { Warning } from '../../core/warnings.js';
import type { MarketFile } from '../../io/config/market.js';
import { fileOf } from '../../io/input/index.js';
import type { ReadOptions, Source } from '../../io/input/table.js';
import type { RunOptions } from '../context/options.js';
import { parseSettings, type Settings } from '../context/settings.js';
import { searchedFolder } from './sources.js';

export const MARKET_FILE = 'market.toml';
/** `fetch` and `convert` keep facts in this folder of a market. Nothing in it is read as prices, named or not. */
export const FACTS_FOLDER = 'facts';

export interface MarketFolder {
  readonly file: MarketFile;
  /** How its files are read: by its own settings, with the flags over them. */
  readonly read: ReadOptions;
}

export interface FoundMarkets {
  readonly markets: readonly MarketFolder[];
  /** The price files, each with its folder's way of reading it, and without the files that hold facts. */
  readonly sources: readonly Source[];
  /** The open, if the folders of all the price files give the same one. */
  readonly session?: number;
}

export const filesOfMarket = ({ actions, renames, meta, lists, benchmark }: MarketFile): string[] => [
  ...actions,
  ...renames,
  ...meta,
  ...[...lists.values()].flat(),
  ...(benchmark?.isFile ? [benchmark.name] : []),
];

const listSearchedFolders = (paths: readonly (string | Source)[]): string[] =>
  paths.flatMap((path) => (typeof path === 'string' ? resolve(searchedFolder(path)) : []));

/** The nearest folder with a market.toml, from `start` up to the first of the folders that were searched. */
function findMarketFolder(start: string, searched: ReadonlySet<string>): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, MARKET_FILE))) return folder;
    if (searched.has(resolve(folder)) || dirname(folder) === folder) return undefined;
  }
}

/** Warns of a market.toml just above the first path's folder, since the user may expect it to apply. */
export function warnOfMarketsAbove(paths: readonly (string | Source)[], { markets }: FoundMarkets): Warning[] {
  if (markets.length > 0) return [];
  const parents = listSearchedFolders(paths.slice(0, 1).filter((path) => path !== '-')).map((folder) =>
    dirname(folder),
  );
  return parents
    .filter((parent) => existsSync(join(parent, MARKET_FILE)))
    .map((detail) => ({
      cause: 'a folder above the given path has a market.toml, which is not used',
      detail,
      advice: 'Its corporate actions and lists are left out. To use them, give that whole folder.',
    }));
}

/** The folder's settings, with the flags over them. */
function settingsFor({ path, options }: MarketFile, flags: RunOptions): Settings {
  const own = options as RunOptions;
  try {
    parseSettings(own);
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${path}: ${error.message}`) : error;
  }
  const given = Object.fromEntries(Object.entries<unknown>(flags).filter(([, value]) => value !== undefined));
  const columns = [own.columns, flags.columns].filter(Boolean).join() || undefined;
  return parseSettings({ ...own, ...given, columns });
}

/** Each source's folder on disk. Most share that of the one before, which is quicker to see than to work out. */
function listFolders(sources: readonly Source[]): (string | undefined)[] {
  let [folder, prefix] = ['', ''];
  return sources.map((source) => {
    const file = fileOf(source);
    if (!file) return undefined;
    const isBeside = source.inFolder && prefix !== '' && file.startsWith(prefix) && !file.includes(sep, prefix.length);
    if (!isBeside) [folder, prefix] = [dirname(file), file.slice(0, file.lastIndexOf(sep) + 1)];
    return folder;
  });
}

type FactTest = (file: string) => boolean;

function createFactTest(market: MarketFile): FactTest {
  const [named, folder] = [new Set(filesOfMarket(market)), join(market.folder, FACTS_FOLDER) + sep];
  const names = new Set(Array.from(named, (file) => basename(file)));
  // Joining a path takes long, and few files have a name that could match.
  const mayBeFact = (file: string): boolean => file.includes(FACTS_FOLDER) || names.has(basename(file));
  return (file) => mayBeFact(file) && (named.has(join(file)) || join(file).startsWith(folder));
}

export async function findMarkets(
  paths: readonly (string | Source)[],
  sources: readonly Source[],
  flags: RunOptions,
): Promise<FoundMarkets> {
  const searched = new Set(listSearchedFolders(paths));
  const folders = listFolders(sources);
  const marketFolders = new Map([...new Set(folders)].map((one) => [one, one && findMarketFolder(one, searched)]));
  if (![...marketFolders.values()].some(Boolean)) return { markets: [], sources };

  const { readMarketFile } = await import('../../io/config/market.js');
  const found = new Map<string | undefined, { market: MarketFile; settings: Settings; isFact: FactTest }>();
  for (const folder of marketFolders.values()) {
    if (folder === undefined || found.has(folder)) continue;
    const market = readMarketFile(folder, join(folder, MARKET_FILE));
    found.set(folder, { market, settings: settingsFor(market, flags), isFact: createFactTest(market) });
  }
  const sessions = new Set<number | undefined>();
  const prices = sources.flatMap((source, i) => {
    const own = found.get(marketFolders.get(folders[i]));
    if (own?.isFact(fileOf(source) ?? '')) return [];
    sessions.add(own?.settings.session);
    return own && Object.keys(own.market.options).length > 0 ? { ...source, options: own.settings.read } : source;
  });
  const session = sessions.size === 1 ? [...sessions][0] : undefined;
  return {
    markets: [...found.values()].map(({ market, settings }) => ({ file: market, read: settings.read })),
    sources: prices,
    session,
  };
}
