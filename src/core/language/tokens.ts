import { ExpressionError } from './error.js';
import { characterHint } from './hints.js';
import { LIMITS, type Script, type Span } from './syntax.js';

export interface Token {
  readonly kind: 'number' | 'text' | 'word' | 'symbol' | 'end';
  /** A word in lower case, a text without its quotes, an operator in its one spelling, or a number as JavaScript writes it. */
  readonly value: string;
  readonly span: Span;
}

const POWERS = new Map(Object.entries({ k: 3, m: 6, b: 9, lakh: 5, lakhs: 5, lac: 5, cr: 7, crore: 7, crores: 7 }));
const SPELLINGS = new Map(Object.entries({ '&&': 'and', '||': 'or', '!': 'not', '=': '==' }));

const SPACE = /(?:\s+|#.*)+/y;
const NUMBER = /(\d+(?:_\d+)*(?:\.\d+)?|\.\d+)(?:e([+-]?\d+))?(?: ?(lakhs?|lac|crores?|cr)\b|([a-z_]\w*))?/iy;
// Letters are listed as ranges (accented Latin and most other scripts, without the blocks of punctuation and
// operators), because \p{L} is slow to compile.
const WORD =
  /[A-Za-z_\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u1fff\u3040-\ud7a3][\w\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u1fff\u3040-\ud7a3]*/y;
const TEXT = /"((?:[^"]|"")*)"|'((?:[^']|'')*)'/y;
const SYMBOL = /&&|\|\||[<>=!]=|<(?!>)|=(?![<>])|[-+*/^>!()[\],.:]/y;

export function tokenize(script: Script): Token[] {
  const { text } = script;
  if (text.length > LIMITS.length) {
    throw new ExpressionError('the expression is longer than the limit of 64 KB', { script, start: 0, end: 1 });
  }
  const tokens: Token[] = [];
  let start = 0;
  const match = (pattern: RegExp): (string | undefined)[] | null => {
    pattern.lastIndex = start;
    return pattern.exec(text);
  };
  const spanOf = (found = ''): Span => ({ script, start, end: start + found.length });
  const take = (kind: Token['kind'], value: string, found?: string): void => {
    tokens.push({ kind, value, span: spanOf(found) });
    start += found?.length ?? 0;
  };

  for (let found; (start += match(SPACE)?.[0]?.length ?? 0) < text.length;) {
    if ((found = match(NUMBER))) take('number', parseNumberToken(found, spanOf(found[0])), found[0]);
    else if ((found = match(WORD))) take('word', found[0]?.toLowerCase() ?? '', found[0]);
    else if ((found = match(TEXT)))
      take('text', found[1]?.replaceAll('""', '"') ?? found[2]?.replaceAll("''", "'") ?? '', found[0]);
    else if ((found = match(SYMBOL)?.[0])) take('symbol', SPELLINGS.get(found) ?? found, found);
    else throw new ExpressionError(characterHint(text.slice(start, start + 2)), spanOf(text[start]));
  }
  take('end', '');
  return tokens;
}

/** The suffix goes into the exponent, so that `1.1k` is exactly 1100. */
function parseNumberToken(
  [whole = '', digits = '', exponent = '0', word, letters]: (string | undefined)[],
  span: Span,
): string {
  const suffix = (word ?? letters)?.toLowerCase();
  const power = suffix === undefined ? 0 : POWERS.get(suffix);
  if (power === undefined) {
    const average = /^(\d+)([des]ma)$/i.exec(whole);
    const advice = average
      ? `For the moving average, write ${average[2].toLowerCase().replace('dma', 'sma')}${average[1]}`
      : `A number can end in k, M, B, lakh or cr. For a column whose name starts with a digit, write col("${whole}")`;
    throw new ExpressionError(`"${whole}" is neither a number nor a name. ${advice}`, span);
  }
  const value = Number(`${digits.replaceAll('_', '')}e${Number(exponent) + power}`);
  if (!Number.isFinite(value)) throw new ExpressionError('this number is too large', span);
  return String(value);
}
