import { indicator, period, SOURCE } from './declare.js';

export const rsi = indicator({
  title: 'Relative Strength Index',
  inputs: SOURCE,
  params: { period: period(14) },
  formula: '100 * (rma(gain(source), period) / rma(abs(change(source)), period))',
});

export const macd = indicator({
  title: 'Moving Average Convergence Divergence',
  inputs: SOURCE,
  params: { fast: period(12), slow: period(26), signal: period(9) },
  requires: ['fast < slow'],
  parts: {
    // As in TA-Lib, the fast average starts late, so that both are first known on the same bar.
    line: 'ema(after(source, slow - fast), fast) - ema(source, slow)',
    trigger: 'ema(line, signal)',
  },
  outputs: {
    value: 'after(line, signal - 1)',
    signal: 'trigger',
    histogram: 'line - trigger',
    crossover: 'if(line crosses above trigger, "bullish", if(line crosses below trigger, "bearish", "none"))',
  },
  main: 'value',
});
