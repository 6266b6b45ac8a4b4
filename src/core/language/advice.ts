/* Expressions that compile but cannot mean what their author wanted. */
import { describeIndicator } from '../indicators/describe.js';
import { isConstant, reachable, type Node } from '../plan/graph.js';
import { isSource, primitiveOf } from '../plan/plan.js';
import { isPointwise } from '../primitives/primitive.js';
import { formatTimeframe, type Timeframe } from '../timeframes/timeframe.js';
import type { Warning } from '../warnings.js';
import type { Resolution } from './environment.js';
import { ExpressionError } from './error.js';
import { print, textInOurLanguage } from './print.js';
import { childrenOf, isComparison, textAsTyped, type Expr, type Operator } from './syntax.js';

type Resolutions = ReadonlyMap<Expr, Resolution>;

/** One comparison of a chain, rewritten as `high > low`, or as `high >= low` if it is not `strict`. */
interface Inequality {
  readonly high: Expr;
  readonly low: Expr;
  readonly strict: boolean;
  readonly text: string;
}

const NEVER = 'a condition can never hold';

function findInequalities(expr: Expr): Inequality[] {
  if (expr.kind !== 'chain') return [];
  return expr.operators.flatMap((operator: Operator, i) => {
    if (!operator.startsWith('crosses') && (!isComparison(operator) || operator === '==' || operator === '!='))
      return [];
    const [left, right] = [expr.operands[i], expr.operands[i + 1]];
    const [high, low] = operator.startsWith('>') || operator === 'crosses above' ? [left, right] : [right, left];
    return {
      high,
      low,
      strict: !operator.endsWith('='),
      text: `${textInOurLanguage(left)} ${operator} ${textInOurLanguage(right)}`,
    };
  });
}

const HEIGHTS = new Map(Object.entries({ low: 0, open: 1, close: 1, high: 2 }));
const heightOf = (node: Node): number => (node.op === 'column' ? (HEIGHTS.get(node.text ?? '') ?? NaN) : NaN);
const isMax = ({ op }: Node): boolean => ['rolling_max', 'yearly_max', 'running_max'].includes(op);

/**
 * If the node is the minimum of a window, returns its series. A yearly or all-time minimum is compiled as `-max(-x)`.
 */
function seriesOfMinimum({ op, inputs }: Node): Node | undefined {
  if (op === 'rolling_min') return inputs[0];
  return op === 'subtract' && ['yearly_max', 'running_max'].includes(inputs[1].op) && inputs[0].params[0] === 0
    ? inputs[1].inputs.at(-1)?.inputs.at(1)
    : undefined;
}

/** Whether `a` can never be above `b`. */
function isAtMost(a: Node, b: Node): boolean {
  if (a === b || heightOf(a) < heightOf(b)) return true;
  const inner = seriesOfMinimum(a);
  return (isMax(b) && isAtMost(a, b.inputs[b.inputs.length - 1])) || (inner !== undefined && isAtMost(inner, b));
}

function impossibleInequalities(expr: Expr, resolutions: Resolutions): Warning[] {
  return findInequalities(expr).flatMap(({ high, low, strict, text }) => {
    const [a, b] = [resolutions.get(high)?.node, resolutions.get(low)?.node];
    if (!strict || !a || !b || isConstant(a) || !isAtMost(a, b)) return [];
    const [bound, isWindow] = seriesOfMinimum(a) ? [high, true] : [low, isMax(b)];
    const why = isWindow ? 'the window includes the current bar' : 'both sides are of the same bar';
    const fix = expr.span.script.isTranslated
      ? `move "${textAsTyped(bound)}" back by one bar`
      : `write ${textAsTyped(bound)}[1]`;
    return { cause: NEVER, detail: `${text}, as ${why}. To compare with the bar before, ${fix}` };
  });
}

