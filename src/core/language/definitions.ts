/* A user's own names: `liquid = "..."`, or with parameters, `stretch(n) = "..."`. */
import { ExpressionError } from './error.js';
import { parse } from './parse.js';
import type { Expr, Script } from './syntax.js';

export interface Definition {
  readonly name: string;
  readonly params: readonly string[];
  readonly body: Expr;
}

export type Definitions = ReadonlyMap<string, Definition>;

/** `origin` says where it was written, for errors. */
export function parseDefinition(head: string, body: Script | string, origin?: string): Definition {
  const expr = parse({ text: head, origin });
  const shape = new ExpressionError(
    'a definition is named by a word, with or without parameters: liquid, stretch(n)',
    expr.span,
  );
  if (expr.kind !== 'name' && expr.kind !== 'call') throw shape;
  const params: string[] = [];
  for (const { name, value } of expr.kind === 'call' ? expr.args : []) {
    if (name !== undefined || value.kind !== 'name') throw shape;
    if (params.includes(value.name)) throw new ExpressionError(`"${value.name}" is a parameter twice`, value.span);
    params.push(value.name);
  }
  return { name: expr.name, params, body: parse(typeof body === 'string' ? { text: body, origin } : body) };
}

/** Later definitions replace earlier ones of the same name. */
export const definitionsOf = (...lists: Iterable<Definition>[]): Definitions =>
  new Map(lists.flatMap((list) => [...list].map((definition) => [definition.name, definition] as const)));
