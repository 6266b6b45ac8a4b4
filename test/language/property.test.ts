import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ExpressionError } from '../../src/core/language/error.js';
import { parse } from '../../src/core/language/parse.js';
import { print } from '../../src/core/language/print.js';
import { randomBars, valuesOf } from '../support/bars.js';
import { expressions } from '../support/expressions.js';

const bars = randomBars(120);
const shapeOf = (text) => JSON.stringify(parse(text), (key, value) => (key === 'span' ? undefined : value));

it('keeps the values of an expression that is printed and parsed again', () => {
  const { series, condition } = expressions();
  fc.assert(
    fc.property(fc.oneof(series, condition), (text) => {
      expect(valuesOf(print(parse(text)), bars)).toEqual(valuesOf(text, bars));
    }),
  );
});

it('keeps the tree of any nesting of operators, well typed or not', () => {
  const operator = fc.constantFrom('+', '-', '*', '/', '^', '<', '>=', '==', '!=', '&&', '||', 'crosses above');
  const { text } = fc.letrec((tie) => ({
    text: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom('a', '1e21', '2.5e-7', '3cr', `'it''s "so"'`, 'f()', 'f(n: 1).x'),
      fc.tuple(tie('text'), operator, tie('text')).map(([a, between, b]) => `(${a}) ${between} (${b})`),
      fc.tuple(fc.constantFrom('-', '!'), tie('text')).map(([sign, a]) => `${sign}(${a})`),
      fc
        .tuple(tie('text'), tie('text'))
        .chain(([a, b]) => fc.constantFrom(`(${a})[${b}]`, `(${a}) not in (${b}, 1)`, `f(${a}, by: ${b})`, `(${a}).x`)),
    ),
  }));
  fc.assert(
    fc.property(text, (written) => {
      expect(shapeOf(print(parse(written)))).toBe(shapeOf(written));
    }),
    { numRuns: 1000 },
  );
});

it('gives a result or a caret error for any text', () => {
  const words =
    'close rsi14 sma macd .signal weekly rank if col max ( ) ( ) [ ] , : + - * / ^ < == && ! in crosses above 0 1 14 1e9 "a" \' % date true'.split(
      ' ',
    );
  const soup = fc.array(fc.constantFrom(...words), { maxLength: 9 }).map((parts) => parts.join(' '));
  fc.assert(
    fc.property(fc.oneof(soup, fc.string({ unit: 'binary' })), (text) => {
      let values;
      try {
        values = valuesOf(text, bars);
      } catch (error) {
        expect(error).toBeInstanceOf(ExpressionError);
        return void expect(error.message).toMatch(/\n +\^+$/);
      }
      expect(values).toHaveLength(120);
    }),
    { numRuns: 3000 },
  );
});
