import { fstatSync } from 'node:fs';

export type StandardStream = 'stdout' | 'stderr';
export type Styles = Readonly<Record<'red' | 'green' | 'yellow' | 'dim' | 'bold', (text: string) => string>>;

const asIs = (text: string) => text;
const code = (on: number, off: number) => (text: string) => `\x1b[${on}m${text}\x1b[${off}m`;

export const PLAIN: Styles = { red: asIs, green: asIs, yellow: asIs, dim: asIs, bold: asIs };
export const COLOURED: Styles = {
  red: code(31, 39),
  green: code(32, 39),
  yellow: code(33, 39),
  dim: code(2, 22),
  bold: code(1, 22),
};

/** Checks the file descriptor first, because for a pipe just reading `process.stdout` loads Node's networking code. */
export const isTerminal = (stream: StandardStream): boolean =>
  fstatSync(stream === 'stdout' ? 1 : 2).isCharacterDevice() && process[stream].isTTY;

export const styles = (stream: StandardStream): Styles =>
  !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(stream) ? COLOURED : PLAIN;

/** The columns that the stream can show. A pipe, or a terminal that does not know its size, has no limit. */
export const terminalWidth = (stream: StandardStream = 'stdout'): number =>
  (isTerminal(stream) && process[stream].columns) || Infinity;
