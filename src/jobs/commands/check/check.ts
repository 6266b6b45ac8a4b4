/* `indica check`: how each file was read, and what is wrong with it. */
import { FIELDS } from '../../../core/bars.js';
import { formatTime } from '../../../core/time.js';
import { formatWarning } from '../../../core/warnings.js';
import { Diagnostics } from '../../context/diagnostics.js';
import { counted } from '../../context/messages.js';
import { today } from '../../context/settings.js';
import { isStale, maxAgeOf } from '../../evaluate/freshness.js';
import { warnOfAbsentSymbols } from '../../evaluate/requirements.js';
import type { Run } from '../../evaluate/run.js';
import { collect } from '../../pool/pool.js';
import { loadUniverse } from '../../universe/load.js';
import type { Universe } from '../../universe/universe.js';
import { findingsAmong } from './findings.js';
import { inspectTask, surveyTask, type FileSurvey, type Inspection } from './inspect.js';
import { describeMarket } from './markets.js';

/** A file; or a symbol with findings, where it does not have a file to itself. */
export interface CheckEntry extends Partial<Pick<FileSurvey, 'symbol' | 'first' | 'last' | 'length' | 'layout'>> {
  readonly file: string;
  readonly bars?: number;
  readonly columns?: string;
  readonly findings: string[];
}

export interface Checked {
  readonly entries: readonly CheckEntry[];
  readonly files: number;
  readonly symbols: number;
}

const unreadableEntry = (file: string, failure: string): CheckEntry => ({ file, findings: [`unreadable: ${failure}`] });

function fileEntry(file: string, survey: FileSurvey): CheckEntry {
  const { symbols, layout, columns, rows, warnings } = survey;
  const named = columns.map(({ name, header }) =>
    FIELDS.some((field) => field === name) && header.toLowerCase() !== name ? `${name}=${header}` : name,
  );
  const shape = symbols > 1 ? `${layout}, ${counted(symbols, 'symbol')}` : layout;
  const findings = warnings.map(formatWarning);
  return { ...survey, file, layout: shape, bars: rows, columns: named.join(', '), findings };
}

/** An entry for each file, by its path. */
async function checkFiles({ pool, sources, diagnostics }: Run, universe: Universe): Promise<Map<string, CheckEntry>> {
  const surveys = await collect(pool.run(surveyTask, universe.readSpec, sources.length));
  const files = new Map<string, CheckEntry>();
  for (const { name, failure } of diagnostics.unreadable.splice(0)) files.set(name, unreadableEntry(name, failure));
  surveys.forEach((survey, i) => {
    const file = sources[i].path;
    if ('failure' in survey) files.set(file, unreadableEntry(file, survey.failure));
    else if (survey.rows > 0 || survey.warnings.length > 0) files.set(file, fileEntry(file, survey));
  });
  for (const warning of await universe.missingDays()) files.get(warning.path)?.findings.push(formatWarning(warning));
  return files;
}

export async function check(run: Run): Promise<Checked> {
  const input = { actions: run.lists.actions };
  // The warnings of reading become findings, so they are kept out of the run's own diagnostics.
  const context = { pool: run.pool, onProgress: run.onProgress, diagnostics: new Diagnostics() };
  const { universe, done } = await loadUniverse(run.readSpec(FIELDS), context, {
    onePass: { task: inspectTask, input },
  });
  warnOfAbsentSymbols(run, universe);
  const files = await checkFiles(run, universe);

  const outcomes = await collect(universe.runTask(inspectTask, input, universe.selected(), { done }));
  const inspections = outcomes.flatMap(({ outcome }): Inspection | [] => ('result' in outcome ? outcome.result : []));
  const { date, findingsOf } = findingsAmong(inspections, run.settings.maxAge);
  const symbols: CheckEntry[] = [];
  for (const { member, outcome } of outcomes) {
    const { symbol } = member;
    if ('failure' in outcome) {
      const file = universe.historyOf(member).paths().slice(0, 2).join(', ');
      symbols.push({ symbol, ...unreadableEntry(file, outcome.failure) });
      continue;
    }
    const { paths, duplicates, conflicts, doubts } = outcome.result;
    const ownFile = paths.length === 1 && files.get(paths[0])?.symbol === symbol ? files.get(paths[0]) : undefined;
    // Files may overlap, as a holiday's file repeats the day before. That is a fault only where they disagree.
    const findings = [
      ...findingsOf({ ...outcome.result, duplicates: paths.length === 1 ? duplicates : 0 }),
      ...[...conflicts, ...doubts].map(formatWarning),
    ];
    const file = paths.length === 1 ? paths[0] : counted(paths.length, 'file');
    if (ownFile) ownFile.findings.push(...findings);
    else if (findings.length > 0) symbols.push({ ...outcome.result, symbol, file, findings });
  }
  if (inspections.length > 0 && isStale(date, today(), maxAgeOf(inspections[0].length, run.settings.maxAge))) {
    const detail = `most symbols end on ${formatTime(date)}, and today is ${formatTime(today())}`;
    run.diagnostics.warn([{ cause: 'the data is old', detail, advice: 'Download the newer prices.' }]);
  }
  const markets: CheckEntry[] = [];
  for (const market of run.markets) {
    const { gave, findings } = await describeMarket(run, universe, market);
    markets.push({ file: market.file.path, layout: 'market.toml', columns: gave.join('; ') || 'nothing', findings });
  }
  return { entries: [...markets, ...files.values(), ...symbols], files: files.size, symbols: inspections.length };
}
