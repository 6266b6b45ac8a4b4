/* The loop that every command shares: open the files, run a task for each symbol, and record what went wrong. */
import { collect } from '../pool/pool.js';
import type { Member, SymbolOutcome } from '../universe/universe.js';
import { openMarket, type Market, type SymbolJob } from './market.js';
import type { Run } from './run.js';

export interface MapJob<Extra, Result> extends SymbolJob<Extra, Result> {
  /** With `onePass`: sees all the outcomes before they are recorded, and may replace some. */
  readonly review?: (market: Market, outcomes: SymbolOutcome<Result>[]) => Promise<SymbolOutcome<Result>[]>;
}

export interface SymbolResult<Result> {
  readonly member: Member;
  readonly result: Result;
}

export interface MappedSymbols<Result> {
  readonly market: Market;
  /**
   * The results in order of symbol, less those that failed. With `onePass` there is one batch, and otherwise a batch for
   * each symbol. It ends by throwing if no symbol could be read, or if `--strict` found a fault.
   */
  readonly batches: AsyncIterable<SymbolResult<Result>[]>;
}

/** Without `onePass`, how many symbols each thread may be ahead of whoever takes the results. */
const AHEAD = 8;

export async function mapSymbols<Extra, Result>(run: Run, job: MapJob<Extra, Result>): Promise<MappedSymbols<Result>> {
  const { diagnostics, settings, pool } = run;
  const { market, done, warnOfMissingDays } = await openMarket(run, job);
  if (!job.onePass) await warnOfMissingDays();
  const { universe, members, spec } = market;

  async function* outcomes(): AsyncGenerator<SymbolOutcome<Result>[]> {
    const options = job.onePass ? { done, meanwhile: warnOfMissingDays } : { done, ahead: AHEAD * pool.size };
    const running = universe.runTask(job.task, { ...spec, ...job.input }, members, options);
    if (job.onePass) {
      const all = await collect(running);
      yield job.review ? await job.review(market, all) : all;
    } else {
      for await (const some of running) for (const one of some) yield [one];
    }
  }

  async function* batches(): AsyncGenerator<SymbolResult<Result>[]> {
    let succeeded = 0;
    for await (const some of outcomes()) {
      const results: SymbolResult<Result>[] = [];
      for (const { member, outcome } of some) {
        if (diagnostics.record(member.symbol, outcome)) results.push({ member, result: outcome.result });
      }
      succeeded += results.length;
      yield results;
    }
    if (members.length === 0) return;
    if (succeeded === 0) diagnostics.throwIfUnreadable();
    diagnostics.throwIfStrict(settings);
  }
  return { market, batches: batches() };
}
