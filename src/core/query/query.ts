/* A filter, columns and sort keys, compiled together so that they share their terms. */
import { UsageError } from '../errors.js';
import { adviceOn } from '../language/advice.js';
import { Compiler } from '../language/compile.js';
import type { Environment, Scope } from '../language/environment.js';
import { definitionsOf } from '../language/definitions.js';
import { ExpressionError } from '../language/error.js';
import { parse } from '../language/parse.js';
import { textInOurLanguage } from '../language/print.js';
import { isAllColumns, textAsTyped, type Expr, type Span } from '../language/syntax.js';
import { expectType, expectNoRank } from '../language/terms.js';
import { Graph, isConstant, buildStagedPlan, type Node, type StagedPlan } from '../plan/graph.js';
import type { Timeframe } from '../timeframes/timeframe.js';
import type { Warning } from '../warnings.js';
import { inUsualOrder, mentionsIn, sweptName, type ResultColumn } from './columns.js';
import { definitionsIn, type Combination } from './sweep.js';

/** An expression with its scope, which says whether a user or a built-in scan wrote it. */
export interface ScopedExpr {
  readonly expr: Expr;
  readonly scope: Scope;
}

export interface FilterPart extends ScopedExpr {
  /** Set on a translation that is right only on daily bars. It is one for bars of any length. */
  readonly forAnyBars?: Expr;
  /** In a run of several scans, the one that this is part of. A part without it applies to them all. */
  readonly scan?: string;
}

export interface QuerySpec {
  readonly where: readonly FilterPart[];
  /** Without it, the columns are `close`, `change_pct` and the indicators that the filter and the sort name. */
  readonly select?: readonly (ScopedExpr & { readonly alias?: string })[];
  readonly sort: readonly (ScopedExpr & { readonly descending: boolean })[];
  readonly combinations: readonly Combination[];
}

export interface SortKey {
  readonly output: number;
  readonly descending: boolean;
}

const BUILT_IN: Scope = { kind: 'built-in scan' };
const LONGEST_SPARKLINE = 200;

/**
 * A command calls the methods for the parts that it needs (filter, columns, sort keys), and then `plan` for the plan
 * that computes their outputs.
 */
export class Query {
  readonly graph = new Graph();
  /** One for each combination of the sweep. */
  readonly compilers: readonly Compiler[];
  /** Outputs that the command computes itself, afterwards. In the plan they are unknown. */
  readonly deferred = new Set<Node>();
  private readonly roots = new Map<Node, number>();
  private readonly aliases = new Map<string, Node>();

  constructor(
    readonly spec: QuerySpec,
    readonly environment: Environment,
  ) {
    this.compilers = spec.combinations.map((combination) => this.compilerFor(combination));
  }

  /** Makes a node one of the plan's outputs, and returns its index. */
  output(node: Node): number {
    if (!this.roots.has(node)) this.roots.set(node, this.roots.size);
    return this.roots.get(node) ?? -1;
  }

  get hasRanks(): boolean {
    return this.nodes.some((node) => node.across);
  }

  get nodes(): Node[] {
    return [...this.roots.keys()];
  }

  /**
   * With `running`, the first stage is computed on bars of that length, and gives the unfinished longer bar's value on
   * each of the data's own bars.
   */
  plan(running?: Timeframe): StagedPlan {
    const roots = this.nodes.map((node) => (this.deferred.has(node) ? this.graph.constant(NaN, node.type) : node));
    return buildStagedPlan(roots, running && ((node) => this.graph.timeframe(running, node)));
  }

  /** The parts of the filter, less those that belong to one of several scans. */
  get where(): FilterPart[] {
    return this.spec.where.filter(({ scan }) => scan === undefined);
  }

  /** The filter of one of several scans. */
  scanFilter(name: string): Node {
    const parts = this.spec.where.filter(({ scan }) => scan === name);
    return this.filter(this.compilers[0], parts);
  }

  /** All the conditions together; with none, true. */
  filter(compiler = this.compilers[0], parts = this.where): Node {
    const { graph } = this;
    const nodes = parts.map(({ expr, scope }) => expectType(graph, compiler.term(expr, scope), 'condition'));
    return nodes.length === 0 ? graph.constant(1, 'condition') : nodes.reduce((a, b) => graph.apply('and', [a, b]));
  }

  /**
   * Adds the output that says whether a bar matches. With `onlyNew`, the filter must hold on this bar and not on the
   * one before. A plan cannot read an earlier bar's rank, so for a filter with ranks the caller must compare the two
   * bars.
   */
  matchOutput(filter: Node, onlyNew = false): number {
    if (!onlyNew || filter.across) return this.output(filter);
    const { graph } = this;
    // A constant filter would also hold before the first bar. Requiring a known close makes the first bar a new match.
    const series = graph.apply('and', [graph.apply('known', [graph.column('close', 'number')]), filter]);
    const held = graph.apply('coalesce', [graph.lag(series, 1), graph.constant(0, 'condition')]);
    return this.output(graph.apply('and', [filter, graph.apply('not', [held])]));
  }

  /** The parts of a compiled filter that must each hold. */
  clauses(): { text: string; span: Span; node: Node }[] {
    const split = (expr: Expr): readonly Expr[] =>
      expr.kind === 'chain' && expr.operators[0] === 'and' ? expr.operands.flatMap(split) : [expr];
    return this.where
      .flatMap(({ expr }) => split(expr))
      .map((expr) => ({ text: textAsTyped(expr), span: expr.span, node: this.nodeOf(expr) }));
  }

