/* Checks that the files have the symbols and columns that a run names. */
import { factName, isFact } from '../../core/bars.js';
import { IndicaError, UsageError } from '../../core/errors.js';
import { symbolLookup } from '../../core/symbols.js';
import { formatWarning } from '../../core/warnings.js';
import { asList, parseListFlag } from '../context/settings.js';
import { isInShard, patternFinder } from '../universe/selection.js';
import type { Member, Universe } from '../universe/universe.js';
import { warnOfMisspellings } from './misspelled-symbols.js';
import type { Run } from './run.js';

/** Warns of the symbols that `--symbols` lists and no file has, and of those that `--exclude` lists by an old or a wrong name. */
export function warnOfAbsentSymbols(run: Run, universe: Universe): void {
  const { lists, diagnostics } = run;
  const { selection, findNewName } = lists;
  if (selection.exclude) {
    const left = universe.selected().map(({ symbol }) => symbol);
    warnOfMisspellings(run, '--exclude', selection.exclude, left);
  }
  const describe = (name: string): string => (findNewName(name) ? `${name} (now ${findNewName(name)})` : name);
  for (const name of selection.exclude ?? []) {
    const newName = findNewName(name);
    if (!newName || selection.exclude?.includes(newName) || universe.named(name).length > 0) continue;
    if (universe.named(newName).length === 0) continue;
    diagnostics.warn([
      {
        cause: '{n} {symbol|symbols} in --exclude {has|have} a new name, and {is|are} not excluded',
        detail: describe(name),
        advice: 'Put the new name in --exclude.',
      },
    ]);
  }
  if (!selection.symbols) return;
  const find = patternFinder(selection.symbols);
  const found = new Set(universe.members.flatMap(({ symbol }) => find(symbol)));
  const excluded = patternFinder(selection.exclude ?? []);
  const isExpected = (name: string): boolean =>
    excluded(name).length === 0 && (!selection.shard || (!/[*?]/.test(name) && isInShard(name, selection.shard)));
  const absent = new Set(selection.symbols.filter((name) => !found.has(name) && isExpected(name)));
  diagnostics.warn(
    [...absent].map((name) => ({
      cause: '{n} listed {symbol has|symbols have} no data',
      detail: describe(name),
      advice: 'Check the spelling in --symbols, and that the price files cover it.',
    })),
  );
}

/** Warns of a `--list` that has none of the inputs' symbols, as when it holds the names of companies, or that misspells some. */
export function warnOfUnmatchedLists(run: Run, { members }: Universe): void {
  const { lists, options, diagnostics } = run;
  const hasEverySymbol = !(lists.selection.symbols ?? lists.selection.exclude ?? lists.selection.shard);
  for (const { name } of asList(options.list).map(parseListFlag)) {
    const listed = lists.named.alreadyRead.get(name)?.fact.bySymbol;
    if (!listed?.size) continue;
    const find = symbolLookup(listed);
    const present = new Set(members.map(({ symbol }) => symbol));
    const left = [...present].filter((symbol) => find(symbol) === undefined);
    const absent = [...listed.keys()].filter((one) => !present.has(one));
    if (absent.length > 0) warnOfMisspellings(run, '--list', absent, left);
    if (left.length < members.length || !hasEverySymbol) continue;
    const detail = `${name}, which starts with ${[...listed.keys()][0]}`;
    diagnostics.warn([
      {
        cause: '{n} {list has|lists have} no symbol that is in the price files',
        detail,
        advice: 'A list needs symbols such as TCS, not the names of companies.',
      },
    ]);
  }
}

/** Warns where a row with no date serves two companies: one that gave its symbol up, and one that has it now. */
export function warnOfReusedSymbols({ lists, diagnostics }: Run, { members }: Universe): void {
  const { renames, findNewName, meta, named } = lists;
  const undated = [...meta.undated, ...[...named.alreadyRead].map(([name, list]) => [name, list.undated] as const)];
  if (!renames || undated.length === 0) return;
  const present = new Set(members.map(({ symbol }) => symbol));
  for (const [where, symbols] of undated) {
    const given = new Set(symbols);
    const pairs = [...given]
      .map((old) => [old, findNewName(old) ?? old])
      .filter(([old, now]) => !given.has(now) && present.has(old) && present.has(now));
    diagnostics.warn(
      pairs.map(([old, now]) => ({
        cause: '{n} {row|rows} with no date {is|are} used for two companies that have had the same symbol',
        advice: 'Add a valid_from column with a date, to say which company is meant.',
        detail: `${where}: ${old}, and ${now}, which was once ${old}`,
      })),
    );
  }
}

/** Throws if there is no symbol to work on, unless the run is a shard, which may be empty. */
export function requireSymbols(run: Run, members: readonly Member[]): void {
  if (members.length > 0 || run.settings.shard) return;
  run.diagnostics.throwIfUnreadable();
  const { symbols, exclude } = run.lists.selection;
  const reason = run.diagnostics.warnings.find(({ leavesNoBars }) => leavesNoBars);
  if (reason && !(symbols ?? exclude)) throw new IndicaError(`no bars were read: ${formatWarning(reason)}`);
  throw new IndicaError(
    run.sources.length > 0 && (symbols ?? exclude)
      ? 'no symbol is left after --symbols and --exclude. Check their spelling'
      : 'no price files were found. Give a CSV or Parquet file, or a folder of them',
  );
}

/** `named` are the columns and facts that the command reads. */
export function requireColumns(run: Run, named: readonly string[], { availableColumns }: Universe): void {
  // A reader derives `fund` from an ISIN, and a market's own list of funds is meant to replace that.
  const isExpected = (name: string): boolean => name === 'fund' && run.markets.length > 0;
  const hidden = [...availableColumns].filter((name) => named.includes(factName(name)) && !isExpected(name));
  run.diagnostics.warn(
    hidden.map((name) => ({
      cause: '{n} {column is|columns are} in both the price files and --meta',
      advice: "The values from --meta are used. To use those of the price files, rename the column in --meta's file.",
      detail: name,
    })),
  );
  const missing = named.filter(
    (name) => !isFact(name) && !availableColumns.has(name) && !run.schema.secondNames.has(name),
  );
  if (missing.length === 0) return;
  const advice = missing.includes('delivery_pct')
    ? "NSE's sec_bhavdata_full files have delivery data"
    : `If your files have it under another header, name that header with --columns ${missing[0]}=HEADER`;
  throw new UsageError(`this needs ${missing.join(' and ')}, and no input has such a column. ${advice}`);
}
