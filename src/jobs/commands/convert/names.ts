import { createHash } from 'node:crypto';

const WINDOWS_DEVICE = /^(CON|PRN|AUX|NUL|COM\d|LPT\d)(\.|$)/;
const LONGEST = 120;

const escaped = (character: string): string =>
  Array.from(Buffer.from(character), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');

/**
 * The name of a symbol's file, less its extension: one for each symbol, safe on any system, and never a path.
 * Files that users have stored are found by it, so it does not change.
 */
export function fileNameOf(symbol: string): string {
  const name = symbol.replace(/^[-. ]|[. ]$|[^A-Z0-9 &_.^=+-]/gu, escaped);
  if (WINDOWS_DEVICE.test(name)) return escaped(name[0]) + name.slice(1);
  return name.length <= LONGEST
    ? name
    : `${name.slice(0, LONGEST - 20)}~${createHash('sha256').update(symbol).digest('hex').slice(0, 16)}`;
}

/** The symbol of a stored file, unless its name had to be shortened. */
export function symbolOfFile(file: string): string {
  const name = file.replace(/\.[a-z]+$/, '');
  return name.replace(/(%[0-9A-F]{2})+/g, (codes) => Buffer.from(codes.replaceAll('%', ''), 'hex').toString());
}
