import type { Completion } from '../../jobs/commands/serve/page-api.js';
import { withoutPeriod } from './completion.js';

/** The name of the innermost call that is still open at the end of `text`. */
function findOpenCall(text: string): string | undefined {
  const open: string[] = [];
  for (const [token, name] of text.matchAll(/(\w*)\(|\)/g)) {
    if (token === ')') open.pop();
    else open.push(name);
  }
  return open.findLast((name) => name !== '');
}

/** The name that the cursor is on, or else the one whose arguments it is among. */
export function findNameAt(text: string, cursor: number, names: readonly Completion[]): Completion | undefined {
  const [before, after] = [text.slice(0, cursor).toLowerCase(), text.slice(cursor).toLowerCase()];
  const word = `${before.split(/[^\w.]/).at(-1) ?? ''}${after.split(/[^\w.]/)[0]}`;
  const candidates = [word, withoutPeriod(word), withoutPeriod(word.split('.')[0]), findOpenCall(before)];
  return candidates
    .flatMap((candidate) => names.find(({ kind, name }) => kind !== 'list' && name === candidate) ?? [])
    .at(0);
}
