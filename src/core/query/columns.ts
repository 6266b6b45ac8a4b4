/* The columns of a result: which values, and under what names. */
import type { ValueType } from '../bars.js';
import type { Meaning } from '../language/compile.js';
import { childrenOf, typed, type Expr } from '../language/syntax.js';
import { tokenize } from '../language/tokens.js';
import { isConstant } from '../plan/graph.js';
import type { Combination } from './sweep.js';

export interface ResultColumn {
  readonly name: string;
  readonly type: ValueType;
  /** The plan's output that it shows; for a sparkline, those that it draws, oldest first. */
  readonly output: number | readonly number[];
}

/** The outermost indicators and definitions in an expression, each with the offset that it is read at. */
export function mentionsIn(expr: Expr, meanings: ReadonlyMap<Expr, Meaning>): Expr[] {
  const meaning = meanings.get(expr);
  if (!meaning || isConstant(meaning.node)) return [];
  const isCross = meaning.indicator?.name.startsWith('crosses_');
  if (meaning.definition ?? meaning.languageFunction?.shown ?? (meaning.indicator && !isCross)) return [expr];
  const inner = childrenOf(expr).flatMap((child) => mentionsIn(child, meanings));
  return expr.kind === 'offset' && inner.at(0) === expr.of ? [expr] : inner;
}

/** A swept column's name: `atr(n)` becomes `atr(14)`, and `range` becomes `range_14`. */
export function sweptName(expr: Expr, alias: string | undefined, used: Combination): string {
  let name = alias ?? typed(expr);
  if (used.size === 0) return name;
  const unseen = new Map(used);
  const tokens = alias === undefined && expr.kind !== 'name' ? tokenize({ text: name }) : [];
  for (const [i, { kind, value, span }] of [...tokens.entries()].reverse()) {
    if (kind !== 'word' || !used.has(value) || tokens[i + 1].value === ':' || tokens.at(i - 1)?.value === '.') continue;
    name = name.slice(0, span.start) + JSON.stringify(used.get(value)) + name.slice(span.end);
    unseen.delete(value);
  }
  return [name, ...unseen.values()].join('_');
}
