/* Gathers the facts that a plan reads: columns of `--meta`, lists, and the market cap. */
import { alignShareCounts } from '../../core/adjust/share-counts.js';
import { factName } from '../../core/bars.js';
import { isDated, listFactName, type Fact } from '../../core/facts.js';
import { symbolLookup } from '../../core/symbols.js';

import { MARKET_CAP, SHARES } from '../universe/meta-facts.js';

import type { Run } from './run.js';

const CAP_OF_ADJUSTED = {
  cause: 'with --adjusted, market_cap is too low on dates before a split, bonus or dividend',
  detail: 'it needs prices as traded, so leave out --adjusted',
};

async function withAlignedCounts({ lists }: Run, fact: Fact): Promise<Fact> {
  const actionsOf = symbolLookup((await lists.readAllActions()) ?? new Map<string, never[]>());
  const bySymbol = new Map(fact.bySymbol);
  for (const [symbol, counts] of fact.bySymbol) {
    const actions = actionsOf(symbol);
    if (!actions || !isDated(counts)) continue;
    // A split and a bonus on one day change the count once.
    const ratios = new Map<number, number>();
    for (const action of actions) {
      if ('ratio' in action) ratios.set(action.time, (ratios.get(action.time) ?? 1) * action.ratio);
    }
    bySymbol.set(
      symbol,
      [...ratios].reduce((aligned, [time, ratio]) => alignShareCounts(aligned, time, ratio), counts),
    );
  }
  return { ...fact, bySymbol };
}

/** `named` are the columns and facts that the plan reads. The result has the facts under those names. */
export async function gatherFacts(run: Run, named: readonly string[]): Promise<Map<string, Fact>> {
  const { lists } = run;
  const facts = new Map<string, Fact>();
  for (const column of lists.meta.types.keys()) {
    if (!named.includes(factName(column))) continue;
    const fact = lists.meta.factOf(column);
    const holdsShares = column === SHARES || (column === MARKET_CAP && fact.timesClose);
    const isAdjusted = run.settings.read.adjusted === true || run.markets.some(({ read }) => read.adjusted);
    if (fact.timesClose && isAdjusted) run.diagnostics.warn([CAP_OF_ADJUSTED]);
    facts.set(factName(column), holdsShares ? await withAlignedCounts(run, fact) : fact);
  }
  for (const name of lists.named.names) {
    if (named.includes(listFactName(name))) facts.set(listFactName(name), (await lists.named.read(name)).fact);
  }
  return facts;
}
