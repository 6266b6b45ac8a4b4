/*
 * The functions that are part of the language. They cannot be indicators, because they accept any type, or are computed
 * on other bars (a longer timeframe, the benchmark, or all symbols).
 */
import { columnName, PRICES } from '../bars.js';
import { listFactName, listKey } from '../facts.js';
import { didYouMean } from '../suggest.js';
import { isConstant, isUnknown, reachable, type Graph, type Node } from '../plan/graph.js';
import { replaceColumns } from '../plan/replace.js';
import { UNARY } from '../primitives/pointwise.js';
import { isFiner } from '../timeframes/bar-length.js';
import { formatTimeframe, parseTimeframe, TIMEFRAME_HELP, type Timeframe } from '../timeframes/timeframe.js';
import { ExpressionError, UnknownColumnError } from './error.js';
import type { ExprOf, Span } from './syntax.js';
import { expectType, expectNoRank, unify, type Term } from './terms.js';

/** One call. Arguments are compiled on request, so a constant condition never compiles the branch that it rules out. */
export interface Call {
  readonly graph: Graph;
  readonly span: Span;
  readonly count: number;
  argument(index: number): Term;
  column(name: string, span: Span): Node;
  /** An output of the indicator that has the function's name. */
  output(name: string): Node;
  readonly defaultGroup?: Node;
  readonly hasBenchmark?: boolean;
  readonly lists?: readonly string[];
  readonly hasOtherSymbols?: boolean;
  /** The `--timeframe` of the bars, if they are resampled first. */
  readonly timeframe?: Timeframe;
}

export interface LanguageFunction {
  /** Its arguments' names: `?` marks an optional one, and `...` any number more. */
  readonly slots: readonly string[];
  /** Whether a screen shows the call as a column of its own, as it does for an indicator. */
  readonly shown?: true;
  compile(call: Call): Node;
}

const compileArguments = (call: Call, from = 0): Term[] =>
  Array.from({ length: call.count - from }, (_, i) => call.argument(from + i));
const numberArguments = (call: Call): Node[] =>
  compileArguments(call).map((term) => expectType(call.graph, term, 'number'));

function expectTextConstant({ node, span }: Term, example: string): string {
  if (isConstant(node) && node.text !== undefined) return node.text;
  throw new ExpressionError(`this must be a text in quotes, as in ${example}`, span);
}

const extreme = (op: string): LanguageFunction => ({
  slots: ['a', 'b', '...'],
  compile: (call) => numberArguments(call).reduce((a, b) => call.graph.apply(op, [a, b])),
});

function onTimeframe(call: Call, timeframe: Timeframe, term: Term): Node {
  const node = expectNoRank(term);
  const finer = reachable([node]).find((inner) => inner.timeframe && isFiner(inner.timeframe, timeframe))?.timeframe;
  const conflict = finer
    ? [finer, timeframe]
    : call.timeframe && isFiner(timeframe, call.timeframe) && [timeframe, call.timeframe];
  if (conflict) {
    const [wanted, have] = conflict.map(formatTimeframe);
    throw new ExpressionError(`${wanted} bars are finer than the ${have} bars that they would be made from`, call.span);
  }
  return call.graph.timeframe(timeframe, node);
}

const calendar = (unit: Timeframe['unit'], size = 1): LanguageFunction => ({
  slots: ['x'],
  shown: true,
  compile: (call) => onTimeframe(call, { unit, size }, call.argument(0)),
});

/** Groups whose names differ only in case are one group. */
export const groupKey = (graph: Graph, group: Node): Node =>
  group.type === 'text' ? graph.apply('lower_case', [group]) : group;

/** A function over the symbols of one date. `isFigure` is set for one that sums a group up, and not for a rank. */
const acrossSymbols = (op: string, type: 'number' | 'condition', isFigure: boolean): LanguageFunction => ({
  slots: [type === 'number' ? 'x' : 'condition', 'by?'],
  shown: true,
  compile(call) {
    const { graph } = call;
    const whole = (isFigure ? call.defaultGroup : undefined) ?? graph.constant(0);
    const group = call.count > 1 ? groupKey(graph, call.argument(1).node) : whole;
    const node = graph.apply(op, [expectType(graph, call.argument(0), type), group]);
    // A row of breadth can have no symbols, and its counts are then 0.
    const isCountOfRow = op === 'group_count' && group === call.defaultGroup;
    return isCountOfRow ? graph.apply('coalesce', [node, graph.constant(0)]) : node;
  },
});

/** A list's name that lacks its quotes would be reported as an unknown column, with a useless guess. */
function compileListName(call: Call): Term {
  try {
    return call.argument(0);
  } catch (error) {
    if (!(error instanceof UnknownColumnError)) throw error;
    throw new ExpressionError(`the name of a list goes in quotes. Write in_list("${error.column}")`, call.span);
  }
}

