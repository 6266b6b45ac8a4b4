/* A Chartink scan as text in our language. */
import type { ValueType } from '../bars.js';
import { adviceOn } from '../language/advice.js';
import { Compiler } from '../language/compile.js';
import { ExpressionError } from '../language/error.js';
import { parse } from '../language/parse.js';
import { print } from '../language/print.js';
import type { Script } from '../language/syntax.js';
import type { Warning } from '../warnings.js';
import { TEXT_FIELDS } from './fundamentals.js';
import { gatherTimeframes } from './gather.js';
import { translateScan } from './translate.js';

export interface PrintedScan {
  readonly text: string;
  readonly notices: readonly Warning[];
}

/** It is compiled as if all that it needs were there, so that a fault gets its caret in the scan and not later. */
export function printScan(script: Script): PrintedScan {
  const { expr, notices, needs, lists } = translateScan(script);
  const typeOf = (name: string): ValueType => (TEXT_FIELDS.includes(name) ? 'text' : 'number');
  const columns = new Map(['market_cap', ...needs.keys()].map((name) => [name, typeOf(name)]));
  const compiler = new Compiler({ columns, facts: columns, lists, hasOtherSymbols: true });
  compiler.node(expr);

  const text = print(gatherTimeframes(expr));
  try {
    parse(text);
  } catch (error) {
    // Only a limit can fail here: the translation may be longer or deeper than the scan.
    throw error instanceof ExpressionError ? new ExpressionError(`once translated, ${error.reason}`, expr.span) : error;
  }
  const cause = 'the scan needs data that price files do not have';
  const wanted = [...needs.values()].map((detail): Warning => ({ cause, detail, listing: 'all' }));
  return { text, notices: [...notices, ...wanted, ...adviceOn(compiler.resolutions)] };
}
