/* `indica compute`: values for every bar, one row per symbol and date. */
import { UsageError } from '../../core/errors.js';
import type { ResultColumn } from '../../core/query/columns.js';
import type { Query, SortKey } from '../../core/query/query.js';
import type { Batch, Heading, Row, RowFormat } from '../../io/output/rows.js';
import { openMarket } from '../run/market.js';
import { horizonsOf, type RangeOptions } from '../run/options.js';
import type { Run } from '../run/run.js';
import { blocksOf } from '../study/blocks.js';
import { compareBy, headingsOf } from '../study/cells.js';
import { rankedHistory } from '../study/ranked.js';
import { Study } from '../study/study.js';
import type { Visit } from '../visitors.js';
import { rowsOf, type Rows, type RowsSpec } from './rows.js';

export interface ComputeOptions extends RangeOptions {
  /** `5,20`: adds the percent change from each bar's close to the close so many bars later. */
  readonly forward?: string;
  readonly dropUnknown?: boolean;
}

export interface Computed {
  readonly headings: readonly Heading[];
  /** Computed as they are taken, so the run must still be open. */
  readonly batches: AsyncIterable<Batch>;
  /** Complete once the batches are. */
  readonly tally: { rows: number; symbols: number };
}

/** How many symbols' rows each thread may compute ahead of the output. */
const AHEAD = 8;

async function* rankedRows(run: Run, query: Query, spec: RowsSpec, tally: Computed['tally']): AsyncGenerator<Rows> {
  for (const { symbol, block } of await rankedHistory(run, query, [spec.filter], [])) {
    tally.symbols++;
    yield* rowsOf(symbol, [block], spec);
  }
}

async function* plainRows(run: Run, query: Query, spec: RowsSpec, tally: Computed['tally']): AsyncGenerator<Rows> {
  const { ledger, settings } = run;
  const visitOf = (study: Study['spec']): Visit<'rows'> => ({ name: 'rows', input: { ...study, ...spec } });
  const { universe, members, visit } = await openMarket(run, {
    query,
    plan: query.plan().each,
    visitOf,
    isEager: false,
  });
  for await (const outcomes of universe.visit(visit, members, AHEAD * run.pool.size)) {
    for (const { member, visited } of outcomes) {
      const isRead = ledger.accept(member.symbol, visited);
      if (settings.strict) ledger.settle(1, true);
      if (!isRead) continue;
      tally.symbols++;
      if (visited.result) {
        yield* visited.result;
        continue;
      }
      const [study, history] = [new Study(visit.input), universe.historyOf(member)];
      try {
        yield* rowsOf(member.symbol, blocksOf(study, history, spec.from), spec);
      } finally {
        study.evaluator.dispose();
        ledger.warn(history.warnings);
      }
    }
  }
  if (members.length > 0) ledger.settle(tally.symbols, settings.strict);
}

/** Sort keys travel as extra cells at the end of each row. */
async function* sorted(all: AsyncIterable<Rows>, keys: readonly SortKey[], first: number): AsyncGenerator<Rows> {
  const batches: Rows[] = [];
  for await (const rows of all) batches.push(rows);
  const byCell = keys.map((key, i) => ({ ...key, output: first + i }));
  const cellsOf = (row: Row) => (cell: number) => (typeof row[cell] === 'boolean' ? Number(row[cell]) : row[cell]);
  const rows = batches.flatMap(({ batch }) => batch as Row[]).sort((a, b) => compareBy(byCell, cellsOf(a), cellsOf(b)));
  const batch = rows.map((row) => row.toSpliced(first, keys.length));
  yield { batch, count: batch.length, warnings: batches.flatMap(({ warnings }) => warnings) };
}

/** `format` lets the workers do the formatting too. Without it, the batches are rows. */
export async function compute(run: Run, options: ComputeOptions, format?: RowFormat): Promise<Computed> {
  const { from, to, limit } = run.settings;
  const forward = options.forward === undefined ? [] : horizonsOf('--forward', options.forward);
  const { query, filter, columns, sort } = await run.compile((query) => {
    const [condition, ...others] = query.compilers.map((compiler) => query.filter(compiler));
    if (others.some((other) => other !== condition)) {
      throw new UsageError(
        '--sweep makes columns here, so --where cannot use its names. Select the condition, or try backtest',
      );
    }
    return {
      filter: query.matchOutput(condition, run.options.new),
      ...query.columns(),
    };
  });
  const labels = forward.map((bars) => ({ name: `forward_${bars}`, type: 'number' as const }));
  const taken = labels.find(({ name }) => columns.some((column) => column.name === name));
  if (taken) throw new UsageError(`--forward adds a column ${taken.name}, and --select has one of that name`);
  const headings = headingsOf([...columns, ...labels]);

  const keys = sort.map(({ output }): ResultColumn => ({ name: '', type: query.nodes[output].type, output }));
  const encoding = format && keys.length === 0 && limit === Infinity ? { format, headings } : undefined;
  const spec = {
    from,
    to,
    filter,
    columns: [...columns, ...keys],
    forward,
    dropUnknown: options.dropUnknown ?? false,
    encoding,
  };
  const tally = { rows: 0, symbols: 0 };
  const unsorted = (query.hasRanks ? rankedRows : plainRows)(run, query, spec, tally);

  async function* batches(): AsyncGenerator<Batch> {
    for await (const { batch, count, warnings } of keys.length > 0
      ? sorted(unsorted, sort, columns.length + 2)
      : unsorted) {
      run.ledger.warn(warnings);
      const wanted = Math.min(count, limit - tally.rows);
      tally.rows += wanted;
      if (wanted > 0) yield wanted < count ? (batch as Row[]).slice(0, wanted) : batch;
      if (tally.rows >= limit) return;
    }
  }
  // The first rows are awaited here, so that a run which cannot start fails before it has printed a header.
  const rest = batches();
  const first = await rest.next();
  async function* all(): AsyncGenerator<Batch> {
    if (!first.done) yield first.value;
    yield* rest;
  }
  return { headings, batches: all(), tally };
}