function inList(call: Call): Node {
  const { lists = [] } = call;
  const term = compileListName(call);
  const name = expectTextConstant(term, 'in_list("nifty500")');
  if (lists.some((one) => listKey(one) === listKey(name))) return call.graph.column(listFactName(name), 'condition');
  const known = lists.length > 0 ? didYouMean(name, lists) || `. The lists are ${lists.join(', ')}` : '';
  const advice = `Give it with --list ${listKey(name)}=FILE${lists.length > 0 ? '' : `, or get NSE's lists with "indica fetch nse"`}`;
  throw new ExpressionError(
    `there is no list named "${name}"${known}${known.endsWith('?') ? '' : '.'} ${advice}`,
    term.span,
  );
}

const TABLE: Record<string, LanguageFunction> = {
  ...Object.fromEntries(
    Object.keys(UNARY).map((op) => [
      op,
      { slots: ['x'], compile: (call: Call) => call.graph.apply(op, numberArguments(call)) },
    ]),
  ),
  max: extreme('max'),
  min: extreme('min'),
  round: {
    slots: ['x', 'digits?'],
    compile: (call) => call.graph.apply('round', [...numberArguments(call), call.graph.constant(0)].slice(0, 2)),
  },
  if: {
    slots: ['condition', 'a', 'b'],
    compile(call) {
      const condition = expectType(call.graph, call.argument(0), 'condition');
      if (isConstant(condition) && !isUnknown(condition)) return call.argument(condition.params[0] === 1 ? 1 : 2).node;
      return call.graph.apply('if', [condition, ...unify(call.graph, compileArguments(call, 1))]);
    },
  },
  known: { slots: ['x'], compile: (call) => call.graph.apply('known', [call.argument(0).node]) },
  coalesce: {
    slots: ['x', 'y', '...'],
    compile: (call) => unify(call.graph, compileArguments(call)).reduce((a, b) => call.graph.apply('coalesce', [a, b])),
  },
  col: {
    slots: ['header'],
    compile: (call) => call.column(columnName(expectTextConstant(call.argument(0), 'col("52W H")')), call.span),
  },
  in_list: { slots: ['name'], compile: inList },
  daily: calendar('day'),
  weekly: calendar('week'),
  monthly: calendar('month'),
  quarterly: calendar('month', 3),
  yearly: calendar('month', 12),
  timeframe: {
    slots: ['length', 'x'],
    shown: true,
    compile(call) {
      const length = call.argument(0);
      const timeframe = parseTimeframe(expectTextConstant(length, 'timeframe("15m", close)'));
      if (!timeframe) throw new ExpressionError(`this is not a timeframe. ${TIMEFRAME_HELP}`, length.span);
      return onTimeframe(call, timeframe, call.argument(1));
    },
  },
  heikin_ashi: {
    slots: ['x'],
    shown: true,
    compile(call) {
      const candles = new Map(PRICES.map((price) => [price, call.output(price)]));
      return replaceColumns(call.graph, call.argument(0).node, candles, { inBenchmark: true });
    },
  },
  benchmark: {
    slots: ['x', 'symbol?'],
    shown: true,
    compile(call) {
      const symbol = call.count > 1 ? expectTextConstant(call.argument(1), 'benchmark(close, "NIFTY 500")') : undefined;
      if (symbol !== undefined && !call.hasOtherSymbols)
        throw new ExpressionError("this needs another symbol's bars, and here there is only one symbol", call.span);
      if (symbol === undefined && !call.hasBenchmark) {
        throw new ExpressionError(
          "this needs a benchmark: name a symbol or a file with --benchmark 'NIFTY 50'",
          call.span,
        );
      }
      const node = expectNoRank(call.argument(0));
      return call.graph.benchmark(
        call.timeframe ? call.graph.timeframe(call.timeframe, node) : node,
        symbol?.toUpperCase(),
      );
    },
  },
  rank: acrossSymbols('rank', 'number', false),
  percentile: acrossSymbols('percentile', 'number', false),
  group_mean: acrossSymbols('group_mean', 'number', true),
  group_median: acrossSymbols('group_median', 'number', true),
  group_sum: acrossSymbols('group_sum', 'number', true),
  group_max: acrossSymbols('group_max', 'number', true),
  group_min: acrossSymbols('group_min', 'number', true),
  group_count: acrossSymbols('group_count', 'condition', true),
  group_pct: acrossSymbols('group_pct', 'condition', true),
};

export const FUNCTIONS: ReadonlyMap<string, LanguageFunction> = new Map(Object.entries(TABLE));

export const usageOf = (name: string, { slots }: LanguageFunction): string =>
  `${name}(${slots.join(', ').replaceAll('?', '')})`;

/**
 * Arguments are matched by position. One may be named, as in `rank(x, by: sector)`, but must still be in its position.
 */
export function checkSlots({ name, args, span }: ExprOf<'call'>, called: LanguageFunction): void {
  const { slots } = called;
  const least = slots.filter((slot) => /\w$/.test(slot)).length;
  const misnamed = args.some((arg, i) => arg.name !== undefined && arg.name !== slots.at(i)?.replace('?', ''));
  if (args.length >= least && (args.length <= slots.length || slots.includes('...')) && !misnamed) return;
  const window = { max: 'highest', min: 'lowest' }[name];
  throw new ExpressionError(
    `write ${usageOf(name, called)}${window ? `, or ${window}(x, n) for a window of bars` : ''}`,
    span,
  );
}
