/* Syntax tree to graph: resolves names, checks types, and expands definitions and indicators. */
import { factName, type ValueType } from '../bars.js';
import type { Indicator } from '../indicators/declare.js';
import { CUSTOM, findBuiltInIndicator, findIndicator } from '../indicators/registry.js';
import { Graph, type Node } from '../plan/graph.js';
import { bindDefinition, needsArguments, type CallArgument, type IndicatorCall } from './arguments.js';
import type { Definition } from './definitions.js';
import type { Environment, Resolution, Scope } from './environment.js';
import { ExpressionError, UnknownColumnError } from './error.js';
import { expandIndicator, expandPrimitive } from './formulas.js';
import { checkSlots, FUNCTIONS } from './functions.js';
import { parseLabel } from './labels.js';
import { FIELD_TYPES, LITERALS, parseShorthand, explainUnknownFunction, explainUnknownName, yields } from './names.js';
import { chain, isAmong, unary } from './operators.js';
import { LIMITS, type Expr, type ExprOf, type Span, type Supplied } from './syntax.js';
import { expectNoRank, offsetOf, type Term } from './terms.js';

const USER: Scope = { kind: 'user' };
const TRANSLATION: Scope = { kind: 'built-in scan' };

export class Compiler {
  /** Has every expression compiled outside formulas. For a definition's body, it holds the result of the latest use. */
  readonly resolutions = new Map<Expr, Resolution>();
  /** The names that were taken for indicators, and would be ambiguous if the data had such columns, each with that error. */
  readonly bareNames = new Map<string, { reason: string; span: Span }>();
  /** The names that were taken for indicators, and would be columns if the data had them: see reserved.ts. */
  readonly yieldingNames = new Set<string>();
  /** The definitions used so far, once for each use. */
  readonly expanded: string[] = [];
  readonly expansions = new Map<string, Node>();
  /** The group of a function such as `group_mean` that has no `by:`. Without it, that is the whole market. */
  defaultGroup: Node | undefined;
  /** The definitions being expanded, outermost first. */
  private readonly path: string[] = [];
  private terms = 0;
  private depth = -1;

  constructor(
    readonly environment: Environment = {},
    readonly graph = new Graph(),
  ) {}

  node(expr: Expr, scope = USER): Node {
    if (scope.kind === 'formula') return this.resolve(expr, scope).node;
    if (++this.terms > LIMITS.terms) {
      throw new ExpressionError(
        'with its definitions expanded, the expression is past the limit of 100,000 terms',
        expr.span,
      );
    }
    if (++this.depth > LIMITS.depth) {
      throw new ExpressionError(`the expression is nested deeper than the limit of ${LIMITS.depth}`, expr.span);
    }
    const resolution = this.resolve(expr, expr.span.script.isTranslated ? TRANSLATION : scope);
    this.resolutions.set(expr, resolution);
    this.depth--;
    return resolution.node;
  }

  term(expr: Expr, scope = USER): Term {
    return { node: this.node(expr, scope), span: expr.span };
  }

  private resolve(expr: Expr, scope: Scope): Resolution {
    const { graph } = this;
    const term = (inner: Expr): Term => this.term(inner, scope);
    switch (expr.kind) {
      case 'number':
        return { node: graph.constant(expr.value) };
      case 'text':
        return { node: graph.text(expr.value) };
      case 'unary':
        return { node: unary(graph, expr.operator, term(expr.operand)) };
      case 'chain':
        return { node: chain(graph, expr.operators, expr.operands.map(term)) };
      case 'in':
        return { node: isAmong(graph, term(expr.value), expr.options.map(term)) };
      case 'offset':
        return { node: graph.lag(expectNoRank(term(expr.of)), offsetOf(term(expr.bars))) };
      case 'name':
        return expr.supplied ? this.suppliedName(expr, expr.supplied) : this.name(expr, scope);
      case 'call':
        return this.call(expr, scope);
      case 'output':
        return this.output(expr, scope);
    }
  }

