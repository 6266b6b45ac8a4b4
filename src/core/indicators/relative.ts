/* A symbol against the benchmark, or against all the others. */
import { indicator, period } from './declare.js';

export const relative_strength = indicator({
  title: "Relative Strength: 1 plus the return, less the benchmark's",
  params: { period: period(63) },
  formula: '1 + close / close[period] - benchmark(close) / benchmark(close)[period]',
});

export const mansfield_rs = indicator({
  title: 'Mansfield Relative Strength',
  params: { period: period(252) },
  parts: { ratio: 'close / benchmark(close)' },
  formula: '100 * (ratio / sma(ratio, period) - 1)',
});

export const rs_rating = indicator({
  title: 'Relative Strength Rating: 1 to 99 across symbols',
  parts: { score: '0.4 * close / close[63] + 0.2 * (close / close[126] + close / close[189] + close / close[252])' },
  formula: '1 + round(98 * percentile(score) / 100)',
});
