/* The page that lists the headers of price files. */
import { type Role, SYNONYMS } from '../../src/io/input/layout/headers.js';

const INTRODUCTION = `# Headers

<!-- Generated from src/io/input/layout/headers.ts by \`npm run reference\`. Do not edit. -->

These are the column headers that indica recognises in [price files](input.md). If yours is not here, say what it is with
a flag such as \`--columns close=Rate\`.

- Case, spaces, accents and most punctuation do not matter. So \`closeprice\` stands for \`Close Price\` and \`CLOSE_PRICE\`.
- A currency or a similar note after the name is ignored, as in \`Close (Rs.)\` or \`Close USD\`.
- A price or the volume can also have ordinary words around it, as in \`Today's Closing Rate\` or \`Total Traded Volume\`.
- If a file has two headers from one list, the one that comes first in the list is used.
- A header with a \`*\` after it could mean something else, so it counts only if the cells under it fit.`;

const SECTIONS: Record<Role, readonly [title: string, note?: string]> = {
  date: ['Date'],
  time: ['Time', 'For a file that has the time of day in a column of its own.'],
  symbol: ['Symbol'],
  open: ['Open'],
  high: ['High'],
  low: ['Low'],
  close: ['Close'],
  volume: ['Volume'],
  adj_close: ['Adjusted close'],
  series: ['Series'],
  isin: ['ISIN'],
  delivery_pct: ['Delivery in percent'],
  delivery_share: [
    'Delivery as a fraction',
    'The values are from 0 to 1, and are multiplied by 100 to give `delivery_pct`.',
  ],
  delivery_qty: [
    'Quantity delivered',
    'If the file has no percentage, `delivery_pct` is worked out from this and the volume.',
  ],
};

const formatHeader = (word: string): string => (word.endsWith('?') ? `\`${word.slice(0, -1)}\`\\*` : `\`${word}\``);

export function headersPage(): string {
  const sections = (Object.keys(SECTIONS) as Role[]).flatMap((role) => {
    const [title, ...note] = SECTIONS[role];
    return [`## ${title}`, ...note, SYNONYMS[role].split(/\s+/).map(formatHeader).join(', ')];
  });
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
