/* A click on a heading changes the question's sort, so that downloads and the copied command have the same order. */
import type { Heading } from '../../io/output/rows.js';

export interface SortKey {
  readonly name: string;
  readonly isDescending: boolean;
}

const quotedForms = (name: string): string[] => [`"${name}"`, `'${name}'`];

/** The column that `sort` names first, if it is one of the table's. */
export function findSortKey(sort: string, headings: readonly Heading[]): SortKey | undefined {
  const text = sort.trim().toLowerCase() || 'symbol';
  for (const { name } of headings) {
    for (const written of [name, ...quotedForms(name)]) {
      const rest =
        text.startsWith(written.toLowerCase()) && /^(?:\s+(asc|desc))?\s*(?:,|$)/.exec(text.slice(written.length));
      if (rest) return { name, isDescending: rest[1] === 'desc' };
    }
  }
  return undefined;
}

/** The first click puts the highest number first, or text in alphabetical order. The next click reverses that. */
export function sortAfterClick({ name, type }: Heading, current: SortKey | undefined, select = ''): string {
  // Without its quotes, a column that is named "rsi-14" would be read as a subtraction.
  const written = quotedForms(name).find((form) => select.replace(/\bas\s*/gi, 'as ').includes(`as ${form}`)) ?? name;
  const isDescending = current?.name === name ? !current.isDescending : type !== 'text';
  return isDescending ? `${written} desc` : written;
}
