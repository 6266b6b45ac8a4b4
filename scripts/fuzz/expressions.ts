/* Any text gives a value for each bar or an ExpressionError, and printing keeps whatever tree it parses to. */
import assert from 'node:assert/strict';
import { evaluateOnce } from '../../src/core/engine/evaluator.js';
import { indicatorNames } from '../../src/core/indicators/registry.js';
import { ExpressionError } from '../../src/core/language/error.js';
import { compileExpressions } from '../../src/core/language/expression.js';
import { parse } from '../../src/core/language/parse.js';
import { print } from '../../src/core/language/print.js';
import { randomBars } from '../../test/support/bars.js';
import type { Dice, Target } from './dice.js';

const words = (text: string): string[] => text.split(/\s+/);

const INDICATORS = indicatorNames();
const SERIES = words('open high low close volume bars rsi14 sma_5 macd.signal bbands(5).upper');
const PERIODS = words('1 2 3 5 14 50');
const ODD = words(`0 -1 0.5 1e308 1e-320 100000 100001 2k 5lakh 1_000 true date symbol "a" '' "15m" "1w" "2025-09-01"
  constructor __proto__ col("close") col("x") é`);
const FUNCTIONS = words(`if known coalesce abs sqrt ln exp round max min weekly monthly daily timeframe benchmark rank
  percentile col count any all streak bars_since value_when crosses_above`);
const PARTS = words('signal upper lower histogram k d value period fast source by length');
const ARITHMETIC = words('+ - * / ^');
const COMPARISONS = [...words('< <= > >= == != ='), 'crosses above', 'crosses below'];
const PIECES = [...'()[],.:!%#"\'\\\n\0 e_9−😀', ' not ', ' in ', '&&', '||', ...ARITHMETIC, ...COMPARISONS, ...ODD];
const HISTORIES = [1, 2, 40, 300].map((count) => randomBars(count, count));

function series(dice: Dice, depth: number): string {
  if (dice.oneIn(15)) return dice.pick(ODD);
  if (depth === 0) return dice.pick(dice.pick([SERIES, SERIES, PERIODS, INDICATORS]));
  const inner = () => series(dice, dice.between(0, depth - 1));
  const period = () => dice.pick(dice.oneIn(6) ? ODD : PERIODS);
  const anything = () => (dice.oneIn(3) ? condition(dice, depth - 1) : inner());
  return dice.pick([
    () => `${dice.pick(INDICATORS)}(${dice.several(0, 3, period).join()})`,
    () => `${dice.pick(INDICATORS)}(${[inner(), ...dice.several(0, 2, period)].join()})`,
    () => `${dice.pick(INDICATORS)}(${dice.pick(PARTS)}: ${period()})`,
    () => `${dice.pick(FUNCTIONS)}(${dice.several(1, 3, anything).join()})`,
    () => `${dice.pick(['weekly', 'monthly', 'daily', 'abs', '-', ''])}(${inner()})`,
    () => `if(${condition(dice, depth - 1)}, ${inner()}, ${inner()})`,
    () => `${inner()} ${dice.pick(ARITHMETIC)} ${inner()}`,
    () => `(${inner()})[${period()}]`,
    () => inner() + (dice.oneIn(2) ? `.${dice.pick(PARTS)}` : period()),
  ])();
}

function condition(dice: Dice, depth: number): string {
  const inner = () => condition(dice, depth - 1);
  if (depth > 0 && dice.oneIn(3)) return `${inner()} ${dice.pick(['and', '||', 'and not'])} (${inner()})`;
  const side = () => series(dice, depth);
  if (dice.oneIn(8)) return `${side()} ${dice.pick(['in', 'not in'])} (${dice.several(1, 3, side).join()})`;
  return `${side()} ${dice.pick(COMPARISONS)} ${side()}`;
}

/** Nesting and length on either side of their limits. */
function repeated(dice: Dice, text: string): string {
  const [before, after] = dice.pick(words('(|) -| !| abs(|) sma(|,2) weekly(|) |[1] |+1 2^| |.k |<1')).split('|');
  const count = dice.between(1, dice.pick([70, 250, 5000]));
  return before.repeat(count) + text + after.repeat(count);
}

const treeOf = (text: string): string =>
  JSON.stringify(parse(text), (key, value: unknown) => (key === 'span' ? undefined : value));

function unlessRefused<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof ExpressionError) return undefined;
    throw error;
  }
}

export const target: Target = (dice) => {
  let text = dice.pick([series, condition])(dice, dice.between(0, 4));
  while (dice.oneIn(3)) text = dice.mutate(text, PIECES);
  if (dice.oneIn(100)) text = repeated(dice, text);
  const bars = dice.pick(HISTORIES);
  const check = () => {
    const tree = unlessRefused(() => treeOf(text));
    if (tree !== undefined) assert.equal(treeOf(print(parse(text))), tree);
    const values = unlessRefused(() => evaluateOnce(compileExpressions([text]), bars)[0]);
    if (values) assert.equal(values.length, bars.time.length);
  };
  return { input: text, check };
};
