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

/** Leaves out the texts that are those of the question's own scan, which would otherwise count as replacing them. */
export async function withoutScansOwnTexts(options: RunOptions, config: RunOptions['config']): Promise<RunOptions> {
  if (options.scan === undefined) return options;
  const { scans, definitions } = await loadConfig(asList(config), true);
  const own: Readonly<Record<string, unknown>> = textsOf(await findScan({ scans, definitions }, String(options.scan)));
  return Object.fromEntries(Object.entries(options).filter(([name, value]) => own[name] !== value));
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