  /** The columns of `--select`. */
  selectedColumns(): ResultColumn[] {
    const columns = new Map<string, ResultColumn>();
    for (const item of this.spec.select ?? [])
      for (const column of this.selected(item)) addColumn(columns, column, item.expr);
    return [...columns.values()];
  }

  /** The columns after `symbol` and `date`, and the sort keys. The filter must be compiled first. */
  columns(): { columns: ResultColumn[]; sort: SortKey[] } {
    const { select, sort } = this.spec;
    const columns = new Map(this.selectedColumns().map((column) => [column.name.toLowerCase(), column]));
    const keys = sort.map(({ expr, scope, descending }) => {
      const quotedAlias = expr.kind === 'text' ? this.aliases.get(expr.value.toLowerCase()) : undefined;
      const node = quotedAlias ?? this.compilers[0].node(expr, { ...scope, local: (name) => this.aliases.get(name) });
      if (expr.kind === 'text' && !quotedAlias)
        throw new ExpressionError(
          'no column has this name. To sort by a field or an indicator, leave out the quotes',
          expr.span,
        );
      if (expr.kind === 'number')
        throw new ExpressionError('sort by a name or an expression, not by the number of a column', expr.span);
      return { output: this.output(node), descending };
    });
    if (!select) {
      const basics = ['close', 'change_pct'].map((name) => ({
        name,
        node: this.compilers[0].node(parse(name), BUILT_IN),
      }));
      for (const { name, node } of [...basics, ...this.mentions()]) {
        if (!columns.has(name.toLowerCase()))
          columns.set(name.toLowerCase(), { name, type: node.type, output: this.output(node) });
      }
    }
    return { columns: [...columns.values()], sort: keys };
  }

  /** The indicators that the compiled filter and sort name, each once. */
  mentions(): { name: string; node: Node }[] {
    const exprs = [...this.where, ...this.spec.sort].flatMap(({ expr }) =>
      mentionsIn(expr, this.compilers[0].resolutions),
    );
    const names = new Map<Node, string>();
    for (const expr of exprs) if (!names.has(this.nodeOf(expr))) names.set(this.nodeOf(expr), textInOurLanguage(expr));
    return [...names].map(([node, name]) => ({ name, node }));
  }

  /** Warnings about the compiled expressions. Throws if no expression uses a swept name. */
  advice(): Warning[] {
    const [first] = this.compilers;
    const used = new Set(this.compilers.flatMap((compiler) => compiler.expanded));
    const unused = [...this.spec.combinations[0].keys()].find((name) => !used.has(name));
    if (unused) throw new UsageError(`--sweep varies ${unused}, but no expression uses that name`);
    return adviceOn(first.resolutions);
  }

  private compilerFor(combination: Combination): Compiler {
    const definitions = definitionsOf(this.environment.definitions?.values() ?? [], definitionsIn(combination));
    return new Compiler({ ...this.environment, definitions }, this.graph);
  }

  private nodeOf(expr: Expr): Node {
    return this.compilers[0].resolutions.get(expr)?.node ?? this.graph.constant(NaN);
  }

  /** One column for each combination of the swept names that the item uses. */
  private selected({ expr, scope, alias }: ScopedExpr & { alias?: string }): ResultColumn[] {
    if (isAllColumns(expr)) {
      return inUsualOrder(this.environment.inputColumns).map(([name, type]) => ({
        name,
        type,
        output: this.output(this.graph.column(name, type)),
      }));
    }
    if (alias === undefined && expr.kind === 'name' && ['symbol', 'date'].includes(expr.name)) return [];
    const columns: ResultColumn[] = [];
    for (const [i, compiler] of this.compilers.entries()) {
      const before = compiler.expanded.length;
      const isSparkline = expr.kind === 'call' && expr.name === 'sparkline';
      const nodes = isSparkline ? sparklineOf(compiler, expr, scope) : [compiler.node(expr, scope)];
      const expanded = compiler.expanded.slice(before);
      const used = new Map([...this.spec.combinations[i]].filter(([name]) => expanded.includes(name)));
      const name = sweptName(expr, alias, used);
      if (alias !== undefined && !isSparkline) this.aliases.set(name.toLowerCase(), nodes[0]);
      const outputs = nodes.map((node) => this.output(node));
      columns.push(
        isSparkline ? { name, type: 'text', output: outputs } : { name, type: nodes[0].type, output: outputs[0] },
      );
      if (used.size === 0) break;
    }
    return columns;
  }
}

function addColumn(columns: Map<string, ResultColumn>, column: ResultColumn, { span }: Expr): void {
  const key = column.name.toLowerCase();
  const other = columns.get(key);
  if (key === 'symbol' || key === 'date' || (other && String(other.output) !== String(column.output))) {
    throw new ExpressionError(`there is already a column named "${column.name}". Rename this one with "as"`, span);
  }
  columns.set(key, other ?? column);
}

/** The last values of a series, oldest first. */
function sparklineOf(compiler: Compiler, expr: Expr & { kind: 'call' }, scope: Scope): Node[] {
  const { graph } = compiler;
  const [series, length] = [0, 1].map((i) => expr.args.at(i)).map((arg) => arg && compiler.term(arg.value, scope));
  const bars = !length ? 20 : isConstant(length.node) ? length.node.params[0] : NaN;
  if (!series || expr.args.length > 2 || !Number.isInteger(bars) || bars < 2 || bars > LONGEST_SPARKLINE) {
    throw new ExpressionError(`write sparkline(x, n), with n from 2 to ${LONGEST_SPARKLINE}`, expr.span);
  }
  const node = expectNoRank({ ...series, node: expectType(graph, series, 'number') });
  return Array.from({ length: bars }, (_, i) => graph.lag(node, bars - 1 - i));
}
