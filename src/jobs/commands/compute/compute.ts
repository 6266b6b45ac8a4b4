/* `indica compute`: values for every bar, one row per symbol and date. */
import { UsageError } from '../../../core/errors.js';
import { labelName } from '../../../core/language/labels.js';
import type { ResultColumn } from '../../../core/query/columns.js';
import type { Query } from '../../../core/query/query.js';
import type { Batch, Heading, Row, RowFormat } from '../../../io/output/rows.js';
import type { RunOptions } from '../../context/options.js';
import { parseHorizons } from '../../context/settings.js';
import { mapSymbols } from '../../evaluate/map-symbols.js';
import type { Market } from '../../evaluate/market.js';
import type { Run } from '../../evaluate/run.js';
import { blocksOf } from '../../evaluate/blocks.js';
import { headingsOf } from '../../evaluate/cells.js';
import { rankMarket, readBlock } from '../../evaluate/ranked-history.js';
import { jumpWarning } from '../../evaluate/splits.js';
import { SymbolEvaluator } from '../../evaluate/symbol-evaluator.js';
import { warnOfSurvivorship } from '../../evaluate/survivorship.js';
import type { Member } from '../../universe/universe.js';
import { planLabels, refuseLabelInFilter } from './labels.js';
import { compareRowsBy, FirstItems } from './order.js';
import { rowsOf, rowsTask, type ComputedBatch, type RowsSpec } from './rows.js';

export interface Computed {
  readonly headings: readonly Heading[];
  /** Computed as they are taken, so the run must still be open. */
  readonly batches: AsyncIterable<Batch>;
  /** Complete once the batches are. */
  readonly counts: { rows: number; symbols: number };
}

const SORTED_ROWS_PER_BATCH = 8192;

async function* rankedRows(
  run: Run,
  query: Query,
  spec: RowsSpec,
  counts: Computed['counts'],
): AsyncGenerator<ComputedBatch> {
  const market = await rankMarket(run, query, [spec.filter], []);
  for (const [i, symbol] of market.symbols.entries()) {
    counts.symbols++;
    yield* rowsOf(symbol, [readBlock(market, i)], spec);
  }
}

/** A history too long for a worker to return at once is computed on this thread, a block at a time. */
async function* rowsOfLongHistory(
  run: Run,
  market: Market,
  member: Member,
  spec: RowsSpec,
): AsyncGenerator<ComputedBatch> {
  const [evaluator, history] = [new SymbolEvaluator(market.spec), market.universe.historyOf(member)];
  try {
    yield* rowsOf(member.symbol, blocksOf(evaluator, history, spec.from), spec);
  } finally {
    evaluator.dispose();
    run.diagnostics.warn(history.warnings);
  }
}

async function* plainRows(
  run: Run,
  query: Query,
  spec: RowsSpec,
  counts: Computed['counts'],
): AsyncGenerator<ComputedBatch> {
  const job = { query, plan: query.plan().each, task: rowsTask, input: spec, onePass: false };
  const { market, batches } = await mapSymbols(run, job);
  for await (const results of batches) {
    // Rows are written as they come, so under --strict a fault must stop the run before the next are.
    run.diagnostics.throwIfStrict(run.settings);
    for (const { member, result } of results) {
      counts.symbols++;
      yield* result ?? rowsOfLongHistory(run, market, member, spec);
    }
  }
}

async function* sorted(all: AsyncIterable<ComputedBatch>, spec: RowsSpec): AsyncGenerator<ComputedBatch> {
  const shown = spec.headings.length - spec.sort.length;
  const first = new FirstItems(spec.limit, compareRowsBy(spec.sort, shown));
  for await (const { batch, jumps } of all) {
    for (const row of batch as Row[]) first.add(row);
    yield { batch: [], count: 0, jumps };
  }
  const rows = first.sorted();
  for (let start = 0; start < rows.length; start += SORTED_ROWS_PER_BATCH) {
    const batch = rows.slice(start, start + SORTED_ROWS_PER_BATCH).map((row) => row.slice(0, shown));
    yield { batch, count: batch.length, jumps: [] };
  }
}

function compileRows(query: Query, onlyNew?: boolean) {
  const [condition, ...others] = query.compilers.map((compiler) => query.filter(compiler));
  if (others.some((other) => other !== condition)) {
    throw new UsageError(
      '--sweep makes columns here, so --where cannot use the names that it varies. Put the condition in --select, or use backtest',
    );
  }
  refuseLabelInFilter(query, condition);
  return { filter: query.matchOutput(condition, onlyNew), ...query.columns(), labels: planLabels(query) };
}

/** Whether `--select` has the column that `--forward` would add. Throws if it has another column of that name. */
function isSelected(query: Query, columns: readonly ResultColumn[], bars: number): boolean {
  const column = columns.find(({ name }) => name === labelName(bars));
  if (!column) return false;
  if (query.nodes[Number(column.output)] === query.graph.label(bars)) return true;
  throw new UsageError(
    `--forward adds a column ${column.name}, and --select already has one of that name. Rename yours with "as"`,
  );
}

/** `format` lets the workers do the formatting too. Without it, the batches are rows. */
export async function compute(run: Run, options: RunOptions, format?: RowFormat): Promise<Computed> {
  const { from, to, limit } = run.settings;
  const horizons = options.forward === undefined ? [] : parseHorizons('--forward', options.forward);
  const build = (query: Query) => compileRows(query, run.options.new);
  const { query, filter, columns, sort, labels } = await run.compile(build, 'one scan', { hasLabels: true });
  const forward = horizons.filter((bars) => !isSelected(query, columns, bars));
  const added = forward.map((bars): Heading => ({ name: labelName(bars), type: 'number' }));
  const headings = headingsOf([...columns, ...added]);

  const keys = sort.map((): Heading => ({ name: '', type: 'number' }));
  const spec = {
    from,
    to,
    filter,
    columns,
    sort,
    limit,
    forward,
    labels,
    dropUnknown: options.dropUnknown ?? false,
    headings: [...headings, ...keys],
    format: sort.length === 0 && limit === Infinity ? format : undefined,
  };
  const counts = { rows: 0, symbols: 0 };
  const unsorted = (query.hasRanks ? rankedRows : plainRows)(run, query, spec, counts);

  async function* batches(): AsyncGenerator<Batch> {
    for await (const { batch, count, jumps } of sort.length > 0 ? sorted(unsorted, spec) : unsorted) {
      run.diagnostics.warn(jumps.map((jump) => jumpWarning(run, '{n} {symbol has|symbols have}', jump.symbol, jump)));
      const wanted = Math.min(count, limit - counts.rows);
      counts.rows += wanted;
      if (wanted > 0) yield wanted < count ? (batch as Row[]).slice(0, wanted) : batch;
      if (counts.rows >= limit) return;
    }
  }
  // The first rows are awaited here, so that a run which cannot start fails before it has printed a header.
  const rest = batches();
  const first = await rest.next();
  warnOfSurvivorship(run, from);
  async function* all(): AsyncGenerator<Batch> {
    if (!first.done) yield first.value;
    yield* rest;
  }
  return { headings, batches: all(), counts };
}
