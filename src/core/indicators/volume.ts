import { indicator, series } from './declare.js';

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
