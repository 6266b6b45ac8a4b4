/* Which scans `--scan` asks for: one, several, or all. */
import { UsageError } from '../../core/errors.js';
import type { Warning } from '../../core/warnings.js';
import { findScan } from '../../io/config/load.js';
import type { Config, SavedScan } from '../../io/config/parse.js';
import type { RunOptions } from './options.js';
import { asList, parseSettings, splitItems } from './settings.js';

/** One of several scans of a run. */
export interface ChosenScan {
  readonly name: string;
  readonly isBuiltIn: boolean;
  readonly onlyNew: boolean;
  /** Set if `all` chose it, so that it may be skipped. A scan that was asked for by name may not. */
  readonly isOptional: boolean;
  /** Set if its own settings, such as a timeframe or a limit, keep it from sharing the others' pass over the files. */
  readonly runsAlone: boolean;
}

/** A saved scan of the user's that cannot run would otherwise go unnoticed under cron. */
export const skippedScanWarning = ({ name, isBuiltIn }: ChosenScan, reason: string): Warning => ({
  cause: '{n} {scan was|scans were} skipped, because {it|they} cannot run on these files',
  detail: `${name}: ${reason}`,
  listing: 'all',
  level: isBuiltIn ? undefined : 'urgent',
});

function checkSettings(scan: SavedScan): SavedScan {
  try {
    parseSettings(scan.settings);
    return scan;
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${scan.origin}: ${error.message}`) : error;
  }
}

/** A saved scan that is named `all`, or has a comma in its name, is still found by that name. */
export async function chooseScans(
  config: Config,
  given: RunOptions,
): Promise<{ only?: SavedScan; several?: (ChosenScan & { readonly saved: SavedScan })[] }> {
  if (given.scan === undefined) return {};
  const isSaved = (name: string): boolean =>
    config.scans.some((scan) => scan.name.toLowerCase() === name.toLowerCase());
  const isAll = (name: string): boolean => name.toLowerCase() === 'all' && !isSaved(name);
  const names = asList(given.scan).flatMap((text) => (isSaved(text) || !text.includes(',') ? text : splitItems(text)));
  if (names.length === 0) throw new UsageError('--scan names no scan. "indica scans" lists them');
  if (names.length === 1 && !isAll(names[0])) return { only: checkSettings(await findScan(config, names[0])) };

  const [all, byName] = [new Set<SavedScan>(), new Set<SavedScan>()];
  for (const name of names) {
    const scans = isAll(name) ? config.scans : [await findScan(config, name)];
    for (const scan of scans) all.add(checkSettings(scan));
    if (!isAll(name)) byName.add(scans[0]);
  }
  const flags: Readonly<Record<string, unknown>> = { ...given, limit: undefined };
  const several = [...all].map((saved) => ({
    saved,
    name: saved.name,
    isBuiltIn: saved.isBuiltIn,
    onlyNew: given.new ?? saved.settings.new ?? false,
    isOptional: !byName.has(saved),
    runsAlone: Object.entries<unknown>({ ...saved.settings }).some(
      ([key, value]) => key !== 'new' && value !== undefined && flags[key] === undefined,
    ),
  }));
  return { several };
}
