/* Expands a call of an indicator or a primitive into nodes. */
import type { Indicator } from '../indicators/declare.js';
import { CUSTOM } from '../indicators/registry.js';
import { isConstant, buildPlan, type Node } from '../plan/graph.js';
import { firstKnownBars } from '../plan/lookback.js';
import { PRIMITIVES } from '../primitives/index.js';
import { isPointwise } from '../primitives/primitive.js';
import { didYouMean } from '../suggest.js';
import { bindArguments, constantOf, type IndicatorCall } from './arguments.js';
import { findCandleArguments, replaceCandles } from './candles.js';
import type { Compiler } from './compile.js';
import type { Scope } from './environment.js';
import { BrokenRuleError, ExpressionError } from './error.js';
import { ruleHint } from './hints.js';
import { parse } from './parse.js';
import type { Expr } from './syntax.js';
import { expectNoRank, type Term } from './terms.js';

/** Formulas are parsed on first use, which keeps the catalogue out of start-up. */
const parsed = new Map<string, Expr>();

function parseFormula(text: string): Expr {
  let expr = parsed.get(text);
  if (!expr) parsed.set(text, (expr = parse(text)));
  return expr;
}

function selectFormula(
  { name, formula, outputs = {}, main }: Indicator,
  { output = main, span }: IndicatorCall,
): string {
  if (output === undefined && formula !== undefined) return formula;
  if (output !== undefined && Object.hasOwn(outputs, output)) return outputs[output];
  const names = Object.keys(outputs);
  const list = names.map((one) => `${name}.${one}`).join(', ');
  if (output === undefined) throw new ExpressionError(`${name} has several outputs. Choose one: ${list}`, span);
  if (names.length === 0) throw new ExpressionError(`${name} has just one value, so leave out ".${output}"`, span);
  throw new ExpressionError(
    `${name} has no output "${output}"${didYouMean(output, names) || '.'} It has ${list}`,
    span,
  );
}

/** The names that a declaration's formulas see. Each is compiled once, when it is first used. */
function scopeOf(
  compiler: Compiler,
  { inputs = {}, params = {}, parts = {}, vocabulary = {}, family }: Indicator,
  bound: Map<string, Term>,
): Scope {
  const nodes = new Map([...bound].map(([slot, { node }]) => [slot, node]));
  for (const [slot, param] of Object.entries(params)) {
    if (!nodes.has(slot) && param.default !== undefined) nodes.set(slot, constantOf(compiler.graph, param.default));
  }
  const started = new Set<string>();
  const findFormula = (name: string): string | undefined => {
    if (Object.hasOwn(inputs, name) && !nodes.has(name)) return inputs[name].default;
    const source = Object.hasOwn(parts, name) ? parts : vocabulary;
    return Object.hasOwn(source, name) ? source[name] : undefined;
  };
  const scope: Scope = {
    kind: 'formula',
    isCustom: family === CUSTOM,
    param: (name) => (Object.hasOwn(params, name) && params[name].kind === 'average' ? nodes.get(name) : undefined),
    local(name) {
      // A name is not seen while its own formula is compiled, so that an input `high` can default to the field `high`.
      const formula = started.has(name) ? undefined : findFormula(name);
      started.add(name);
      if (formula !== undefined) nodes.set(name, compiler.node(parseFormula(formula), scope));
      return nodes.get(name);
    },
  };
  return scope;
}

export function expandIndicator(compiler: Compiler, indicator: Indicator, use: IndicatorCall): Node {
  const series = findCandleArguments(indicator, use.args);
  if (series.length === 0) return expandFormula(compiler, indicator, use);
  const args = use.args.filter((arg) => !series.includes(arg));
  const expand = (output?: string): Node => expandFormula(compiler, indicator, { ...use, args, output });
  const node = expand(use.output);
  const outputs = indicator.outputs ? Object.keys(indicator.outputs).map(expand) : [node];
  return replaceCandles(compiler.graph, indicator, { node, outputs }, series);
}

function expandFormula(compiler: Compiler, indicator: Indicator, use: IndicatorCall): Node {
  const formula = selectFormula(indicator, use);
  const bound = bindArguments(compiler.graph, indicator, use.args, use.span);
  const slots = [...bound].map(([slot, { node }]) => `${slot}=${node.id}`);
  const key = [indicator.family, indicator.name, use.output, ...slots].join(' ');
  const known = compiler.expansions.get(key);
  if (known) return known;

  const scope = scopeOf(compiler, indicator, bound);
  try {
    for (const rule of indicator.requires ?? []) {
      const broken = compiler.node(parseFormula(rule), scope).params[0] !== 1;
      if (!broken) continue;
      const values = use.args.map(({ name, node }) => (name === undefined && isConstant(node) ? node.params[0] : NaN));
      throw new BrokenRuleError(indicator.name, rule, use.span, ruleHint(indicator.name, values));
    }
    const node = compiler.node(parseFormula(formula), scope);
    compiler.expansions.set(key, node);
    return node;
  } catch (error) {
    // Point the caret at the user's call, not at the indicator's formula, which the user did not write.
    throw error instanceof ExpressionError ? error.movedTo(use.span) : error;
  }
}

/** A primitive's node, if there is one by this name. Only formulas can call them. */
export function expandPrimitive(compiler: Compiler, name: string, { args, span }: IndicatorCall): Node | undefined {
  // `first_bar(x)` is a constant: the length of x's warm-up. Formulas use it to make two averages start on the same
  // bar.
  if (name === 'first_bar' && args.length === 1)
    return compiler.graph.constant(firstKnownBars(buildPlan([args[0].node]))[0]);
  const primitive = PRIMITIVES.get(name);
  if (!primitive) return undefined;
  const { inputs, params = 0 } = primitive;
  const constants = args
    .slice(inputs)
    .map(({ node }) => (isConstant(node) && node.text === undefined ? node.params[0] : NaN));
  const reach = primitive.reach?.(constants) ?? 0;
  if (args.length !== inputs + params || !constants.every(Number.isFinite) || !Number.isInteger(reach) || reach < 0) {
    throw new ExpressionError(
      `${name} takes ${inputs} series, then ${params} constants. A period must be a whole number from 1`,
      span,
    );
  }
  const nodes = args.slice(0, inputs).map((term) => (isPointwise(primitive) ? term.node : expectNoRank(term)));
  return compiler.graph.apply(name, nodes, constants);
}
