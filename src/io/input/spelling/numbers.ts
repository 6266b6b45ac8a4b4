/* Numbers as people and spreadsheets write them. */

export type DecimalMark = 'point' | 'comma';

const BLANK = /^(|[-–—.]|-{2,3}|#?n\/?a|n\.a\.|n\/d|nan|nat|null|none|nil|<na>|\\n)$/i;
const CURRENCY = String.raw`(?:(?:[a-z]{1,2})?\p{Sc}|rs\.?|inr|usd|eur|gbp|chf|zł|kr)`;
const SCALES: Partial<Record<string, number>> = { k: 3, l: 5, lakh: 5, m: 6, mn: 6, cr: 7, b: 9, bn: 9, t: 12 };
const PLAIN = /^-?\d+(\.\d+)?$/;

/** Groups of three, or India's twos and a three, all with one separator. */
function numberPattern(mark: string, grouper: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}(?<grouper>[${grouper}\s'’])(?:(?:\d{3}\k<grouper>)*|(?:\d\d\k<grouper>)*)\d{3}`;
  return new RegExp(
    String.raw`^(?<sign>[-+−]?)(?:${CURRENCY}\s?(?<lateSign>-?))?(?=[${mark}]?\d)(?<whole>${grouped}|\d*)` +
      String.raw`(?:[${mark}](?<fraction>\d*))?(?:e(?<exponent>[-+]?\d{1,3})|\s?(?<scale>[a-z]{1,4}))??\s?(?:%|${CURRENCY})?$`,
    'iu',
  );
}

const patterns: Partial<Record<DecimalMark, RegExp>> = {};

/** Whether a trimmed cell says that there is no value. */
export const isBlank = (text: string): boolean => BLANK.test(text);

/** The number in a trimmed cell, NaN where it is blank, and undefined where it is garbage. */
export function parseNumber(text: string, mark: DecimalMark = 'point'): number | undefined {
  if (text.length > 300) return undefined;
  if (mark === 'point' && PLAIN.test(text)) return Number(text);
  // The full pattern is slow to compile, so words and dates are turned away first.
  if (!/\d/.test(text) || /\d[-/:]\d/.test(text)) return isBlank(text) ? NaN : undefined;
  const inBrackets = text.startsWith('(') && text.endsWith(')');
  const pattern = (patterns[mark] ??= mark === 'point' ? numberPattern('.', ',') : numberPattern(',', '.'));
  const parts: Partial<Record<string, string>> | undefined = pattern.exec(
    inBrackets ? `-${text.slice(1, -1)}` : text.replace(/^'/, ''),
  )?.groups;
  if (!parts) return undefined;

  const { sign, lateSign, whole = '', fraction = '', exponent = '0', scale } = parts;
  const power = scale === undefined ? Number(exponent) : SCALES[scale.toLowerCase()];
  if (power === undefined || (sign && lateSign)) return undefined;
  const value = Number(`0${whole.replace(/\D/g, '')}.${fraction}e${power}`);
  if (!Number.isFinite(value)) return undefined;
  return lateSign || (sign && sign !== '+') ? -value : value;
}

/** Whether a cell holds a number under either decimal mark. */
export const isNumber = (text: string): boolean =>
  !Number.isNaN(parseNumber(text, 'point') ?? parseNumber(text, 'comma') ?? NaN);

/** The decimal mark under which more of these cells are numbers. `1,234` and `1.234` count for neither. */
export function markShownBy(cells: readonly string[]): DecimalMark | undefined {
  let lead = 0;
  for (const cell of cells) {
    if (!/[.,]/.test(cell)) continue;
    lead += Number(parseNumber(cell, 'point') !== undefined) - Number(parseNumber(cell, 'comma') !== undefined);
  }
  return lead > 0 ? 'point' : lead < 0 ? 'comma' : undefined;
}

/** 1 or 0 for a true or false cell, NaN where it is blank, and undefined for anything else. */
export function parseCondition(text: string): number | undefined {
  if (/^(true|false)$/i.test(text)) return Number(text.length === 4);
  return isBlank(text) ? NaN : undefined;
}
