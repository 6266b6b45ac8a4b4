import { average, indicator, number, period, SOURCE } from './declare.js';

const AVERAGE = { average: true, inputs: SOURCE, params: { period: period(20) } } as const;

export const sma = indicator({ ...AVERAGE, title: 'Simple Moving Average', formula: 'rolling_mean(source, period)' });

export const ema = indicator({
  ...AVERAGE,
  title: 'Exponential Moving Average',
  params: { period: period(20), smoothing: number(2) },
  requires: ['0 < smoothing <= period + 1'],
  formula: 'smooth(source, period, smoothing / (period + 1))',
});

export const wma = indicator({
  ...AVERAGE,
  title: 'Weighted Moving Average',
  formula: 'rolling_weighted_mean(source, period)',
});

export const rma = indicator({
  ...AVERAGE,
  title: "Wilder's Moving Average",
  aliases: ['wwsma'],
  formula: 'smooth(source, period, 1 / period)',
});

export const ma = indicator({
  title: 'Moving Average of any kind',
  inputs: SOURCE,
  params: { period: period(20), ma: average('sma') },
  formula: 'ma(source, period)',
});