/** Finds bounds that no value can meet together: `rsi14 > 70 and rsi14 < 30`. */
function emptyRanges(expr: Expr, resolutions: Resolutions): Warning[] {
  const isAnd = expr.kind === 'chain' && expr.operators[0] === 'and';
  const floors = new Map<Node, { inequality: Inequality; value: number }>();
  const ceilings: { node: Node; inequality: Inequality; value: number }[] = [];
  for (const inequality of isAnd ? expr.operands.flatMap(findInequalities) : findInequalities(expr)) {
    const [high, low] = [resolutions.get(inequality.high)?.node, resolutions.get(inequality.low)?.node];
    if (!high || !low) continue;
    if (isConstant(high)) ceilings.push({ node: low, inequality, value: high.params[0] });
    else if (isConstant(low) && low.params[0] > (floors.get(high)?.value ?? -Infinity))
      floors.set(high, { inequality, value: low.params[0] });
  }
  return ceilings.flatMap(({ node, inequality, value }) => {
    const floor = floors.get(node);
    const isEmpty =
      floor && (floor.value > value || (floor.value === value && (floor.inequality.strict || inequality.strict)));
    return isEmpty
      ? {
          cause: NEVER,
          detail: `${floor.inequality.text} rules out ${inequality.text}. For either one, join them with "or"`,
        }
      : [];
  });
}

/** If a value is computed only from longer bars, as `weekly(close) * 2` is, returns their timeframe. */
function findLongerTimeframe(node: Node): Timeframe | undefined {
  const leaves = reachable([node], ({ timeframe }) => timeframe !== undefined);
  const isDaily = (one: Node): boolean =>
    isSource(one) || (!one.timeframe && (one.op === 'lag' || !isPointwise(primitiveOf(one) ?? { inputs: 0 })));
  return leaves.some(isDaily) ? undefined : leaves.find(({ timeframe }) => timeframe)?.timeframe;
}

/** An offset or a window around `weekly(x)` counts the file's bars, where people expect weeks. */
function miscountedBars(expr: Expr, resolutions: Resolutions): Warning[] {
  const counts = expr.kind === 'offset' || resolutions.get(expr)?.indicator?.params !== undefined;
  const inner = counts ? childrenOf(expr).at(0) : undefined;
  const resolution = inner && resolutions.get(inner);
  const timeframe = resolution && findLongerTimeframe(resolution.node);
  if (!timeframe) return [];
  let fix = 'move it inside, as in weekly(high[1])';
  if (inner.kind === 'call' && resolution.node.timeframe && resolution.languageFunction) {
    const [x, ...before] = inner.args.toReversed();
    const moved = expr.kind === 'call' ? { ...expr, args: expr.args.with(0, x) } : { ...expr, of: x.value };
    fix = `write ${print({ ...inner, args: [...before, { value: moved }] })}`;
  }
  const detail = `${textAsTyped(expr)} counts the file's own bars. To count ${formatTimeframe(timeframe)} bars, ${fix}`;
  return [{ cause: 'a longer timeframe is used on shorter bars', detail }];
}

/** Chartink's `max(20, high)` is a window, and here it would silently be the larger of two numbers. */
function windowsAsExtremes(expr: Expr, resolutions: Resolutions): Warning[] {
  if (
    expr.kind !== 'call' ||
    !['max', 'min'].includes(expr.name) ||
    expr.args.length !== 2 ||
    resolutions.get(expr)?.definition
  )
    return [];
  const values = expr.args.map(({ value }) => value);
  const bars = values.find(
    (value) => value.kind === 'number' && /^\d+$/.test(textAsTyped(value)) && value.value >= 2 && value.value <= 1000,
  );
  const series = values.find((value) => value !== bars);
  const node = series && resolutions.get(series)?.node;
  // `min(streak(c), 5)` caps a run, which is how Chartink's countstreak is written.
  if (!bars || !node || isConstant(node) || series.kind === 'chain' || node.op === 'run_length') return [];
  const window = `${expr.name === 'max' ? 'highest' : 'lowest'}(${textAsTyped(series)}, ${textAsTyped(bars)})`;
  const detail = `${expr.name} picks between two values. For a window of bars write ${window}; for the number itself, write ${textAsTyped(bars)}.0`;
  if ((node.op === 'lag' ? node.inputs[0] : node).op === 'column') throw new ExpressionError(detail, expr.span);
  return [{ cause: `${textAsTyped(expr)} may not be what you mean`, detail }];
}

