import { DAY, formatTime } from '../../core/time.js';
import type { Run } from './run.js';

/** A list that was first fetched at a weekend, or a few days late, is good for the bars just before. */
const GRACE = 7 * DAY;

const CAUSE = '{n} {list is|lists are} used on dates before {it was|they were} made';
const ADVICE =
  "Results will look better than they really were, because today's members are the stocks that did well (survivorship bias).";

/** Warns of the lists that the run has used, and whose members are known only from after `from`, its first date. */
export function warnOfSurvivorship({ lists, diagnostics }: Run, from: number, { undatedToo = false } = {}): void {
  for (const [name, { knownFrom }] of lists.named.alreadyRead) {
    if (knownFrom === undefined ? !undatedToo : from >= knownFrom - GRACE) continue;
    const detail =
      knownFrom === undefined
        ? `${name} has no dates. If you know them, add the columns valid_from and valid_to`
        : `${name} is known from ${formatTime(knownFrom)}, and its members of that day are used for earlier dates`;
    diagnostics.warn([{ cause: CAUSE, detail, advice: ADVICE }]);
  }
}
