import { average, indicator, number, period, SOURCE } from './declare.js';

export const true_range = indicator({
  title: 'True Range',
  aliases: ['trange'],
  formula: 'max(high, close[1]) - min(low, close[1])',
});

export const atr = indicator({
  title: 'Average True Range',
  params: { period: period(14), ma: average('rma') },
  formula: 'ma(true_range, period)',
});

export const bbands = indicator({
  title: 'Bollinger Bands',
  aliases: ['bollinger'],
  inputs: SOURCE,
  params: { period: period(20), deviations: number(2, { min: 0 }) },
  parts: { centre: 'sma(source, period)', reach: 'deviations * stdev(source, period)' },
  outputs: {
    upper: 'centre + reach',
    middle: 'centre',
    lower: 'centre - reach',
    percent_b: 'if(reach == 0, 0.5, 0.5 + (source - centre) / (2 * reach))',
    bandwidth: '2 * reach / centre',
  },
});
