/* Finds the bars that `--benchmark` names: a file's, or those of a symbol among the inputs. */
import { actionsShownBy, adjust } from '../../core/adjust/actions.js';
import { jumpsIn } from '../../core/adjust/jumps.js';
import { closesOf, sliceBars, type Bars } from '../../core/bars.js';
import { IndicaError, UsageError } from '../../core/errors.js';
import { didYouMean } from '../../core/suggest.js';
import { symbolLookup } from '../../core/symbols.js';
import { countUntil } from '../../core/time.js';
import { jumpWarning } from '../study/splits.js';
import type { Member, Universe } from '../universe/universe.js';
import { findSources, statOf } from './inputs.js';
import type { Run } from './run.js';

export async function benchmarkBars(run: Run, universe: Universe, member: Member): Promise<Bars> {
  const history = universe.historyOf(member);
  const all = await history.all();
  const own = sliceBars(all, 0, countUntil(all.time, run.settings.until));
  const actions = run.lists.actions && symbolLookup(run.lists.actions)(member.symbol);
  const bars = adjust(own, actionsShownBy(own, actions ?? []));
  run.ledger.warn(history.warnings);
  run.ledger.warn(
    jumpsIn(closesOf(bars)).map((bar) => jumpWarning('the benchmark has', member.symbol, bars.time[bar])),
  );
  return bars;
}

/** Undefined unless `--benchmark` names a file. */
export async function benchmarkFile(
  run: Run,
  columns: readonly string[],
): Promise<{ symbol: string; bars: Bars } | undefined> {
  const path = run.options.benchmark;
  if (path === undefined || run.host.benchmarkIsSymbol || !statOf(path)?.isFile()) return undefined;
  const universe = run.universe(columns, { sources: await findSources([path], run.ledger), selection: {} });
  await universe.index();
  const symbols = universe.all.map(({ symbol }) => symbol);
  if (symbols.length === 0) throw new IndicaError(`the benchmark ${path} could not be read`);
  if (symbols.length > 1) {
    throw new UsageError(
      `--benchmark: ${path} holds ${symbols.length} symbols. Add it to the inputs and name one, such as ${symbols[0]}`,
    );
  }
  return { symbol: symbols[0], bars: await benchmarkBars(run, universe, universe.all[0]) };
}

/** Undefined where there is no benchmark to find, or nothing to find it among. */
export function benchmarkAmong(universe: Universe, name: string | undefined): Member | undefined {
  if (name === undefined || universe.all.length === 0) return undefined;
  const found = universe.named(name);
  if (found.length === 1) return found[0];
  const symbols = (found.length > 0 ? found : universe.all).map(({ symbol }) => symbol);
  if (found.length > 1) throw new UsageError(`--benchmark ${name} could be any of ${symbols.join(', ')}`);
  throw new UsageError(
    `--benchmark "${name}" is neither a file nor a symbol among the inputs${didYouMean(name.toUpperCase(), symbols)}`,
  );
}
