import { flag, indicator, period, SOURCE } from './declare.js';

export const variance = indicator({
  title: 'Variance',
  aliases: ['var'],
  inputs: SOURCE,
  params: { period: period(20), sample: flag(false) },
  parts: { population: 'rolling_covariance(source, source, period)' },
  formula: 'if(sample, population * period / (period - 1), population)',
});

export const stdev = indicator({
  title: 'Standard Deviation',
  aliases: ['stddev'],
  inputs: SOURCE,
  params: variance.params,
  formula: 'sqrt(variance(source, period, sample))',
});
