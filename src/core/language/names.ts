/* The built-in names, and the messages for a name that is not known. */
import { FIELDS, type ValueType } from '../bars.js';
import type { Indicator } from '../indicators/declare.js';
import { CUSTOM, findBuiltInIndicator, findIndicator, indicatorNames } from '../indicators/registry.js';
import { closestTo, didYouMean } from '../suggest.js';
import { formatSignature } from './arguments.js';
import { FUNCTIONS, usageOf } from './functions.js';
import { nameHint } from './hints.js';
import { hasReservedShorthands, isReserved } from './reserved.js';

/** The columns that every symbol can have. */
export const FIELD_TYPES: ReadonlyMap<string, ValueType> = new Map<string, ValueType>([
  ...FIELDS.map((field) => [field, 'number'] as const),
  ['symbol', 'text'],
  ['date', 'date'],
]);

export const LITERALS: ReadonlyMap<string, readonly [number, ValueType]> = new Map([
  ['true', [1, 'condition']],
  ['false', [0, 'condition']],
  ['unknown', [NaN, 'number']],
]);

/** A name read as a call with one argument: `rsi14` and `rsi_14` are `rsi(14)`. */
export function parseShorthand(name: string): { stem: string; argument: number } | undefined {
  let digits = name.length;
  while (digits > 0 && name[digits - 1] >= '0' && name[digits - 1] <= '9') digits--;
  if (digits === name.length) return undefined;
  return { stem: name.slice(0, name[digits - 1] === '_' ? digits - 1 : digits), argument: Number(name.slice(digits)) };
}

const NOT_FOUND_ADVICE = 'No input has such a column, and "indica indicators" lists no such indicator';

/**
 * The message for an unknown name. `own` are the names from the user and the data. `advice` ends the message if no
 * known name is similar.
 */
export function explainUnknownName(
  name: string,
  own: Iterable<string>,
  advice = NOT_FOUND_ADVICE,
): { reason: string; isLikelyTypo: boolean } {
  const [indicator, called] = [findIndicator(name), FUNCTIONS.get(name)];
  const usage = indicator ? formatSignature(indicator) : called && usageOf(name, called);
  if (usage) return { reason: `${name} needs arguments: ${usage}`, isLikelyTypo: false };
  const hint = nameHint(name);
  if (hint) return { reason: `unknown name "${name}": ${hint}`, isLikelyTypo: false };
  const suffix = name.slice((parseShorthand(name)?.stem ?? name).length);
  const shorthands = suffix ? indicatorNames().map((one) => one + suffix) : [];
  const guess = closestTo(name, [
    ...own,
    ...FIELD_TYPES.keys(),
    ...shorthands,
    ...indicatorNames(),
    ...LITERALS.keys(),
  ]);
  const isLikelyTypo = guess !== undefined && guess !== name;
  return { reason: `unknown name "${name}". ${isLikelyTypo ? `Did you mean "${guess}"?` : advice}`, isLikelyTypo };
}

export function explainUnknownFunction(name: string, own: Iterable<string>): string {
  if (FIELD_TYPES.has(name)) return `${name} is not a function. An earlier bar is an offset: ${name}[1]`;
  const short = parseShorthand(name);
  if (short && findIndicator(short.stem)) {
    return `${name} already has its period in its name, so it takes no arguments: write ${short.stem}(x, ${short.argument}), or ${name}[1] for an earlier bar`;
  }
  const hint = nameHint(name);
  return `unknown function "${name}"${hint ? `: ${hint}` : didYouMean(name, [...own, ...indicatorNames(), ...FUNCTIONS.keys()])}`;
}

/** Whether `name`, which is the indicator's name, alias or shorthand, gives way to a user's own name. */
export function yields(name: string, indicator: Indicator): boolean {
  if (indicator.family === CUSTOM || isReserved(name)) return false;
  return findBuiltInIndicator(name) === indicator || !hasReservedShorthands(parseShorthand(name)?.stem ?? '');
}
