import { buildPlan } from '../plan/graph.js';
import type { Plan } from '../plan/plan.js';
import { adviceOn } from './advice.js';
import { Compiler } from './compile.js';
import type { Environment } from './environment.js';
import { ExpressionError } from './error.js';
import { parse } from './parse.js';
import type { Expr } from './syntax.js';

/** A plan with one output per expression, for one symbol at a time. */
export function compileExpressions(texts: readonly (string | Expr)[], environment?: Environment): Plan {
  const compiler = new Compiler(environment);
  const nodes = texts.map((text) => {
    const { node, span } = compiler.term(typeof text === 'string' ? parse(text) : text);
    if (node.across) throw new ExpressionError('a rank needs all symbols, but here there is only one', span);
    return node;
  });
  adviceOn(compiler.resolutions);
  return buildPlan(nodes);
}
