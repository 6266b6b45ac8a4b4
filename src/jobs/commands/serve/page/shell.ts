import { UsageError } from '../../../../core/errors.js';
import { printable } from '../../../../io/output/index.js';

/** A backslash goes outside the quotes too, since fish reads it as an escape inside them. */
const quoteForSh = (word: string): string => `'${word.replace(/['\\]/g, "'\\$&'")}'`;

/** PowerShell takes curly single quotes for straight ones. */
const quoteForPowerShell = (word: string): string => `'${word.replace(/['\u2018-\u201b]/g, '$&$&')}'`;

/** The words as one command line: for PowerShell on Windows, and elsewhere for sh, bash, zsh or fish. */
export function formatCommand(words: readonly string[], platform = process.platform): string {
  const quote = platform === 'win32' ? quoteForPowerShell : quoteForSh;
  // A terminal acts on a pasted control character, even inside quotes.
  if (words.flatMap((word) => word.split(/[\t\n]/)).some((part) => printable(part) !== part))
    throw new UsageError('the question has an invisible control character, which is not safe to paste. Remove it');
  return words.map((word) => (/^[\w./-]+$/.test(word) ? word : quote(word))).join(' ');
}
