/* A term is a compiled node together with its place in the text, so that these checks can point at it in an error. */
import type { ValueType } from '../bars.js';
import { isConstant, isUnknown, type Graph, type Node } from '../plan/graph.js';
import { parseTime } from '../time.js';
import { ExpressionError } from './error.js';
import { LIMITS, textAsTyped, type Span } from './syntax.js';

export interface Term {
  readonly node: Node;
  readonly span: Span;
}

export const NOUNS: Record<ValueType, string> = {
  number: 'a number',
  condition: 'a condition',
  text: 'text',
  date: 'a date',
};

/** The term's text, short enough for a sentence. */
export function excerpt(term: { span: Span }): string {
  const text = textAsTyped(term);
  return text.length > 40 ? `${text.slice(0, 37)}...` : text;
}

function adviceFor(term: Term, wanted: ValueType): string {
  if (wanted === 'condition' && term.node.type === 'number')
    return `. Compare it with something, as in ${excerpt(term)} > 0`;
  if (wanted === 'number' && term.node.type === 'condition') {
    return '. Use count(condition, n) to count bars, or if(condition, 1, 0)';
  }
  return wanted === 'date' ? '. Write a date in quotes: "2025-09-17"' : '';
}

/** The term's node, which must be of this type. A text constant can stand for a date, and `unknown` for anything. */
export function expectType(graph: Graph, term: Term, type: ValueType): Node {
  const { node } = term;
  if (node.type === type) return node;
  if (isUnknown(node)) return graph.constant(NaN, type);
  const time = type === 'date' && node.op === 'constant' ? parseTime(node.text ?? '') : NaN;
  if (!Number.isNaN(time)) return graph.constant(time, 'date');
  const reason = `${excerpt(term)} is ${NOUNS[node.type]}, but ${NOUNS[type]} is needed here`;
  throw new ExpressionError(reason + adviceFor(term, type), term.span);
}

/** The nodes of terms that must all be of one type. */
export function unify(graph: Graph, terms: readonly Term[]): Node[] {
  const types = terms.filter(({ node }) => !isUnknown(node)).map(({ node }) => node.type);
  const type = types.includes('date') ? 'date' : (types.at(0) ?? 'number');
  return terms.map((term) => expectType(graph, term, type));
}

/**
 * Returns the node of a term that will be read on other bars. Throws if it holds a rank, which has no earlier values.
 */
export function expectNoRank({ node, span }: Term): Node {
  if (!node.across) return node;
  const reason =
    "a rank or a group's figure exists only for the date being judged, so it cannot go into an offset, a window or a timeframe";
  throw new ExpressionError(`${reason}. Move that inside: rank(x[1])`, span);
}

/** The number of bars in an offset such as `[3]`. */
export function offsetOf({ node, span }: Term): number {
  const bars = isConstant(node) && node.type === 'number' ? node.params[0] : NaN;
  if (bars < 0) throw new ExpressionError('a negative offset would look at a later bar. The bar before is [1]', span);
  if (Number.isInteger(bars) && bars <= LIMITS.period) return bars;
  throw new ExpressionError(
    `the number of bars in [ ] must be a constant whole number, as in close[5], up to the limit of ${LIMITS.period}`,
    span,
  );
}
