import { anything, condition, indicator, series } from './declare.js';

const PAIR = { a: series(), b: series() };

export const crosses_above = indicator({
  title: 'Was at or below, is now above',
  inputs: PAIR,
  formula: 'a crosses above b',
});

export const crosses_below = indicator({
  title: 'Was at or above, is now below',
  inputs: PAIR,
  formula: 'a crosses below b',
});

export const streak = indicator({
  title: 'Bars in a row on which a condition has held',
  inputs: { condition: condition() },
  formula: 'run_length(condition)',
});

export const bars_since = indicator({
  title: 'Bars since a condition last held; 0 if it holds now',
  inputs: { condition: condition() },
  formula: 'event_age(condition)',
});

export const value_when = indicator({
  title: 'A value on the bar where a condition last held',
  inputs: { condition: condition(), source: anything() },
  formula: 'event_value(condition, source)',
});

export const bars = indicator({ title: 'How many bars there have been', formula: 'bar_count(close)' });
