/* Finds which scans of `--scan all` the files can run. */
import { isFact } from '../../../core/bars.js';
import { benchmarksOf } from '../../../core/engine/benchmark.js';
import { UsageError, type IndicaError } from '../../../core/errors.js';
import { ExpressionError, UnknownColumnError } from '../../../core/language/error.js';
import { adviceForDailyBars, adviceForIntradayBars } from '../../../core/query/intraday-advice.js';
import type { Query } from '../../../core/query/query.js';
import { skippedScanWarning, type ChosenScan } from '../../context/choose-scans.js';
import { UnsuitableBarsError } from '../../context/outcome.js';
import { columnsReadBy } from '../../evaluate/market.js';
import type { Run } from '../../evaluate/run.js';
import { requireDailyBars, requireTimeframesFit } from '../../evaluate/timeframe-checks.js';
import { Neighbours } from '../../universe/neighbours.js';

const describeMissing = (column: string): string => `it needs ${column}, and no input has such a column`;

export function skipScan(run: Run, scan: ChosenScan, error: IndicaError): void {
  const reason = error instanceof ExpressionError ? error.reason : error.message;
  // A name in a built-in scan is never a misspelling.
  const isMissing = scan.isBuiltIn && error instanceof UnknownColumnError;
  run.skippedScans.add(scan.name);
  run.diagnostics.warn([skippedScanWarning(scan, isMissing ? describeMissing(error.column) : reason)]);
}

/** Throws if the files lack a column or the length of bar that the scan needs. */
async function requireData(
  run: Run,
  query: Query,
  { name, isBuiltIn }: ChosenScan,
  neighbours: Neighbours,
): Promise<void> {
  const { shard, timeframe } = run.settings;
  if (shard && query.hasRanks) throw new UsageError('it ranks all symbols, but --shard reads only some of them');
  const plan = query.plan().each;
  for (const column of columnsReadBy(plan)) {
    if (column === 'date' || isFact(column)) continue;
    if (!run.schema.types.has(column)) await run.schema.search(column);
    if (!run.schema.types.has(column)) throw new UsageError(describeMissing(column));
  }
  const length = await neighbours.usualBarLength();
  requireTimeframesFit('each symbol', length, plan, timeframe);
  if (!timeframe && query.spec.where.some(({ scan, forAnyBars }) => scan === name && forAnyBars)) {
    requireDailyBars('each symbol', length);
  }
  const isIntraday = (timeframe ?? length).unit === 'ms';
  if (!isIntraday && adviceForDailyBars(query).length > 0) throw new UnsuitableBarsError('it needs intraday bars');
  if (isIntraday && isBuiltIn && adviceForIntradayBars(query).length > 0) {
    throw new UnsuitableBarsError('it needs daily bars. Give --timeframe 1d');
  }
}

/**
 * Whether the files have a benchmark shows only once they are read. So a scan with one that `--benchmark` does not give
 * runs alone, where it can fail without the others.
 */
const mayLackBenchmark = (run: Run, query: Query): boolean =>
  [...benchmarksOf(query.plan().each)].some((symbol) => symbol !== undefined || run.options.benchmark === undefined);

/** The scans that were asked for by name, and those of the rest that the files can run. */
export async function findRunnableScans(run: Run, scans: readonly ChosenScan[]): Promise<ChosenScan[]> {
  const neighbours = new Neighbours(() => run.sources, run.settings.read);
  const runnable: ChosenScan[] = [];
  for (const scan of scans) {
    if (!scan.isOptional || scan.runsAlone || run.sources.length === 0) {
      runnable.push(scan);
      continue;
    }
    try {
      const build = (query: Query) => ({ output: query.output(query.scanFilter(scan.name)) });
      const { query } = await run.compile(build, 'several scans');
      await requireData(run, query, scan, neighbours);
      runnable.push({ ...scan, runsAlone: mayLackBenchmark(run, query) });
    } catch (error) {
      if (!(error instanceof UsageError || error instanceof UnsuitableBarsError)) throw error;
      skipScan(run, scan, error);
    }
  }
  return runnable;
}
