/* Who may talk to the server. */
import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';

export const isLoopback = (host: string): boolean =>
  host === 'localhost' || host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));

/**
 * A web page can point its own name at this machine and so read a local server. Its requests then carry that name,
 * so only known names are answered; and other addresses only where the server was told to listen beyond this machine.
 */
export function isKnownHost(header: string | undefined, listening: string, allowed: readonly string[]): boolean {
  const parts = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d{1,5})?$/i.exec(header ?? '');
  const name = (parts?.at(1) ?? parts?.at(2))?.toLowerCase();
  if (name === undefined) return false;
  return (
    isLoopback(name) ||
    [listening, ...allowed].some((one) => one.toLowerCase() === name) ||
    (!isLoopback(listening) && isIP(name) !== 0)
  );
}

const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();

export const isSameSecret = (given: string, secret: string): boolean =>
  timingSafeEqual(digestOf(given), digestOf(secret));

export const bearsToken = (header: string | undefined, token: string): boolean =>
  isSameSecret(/^Bearer +(.+)$/i.exec(header ?? '')?.[1] ?? '', token);
