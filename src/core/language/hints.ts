/* Hints for syntax that people bring from other tools. Such syntax is never accepted: it is an error with a hint. */
import { findIndicator } from '../indicators/registry.js';
import { LABEL_ADVICE, parseLabel } from './labels.js';

const CHARACTERS: readonly (readonly [RegExp, string])[] = [
  [
    /^%/,
    'there is no percent sign. change_pct is already in percent, so write 5; for 5 percent above x, write x * 1.05',
  ],
  [/^&/, 'to ask for both conditions, write && or "and"'],
  [/^\|/, 'to ask for either condition, write || or "or"'],
  [/^(<>|≠)/, 'write != for "not equal"'],
  [/^(=>|≥)/, 'for "at least", write >='],
  [/^(=<|≤)/, 'for "at most", write <='],
  [/^\?/, 'write if(condition, a, b) to choose between two values'],
  [/^["']/, 'this text has no closing quote'],
  [/^[“”‘’]/, 'this is a curly quote. Write text between plain " or \' quotes'],
  [/^[–—−]/, 'this is a typographic dash. Write a plain - for minus'],
  [/^[₹$]/, 'write amounts as plain numbers: 1500, 5lakh, 10cr'],
  [/^[{}]/, 'group with ( and ). A whole Chartink scan can be given to --where or to "indica translate"'],
  [/^;/, 'join conditions with && or "and"'],
];

export const characterHint = (text: string): string =>
  CHARACTERS.find(([pattern]) => pattern.test(text))?.[1] ?? `unexpected character ${JSON.stringify(text[0])}`;

const NAMES: readonly (readonly [names: string, advice: string])[] = [
  ['crossover cross crossed_above cross_above', 'write a crosses above b, or crosses_above(a, b)'],
  ['crossunder crossed_below cross_below', 'write a crosses below b, or crosses_below(a, b)'],
  [
    'ref prev previous shift lag prev_close yesterday',
    'an earlier bar is an offset: close[1] is the close before this one',
  ],
  ['latest current today', 'a name alone is its latest value: write close'],
  ['sparkline', 'a sparkline is a whole column, not a value: --select "sparkline(close, 20)"'],
  ['greatest', 'write max(a, b). With one argument, Chartink uses it only as a bracket'],
  ['least', 'write min(a, b)'],
  ['countstreak', "Chartink's countstreak(5, 1 where c) is min(streak(c), 5)"],
  ['*', 'only screen, compute and stream can select every column'],
  ['hhv', 'write highest(x, n)'],
  ['llv', 'write lowest(x, n)'],
  ['barssince', 'write bars_since(condition)'],
  ['valuewhen', 'write value_when(condition, x)'],
  ['iff iif', 'write if(condition, a, b)'],
  ['nz', 'write coalesce(x, 0)'],
  ['na isnan null nan', 'test for a missing value with !known(x)'],
  ['log', 'write ln(x), or log10(x)'],
  ['pow', 'write a ^ b'],
  ['avg average', 'write sma(x, n) for an average over bars, or mean(a, b) of two values'],
  ['security request', 'write weekly(x), monthly(x) or timeframe("15m", x), and benchmark(x) for another symbol'],
  ['price ltp last cmp', 'write close'],
  ['band', 'the price band comes with "indica fetch nse", or from a CSV given with --meta FILE'],
  ['market_cap industry', 'it comes with "indica fetch nse", or from a CSV given with --meta FILE'],
  ['mcap', 'write market_cap. It comes with "indica fetch nse", or from a CSV given with --meta FILE'],
  ['sector', 'a folder from "indica fetch nse" has industry. For sectors of your own, give a CSV with --meta FILE'],
  ['pe', 'price files do not hold this. Give it in a CSV with --meta FILE'],
];

export const nameHint = (name: string): string | undefined =>
  parseLabel(name) ? LABEL_ADVICE : NAMES.find(([names]) => names.split(' ').includes(name))?.[1];

export const NO_COMMAS = 'write numbers without commas: 100000, 100k or 1lakh';

/** Values that are written the same way in Chartink and here. */
const SAME_VALUE =
  /^(?:(?:open|high|low|close|volume|[a-z]+\d+)\b(?!\s*[(.[])|(?:rsi|cci|mfi|adx|supertrend)\s*\([\d\s.,]{1,20}\))/i;

function timeframeHint(word: string, rest: string): string {
  const value = SAME_VALUE.exec(rest)?.[0].toLowerCase().replace(/\s/g, '').replaceAll(',', ', ');
  if (value) return `put the value in brackets: ${word}(${value})`;
  return `put the whole value in brackets, as in ${word}(sma(close, 20)). "indica translate" gives Chartink's names in this language`;
}

/** For a call whose arguments break one of the indicator's rules. */
export function ruleHint(indicator: string, values: readonly number[]): string | undefined {
  const [slow, fast, ...rest] = values;
  if (indicator !== 'macd' || !(slow > fast)) return undefined;
  return `Chartink puts the slow period first. Here, write macd(${[fast, slow, ...rest].join(', ')})`;
}

/** For two terms with no operator between them. `before` and `rest` are the text on either side of the gap. */
export function phraseHint(before: string, rest: string): string | undefined {
  const word = /(\w+)\s*$/.exec(before.slice(-40))?.[1].toLowerCase() ?? '';
  if (/^(days?|weeks?|months?|candles?|bars?)\s+ago/i.test(rest)) {
    return 'an earlier bar is an offset: 1 day ago close is close[1], and 1 week ago close is weekly(close[1])';
  }
  if (/^between\b/i.test(rest)) return 'write a range as a chain: 30 <= rsi14 <= 70';
  if (/^cross/i.test(rest)) return 'write "crosses above" or "crosses below"';
  if (/^(greater|above|over)\b/i.test(rest)) return 'write >';
  if (/^(less|below|under)\b/i.test(rest)) return 'write <';
  if (/^(equals?|is)\b/i.test(rest)) return 'write ==';
  if (/^,\d\d/.test(rest) && /\d$/.test(before)) return NO_COMMAS;
  if (word === 'market' && /^cap\b/i.test(rest))
    return "write market_cap, which is in rupees, so Chartink's 500 is 500cr";
  if (word === '1' && /^where\b/i.test(rest)) {
    return "Chartink's count(5, 1 where c) is count(c, 5), and its countstreak(5, 1 where c) is min(streak(c), 5)";
  }
  if (['daily', 'weekly', 'monthly', 'quarterly', 'yearly'].includes(word)) return timeframeHint(word, rest);
  if (['latest', 'current', 'today', 'previous', 'prev'].includes(word)) return nameHint(word);
  if (['crosses', 'in', 'as'].includes(word)) return undefined;
  const order = /^(asc|desc)ending\b/i.exec(rest)?.[1];
  if (order) return `in --sort, write ${order.toLowerCase()}`;
  const period = /^\d+\b(?!\.)/.exec(rest)?.[0];
  if (period && /^[a-z_]+$/.test(word) && /\w\s+$/.test(before) && findIndicator(word))
    return `for a period, write ${word}(${period}). To compare, put a sign such as > between them`;
  return /^[\w(]/.test(rest)
    ? 'put a sign such as > or * between two values, and && between two conditions'
    : undefined;
}
