/* Where Chartink's meaning is not known, indica chooses one and says so. docs/chartink.md lists these choices. */
import type { Warning } from '../warnings.js';

const CHOICES = {
  atr: "avg true range uses Wilder's smoothing",
  bareCandle:
    'a value with no offset, or "N candles ago", is read on daily bars unless a function or formula encloses it',
  bareFunction: 'a function with no offset of its own is computed on the bars that its arguments name',
  cloud: "the Ichimoku spans are the cloud as it stands over the bar, moved forward by the base line's period",
  cmo: 'cmo uses plain sums, with no smoothing',
  countstreak: 'countstreak is the run that ends on this bar, not the longest run in the window',
  dayBarInside: 'an [=n] inside another [=n] is read as the outer one',
  earlierReport:
    'an earlier quarter or year of a fundamental is its value 3 or 12 months back, so --meta needs valid_from',
  fails: '"fails all" matches unless every filter passes, and "fails any" matches only if none does',
  longerInside: 'a longer bar inside a function of shorter bars is read as it stood on each of them',
  macdOrder: 'the longer of the two MACD periods is the slow one, whichever comes first',
  negatedScan: 'a whole scan that is negated also matches every symbol outside its segment',
  nesting: 'a subgroup whose lines are not indented runs to the next "Stock passes" line, or to the end',
  positiveOffset: '[n] with no sign is n bars back. For the nth bar of the day, write [=n]',
  sar: "parabolic sar's numbers are the start, the step and the limit, in that order",
  shorterInside: 'a shorter bar inside a function of longer bars is read as the longer one',
  slowD: 'slow stochastic %d is an average of 3 bars of %k',
  stc: 'stc is two stochastics of the MACD line, each smoothed by its last number',
  stochrsi: 'stochrsi is not smoothed, and runs from 0 to 100',
  trueRange: 'true range is that of one bar, whatever its number',
  twoIndices: 'the segment "Nifty and Bank Nifty" is those two indices, not their members',
  vwap: "vwap on daily or longer bars is (high + low + close) / 3, which can differ from the exchange's average price",
  wavetrend: "wavetrend is LazyBear's form, and its momentum is the line less its trigger",
  year: 'a year of prices runs from January to December',
};

export type Choice = keyof typeof CHOICES;

export class Notices {
  private readonly byDetail = new Map<string, Warning>();

  get warnings(): Warning[] {
    return [...this.byDetail.values()];
  }

  add(cause: string, detail: string): void {
    this.byDetail.set(detail, { cause, detail, listing: 'all' });
  }

  choose(choice: Choice): void {
    this.add('Chartink does not say exactly what part of this scan means, so indica chose a meaning', CHOICES[choice]);
  }
}
