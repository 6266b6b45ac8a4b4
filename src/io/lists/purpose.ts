/* Parses an exchange's wording of a corporate action: NSE's website, the short forms of its Bc files, and BSE's. */
import type { RightsOffer, Terms } from '../../core/adjust/terms.js';

export interface Purpose {
  /** Empty if the action leaves prices as they are, as a meeting does. */
  readonly terms: readonly Terms[];
  /** True if it names a split, bonus or consolidation whose ratio cannot be read. */
  readonly lacksRatio: boolean;
}

const LONGEST_PURPOSE = 1000;
/** A smaller dividend looks like a split only in a share under about Rs 20, and most dividends are smaller. */
const LEAST_NOTED_DIVIDEND = 5;

const NUMBER = String.raw`(\d+(?:\.\d+)?)(?!\d|\.\d|\s*pais)`;
const RUPEES = String.raw`(?:rs|re|inr|₹)?[-.\s]*`;
const RATIO = String.raw`${NUMBER}\s*:\s*${NUMBER}`;
const BONUS_WORD = String.raw`(?:bonus|(?<![a-z])(?:bon|bns)(?![a-z]))`;
const FILLER = String.raw`(?:[^\w/&+]|issue|shares?|equity|units?|of|in|the|ratio)*`;
const NOT_EQUITY = String.raw`(?:deb|pref|n?c?c?rps|ncd|ccps|ocrps|non-?\s?conv|redeem)`;
/** `SPL` alone may mean special. It counts only before two face values. */
const SPLIT_WORD = String.raw`spli?t|fv\W*s(?:pl|(?![a-z]))|sub-?\s?divi?s|sub-?div|shares? division|division of (?:equity|share)`;
const CONSOLIDATION_WORD = 'conso|cnsl';

const pattern = (source: string): RegExp => new RegExp(source, 'g');

/** A bonus of debentures or preference shares leaves the equity as it was. */
const OTHER_BONUS = pattern(
  String.raw`${BONUS_WORD}${FILLER}(?:[\d:. ]+${FILLER})?${NOT_EQUITY}[a-z ]*(?:\W*[\d.]+\s*:\s*[\d.]+)?`,
);
/** Funds call a split of their units an additional issuance. */
const BONUS = pattern(String.raw`(?:${BONUS_WORD}|addit\w* issuance)${FILLER}${RATIO}|${RATIO}\s*bonus(?!\W*\d)`);
const SPLIT = pattern(
  String.raw`(${SPLIT_WORD}|${CONSOLIDATION_WORD}|spl(?!\W*(?:di?v|int|ec)))\D*${NUMBER}\D*?to\s*${RUPEES}${NUMBER}`,
);
const RIGHTS = /(?<![a-z])(?:rights?|rg?h?ts|rght)(?![a-z]).*/g;
const OFFER = pattern(
  String.raw`${RATIO}[^\d@]*?(?:@|\bat\b|(?=pre?m))\s*(?:a\s+)?(?:(par)|(pre?m[a-z]*|pr\b)?\W*(?:price)?\W*(?:of)?\s*${RUPEES}${NUMBER}(\W*pre?m)?)`,
);
const DIVIDEND = pattern(String.raw`(?:div[a-z]*|dv)\W*${RUPEES}${NUMBER}`);

const NAMES_RATIO = new RegExp(`${BONUS_WORD}|${SPLIT_WORD}|${CONSOLIDATION_WORD}`);
const DEMERGER = /de-?\s?merg|dmrg|spin-?\s?off/;
const RESTRUCTURING =
  /merg|mrgr|amalg|amlg|reduc|cap\w*\W*re?d|conversion|(?:stock|scrip) div|(?:fv|face val)\D*\d[^a-z]*to|\d\s*:\s*\d/;
const SCHEME = /arr?a?n?ge?m|(?<![a-z])sch(?![a-z])|(?<!to )scheme/;
const HARMLESS =
  /div|dv|ividend|meet|gen[a-z]*al|[ae]gm|int[a-z]*st|(?<![a-z])(?:int|stp)|distr|buy\W*back|redem|re?dmp|return o[nf] cap|(?:book|annual) clos|call|first cl|attribute|ballot|voting/;