/** Chartink works from left to right, so its `close - close[1] / close[1] * 100` and `high + low / 2` need brackets here. */
function missingBrackets(expr: Expr, resolutions: Resolutions): Warning[] {
  if (expr.kind !== 'chain' || !['+', '-'].includes(expr.operators[0])) return [];
  const last = expr.operands[expr.operands.length - 1];
  const isBracketed = last.kind === 'chain' && last.span.start < last.operands[0].span.start;
  if (last.kind !== 'chain' || isBracketed || !last.operators.includes('/')) return [];
  const nodeOf = (part: Expr): Node | undefined => resolutions.get(part)?.node;
  const terms = [...expr.operands.slice(0, -1), last.operands[0]].map(nodeOf);
  const divisor = nodeOf(last.operands[last.operators.indexOf('/') + 1]);
  if (!divisor) return [];
  const isPrice = (node?: Node): boolean =>
    node !== undefined && heightOf(node.op === 'lag' ? node.inputs[0] : node) >= 0;
  const isChange = expr.operators.join() === '-' && !isConstant(divisor) && terms.includes(divisor);
  const isMean =
    !expr.operators.includes('-') && terms.every(isPrice) && isConstant(divisor) && divisor.params[0] === terms.length;
  if (!isChange && !isMean) return [];
  const sum = { ...expr, operands: [...expr.operands.slice(0, -1), last.operands[0]] };
  const meant = print({ ...last, operands: last.operands.with(0, sum) });
  const fix = /^\(close - close\[1\]\) (\/ close\[1\] \* 100|\* 100 \/ close\[1\])$/.test(meant)
    ? `${meant}, or change_pct`
    : meant;
  const detail = `${textAsTyped(expr)} divides first, where Chartink goes from left to right. For that, write ${fix}`;
  return [{ cause: 'brackets may be missing', detail }];
}

/** `atr(close, 14)` is a habit from indicators that take a source. Here it drops the highs and lows. */
function closesAsCandles(expr: Expr, resolutions: Resolutions): Warning[] {
  const call = expr.kind === 'output' ? expr.of : expr;
  const indicator = resolutions.get(expr)?.indicator;
  if (call.kind !== 'call' || !indicator || indicator.inputs) return [];
  const series = call.args.flatMap(({ value }) => resolutions.get(value)?.node ?? []).filter((one) => !isConstant(one));
  if (series.length !== 1 || series[0].op !== 'column' || series[0].text !== 'close') return [];
  // `all_time_high(close)` is the highest close, as it is meant to be.
  const { columns } = describeIndicator(indicator);
  if (columns.length === 1 || !columns.some((column) => column === 'high' || column === 'low')) return [];
  const usual = print({ ...call, args: call.args.filter(({ value }) => resolutions.get(value)?.node !== series[0]) });
  const detail = `${textAsTyped(call)} ignores the highs and lows. For the usual indicator, write ${usual}`;
  return [{ cause: 'an indicator that needs highs and lows is given only the close', detail }];
}

/** The parts of the condition of an `anchored_vwap`, if that only compares `date` with a text. */
export function findDateAnchor(
  expr: Expr,
  { indicator }: Resolution,
): { operator: Operator; date: string } | undefined {
  const anchor = indicator?.name === 'anchored_vwap' && expr.kind === 'call' ? expr.args.at(0)?.value : undefined;
  if (anchor?.kind !== 'chain' || anchor.operands.length !== 2) return undefined;
  const [left, right] = anchor.operands;
  const isOnDate = left.kind === 'name' && left.name === 'date' && right.kind === 'text';
  return isOnDate ? { operator: anchor.operators[0], date: right.value } : undefined;
}

/** `anchored_vwap(date >= "2025-03-04")` starts again on every bar from that day. */
function movingAnchors(expr: Expr, resolutions: Resolutions): Warning[] {
  const resolution = resolutions.get(expr);
  const anchor = resolution && findDateAnchor(expr, resolution);
  if (!anchor?.operator.startsWith('>')) return [];
  const fix = `anchored_vwap(streak(date ${anchor.operator} "${anchor.date}") == 1)`;
  const detail = `${textAsTyped(expr)} starts again on each of those bars. To start once, write ${fix}`;
  return [{ cause: 'the starting condition is true on every later bar too', detail }];
}

/** Returns warnings about the compiled expressions. A certain mistake, such as `max(20, high)`, throws instead. */
export function adviceOn(resolutions: Resolutions): Warning[] {
  const always = [impossibleInequalities, emptyRanges];
  // A translation means what its scan says, so it cannot have these slips of writing.
  const all = [...always, miscountedBars, windowsAsExtremes, missingBrackets, closesAsCandles, movingAnchors];
  const warnings = [...resolutions.keys()].flatMap((expr) =>
    (expr.span.script.isTranslated ? always : all).flatMap((check) => check(expr, resolutions)),
  );
  return [...new Map(warnings.map((warning) => [warning.detail, warning])).values()];
}
