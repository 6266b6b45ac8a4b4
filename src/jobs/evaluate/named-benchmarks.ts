/* Finds the bars of the symbols that `benchmark(x, "NAME")` names. */
import type { Bars } from '../../core/bars.js';
import { UsageError } from '../../core/errors.js';
import { ExpressionError } from '../../core/language/error.js';
import type { Query } from '../../core/query/query.js';
import { isSameIndex } from '../../core/symbols.js';
import { formatTime, startOfDay } from '../../core/time.js';
import { barLength } from '../../core/timeframes/bar-length.js';
import { formatTimeframe } from '../../core/timeframes/timeframe.js';
import type { Member, Universe } from '../universe/universe.js';
import { readBenchmarkBars, type BenchmarkBars } from './benchmark.js';
import type { Run } from './run.js';

/** Has a caret under the call, unless that is inside an indicator's formula. */
function faultOf(query: Query, name: string, reason: string): UsageError {
  const use = [...query.compilers[0].resolutions].find(([, { node }]) => node.symbol === name);
  return use ? new ExpressionError(reason, use[0].span) : new UsageError(reason);
}

function findMember(query: Query, universe: Universe, name: string): Member {
  const exact = universe.named(name);
  const found = exact.length > 0 ? exact : universe.members.filter(({ symbol }) => isSameIndex(symbol, name));
  if (found.length === 1) return found[0];
  if (found.length > 1)
    throw faultOf(query, name, `${name} could be any of ${found.map(({ symbol }) => symbol).join(', ')}`);
  const advice = 'Add its price file to the inputs, or give it with --benchmark FILE';
  throw faultOf(query, name, `no input has the symbol ${name}. ${advice}`);
}

/** `file` is what `--benchmark` gives, if that is a file. */
export async function readNamedBenchmarks(
  run: Run,
  query: Query,
  universe: Universe,
  names: readonly string[],
  file?: { symbol: string; bars: BenchmarkBars },
): Promise<Map<string | undefined, BenchmarkBars>> {
  const all = new Map<string | undefined, BenchmarkBars>();
  for (const name of names) {
    const isFile = file && isSameIndex(file.symbol, name);
    all.set(name, isFile ? file.bars : await readBenchmarkBars(run, universe, findMember(query, universe, name)));
  }
  return all;
}

/** Several benchmarks are merged by time. So they must have one bar length, and the merge hides any that ends early. */
export function checkBenchmarksAgree({ diagnostics }: Run, all: ReadonlyMap<string | undefined, Bars>): void {
  if (all.size < 2) return;
  const each = [...all].map(([name = 'the benchmark', { time }]) => ({
    name,
    length: formatTimeframe(barLength(time)),
    last: startOfDay(time.at(-1) ?? -Infinity),
  }));
  const other = each.find(({ length }) => length !== each[0].length);
  if (other) {
    throw new UsageError(
      `${each[0].name} has ${each[0].length} bars and ${other.name} has ${other.length} bars. Give both bars of one length`,
    );
  }
  const newest = Math.max(...each.map(({ last }) => last));
  for (const { name, last } of each.filter((one) => one.last < newest)) {
    const detail =
      last === -Infinity
        ? `${name} has no bar on or before that date`
        : `${name} ends on ${formatTime(last)}, so its last value is reused for later dates`;
    diagnostics.warn([
      { cause: 'the benchmark is behind the symbols', detail, advice: "Download the benchmark's missing prices." },
    ]);
  }
}
