/* The files of a run: the prices, and the lists that say which of them are wanted and how to correct them. */
import { statSync } from 'node:fs';
import type { Action } from '../../core/adjust/actions.js';
import { UsageError } from '../../core/errors.js';
import { findFiles } from '../../io/input/index.js';
import type { Source } from '../../io/input/table.js';
import type { Meta } from '../../io/lists/meta.js';
import type { Renames } from '../../io/lists/renames.js';
import { Renamer } from '../universe/renames.js';
import type { Selection } from '../universe/selection.js';
import type { Ledger } from './ledger.js';
import { itemsOf, listOf, type QueryOptions, type Settings } from './options.js';

export interface Lists {
  readonly selection: Selection;
  readonly meta?: Meta;
  readonly actions?: ReadonlyMap<string, readonly Action[]>;
  readonly renames?: Renames;
}

export async function findSources(paths: readonly (string | Source)[], ledger: Ledger): Promise<Source[]> {
  const { sources, failures, warnings } = await findFiles(paths.filter((path) => typeof path === 'string'));
  for (const { file, message } of failures) ledger.fail(file, { failure: message });
  ledger.warn(warnings);
  return [...sources, ...paths.filter((path) => typeof path !== 'string')];
}

async function patternsOf(flag: string, lists: QueryOptions['symbols']): Promise<string[] | undefined> {
  if (lists === undefined) return undefined;
  const patterns: string[][] = [];
  for (const item of itemsOf(lists)) {
    patterns.push(
      item.startsWith('@')
        ? await (await import('../../io/lists/symbols.js')).readSymbols(flag, item.slice(1))
        : [item],
    );
  }
  return patterns.flat().map((pattern) => pattern.toUpperCase());
}

/** An action is listed under the symbol of its day. Some lists have it under both. */
function underNewNames(actions: ReadonlyMap<string, readonly Action[]>, renames: Renames): Map<string, Action[]> {
  const renamer = new Renamer(renames);
  const renamed = new Map<string, Action[]>();
  for (const [symbol, own] of actions) {
    for (const action of own) {
      const name = renamer.currentName(symbol, action.time);
      const others = (renamed.get(name) ?? []).filter(
        (one) => own.includes(one) || one.time !== action.time || one.ratio !== action.ratio,
      );
      renamed.set(
        name,
        [...others, action].sort((a, b) => a.time - b.time),
      );
    }
  }
  return renamed;
}

export async function readLists(options: QueryOptions, settings: Settings, ledger: Ledger): Promise<Lists> {
  const symbols = await patternsOf('--symbols', options.symbols);
  if (symbols?.length === 0) throw new UsageError('--symbols lists no symbol');
  const selection = { symbols, exclude: await patternsOf('--exclude', options.exclude), shard: settings.shard };
  const meta =
    options.meta === undefined ? undefined : await (await import('../../io/lists/meta.js')).readMeta(options.meta);
  const actions =
    options.actions === undefined
      ? undefined
      : await (await import('../../io/lists/actions.js')).readActions(options.actions, settings.read);
  const renames =
    options.renames === undefined
      ? undefined
      : await (await import('../../io/lists/renames.js')).readRenames(options.renames);
  ledger.warn([...(meta?.warnings ?? []), ...(actions?.warnings ?? [])]);
  return {
    selection,
    meta,
    actions: actions && renames ? underNewNames(actions.actions, renames) : actions?.actions,
    renames,
  };
}

export function statOf(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** The files that options name. */
export function listFiles({ symbols, exclude, meta, actions, renames, benchmark, config }: QueryOptions): string[] {
  const lists = [...itemsOf(symbols), ...itemsOf(exclude)].flatMap((item) =>
    item.startsWith('@') ? item.slice(1) : [],
  );
  return [...lists, ...listOf(config), ...[meta, actions, renames, benchmark].filter((path) => path !== undefined)];
}
