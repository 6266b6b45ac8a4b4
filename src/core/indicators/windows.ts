/* The last `period` bars of any expression, this bar included. */
import { condition, indicator, period, series } from './declare.js';

// The series has no default, since `highest(20)` means the highs in some tools and the closes in others.
const WINDOW = { inputs: { source: series() }, params: { period: period(30) } };
const STEPS = { inputs: { source: series() }, params: { period: period(1) } };
const TALLY = { inputs: { condition: condition() }, params: { period: period() } };

export const highest = indicator({ ...WINDOW, title: 'Highest value', formula: 'rolling_max(source, period)' });

export const lowest = indicator({ ...WINDOW, title: 'Lowest value', formula: 'rolling_min(source, period)' });

export const bars_since_highest = indicator({
  ...WINDOW,
  title: 'Bars since the highest value',
  formula: 'rolling_max_age(source, period)',
});

export const bars_since_lowest = indicator({
  ...WINDOW,
  title: 'Bars since the lowest value',
  formula: 'rolling_max_age(-source, period)',
});

export const sum = indicator({ ...WINDOW, title: 'Sum', formula: 'rolling_sum(source, period)' });

export const median = indicator({ ...WINDOW, title: 'Median', formula: 'rolling_median(source, period)' });

export const zscore = indicator({
  ...WINDOW,
  title: 'Standard deviations from the mean',
  formula: '(source - sma(source, period)) / stdev(source, period)',
});

export const percentrank = indicator({
  ...WINDOW,
  title: 'Place in the window, from 0 (lowest) to 100 (highest)',
  params: { period: period(30, 2) },
  formula: 'rolling_percentile(source, period)',
});

export const rising = indicator({
  ...STEPS,
  title: 'Rose on each of the last bars',
  formula: 'all(source > source[1], period)',
});

export const falling = indicator({
  ...STEPS,
  title: 'Fell on each of the last bars',
  formula: 'all(source < source[1], period)',
});

export const count = indicator({
  ...TALLY,
  title: 'Bars on which a condition held',
  formula: 'rolling_sum(if(condition, 1, 0), period)',
});

export const any = indicator({ ...TALLY, title: 'Held on any bar', formula: 'count(condition, period) > 0' });

export const all = indicator({ ...TALLY, title: 'Held on every bar', formula: 'count(condition, period) == period' });
