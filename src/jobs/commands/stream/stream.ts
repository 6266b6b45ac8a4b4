/* `indica stream`: the same expressions on live bars or ticks. */
import type { ValueType } from '../../../core/bars.js';
import { InputError, UsageError } from '../../../core/errors.js';
import { UnknownColumnError } from '../../../core/language/error.js';
import { sourcesOf } from '../../../core/plan/plan.js';
import { adviceForIntradayBars } from '../../../core/query/intraday-advice.js';
import type { Query } from '../../../core/query/query.js';
import { startOfDay } from '../../../core/time.js';
import type { Warning } from '../../../core/warnings.js';
import { splitIntoLines, TOO_LONG } from '../../../io/live/lines.js';
import { BadLine, QuoteReader, type Quote } from '../../../io/live/quotes.js';
import type { Heading, Row } from '../../../io/output/rows.js';
import { gatherFacts } from '../../evaluate/facts.js';
import { mapSymbols } from '../../evaluate/map-symbols.js';
import { refuseClashes, retryWithColumns } from '../../evaluate/late-columns.js';
import type { Run } from '../../evaluate/run.js';
import { headingsOf } from '../../evaluate/cells.js';
import { Feed } from './feed.js';
import { warmUpTask } from './warm-up.js';

export interface StreamOptions {
  readonly intrabar?: boolean;
  /** Called at once for each line that is skipped. */
  readonly onSkip: (line: number, reason: string) => void;
  readonly onWarnings: (warnings: readonly Warning[]) => void;
}

export interface Streamed {
  readonly headings: readonly Heading[];
  /** A batch for each piece of the input that gives rise to rows. */
  readonly batches: AsyncIterable<readonly Row[]>;
  readonly counts: { lines: number; skipped: number; taken: number; rows: number };
}

const NO_BENCHMARK =
  "a stream cannot use a benchmark, because the benchmark's bar may arrive after the symbol's. Use screen";

function build(query: Query) {
  const filter = query.spec.where.length > 0 ? query.output(query.filter()) : undefined;
  const { columns } = query.columns();
  const { each: plan, across } = query.plan();
  if (across) throw new UsageError('a rank needs every symbol at once, so it cannot run on a stream. Use screen');
  if (plan.steps.some(({ op }) => op === 'benchmark')) throw new UsageError(NO_BENCHMARK);
  return { plan, filter, columns };
}

async function warmUp(run: Run, query: Query, feed: Feed): Promise<void> {
  const job = { query, plan: query.plan().each, task: warmUpTask, input: {}, onePass: false };
  let warmed = 0;
  const { market, batches } = await mapSymbols(run, job);
  feed.session = market.spec.session;
  for await (const results of batches) {
    for (const { member, result } of results.filter(({ result }) => result.bars.time.length > 0)) {
      feed.warmUp(member.symbol, result);
      warmed++;
    }
  }
  if (warmed === 0) run.diagnostics.throwIfUnreadable();
}

/** `hasHistory` is whether the run has paths to warm the indicators up with. */
export async function stream(
  run: Run,
  hasHistory: boolean,
  input: AsyncIterable<Uint8Array>,
  { intrabar = false, onSkip, onWarnings }: StreamOptions,
): Promise<Streamed> {
  if (run.options.benchmark !== undefined) throw new UsageError(NO_BENCHMARK);
  // The length of the feed's bars is not known yet.
  if (run.settings.timeframe?.unit !== 'day') run.allowAnyBars();
  const reader = new QuoteReader(run.settings.read);
  const counts = { lines: 0, skipped: 0, taken: 0, rows: 0 };
  const attempt = (line: number, step: () => void): void => {
    try {
      step();
    } catch (error) {
      if (!(error instanceof BadLine)) throw error;
      if (run.settings.strict) throw new InputError('stdin', `${error.message}, which --strict does not allow`, line);
      counts.skipped++;
      onSkip(line, error.message);
    }
  };

  async function* quotesOf(): AsyncGenerator<{ line: number; quote: Quote }[], undefined> {
    for await (const lines of splitIntoLines(input)) {
      const quotes: { line: number; quote: Quote }[] = [];
      for (const text of lines) {
        attempt(++counts.lines, () => {
          if (text === TOO_LONG) throw new BadLine('it is longer than the limit of 16 MB');
          const quote = reader.read(text);
          if (quote) quotes.push({ line: counts.lines, quote });
        });
      }
      if (quotes.length > 0) yield quotes;
    }
  }
  const quotes = quotesOf();
  let first: Awaited<ReturnType<typeof quotes.next>> | undefined;

  /** Waits for the feed's first line, and adds its columns to the schema. */
  async function readFeedColumns(): Promise<ReadonlyMap<string, ValueType>> {
    first ??= await quotes.next();
    const types = new Map(first.value && reader.typesOf(first.value[0].quote));
    for (const [name, type] of types) run.schema.types.set(name, type);
    return types;
  }

  const { query, spec, feed } = await retryWithColumns(run, async () => {
    const inputColumns = run.selectsAllColumns ? await readFeedColumns() : undefined;
    const compile = () => run.compile(build, 'one scan', { inputColumns });
    const { query, ...spec } = await compile().catch(async (error: unknown) => {
      // The name may be a column of the feed, so wait for the first line. A likely misspelling is reported at once.
      const mayBeColumn = error instanceof UnknownColumnError ? error.mayBeColumn : run.mayYield;
      if (!mayBeColumn || (await readFeedColumns()).size === 0) throw error;
      return compile();
    });
    const facts = await gatherFacts(
      run,
      sourcesOf(spec.plan).map(({ text = '' }) => text),
    );
    const feed = new Feed(run, { ...spec, facts, intrabar }, reader);
    if (hasHistory) await warmUp(run, query, feed);
    if (run.mayYield) refuseClashes(query, new Set((await readFeedColumns()).keys()));
    return { query, spec, feed };
  });
  if (hasHistory) await run.pool.close();

  async function* batches(): AsyncGenerator<readonly Row[]> {
    let piece = first ?? (await quotes.next());
    const offered = piece.value?.[0].quote.shape.places;
    refuseClashes(query, new Set(offered?.keys()));
    // With a history, opening it has given this advice already.
    if (!hasHistory && piece.value?.some(({ quote }) => quote.time !== startOfDay(quote.time))) {
      onWarnings(adviceForIntradayBars(query));
    }
    const missing = feed.needs.filter((name) => offered && !offered.has(name));
    if (missing.length > 0)
      throw new UsageError(`this needs ${missing.join(' and ')}, and the first line of the feed has no such column`);
    for (; ; piece = await quotes.next()) {
      if (piece.done) feed.end();
      else
        for (const { line, quote } of piece.value)
          attempt(line, () => {
            feed.take(quote);
            counts.taken++;
          });
      if (feed.warnings.length > 0) onWarnings(feed.warnings.splice(0));
      counts.rows += feed.rows.length;
      if (feed.rows.length > 0) yield feed.rows.splice(0);
      if (piece.done) return;
    }
  }
  return { headings: headingsOf(spec.columns), batches: batches(), counts };
}
