/* The lists that say which symbols are wanted, what is known of them, and how to correct their prices. */
import type { Action } from '../../core/adjust/actions.js';
import { UsageError } from '../../core/errors.js';
import { listKey } from '../../core/facts.js';
import { dropInvisible } from '../../core/symbols.js';
import type { ReadOptions } from '../../io/input/table.js';
import type { NameFinder } from '../../io/lists/actions.js';
import type { ListFile } from '../../io/lists/list.js';
import type { Renames } from '../../io/lists/renames.js';
import type { Diagnostics } from '../context/diagnostics.js';
import type { RunOptions } from '../context/options.js';
import { rememberNothing, type Remember } from '../context/remember.js';
import { asList, parseListFlag, splitItems, type Settings } from '../context/settings.js';
import type { MarketFolder } from './markets.js';
import { MetaFacts } from './meta-facts.js';
import { NamedLists, type ListFiles } from './named-lists.js';
import { Renamer } from './renames.js';
import type { Selection } from './selection.js';
import { statOf } from './sources.js';

type Actions = ReadonlyMap<string, readonly Action[]>;

export interface Lists {
  readonly selection: Selection;
  readonly meta: MetaFacts;
  readonly named: NamedLists;
  /** Those to apply to the prices. */
  readonly actions?: Actions;
  /** The same, with those that `--raw` leaves out. */
  readonly readAllActions: () => Promise<Actions | undefined>;
  readonly renames?: Renames;
  /** What a symbol is called now. Undefined if it has not been renamed. */
  readonly findNewName: (symbol: string) => string | undefined;
}

async function patternsOf(
  flag: string,
  lists: RunOptions['symbols'],
  { read }: Settings,
  diagnostics: Diagnostics,
): Promise<string[] | undefined> {
  if (lists === undefined) return undefined;
  const patterns: string[][] = [];
  for (const item of splitItems(lists)) {
    const { symbols, warnings } = item.startsWith('@')
      ? await (await import('../../io/lists/symbols.js')).readSymbols(flag, item.slice(1), read)
      : { symbols: [item], warnings: [] };
    patterns.push(symbols);
    diagnostics.warn(warnings);
  }
  return patterns.flat().map((pattern) => dropInvisible(pattern).toUpperCase());
}

/** Finds the current name of a symbol in a list of actions. */
function createNameFinder(renames: Renames): NameFinder {
  const renamer = new Renamer(renames);
  const takenOn = new Map<string, number>();
  for (const { to, time = -Infinity } of [...renames.values()].flat()) {
    takenOn.set(to, Math.max(time, takenOn.get(to) ?? -Infinity));
  }
  // Under today's symbols, an old action belongs to the company that has taken the symbol since, not to its holder then.
  return (symbol, time, isTodays) =>
    renamer.currentName(symbol, isTodays ? Math.max(time, takenOn.get(symbol) ?? -Infinity) : time);
}

export const readWith = (paths: readonly string[], options: ReadOptions): ListFile[] =>
  paths.map((path) => ({ path, options }));

/** Undefined if there are no files. */
export async function readRenameFiles(
  files: readonly ListFile[],
  diagnostics: Diagnostics,
  remember = rememberNothing,
): Promise<Renames | undefined> {
  if (files.length === 0) return undefined;
  const { readRenames } = await import('../../io/lists/renames.js');
  const { renames, warnings } = await remember('renames', files, () => readRenames(files));
  diagnostics.warn(warnings);
  return renames;
}

/** `given` are the files of `--actions`, and `ofMarkets` those that a market.toml names. Undefined if there are none. */
export async function readActionFiles(
  given: readonly ListFile[],
  ofMarkets: readonly ListFile[],
  diagnostics: Diagnostics,
  renames?: Renames,
  remember = rememberNothing,
): Promise<Actions | undefined> {
  if (given.length + ofMarkets.length === 0) return undefined;
  const sources = [...ofMarkets, ...given].map((file, at) => ({ ...file, namesUnadjusted: at >= ofMarkets.length }));
  const { readActions } = await import('../../io/lists/actions.js');
  const { actions, warnings } = await remember('actions', sources, () =>
    readActions(sources, renames && createNameFinder(renames)),
  );
  diagnostics.warn(warnings);
  return actions;
}

function listsOfFlags({ list }: RunOptions, { read }: Settings): ListFiles[] {
  return asList(list)
    .map(parseListFlag)
    .map(({ name, path }) => {
      if (!statOf(path)) throw new UsageError(`--list: ${path}: no such file or folder`);
      return { name, files: readWith([path], read) };
    });
}

/** Lists of one name become one list, with the members of all. */
function joinByName(lists: readonly ListFiles[]): ListFiles[] {
  const joined = new Map<string, ListFiles>();
  for (const { name, files } of lists) {
    joined.set(listKey(name), { name, files: [...(joined.get(listKey(name))?.files ?? []), ...files] });
  }
  return [...joined.values()];
}

/** The flags add to what the folders give, and win where both say something. */
export async function readLists(
  options: RunOptions,
  settings: Settings,
  markets: readonly MarketFolder[],
  diagnostics: Diagnostics,
  remember = rememberNothing,
): Promise<Lists> {
  const symbols = await patternsOf('--symbols', options.symbols, settings, diagnostics);
  if (symbols?.length === 0) throw new UsageError('--symbols lists no symbol. Give names such as TCS,INFY, or @FILE');
  const exclude = await patternsOf('--exclude', options.exclude, settings, diagnostics);
  const selection = { symbols, exclude, shard: settings.shard };
  const ofMarkets = (key: 'actions' | 'renames') => markets.flatMap(({ file, read }) => readWith(file[key], read));
  const ofFlags = (key: 'actions' | 'renames') => readWith(asList(options[key]), settings.read);
  const renameFiles = [...ofMarkets('renames'), ...ofFlags('renames')];
  const renames = await readRenameFiles(renameFiles, diagnostics, remember);
  const rememberRenamed: Remember = (key, files, make) => remember(key, [...files, ...renameFiles], make);
  const renamer = renames && new Renamer(renames);

  const meta = new MetaFacts(diagnostics, renamer, remember);
  for (const market of markets) {
    for (const path of market.file.meta) await meta.add({ path, options: market.read, isFromMarket: true });
  }
  for (const path of asList(options.meta)) await meta.add({ path, options: settings.read, isFromMarket: false });
  const listFiles = markets.flatMap((market) =>
    [...market.file.lists].map(([name, paths]) => ({ name, files: readWith(paths, market.read) })),
  );
  const named = new NamedLists([listFiles, listsOfFlags(options, settings)].flatMap(joinByName), diagnostics, renamer);

  const readActions = (raw = false) =>
    readActionFiles(ofFlags('actions'), raw ? [] : ofMarkets('actions'), diagnostics, renames, rememberRenamed);
  const actions = await readActions(options.raw);
  const readAllActions = async () => (options.raw ? readActions() : actions);
  const findNewName = (symbol: string): string | undefined => {
    const name = renamer?.currentName(symbol, -Infinity);
    return name === symbol ? undefined : name;
  };
  return { selection, meta, named, actions, readAllActions, renames, findNewName };
}
