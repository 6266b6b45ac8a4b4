/* All that goes to stderr. */
import { writeSync } from 'node:fs';
import { errorCodeOf } from '../core/errors.js';
import type { Warning } from '../core/warnings.js';
import { printable } from '../io/output/neutralise.js';
import { styles, terminalWidth } from '../io/output/terminal.js';
import { groupWarnings } from '../jobs/context/messages.js';
import { wrapMessage } from './wrap.js';

export interface Verbosity {
  readonly quiet?: boolean;
  readonly verbose?: boolean;
}

/** Messages quote files and symbols, whose control characters must not reach the terminal. */
const safe = (text: string): string => text.split('\n').map(printable).join('\n');

function write(text: string): void {
  const bytes = Buffer.from(`${text}\n`);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(2, bytes, done);
    } catch (error) {
      // If stderr is closed or full, drop the message and go on: the result can still be written.
      if (errorCodeOf(error) !== 'EAGAIN') return;
    }
  }
}

export const log = (text: string): void => write(safe(text));

/** In a pipe or a log file the lines stay whole, so that a script can search them. */
function logLabelled(label: string, colour: 'red' | 'yellow', message: string): void {
  const wrapped = wrapMessage(safe(message), terminalWidth('stderr'), label.length + 1);
  write(`${styles('stderr')[colour](label)} ${wrapped}`);
}

export const logError = (message: string): void => logLabelled('error:', 'red', message);

export function logWarnings(warnings: readonly Warning[], { quiet, verbose }: Verbosity): void {
  const shown = quiet ? warnings.filter(({ level }) => level === 'urgent') : warnings;
  for (const text of groupWarnings(shown, verbose)) logLabelled('warning:', 'yellow', text);
}
