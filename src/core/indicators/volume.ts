import { choice, condition, indicator, period, series } from './declare.js';

export const volume_trend = indicator({
  title: 'Volume Trend: the last 5 bars against the last 20',
  inputs: { source: series('volume') },
  parts: { ratio: 'sma(source, 5) / sma(source, 20)' },
  formula: `if(ratio > 1.5, "surging",
            if(ratio > 1.1, "increasing",
            if(ratio > 0.9, "stable",
            if(ratio > 0.5, "declining", "drying up"))))`,
});

export const delivery_pct = indicator({
  title: 'Share of the volume that was delivered, in percent',
  formula: 'col("delivery_pct")',
});

export const obv = indicator({
  title: 'On-balance Volume',
  note: "It starts from the first bar's volume, so only its changes compare with another tool's.",
  formula: 'running_total(coalesce(sign(change(close)) * volume, opening_sum(volume, 2)))',
});

const MONEY_FLOW = { flow: 'location(close, low, high) * volume' };

export const ad = indicator({
  title: 'Accumulation/Distribution Line',
  needsCandles: true,
  parts: MONEY_FLOW,
  formula: 'running_total(flow)',
});

export const adosc = indicator({
  title: 'Chaikin Oscillator',
  needsCandles: true,
  params: { fast: period(3), slow: period(10) },
  requires: ['fast < slow'],
  note: 'It is the fast exponential average of `ad` less the slow one.',
  parts: MONEY_FLOW,
  formula: 'after(total_gap(flow, 2 / (fast + 1), 2 / (slow + 1)), slow - 1)',
});

export const cmf = indicator({
  title: 'Chaikin Money Flow',
  needsCandles: true,
  params: { period: period(20) },
  parts: MONEY_FLOW,
  formula: 'sum(flow, period) / sum(volume, period)',
});

export const mfi = indicator({
  title: 'Money Flow Index',
  params: { period: period(14) },
  parts: { side: 'sign(change(hlc3))', money: 'hlc3 * volume' },
  formula: '100 * (sum(max(side, 0) * money, period) / sum(abs(side) * money, period))',
});

// A bar with an unknown price must not add its volume to the total either.
const TRADED = { money: 'hlc3 * volume', weight: 'if(known(hlc3), volume, unknown)' };

export const vwap = indicator({
  title: 'Volume-weighted Average Price',
  note: 'With a period of 0 it runs from the first bar. For one that starts each day, use vwap_session.',
  params: { period: period(0, 0) },
  parts: TRADED,
  formula: 'if(period == 0, running_total(money) / running_total(weight), vwma(hlc3, period))',
});

export const vwap_session = indicator({
  title: 'Volume-weighted Average Price of the session',
  note: 'It starts again each day, week or month, or whenever a column given as the session changes.',
  inputs: { session: { type: 'any', default: 'calendar' } },
  params: { by: choice('day', 'week', 'month') },
  parts: {
    ...TRADED,
    calendar: 'if(by == "day", day_number(date), if(by == "week", week_number(date), month_number(date)))',
  },
  formula: 'session_total(session, money) / session_total(session, weight)',
});

export const anchored_vwap = indicator({
  title: 'Volume-weighted Average Price from the latest bar on which a condition held',
  note: 'That bar is included. Anchor it on a day with date == "2025-03-04", or on the last gap with gap_pct > 3.',
  inputs: { condition: condition() },
  parts: TRADED,
  formula: 'event_total(condition, money) / event_total(condition, weight)',
});

export const rvol = indicator({
  title: 'Relative Volume: this bar against the mean of those before',
  params: { period: period(20) },
  formula: 'volume / sma(volume, period)[1]',
});

export const signed_volume = indicator({
  title: 'Volume, negative on a bar that closed below its open',
  formula: 'sign(close - open) * volume',
});

export const volume_delta = indicator({
  title: 'Volume Delta',
  params: { period: period(14) },
  formula: 'sum(signed_volume, period)',
});

export const orderflow_imbalance = indicator({
  title: 'Order Flow Imbalance, from -1 to 1',
  params: { period: period(14) },
  formula: 'volume_delta(period) / sum(volume, period)',
});

export const force_index = indicator({
  title: "Elder's Force Index",
  note: 'A period of 2 gives the short-term form, and 1 gives each bar unsmoothed.',
  aliases: ['efi'],
  params: { period: period(13) },
  formula: 'ema(change(close) * volume, period)',
});

export const pvt = indicator({
  title: 'Price Volume Trend',
  note: "It is a total from the file's first bar, so only its changes compare with another tool's.",
  formula: 'running_total(percent_return(close) * volume)',
});

export const klinger = indicator({
  title: 'Klinger Volume Oscillator',
  needsCandles: true,
  note: 'By default each volume is weighted by its bar\'s range, as in Stock.Indicators. TradingView only signs it: for that, give force: "signed".',
  aliases: ['kvo'],
  params: { fast: period(34), slow: period(55), signal: period(13), force: choice('weighted', 'signed') },
  requires: ['fast < slow'],
  parts: {
    trend: 'if(hlc3 > hlc3[1], 1, -1)',
    range: 'high - low',
    // The ranges of the current trend, and that of the bar before it began.
    covered: 'session_total(after(trend, 1), range) + coalesce(value_when(trend != trend[1], range[1]), 0)',
    weighted: 'if(covered == 0, 0, 200 * (1 - range / covered)) * trend * volume',
    flow: 'if(force == "signed", if(hlc3 >= hlc3[1], volume, -volume), weighted)',
    line: 'ema(flow, fast) - ema(flow, slow)',
  },
  outputs: { value: 'line', signal: 'ema(line, signal)' },
  main: 'value',
});
