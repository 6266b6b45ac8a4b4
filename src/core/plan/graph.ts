/* The graph that expressions compile to. Equal terms are one node, which is how formulas share their work. */
import type { ValueType } from '../bars.js';
import { evaluateConstant } from '../engine/constant.js';
import { PRIMITIVES } from '../primitives/index.js';
import { isPointwise, type Params } from '../primitives/primitive.js';
import { kindOfColumn } from '../column-kinds.js';
import type { Timeframe } from '../timeframes/timeframe.js';
import { isSource, type Plan, type Step } from './plan.js';

export interface Node extends Omit<Step, 'inputs' | 'inner'> {
  /** Inputs have lower ids than the nodes that use them. */
  readonly id: number;
  readonly inputs: readonly Node[];
  readonly inner?: Node;
  /** Whether it depends on a rank, and so on other symbols. */
  readonly across: boolean;
}

type Draft = Pick<Node, 'op' | 'type'> & Partial<Omit<Node, 'id' | 'across'>>;

export const isConstant = (node: Node): boolean => node.op === 'constant';
export const isUnknown = (node: Node): boolean =>
  isConstant(node) && node.text === undefined && Number.isNaN(node.params[0]);

export class Graph {
  private readonly nodes = new Map<string, Node>();

  constant(value: number, type: ValueType = 'number'): Node {
    return this.add({ op: 'constant', type, params: [value] });
  }

  text(text: string): Node {
    return this.add({ op: 'constant', type: 'text', text });
  }

  column(name: string, type: ValueType): Node {
    return this.add({ op: 'column', type, text: name });
  }

  /** A later return. No machine can run it: `compute` gives its values, after the plan has run. */
  label(bars: number): Node {
    return this.add({ op: 'label', type: 'number', params: [bars] });
  }

  lag(input: Node, bars: number): Node {
    if (bars === 0 || isConstant(input)) return input;
    return this.add({ op: 'lag', type: input.type, inputs: [input], params: [bars] });
  }

  /**
   * Returns the node that applies a primitive. If it can be computed from constants now, returns that constant instead.
   */
  apply(op: string, inputs: readonly Node[], params: Params = []): Node {
    const primitive = PRIMITIVES.get(op);
    if (!primitive) throw new Error(`no primitive named ${op}`);
    const type = primitive.type === 'input' ? inputs[inputs.length - 1].type : (primitive.type ?? 'number');
    if (!isPointwise(primitive) || primitive.across || !inputs.every(isConstant)) {
      return this.add({ op, type, inputs, params });
    }
    const value = evaluateConstant(primitive, inputs, type);
    return typeof value === 'string' ? this.text(value) : this.constant(value, type);
  }

  benchmark(inner: Node, symbol?: string): Node {
    return this.add({
      op: 'benchmark',
      type: inner.type,
      inner,
      symbol,
      text: `benchmark#${inner.id}${symbol === undefined ? '' : `#${symbol}`}`,
    });
  }

  /** Computes `inner` on longer bars. A benchmark inside it is resampled too, using only its bars up to each date. */
  timeframe(timeframe: Timeframe, inner: Node): Node {
    if (isConstant(inner)) return inner;
    const own = reachable([inner]).filter(isSource);
    const weighted = own.some((source) => kindOfColumn(source.text ?? '').resample === 'weighted');
    const sources = [
      ...new Set([this.column('date', 'date'), ...own, ...(weighted ? [this.column('volume', 'number')] : [])]),
    ];
    const inputs = sources.map((source) =>
      source.inner ? this.benchmark(this.timeframe(timeframe, source.inner), source.symbol) : source,
    );
    return this.add({
      op: 'timeframe',
      type: inner.type,
      inputs,
      inner,
      timeframe,
      names: sources.map(({ text }) => text ?? ''),
    });
  }

  private add({ op, type, inputs = [], params = [], text, inner, timeframe, symbol, names }: Draft): Node {
    let key = `${op} ${type}`;
    for (const { id } of inputs) key += ` #${id}`;
    for (const param of params) key += ` ${param}`;
    if (inner) key += ` in #${inner.id} ${timeframe?.size ?? ''}${timeframe?.unit ?? ''}`;
    if (text !== undefined) key += ` "${text}`;
    let node = this.nodes.get(key);
    if (!node) {
      const across = PRIMITIVES.get(op)?.across ?? inputs.some((input) => input.across);
      node = { id: this.nodes.size, op, type, inputs, params, text, inner, timeframe, symbol, names, across };
      this.nodes.set(key, node);
    }
    return node;
  }
}

/** The roots and all that they use, inputs first. It does not look into a node for which `isLeaf` holds. */
export function reachable(roots: readonly Node[], isLeaf?: (node: Node) => boolean): Node[] {
  const found = new Set(roots);
  for (const node of found) if (!isLeaf?.(node)) for (const input of node.inputs) found.add(input);
  return [...found].sort((a, b) => a.id - b.id);
}

/**
 * Builds the plan that computes `roots`. The nodes in `given` are not computed: each becomes an input column, named by
 * its index in `given`.
 */
export function buildPlan(roots: readonly Node[], given: readonly Node[] = []): Plan {
  const columns = new Map(given.map((node, position) => [node, String(position)]));
  const nodes = reachable(roots, (node) => columns.has(node));
  const indices = new Map(nodes.map((node, index) => [node, index]));
  const indexOf = (node: Node): number => indices.get(node) ?? -1;
  const steps = nodes.map((node): Step => {
    const { op, type, params, text, timeframe, symbol, names } = node;
    if (columns.has(node)) return { op: 'column', type, inputs: [], params: [], text: columns.get(node) };
    return {
      op,
      type,
      inputs: node.inputs.map(indexOf),
      params,
      text,
      timeframe,
      symbol,
      names,
      inner: node.inner && buildPlan([node.inner]),
    };
  });
  return { steps, outputs: roots.map(indexOf) };
}

/**
 * A plan with ranks runs in two stages. First `each` runs on every symbol's bars. Then `across` runs on the outputs of
 * all symbols for one date. Without ranks there is only `each`.
 */
export interface StagedPlan {
  readonly each: Plan;
  readonly across?: Plan;
}

export function buildStagedPlan(roots: readonly Node[], wrap = (node: Node) => node): StagedPlan {
  if (!roots.some((root) => root.across)) return { each: buildPlan(roots) };
  const given = reachable(roots, (node) => !node.across).filter((node) => !node.across && !isConstant(node));
  return { each: buildPlan(given.map(wrap)), across: buildPlan(roots, given) };
}
