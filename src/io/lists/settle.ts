/* Settles one symbol's lines into actions: repeats count once, and a revised date replaces the earlier one. */
import type { Action } from '../../core/adjust/actions.js';
import type { Terms } from '../../core/adjust/terms.js';
import { DAY, formatTime } from '../../core/time.js';
import type { Warning } from '../../core/warnings.js';
import { type Announcement, notApplied } from './announcements.js';

export interface Listing extends Announcement {
  /** The index of its file. */
  readonly source: number;
  /** For a Bc file, the day that it was published. */
  readonly fileDay: number | undefined;
  readonly hasTodaysFaceValue: boolean;
  readonly namesUnadjusted: boolean;
}

/** Two like actions within this time are taken for one whose date was revised. */
const LONGEST_REVISION = 45 * DAY;

const isNear = (a: Listing, b: Listing): boolean => Math.abs(a.time - b.time) <= LONGEST_REVISION;
/** A ratio that is typed by hand may be rounded, as 1.33 for 4/3. */
const isSameRatio = (a: number, b: number): boolean => Math.abs(a / b - 1) < 0.004;
const ratioOf = ({ terms }: Listing): number => ('ratio' in terms ? terms.ratio : 1);
const productOf = (listings: readonly Listing[]): number => listings.reduce((all, one) => all * ratioOf(one), 1);
const isPlain = ({ terms }: Listing): boolean => terms.kind === 'ratio';
const adjustsPrices = ({ terms }: Listing): boolean => terms.kind !== 'other';
const describe = ({ location, symbol, wording }: Listing): string => `${location}: ${symbol}: ${wording}`;

/** A 1:1 bonus and a two-way split are two actions, but a plain ratio of 2 may be either. */
function haveSameTerms(a: Listing, b: Listing): boolean {
  if (a.terms.kind !== b.terms.kind && !isPlain(a) && !isPlain(b)) return false;
  if ('ratio' in a.terms && 'ratio' in b.terms) return isSameRatio(a.terms.ratio, b.terms.ratio);
  return JSON.stringify(a.terms) === JSON.stringify(b.terms);
}

/** Whether another line gives this action's date better: a later Bc file, or one that has the ex-date itself. */
function isSuperseded(line: Listing, other: Listing): boolean {
  if (other.terms.kind !== line.terms.kind || !isNear(line, other)) return false;
  if (!line.hasExDate && other.hasExDate && haveSameTerms(line, other)) return true;
  return (other.fileDay ?? NaN) > (line.fileDay ?? NaN) && (other.hasExDate || !line.hasExDate);
}

/** Whether a Bc file from between this line's and the ex-date no longer lists the action. */
const seemsWithdrawn = ({ fileDay, time }: Listing, fileDays: readonly number[]): boolean =>
  fileDay !== undefined && fileDays.some((day) => day > fileDay && day <= time);

/** Whether the other lines of its day say all that this one does. Of two equals, the worded or else the later is kept. */
function isRepeat(line: Listing, sameDay: readonly Listing[]): boolean {
  const others = sameDay.filter((other) => other !== line);
  const equals = others.filter((other) => haveSameTerms(line, other));
  const isBetter = (other: Listing) =>
    isPlain(line) === isPlain(other) ? sameDay.indexOf(other) > sameDay.indexOf(line) : isPlain(line);
  // A scheme of arrangement may be listed again as the demerger that it is.
  return equals.some(isBetter) || (line.terms.kind === 'other' && others.some(adjustsPrices));
}

/** Drops a day's plain ratios if they only sum up its other lines, as 4 does for a 1:1 bonus with a two-way split. */
function withoutSums(sameDay: readonly Listing[]): Listing[] {
  return sameDay.filter((line) => {
    const parts = sameDay.filter((other) => other !== line && (!isPlain(other) || other.source !== line.source));
    return !isPlain(line) || parts.length < 2 || !isSameRatio(ratioOf(line), productOf(parts));
  });
}

/** Whether two distinct lines are probably one action, with its date or its terms given differently. */
function areAtOdds(a: Listing, b: Listing): boolean {
  // A user's own file of ratios is taken at its word.
  if (a === b || !adjustsPrices(a) || !adjustsPrices(b) || (isPlain(a) && isPlain(b) && a.source === b.source))
    return false;
  if (a.time === b.time) return a.terms.kind === b.terms.kind || isPlain(a) || isPlain(b);
  return isNear(a, b) && haveSameTerms(a, b);
}

