/* The funding rates of perpetual futures. */
import { indicator, number, series } from './declare.js';

const RATES = { source: series('col("funding_rate")') };

export const funding_rate_cumulative = indicator({
  title: 'Total of the funding rates, not compounded',
  inputs: RATES,
  formula: 'running_total(source)',
});

export const funding_rate_apr = indicator({
  title: 'Funding rate over a year, in percent',
  note: 'Simple interest. The default is for three payments a day.',
  inputs: RATES,
  params: { periods_per_year: number(1095, { min: 1 }) },
  formula: '100 * periods_per_year * source',
});