function parseSplit([, word, from, to]: readonly string[]): Terms | undefined {
  const [before, after] = [Number(from), Number(to)];
  // "Split 1 to 10" counts shares, not rupees. Read as face values, it would turn the ratio upside down.
  const fitsWord = new RegExp(CONSOLIDATION_WORD).test(word) ? before < after : before > after;
  return fitsWord && before > 0 && after > 0
    ? { kind: 'split', ratio: before / after, faceValues: [before, after] }
    : undefined;
}

function parseBonus(match: readonly (string | undefined)[]): Terms | undefined {
  const [given, held] = [Number(match[1] ?? match[3]), Number(match[2] ?? match[4])];
  return given > 0 && held > 0 ? { kind: 'bonus', ratio: 1 + given / held } : undefined;
}

/** One issue may make two offers, such as fully and partly paid shares. Warrants that come with it are left out. */
function parseRights(text: string): Terms {
  const matches: (string | undefined)[][] = [...text.matchAll(OFFER)];
  const offers = matches.map(([, given, held, par, premiumBefore, price, premiumAfter]): RightsOffer => ({
    shares: Number(given) / Number(held),
    price: par ? 0 : Number(price),
    isPremium: (par ?? premiumBefore ?? premiumAfter) !== undefined,
  }));
  const isComplete = offers.length > 0 && offers.length === text.match(pattern(RATIO))?.length;
  const isEquity = !new RegExp(`${NOT_EQUITY}|ccd|pcd|fcd`).test(text);
  return isComplete && isEquity && offers.every(({ shares }) => shares > 0 && shares < Infinity)
    ? { kind: 'rights', offers }
    : { kind: 'other' };
}

const explainsRestructuring = (terms: Terms): boolean =>
  terms.kind === 'demerger' || terms.kind === 'other' || (terms.kind === 'split' && terms.ratio < 1);

export function parsePurpose(wording: string): Purpose {
  if (wording.length > LONGEST_PURPOSE) return { terms: [], lacksRatio: true };
  const whole = wording.toLowerCase().replace(/(?<=\d),(?=\d{3}(?!\d))/g, '');
  const found: (Terms | undefined)[] = [];
  // Each part that is understood is taken out of the text, so that what is left can be checked for more.
  let rest = whole.replace(OTHER_BONUS, '/');
  const take = (part: RegExp, parse: (match: string[]) => Terms | undefined): void => {
    rest = rest.replace(part, (...match: string[]) => (found.push(parse(match)), '/'));
  };
  take(BONUS, parseBonus);
  take(SPLIT, parseSplit);
  const lacksRatio = found.includes(undefined) || NAMES_RATIO.test(rest);
  if (DEMERGER.test(rest)) found.push({ kind: 'demerger' });
  take(RIGHTS, ([text]) => parseRights(text));

  const terms = found.filter((one) => one !== undefined);
  // A scheme is the legal form of any action named with it, and a reduction or merger that of a consolidation or demerger.
  const isUnknown = rest === whole && terms.length === 0 && !lacksRatio && (SCHEME.test(rest) || !HARMLESS.test(rest));
  const isRestructuring = RESTRUCTURING.test(rest) && !lacksRatio && !terms.some(explainsRestructuring);
  if (isUnknown || isRestructuring) terms.push({ kind: 'other' });
  const amount = [...whole.matchAll(DIVIDEND)].reduce((sum, [, rupees]) => sum + Number(rupees), 0);
  if (amount >= LEAST_NOTED_DIVIDEND) terms.push({ kind: 'dividend', amount });
  return { terms, lacksRatio };
}

/** False for meetings, interest, buybacks and small dividends, which a list of actions can leave out. */
export function mayAffectPrices(wording: string): boolean {
  const { terms, lacksRatio } = parsePurpose(wording);
  return terms.length > 0 || lacksRatio;
}