/** The face value on a rights issue's ex-date, or NaN. NSE's website gives today's, which a later split has changed. */
function findFaceValue(rights: Listing, all: readonly Listing[]): number {
  const stated = all.filter(({ time, faceValue }) => time === rights.time && faceValue > 0);
  const splits = all.flatMap(({ time, terms }) =>
    terms.kind === 'split' ? { time, faceValues: terms.faceValues } : [],
  );
  return (
    stated.findLast(({ hasTodaysFaceValue }) => !hasTodaysFaceValue)?.faceValue ??
    splits.find(({ time }) => time > rights.time)?.faceValues[0] ??
    stated.at(-1)?.faceValue ??
    splits.at(-1)?.faceValues[1] ??
    NaN
  );
}

function withFaceValue(terms: Terms, faceValue: number): Terms {
  if (terms.kind !== 'rights' || Number.isNaN(faceValue)) return terms;
  const offers = terms.offers.map(({ shares, price, isPremium }) => ({
    shares,
    price: price + (isPremium ? faceValue : 0),
    isPremium: false,
  }));
  return { kind: 'rights', offers };
}

function groupByTime(listings: readonly Listing[]): Listing[][] {
  const groups = new Map<number, Listing[]>();
  for (const line of listings) groups.set(line.time, [...(groups.get(line.time) ?? []), line]);
  return [...groups.values()];
}

function settleChanges(listings: readonly Listing[], fileDays: readonly number[], warnings: Warning[]): Action[] {
  const dated = listings.filter(({ time }) => !Number.isNaN(time)).sort((a, b) => a.time - b.time);
  const current = dated.filter((line) => !dated.some((other) => isSuperseded(line, other)));
  const lines = groupByTime(current).flatMap((day) => withoutSums(day.filter((line) => !isRepeat(line, day))));

  const undated = listings.filter((line) => Number.isNaN(line.time) && !dated.some((one) => haveSameTerms(line, one)));
  for (const { location, symbol, wording } of undated.filter(adjustsPrices)) {
    warnings.push(notApplied(location, symbol, `"${wording}" has no ex-date and no record date`));
  }
  for (const line of [...lines, ...undated].filter((one) => one.namesUnadjusted && one.terms.kind === 'other')) {
    warnings.push({
      cause: '{n} corporate {action has|actions have} no ratio to adjust prices by',
      advice: 'Prices are left as they are. If you know the ratio, list it in a file of your own for --actions.',
      detail: describe(line),
    });
  }

  return lines.map((line) => {
    const { time, wording } = line;
    const rival = lines.find((other) => areAtOdds(line, other));
    const isWithdrawn =
      adjustsPrices(line) &&
      current.every((one) => one.time !== time || !haveSameTerms(line, one) || seemsWithdrawn(one, fileDays));
    if (rival ?? isWithdrawn) {
      const reason = rival ? 'listed with different dates or terms' : "missing from NSE's later lists, as if withdrawn";
      const cause = `{n} corporate {action is|actions are} ${reason}`;
      const advice =
        'Such an action is applied only if the price jumps to match it. "indica explain" shows what was done.';
      warnings.push({ cause, detail: `${describe(line)} on ${formatTime(time)}`, advice });
    }
    const terms = line.terms.kind === 'rights' ? withFaceValue(line.terms, findFaceValue(line, dated)) : line.terms;
    return { ...terms, time, wording, isUnconfirmed: rival !== undefined || isWithdrawn };
  });
}

/** `listings` are in the order of their sources, and `fileDays` are the days of all Bc files. The result is oldest first. */
export function settleActions(
  listings: readonly Listing[],
  fileDays: readonly number[],
  warnings: Warning[],
): Action[] {
  // Most lines are dividends. They change no price, so it is enough to drop their repeats.
  const dividends = new Map<string, Action>();
  const changes: Listing[] = [];
  for (const line of listings) {
    const { terms, time, wording } = line;
    if (terms.kind !== 'dividend') changes.push(line);
    else if (!Number.isNaN(time))
      dividends.set(`${time} ${terms.amount}`, { kind: 'dividend', amount: terms.amount, time, wording });
  }
  const settled = changes.length > 0 ? settleChanges(changes, fileDays, warnings) : [];
  return [...settled, ...dividends.values()].sort((a, b) => a.time - b.time);
}
