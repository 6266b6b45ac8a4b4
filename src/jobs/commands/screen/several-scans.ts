/* `--scan a,b` and `--scan all`: the scans are compiled into one plan, so that the files are read once. */
import { IndicaError, UsageError } from '../../../core/errors.js';
import type { Query } from '../../../core/query/query.js';
import { compareText } from '../../../core/symbols.js';
import type { ChosenScan } from '../../context/choose-scans.js';
import { Diagnostics } from '../../context/diagnostics.js';
import { evaluateLatest, requireFresh, type EvaluatedSymbol } from '../../evaluate/latest.js';
import { withRun, type Run } from '../../evaluate/run.js';
import { filterOutputs, matchesOf, symbolsOf } from './matches.js';
import { screenOneScan } from './one-scan.js';
import { buildResult, screenOutputs, type Screened } from './result.js';
import { findRunnableScans, skipScan } from './runnable-scans.js';

/** The symbols that each scan matches, by its name, in the order in which the scans were given. */
type MatchesByScan = ReadonlyMap<string, ReadonlySet<string>>;

/** The column `scans` follows `symbol` and `date`. */
const SCANS_COLUMN = 2;

/** `--new` applies to each scan, and `--where` only narrows their matches. A scan that runs alone has no outputs. */
function compileScans(query: Query, scans: readonly ChosenScan[]) {
  const outputs = screenOutputs(query);
  if (outputs.columns.some(({ name }) => name.toLowerCase() === 'scans')) {
    throw new UsageError(
      'several scans add a column named scans, and --select already has one of that name. Rename yours with "as"',
    );
  }
  const ofScans = scans.map(({ name, onlyNew, runsAlone }) =>
    runsAlone ? undefined : filterOutputs(query, query.scanFilter(name), onlyNew),
  );
  return { outputs, ofScans };
}

/** Undefined if the scan is optional and cannot run. */
async function runAlone(run: Run, scan: ChosenScan): Promise<string[] | undefined> {
  const ofWholeResult = { where: undefined, select: undefined, sort: undefined, limit: undefined };
  const options = { ...run.options, ...ofWholeResult, scan: scan.name };
  // The unreadable files are counted by the main pass.
  const diagnostics = new Diagnostics();
  try {
    const { shown } = await withRun(run.paths, options, { ...run.host, pool: run.pool, diagnostics }, screenOneScan);
    run.diagnostics.warn(diagnostics.allWarnings());
    return symbolsOf(shown);
  } catch (error) {
    if (!scan.isOptional || !(error instanceof IndicaError) || run.pool.hasFailed) throw error;
    skipScan(run, scan, error);
    return undefined;
  }
}

const listScansOf = (byScan: MatchesByScan, { member }: EvaluatedSymbol): string[] =>
  [...byScan].flatMap(([name, symbols]) => (symbols.has(member.symbol) ? name : []));

/** A scan's own `symbols` can name indices, which the other scans leave out. */
function warnOfMatchesWithoutRows(run: Run, byScan: MatchesByScan, evaluated: readonly EvaluatedSymbol[]): void {
  const known = new Set(symbolsOf(evaluated));
  const cause =
    '{n} {match is|matches are} not shown, because the other scans do not cover {that symbol|those symbols}';
  const advice = 'Run the scan in brackets by itself.';
  for (const [name, symbols] of byScan) {
    const missing = [...symbols].filter((symbol) => !known.has(symbol));
    run.diagnostics.warn(missing.map((symbol) => ({ cause, detail: `${symbol} (${name})`, advice, level: 'urgent' })));
  }
}

/** The user may not know that a scan has a rank, as minervini has in rs_rating. */
function warnOfNarrowRanks(run: Run, { name }: ChosenScan): void {
  const cause =
    '{n} {scan compares|scans compare} symbols only with the others in --symbols, not with the whole market';
  const advice = `To compare with the whole market, replace --symbols with --list mine=FILE --where 'in_list("mine")'`;
  run.diagnostics.warn([{ cause, detail: name, advice }]);
}

function addScans(result: Screened, byScan: MatchesByScan, matches: readonly EvaluatedSymbol[]): Screened {
  const scansOfRows = result.shown.map((one) => listScansOf(byScan, one));
  const scans = [...byScan].map(([scan, symbols]) => ({
    scan,
    matched: matches.filter(({ member }) => symbols.has(member.symbol)).length,
  }));
  return {
    ...result,
    headings: result.headings.toSpliced(SCANS_COLUMN, 0, { name: 'scans', type: 'text' }),
    rows: result.rows.map((row, i) => row.toSpliced(SCANS_COLUMN, 0, scansOfRows[i].join(' '))),
    summary: { ...result.summary, scans },
    scansOfRows,
  };
}

export async function screenSeveralScans(run: Run, chosen: readonly ChosenScan[]): Promise<Screened> {
  const scans = await findRunnableScans(run, chosen);
  const { query, outputs, ofScans } = await run.compile((query) => compileScans(query, scans), 'several scans');
  const evaluated = await evaluateLatest(run, query);
  requireFresh(evaluated);

  const byScan = new Map<string, Set<string>>();
  for (const [i, scan] of scans.entries()) {
    const own = ofScans[i];
    if (own?.condition.across && run.options.symbols !== undefined) warnOfNarrowRanks(run, scan);
    const symbols = own ? symbolsOf(await matchesOf(run, query, evaluated, own)) : await runAlone(run, scan);
    if (symbols) byScan.set(scan.name, new Set(symbols));
  }
  // A scan with a `max_age` of its own may match a symbol that is stale for the others.
  const candidates = [...evaluated.fresh, ...evaluated.stale];
  warnOfMatchesWithoutRows(run, byScan, candidates);
  const matches = candidates
    .filter((one) => one.newest.values[outputs.filter] === 1 && listScansOf(byScan, one).length > 0)
    .sort((a, b) => compareText(a.member.symbol, b.member.symbol));
  return addScans(buildResult(run, { query, evaluated }, outputs, matches), byScan, matches);
}