  private output({ of, output, span }: ExprOf<'output'>, scope: Scope): Resolution {
    let resolution: Resolution | undefined;
    if (of.kind === 'name') resolution = this.name({ ...of, span }, scope, output);
    if (of.kind === 'call') resolution = this.call({ ...of, span }, scope, output);
    if (resolution?.indicator) return resolution;
    const reason = 'a part such as .signal must come straight after its indicator: macd.signal[1], weekly(macd.signal)';
    throw new ExpressionError(reason, span);
  }

  private name({ name, span }: ExprOf<'name'>, scope: Scope, output?: string): Resolution {
    const local = output === undefined || scope.kind !== 'formula' ? scope.local?.(name) : undefined;
    if (local) return { node: local };
    const definition = this.definitionOf(name, scope);
    if (definition) return this.expand(definition, [], span);
    const literal = LITERALS.get(name);
    if (literal) return { node: this.graph.constant(...literal) };

    const short = parseShorthand(name);
    const args = short ? [{ node: this.graph.constant(short.argument), span }] : [];
    const defined = short && this.definitionOf(short.stem, scope);
    const stem = short && this.indicatorOf(short.stem, scope);
    const isOwnShorthand = defined?.params.length === 1 || (stem?.family === CUSTOM && stem.params !== undefined);

    const whole = this.indicatorOf(name, scope);
    if (whole && !needsArguments(whole) && !(isOwnShorthand && yields(name, whole)))
      return this.bareIndicator(name, whole, { args: [], output, span }, scope);
    if (defined?.params.length === 1) return this.expand(defined, args, span);
    if (stem?.params) return this.bareIndicator(name, stem, { args, output, span }, scope);
    const { hasLabels, columns } = this.environment;
    const ahead = hasLabels && scope.kind === 'user' && !columns?.has(name) && parseLabel(name);
    if (ahead) {
      this.yieldingNames.add(name);
      return { node: this.graph.label(ahead) };
    }
    if (scope.kind === 'formula' && !FIELD_TYPES.has(name))
      throw new ExpressionError(explainUnknownName(name, [], `For a column, write col("${name}")`).reason, span);
    return { node: this.column(name, span, scope, 'bare') };
  }

  private suppliedName(expr: ExprOf<'name'>, { advice, preferred }: Supplied): Resolution {
    const name = preferred !== undefined && this.environment.facts?.has(preferred) ? preferred : expr.name;
    try {
      const isDefined = this.definitionOf(name, USER) !== undefined || findIndicator(name)?.family === CUSTOM;
      return isDefined ? this.name({ ...expr, name }, USER) : { node: this.column(name, expr.span, USER, 'bare') };
    } catch (error) {
      const isMissing = error instanceof UnknownColumnError && error.column === name;
      throw isMissing ? new UnknownColumnError(name, true, advice, expr.span) : error;
    }
  }

  /** An indicator named without brackets, which a column of that name replaces or makes ambiguous. */
  private bareIndicator(name: string, indicator: Indicator, use: IndicatorCall, scope: Scope): Resolution {
    if (scope.kind === 'user' && use.output === undefined && yields(name, indicator)) {
      const { columns, columnsPending } = this.environment;
      if (columnsPending || columns?.has(name)) return { node: this.column(name, use.span, scope, 'bare') };
      this.yieldingNames.add(name);
      return { node: expandIndicator(this, indicator, use), indicator, use };
    }
    const node = expandIndicator(this, indicator, use);
    if (
      scope.kind === 'user' &&
      use.output === undefined &&
      !(node.op === 'column' && [name, factName(name)].includes(node.text ?? ''))
    ) {
      const call = `${indicator.name}(${use.args.map((arg) => arg.node.params[0]).join()})`;
      const reason = `"${name}" is both a column and an indicator. Write col("${name}") for the column, or ${call} for the indicator`;
      if (this.environment.columns?.has(name)) throw new ExpressionError(reason, use.span);
      if (!this.bareNames.has(name)) this.bareNames.set(name, { reason, span: use.span });
    }
    return { node, indicator, use };
  }

