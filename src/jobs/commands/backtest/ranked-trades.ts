import { readBlock, type RankedMarket } from '../../evaluate/ranked-history.js';
import type { Task } from '../../pool/task.js';
import { tradesOf, type Trades, type TradesSpec } from './trades.js';

/** An item is one symbol of a market that has been ranked. */
export const rankedTradesTask: Task<{ readonly market: RankedMarket; readonly spec: TradesSpec }, Trades> = {
  name: 'rankedTrades',
  start({ market, spec }) {
    // Trades keep nothing of a block, so each symbol's columns go where those of the one before were.
    const columns: Float64Array[] = [];
    let used = 0;
    function reuseColumn(length: number): Float64Array {
      if ((columns.at(used)?.length ?? -1) < length) columns[used] = new Float64Array(length);
      return columns[used++].subarray(0, length);
    }
    return {
      run(symbol) {
        used = 0;
        return tradesOf([readBlock(market, symbol, reuseColumn)], spec);
      },
    };
  },
};
