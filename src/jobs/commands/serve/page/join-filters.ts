import { parseFilter } from '../../../../core/chartink/filter.js';
import { gatherTimeframes } from '../../../../core/chartink/gather.js';
import { ExpressionError } from '../../../../core/language/error.js';
import { print } from '../../../../core/language/print.js';
import type { Script } from '../../../../core/language/syntax.js';

/** A comment runs to the end of its line, and would hide what is joined on after it. */
export const endComment = (text: string): string => (text.includes('#') ? `${text}\n` : text);

/** The filter as it can stand beside `&&`. Only a whole filter can be in Chartink's language, so such a one is translated. */
function asOperand(script: Script): string {
  try {
    const { expr } = parseFilter(script);
    const text = expr.span.script.isTranslated ? print(gatherTimeframes(expr)) : script.text.trim();
    const isChoice = expr.kind === 'chain' && expr.operators[0] === 'or';
    return isChoice ? `(${endComment(text)})` : endComment(text);
  } catch (error) {
    // The page shows the fault in place.
    if (error instanceof ExpressionError) return script.text;
    throw error;
  }
}

/** Filters that must all hold, as one text. */
export const joinFilters = (scripts: readonly Script[]): string | undefined =>
  scripts.length > 1 ? scripts.map(asOperand).join(' && ') : scripts.at(0)?.text;
