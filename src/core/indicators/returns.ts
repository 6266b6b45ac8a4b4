import { indicator, period, SOURCE } from './declare.js';

export const change = indicator({
  title: 'Change',
  inputs: SOURCE,
  params: { period: period(1) },
  formula: 'source - source[period]',
});

export const change_pct = indicator({
  title: 'Change in percent',
  inputs: SOURCE,
  params: { period: period(1) },
  formula: '100 * change(source, period) / source[period]',
});

export const gain = indicator({
  title: 'Rise since the bar before',
  inputs: SOURCE,
  formula: 'max(change(source), 0)',
});

export const loss = indicator({
  title: 'Fall since the bar before',
  inputs: SOURCE,
  formula: 'max(source[1] - source, 0)',
});
