/*
 * Matches a call's arguments to an indicator's inputs and parameters. Series come first and fill the inputs; constants
 * fill the parameters.
 */
import type { Indicator, Param, ParamValue } from '../indicators/declare.js';
import { allIndicators, findIndicator } from '../indicators/registry.js';
import { isConstant, type Graph, type Node } from '../plan/graph.js';
import { didYouMean } from '../suggest.js';
import type { Definition } from './definitions.js';
import { ExpressionError } from './error.js';
import { textAsTyped, type Span } from './syntax.js';
import { expectType, excerpt, type Term } from './terms.js';

export interface CallArgument extends Term {
  readonly name?: string;
}

/** An indicator as it is called: with these arguments, for this output. */
export interface IndicatorCall {
  readonly args: readonly CallArgument[];
  readonly output?: string;
  readonly span: Span;
}

export function constantOf(graph: Graph, value: ParamValue): Node {
  if (typeof value === 'string') return graph.text(value.toLowerCase());
  return graph.constant(Number(value), typeof value === 'boolean' ? 'condition' : 'number');
}

/** `rsi(source: close, period: 14)` */
export function formatSignature({ name, inputs = {}, params = {} }: Indicator): string {
  const slots = [
    ...Object.entries(inputs).map(([slot, input]) => [slot, input.default]),
    ...Object.entries(params).map(([slot, param]) => [slot, JSON.stringify(param.default) as string | undefined]),
  ];
  return slots.length === 0
    ? name
    : `${name}(${slots.map(([slot, fallback]) => (fallback ? `${slot}: ${fallback}` : slot)).join(', ')})`;
}

/** If `value` is not valid for the parameter, says in words what it must be. Otherwise returns undefined. */
export function paramFault(param: Param, value: unknown): string | undefined {
  switch (param.kind) {
    case 'period':
    case 'number': {
      const { kind, min, max } = param;
      const fits = kind === 'period' ? Number.isInteger(value) : Number.isFinite(value);
      if (fits && Number(value) >= min && Number(value) <= max) return undefined;
      const limit = max === Infinity ? ' up' : kind === 'period' ? ` to the limit of ${max}` : ` to ${max}`;
      return `a ${kind === 'period' ? 'whole ' : ''}number${min === -Infinity ? '' : ` from ${min}${limit}`}`;
    }
    case 'flag':
      return typeof value === 'boolean' ? undefined : 'true or false';
    case 'choice':
    case 'average': {
      const word = typeof value === 'string' ? value.toLowerCase() : '';
      if (param.kind === 'choice' ? param.choices.includes(word) : findIndicator(word)?.average) return undefined;
      const choices =
        param.kind === 'choice' ? param.choices : allIndicators().flatMap((one) => (one.average ? one.name : []));
      return `one of ${choices.map((one) => `"${String(one)}"`).join(', ')}`;
    }
  }
}

/**
 * Finds which inputs the unnamed arguments fill. A required input also accepts a constant, as the 30 in
 * `crosses_above(rsi14, 30)`.
 */
function filledInputs({ inputs = {} }: Indicator, args: readonly CallArgument[]): string[] {
  const open = Object.keys(inputs).filter((slot) => !args.some(({ name }) => name === slot));
  const required = open.filter((slot) => inputs[slot].default === undefined);
  const unnamed = args.filter(({ name }) => name === undefined).slice(0, open.length);
  let spare =
    unnamed.findLastIndex(({ node }, i) => !isConstant(node) && (i < required.length || !isConstant(unnamed[0].node))) +
    1 -
    required.length;
  return open.filter((slot) => required.includes(slot) || spare-- > 0);
}

/**
 * Checks the arguments, and returns them by the name of the input or parameter (the "slot") that each fills. Slots left
 * to their defaults are not included.
 */
export function bindArguments(
  graph: Graph,
  indicator: Indicator,
  args: readonly CallArgument[],
  span: Span,
): Map<string, Term> {
  const { name, inputs = {}, params = {} } = indicator;
  const slots = [...Object.keys(inputs), ...Object.keys(params)];
  const order = [...filledInputs(indicator, args), ...Object.keys(params)];
  const fault = (reason: string, at: Span) => new ExpressionError(`${reason}. It is ${formatSignature(indicator)}`, at);

  const isSeries = ({ node }: Term): boolean => !isConstant(node);
  if (
    args.length === 2 &&
    args.every((arg) => !arg.name) &&
    isSeries(args[1]) &&
    !isSeries(args[0]) &&
    Object.keys(inputs).length === 1
  ) {
    throw new ExpressionError(
      `the series comes first: write ${name}(${textAsTyped(args[1])}, ${textAsTyped(args[0])})`,
      span,
    );
  }

  const bound = new Map<string, Term>();
  for (const arg of args) {
    const slot = arg.name ?? order.shift();
    if (slot === undefined) throw fault(`too many arguments for ${name}`, arg.span);
    if (!slots.includes(slot)) {
      const guess = didYouMean(slot, slots);
      throw guess
        ? new ExpressionError(`${name} has no "${slot}"${guess}`, arg.span)
        : fault(`${name} has no "${slot}"`, arg.span);
    }
    if (bound.has(slot)) throw fault(`${name} is given its ${slot} twice`, arg.span);
    if (Object.hasOwn(params, slot)) {
      if (isSeries(arg))
        throw fault(`${name}'s ${slot} must be a fixed value, but ${excerpt(arg)} changes from bar to bar`, arg.span);
      bound.set(slot, { ...arg, node: checkedParam(graph, params[slot], arg, `${name}'s ${slot}`) });
    } else {
      const { type } = inputs[slot];
      bound.set(slot, { ...arg, node: type === 'any' ? arg.node : expectType(graph, arg, type) });
    }
  }

  const given = Object.keys(inputs).flatMap((slot) => bound.get(slot) ?? []);
  if (
    Object.keys(params).length > 0 &&
    given.length === Object.keys(inputs).length &&
    given.length > 0 &&
    !given.some(isSeries)
  ) {
    throw fault(`${name} needs a series such as close first, not the constant ${excerpt(given[0])}`, given[0].span);
  }
  const missing = slots.find((slot) => !bound.has(slot) && { ...inputs, ...params }[slot].default === undefined);
  if (missing) throw fault(`${name} needs its ${missing}`, span);
  return bound;
}

function checkedParam(graph: Graph, param: Param, { node, span }: Term, what: string): Node {
  const value = node.text ?? (node.type === 'condition' ? node.params[0] === 1 : node.params[0]);
  const fault = paramFault(param, value);
  if (fault)
    throw new ExpressionError(
      `${what} must be ${fault}, not ${typeof value === 'string' ? `"${value}"` : String(value)}`,
      span,
    );
  return constantOf(graph, value);
}

export const needsArguments = ({ inputs, params }: Indicator): boolean =>
  Object.values({ ...inputs, ...params }).some((slot) => slot.default === undefined);

/** A definition's parameters have no defaults, and take series and constants alike. */
export function bindDefinition(
  { name, params }: Definition,
  args: readonly CallArgument[],
  span: Span,
): Map<string, Node> {
  const bound = new Map(args.map((arg, i) => [arg.name ?? params[i], arg.node]));
  if (args.length === params.length && params.every((param) => bound.has(param))) return bound;
  throw new ExpressionError(
    params.length === 0 ? `${name} takes no arguments` : `write ${name}(${params.join(', ')})`,
    span,
  );
}
