import type { Timeframe } from '../../core/timeframes/timeframe.js';
import type { ReadRequest, Table } from '../../io/input/table.js';
import { toFailure, type Outcome } from '../context/outcome.js';
import type { History } from './history.js';

/** Does a command's work on one symbol after another, on one thread. */
export interface SymbolRunner<Result> {
  /** How much of a file's end `run` will ask for first. Without it, the whole file is read. */
  readonly newest?: ReadRequest['newest'];
  /** Set if `run` neither changes the bars nor keeps any part of them. Their memory may then serve the next symbol. */
  readonly borrowsBars?: boolean;
  run(history: History): Promise<Result>;
  /**
   * The fast path, tried on a file that has one symbol, in order, with no warnings and no doubt about its bar length.
   * The table's memory is reused for the next file, so the result must keep no part of it.
   * If this gives undefined, `run` is called.
   */
  runFast?(symbol: string, table: Table, length: Timeframe): Result | undefined;
  /** As in `TaskRunner`. It is not used in a one-pass run. */
  listTransfers?(result: Result): readonly ArrayBuffer[];
  close?(): void;
}

export async function runOnHistory<Result>(runner: SymbolRunner<Result>, history: History): Promise<Outcome<Result>> {
  try {
    const result = await runner.run(history);
    return history.warnings.length > 0 ? { result, warnings: history.warnings } : { result };
  } catch (error) {
    return toFailure(error, history.symbol);
  }
}
