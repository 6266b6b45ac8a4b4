import { counted } from '../run/messages.js';
import type { ScreenSummary } from './screen.js';

const FATES = {
  tooShort: 'too short',
  unknown: 'unknown',
  stale: 'stale',
  notYetListed: 'not yet listed',
  unreadable: 'unreadable',
} as const;

/** A line that accounts for every symbol, then the names if `verbose`, and with no match, which clause to loosen. */
export function summaryLines(summary: ScreenSummary, verbose = false): string[] {
  const { matched, symbols, date, clauses } = summary;
  const fates = (Object.keys(FATES) as (keyof typeof FATES)[]).filter((fate) => summary[fate].length > 0);
  const counts = fates.map((fate) => `${counted(summary[fate].length)} ${FATES[fate]}`).join(', ');
  const width = counted(symbols).length;
  const showsClauses = matched === 0 && clauses.some(({ passed }) => clauses.length > 1 || passed > 0);
  return [
    `${counted(matched)} of ${counted(symbols)} matched${date === null ? '' : ` on ${date}`}${counts && ` (${counts})`}`,
    ...(verbose ? fates.map((fate) => `  ${FATES[fate]}: ${summary[fate].join(', ')}`) : []),
    ...(showsClauses
      ? clauses.map(({ clause, passed }) => `  ${counted(passed).padStart(width)} passed  ${clause}`)
      : []),
  ];
}
