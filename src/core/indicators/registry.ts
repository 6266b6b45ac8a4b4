/* Every indicator by name. A family is a module whose exports are its declarations. */
import * as averages from './averages.js';
import * as cycles from './cycles.js';
import type { Declaration, Indicator } from './declare.js';
import * as events from './events.js';
import * as funding from './funding.js';
import * as levels from './levels.js';
import * as momentum from './momentum.js';
import * as patterns from './patterns/index.js';
import * as prices from './prices.js';
import * as relative from './relative.js';
import * as returns from './returns.js';
import * as statistics from './statistics.js';
import * as trend from './trend.js';
import * as volatility from './volatility.js';
import * as volume from './volume.js';
import * as windows from './windows.js';

const FAMILIES: Record<string, Record<string, Declaration>> = {
  Prices: prices,
  Returns: returns,
  Averages: averages,
  Momentum: momentum,
  Trend: trend,
  Cycles: cycles,
  Volatility: volatility,
  Statistics: statistics,
  Volume: volume,
  Funding: funding,
  Levels: levels,
  Relative: relative,
  Patterns: patterns,
  Windows: windows,
  Events: events,
};

const byName = new Map<string, Indicator>();

export function register(indicator: Indicator): void {
  for (const name of [indicator.name, ...(indicator.aliases ?? [])]) byName.set(name, indicator);
}

export function unregister(indicator: Indicator): void {
  for (const name of [indicator.name, ...(indicator.aliases ?? [])]) byName.delete(name);
}

for (const [family, declarations] of Object.entries(FAMILIES)) {
  for (const name of Object.keys(declarations).sort()) register({ ...declarations[name], name, family });
}

/** By its name or an alias, in lower case. */
export const findIndicator = (name: string): Indicator | undefined => byName.get(name);

export const allIndicators = (): Indicator[] => [...new Set(byName.values())];

/** Names and aliases. */
export const indicatorNames = (): string[] => [...byName.keys()];
