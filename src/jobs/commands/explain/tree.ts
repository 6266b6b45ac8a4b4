/* A filter as a tree of its clauses and values, and why any of them is unknown. */

import type { Resolution } from '../../../core/language/environment.js';
import { childrenOf, textAsTyped, type Expr } from '../../../core/language/syntax.js';
import { isConstant, buildPlan, reachable, type Node } from '../../../core/plan/graph.js';
import { firstKnownBars, lookbackOf } from '../../../core/plan/lookback.js';
import { mentionsIn } from '../../../core/query/columns.js';
import type { Query } from '../../../core/query/query.js';
import type { Timeframe } from '../../../core/timeframes/timeframe.js';
import type { Cell } from '../../../io/output/rows.js';
import { counted } from '../../context/messages.js';
import { cellOf, isKnown } from '../../evaluate/cells.js';
import type { LatestValues } from '../../evaluate/latest-task.js';

export interface Clause {
  readonly expression: string;
  /** Null is unknown. */
  readonly value: Cell;
  /** For each side of a cross, its value on the bar before. */
  readonly previous?: Cell;
  /** Why it is unknown, or that it has not settled. */
  readonly note?: string;
  readonly children: readonly Clause[];
}

/** A clause before the bars are read: the plan's outputs that will fill it in. */
export interface Outline {
  readonly expression: string;
  readonly node: Node;
  readonly output: number;
  readonly previous?: number;
  /** The file's columns that a leaf is computed from. */
  readonly columns: readonly { readonly name: string; readonly output: number }[];
  readonly children: readonly Outline[];
}

const isCross = (expr: Expr, resolution?: Resolution): boolean =>
  expr.kind === 'chain'
    ? expr.operators[0].startsWith('crosses')
    : resolution?.indicator?.name.startsWith('crosses_') === true;

/** The timeframe of a condition such as `weekly(close crosses above sma20)`, whose parts are shown on those bars. */
function timeframeAround({ node, languageFunction }: Resolution): Timeframe | undefined {
  return languageFunction && node.type === 'condition' ? node.timeframe : undefined;
}

function partsOf(expr: Expr, resolution: Resolution, resolutions: ReadonlyMap<Expr, Resolution>): readonly Expr[] {
  const { definition } = resolution;
  // A body with parameters has a resolution for each use, and only the last is kept.
  if (definition) return definition.params.length === 0 ? [definition.body] : [];
  if (timeframeAround(resolution)) return childrenOf(expr);
  // In a pasted scan, the parts of `1 day ago "high - low"` would seem to be of that day too.
  const isShifted = expr.kind === 'offset' && (expr.of.kind === 'name' || expr.span.script.isTranslated === true);
  return isShifted || mentionsIn(expr, resolutions).at(0) === expr ? [] : childrenOf(expr);
}

interface Surroundings {
  /** Set for a side of a cross. */
  readonly isCrossing?: boolean;
  /** The timeframes that enclose the expression, innermost first. */
  readonly timeframes?: readonly Timeframe[];
}

export function outlineOf(query: Query, expr: Expr, { isCrossing, timeframes = [] }: Surroundings = {}): Outline[] {
  const { resolutions } = query.compilers[0];
  const resolution = resolutions.get(expr);
  if (!resolution || (isConstant(resolution.node) && expr.kind !== 'name' && resolution.node.type !== 'condition'))
    return [];
  const onBars = (inner: Node): Node => timeframes.reduce((node, bars) => query.graph.timeframe(bars, node), inner);
  const node = onBars(resolution.node);
  const expression = textAsTyped(expr);
  const around = timeframeAround(resolution);
  const inside = { isCrossing: isCross(expr, resolution), timeframes: around ? [around, ...timeframes] : timeframes };
  const children = partsOf(expr, resolution, resolutions)
    .flatMap((part) => outlineOf(query, part, inside))
    // A translation has steps that the scan does not spell out. They have the text of the part that they belong to.
    .flatMap((child) => (child.expression === expression && expr.span.script.isTranslated ? child.children : child));
  const columns =
    children.length > 0 ? [] : reachable([node]).filter(({ op, text }) => op === 'column' && text !== 'date');
  return [
    {
      expression,
      node,
      output: query.output(node),
      previous: isCrossing ? query.output(onBars(query.graph.lag(resolution.node, 1))) : undefined,
      columns: columns.map((column) => ({ name: column.text?.replace('@', '') ?? '', output: query.output(column) })),
      children,
    },
  ];
}

function whyUnknown(
  { expression, node, columns, children }: Outline,
  { values, length, count, partial }: LatestValues,
): string | undefined {
  if (children.some(({ output }) => !isKnown(values[output]))) return undefined;
  const plan = buildPlan([node]);
  const needed = firstKnownBars(plan, length)[0] + 1;
  const isEstimate = plan.steps.some(({ op }) => op === 'timeframe' || op === 'yearly_max');
  if (!partial && count < needed)
    return `${expression} needs ${isEstimate ? 'about ' : ''}${counted(needed, 'bar')}, has ${counted(count)}`;
  const missing = columns.filter(({ output }) => !isKnown(values[output])).map(({ name }) => name);
  if (missing.length > 0) return `there is no ${missing.join(' or ')} for this bar`;
  if (node.op === 'divide' && children.length > 0) return 'a division by zero';
  if (node.across) return 'the symbol is stale, or its value or group is unknown, so it is not ranked';
  if (plan.steps.some(({ op }) => op === 'benchmark')) return "the benchmark's history is too short, or has a gap";
  if (plan.steps.some(({ op }) => op.startsWith('event_'))) return 'its condition has never held, or is unknown';
  return 'a value that it needs is missing on an earlier bar, or it comes to 0/0, as on flat prices';
}

/** On a short history a recursive average still depends on its first bars, so it differs from a chart that has more. */
function unsettled({ node, children }: Outline, { length, count, partial }: LatestValues): string | undefined {
  if (partial || children.length > 0) return undefined;
  const plan = buildPlan([node]);
  const recurs = [plan, ...plan.steps.flatMap(({ inner }) => inner ?? [])].some(({ steps }) =>
    steps.some(({ op }) => op === 'smooth' || op === 'total_gap'),
  );
  const needed = lookbackOf(plan, length);
  return recurs && count < needed && needed < Infinity
    ? `not yet settled: needs ${counted(needed, 'bar')} to forget its start, has ${counted(count)}`
    : undefined;
}

export function clauseOf(outline: Outline, newest: LatestValues): Clause {
  const { expression, node, output, previous, children } = outline;
  const cell = (at: number): Cell =>
    cellOf({ type: node.type, output: at }, (one) => newest.values[one], newest.length.unit === 'ms');
  const value = cell(output);
  return {
    expression,
    value,
    previous: previous === undefined ? undefined : cell(previous),
    note: value === null ? whyUnknown(outline, newest) : unsettled(outline, newest),
    children: children.map((child) => clauseOf(child, newest)),
  };
}
