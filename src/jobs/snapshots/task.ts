import { fusedSnapshot, type IndicatorSnapshot } from '../../core/indicators/snapshot.js';
import type { Share } from '../pool/tasks.js';

/** Stocks end to end in shared memory: each one's closes, highs, lows and volumes, from its start to the next one's. */
export interface PackedStocks {
  readonly symbols: readonly string[];
  readonly starts: readonly number[];
  readonly values: Float64Array;
}

/** An item is one stock. It gives undefined where the fast path does not apply. */
export function snapshotStocks({
  symbols,
  starts,
  values,
}: PackedStocks): Promise<Share<IndicatorSnapshot | undefined>> {
  return Promise.resolve({
    run(stock) {
      const start = starts[stock];
      const length = (starts[stock + 1] - start) / 4;
      const [closes, highs, lows, volumes] = [0, 1, 2, 3].map((i) =>
        values.subarray(start + i * length, start + (i + 1) * length),
      );
      return Promise.resolve(fusedSnapshot({ symbol: symbols[stock], closes, highs, lows, volumes }));
    },
  });
}