  private call(expr: ExprOf<'call'>, scope: Scope, output?: string): Resolution {
    const { name, span } = expr;
    const given = (): CallArgument[] => expr.args.map((arg) => ({ ...this.term(arg.value, scope), name: arg.name }));
    const definition = this.definitionOf(name, scope);
    if (definition) return this.expand(definition, given(), span);

    const named = this.indicatorOf(name, scope);
    // `heikin_ashi(x)` is a function, and `heikin_ashi()` an indicator.
    const isIndicator = named && (named.family === CUSTOM || expr.args.length === 0);
    const languageFunction = isIndicator ? undefined : FUNCTIONS.get(name);
    if (languageFunction) {
      checkSlots(expr, languageFunction);
      const node = languageFunction.compile({
        ...this.environment,
        graph: this.graph,
        defaultGroup: this.defaultGroup,
        span,
        count: expr.args.length,
        argument: (index) => this.term(expr.args[index].value, scope),
        column: (column, at) => this.column(column, at, scope, 'in col()'),
        output: (one) => this.output({ kind: 'output', of: { ...expr, args: [] }, output: one, span }, scope).node,
      });
      return { node, languageFunction };
    }

    const average = scope.kind === 'formula' ? findIndicator(scope.param?.(name)?.text ?? '') : undefined;
    const indicator = average ?? named;
    if (indicator) {
      // An average that a parameter names is called as `ma(source, period)`, even if it has no period.
      const args = average && !average.params?.period ? given().slice(0, 1) : given();
      const use = { args, output, span };
      return { node: expandIndicator(this, indicator, use), indicator, use };
    }
    const node = scope.kind === 'formula' ? expandPrimitive(this, name, { args: given(), span }) : undefined;
    if (node) return { node };
    throw new ExpressionError(explainUnknownFunction(name, this.environment.definitions?.keys() ?? []), {
      ...span,
      end: span.start + name.length,
    });
  }

  /**
   * A formula may name a column that is not known yet. It is assumed to hold numbers, and the data is checked for it
   * after reading.
   */
  private column(name: string, span: Span, scope: Scope, written: 'bare' | 'in col()'): Node {
    const { columns = new Map<string, ValueType>(), definitions, replacements } = this.environment;
    const type = FIELD_TYPES.get(name) ?? columns.get(name) ?? (scope.kind === 'formula' ? 'number' : undefined);
    const isMeta = this.environment.facts?.has(name) && !FIELD_TYPES.has(name);
    if (type && !(isMeta && this.environment.unreadFacts?.has(name)))
      return this.graph.column(isMeta ? factName(name) : (replacements?.get(name) ?? name), type);
    const { reason, isLikelyTypo } = explainUnknownName(name, [...(definitions?.keys() ?? []), ...columns.keys()]);
    throw new UnknownColumnError(name, written === 'in col()' || !isLikelyTypo, reason, span);
  }

  private indicatorOf(name: string, scope: Scope): Indicator | undefined {
    const { called } = this.environment;
    if (scope.kind === 'user' && name === called?.name) return called;
    return scope.kind === 'user' || scope.isCustom ? findIndicator(name) : findBuiltInIndicator(name);
  }

  private definitionOf(name: string, scope: Scope): Definition | undefined {
    return scope.kind === 'user' ? this.environment.definitions?.get(name) : undefined;
  }

  private expand(definition: Definition, args: readonly CallArgument[], span: Span): Resolution {
    const { name, body } = definition;
    if (this.path.includes(name)) {
      const cycle = [...this.path.slice(this.path.indexOf(name)), name].join(' -> ');
      throw new ExpressionError(`"${name}" is defined in terms of itself, in the cycle ${cycle}`, span);
    }
    const locals = bindDefinition(definition, args, span);
    this.path.push(name);
    this.expanded.push(name);
    const node = this.node(body, { kind: 'user', local: (local) => locals.get(local) });
    this.path.pop();
    return { node, definition };
  }
}
