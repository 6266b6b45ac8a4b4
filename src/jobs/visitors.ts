/* What can be done with each symbol's bars. A screen's visitor is loaded at once, and the others when they are used. */
import { newestVisitor } from './study/newest.js';
import type { Visitor } from './universe/visit.js';

const VISITORS = {
  newest: () => Promise.resolve(newestVisitor),
  series: async () => (await import('./study/series.js')).seriesVisitor,
  rows: async () => (await import('./compute/rows.js')).rowsVisitor,
  trades: async () => (await import('./backtest/trades.js')).tradesVisitor,
  bars: async () => (await import('./stream/warm-up.js')).barsVisitor,
  inspect: async () => (await import('./check/inspect.js')).inspectVisitor,
  store: async () => (await import('./convert/store.js')).storeVisitor,
};

type Name = keyof typeof VISITORS;
type Maker<N extends Name> = Awaited<ReturnType<(typeof VISITORS)[N]>>;

/** A visitor by name, with what it is made from: plain data, which can go to a worker. */
export type Visit<N extends Name = Name> = {
  [Each in N]: { readonly name: Each; readonly input: Parameters<Maker<Each>>[0] };
}[N];

export type ResultOfVisit<V extends Visit> = Awaited<ReturnType<ReturnType<Maker<V['name']>>['visit']>>;

export async function beginVisitor({ name, input }: Visit): Promise<Visitor<unknown>> {
  const make = (await VISITORS[name]()) as (input: unknown) => Visitor<unknown>;
  return make(input);
}
