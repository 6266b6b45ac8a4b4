/* The built-in and saved scans, as questions that the page can show and change. */
import { loadConfig, findScan } from '../../../../io/config/load.js';
import type { SavedScan } from '../../../../io/config/parse.js';
import { Diagnostics } from '../../../context/diagnostics.js';
import type { RunOptions } from '../../../context/options.js';
import { asList, splitItems } from '../../../context/settings.js';
import { withRun, type Run } from '../../../evaluate/run.js';
import { statOf } from '../../../universe/sources.js';
import { findRunnableScans } from '../../screen/runnable-scans.js';
import type { Question, ScanEntry } from '../page-api.js';
import { endComment, joinFilters } from './join-filters.js';

type Texts = Pick<Question, 'where' | 'select' | 'sort'>;

/** The page has one box for each, where a scan may have a list. */
function textsOf({ where, select, sort }: SavedScan): Texts {
  const joinList = (scripts: SavedScan['select']): string | undefined =>
    scripts.map(({ text }) => endComment(text)).join(', ') || undefined;
  return { where: joinFilters(where), select: joinList(select), sort: joinList(sort) };
}

/** A request cannot name a file, so a setting that does is left to `scan`. */
function questionOf(scan: SavedScan): Question {
  const { meta, symbols, exclude, benchmark, ...plain } = scan.settings;
  const namesFile =
    meta !== undefined ||
    splitItems([...(symbols ?? []), ...(exclude ?? [])]).some((item) => item.startsWith('@')) ||
    (benchmark !== undefined && statOf(benchmark)?.isFile() === true);
  const rest = namesFile ? { scan: scan.name } : { symbols: symbols?.join(), exclude: exclude?.join(), benchmark };
  return { ...textsOf(scan), ...plain, ...rest };
}

/** The settings of a scan that may name a file. */
export const FILE_SETTINGS = ['symbols', 'exclude', 'benchmark', 'meta'] as const;

/**
 * Replaces a question's `scan` with those of the scan's settings that may name a file. Nothing else of the scan applies,
 * or a setting that the user has removed on the page would come back unseen.
 */
export async function withScansFiles(
  { scan, ...asked }: RunOptions,
  config: RunOptions['config'],
): Promise<RunOptions> {
  if (scan === undefined) return asked;
  const { settings } = await findScan(await loadConfig(asList(config), true), String(scan));
  const given = FILE_SETTINGS.filter((name) => settings[name] !== undefined);
  return { ...Object.fromEntries(given.map((name) => [name, settings[name]])), ...asked };
}

/** The reasons for which `--scan all` would skip scans, each after its scan's name. */
async function findProblems({ paths, options, host }: Run): Promise<string[]> {
  const diagnostics = new Diagnostics();
  await withRun(paths, { ...options, scan: 'all' }, { ...host, diagnostics }, (run) =>
    findRunnableScans(run, run.scans ?? []),
  );
  return diagnostics.warnings.map(({ detail }) => detail);
}

export async function listScans(run: Run): Promise<ScanEntry[]> {
  const { scans } = await loadConfig(asList(run.options.config), true);
  // A scan with a faulty setting stops the search. It gives its error when it is chosen.
  const problems = await findProblems(run).catch((): string[] => []);
  return scans.map((scan) => ({
    name: scan.name,
    description: scan.description,
    isBuiltIn: scan.isBuiltIn,
    question: questionOf(scan),
    problem: problems.find((text) => text.startsWith(`${scan.name}: `))?.slice(scan.name.length + 2),
  }));
}
