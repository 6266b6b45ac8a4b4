/* Whatever a text file's encoding and line ends, the readers get UTF-8 with line feeds. */
import { isUtf8 } from 'node:buffer';
import { InputError } from '../../../core/errors.js';
import { type Bytes, inMemory, readRange } from '../bytes.js';
import { roleOf } from '../layout/headers.js';
import { LARGEST_ENTRY, LONGEST_LINE, lineTooLong } from '../limits.js';

const WESTERN = 'windows-1252';
/** A file does not state its code page, so the one in which most of its headers are recognised is chosen. */
const CODE_PAGES = [WESTERN, 'gbk', 'windows-1250', 'windows-1251', 'windows-1254', 'shift_jis', 'euc-kr', 'big5'];
const CHUNK = 1 << 20;

export const LINE_FEED = 0x0a;

/** Some versions of Node read windows-1252 as Latin-1, which has no euro sign, unless they are streaming. */
const decodeAs = (encoding: string, bytes: Uint8Array): string =>
  new TextDecoder(encoding).decode(bytes, { stream: true });

/** In a file of line feeds, a lone carriage return at the edge of a cell is only padding. */
export const withLineFeeds = (text: string): string =>
  text.includes('\r') ? text.replace(/\r\n|(?<=[^\s,;|])\r(?=[^\s,;|])/g, '\n') : text;

/** Decodes UTF-8. Bytes that are not valid UTF-8 are decoded as Windows-1252. */
export function decodeUtf8(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const text = buffer.toString();
  if (!text.includes('\uFFFD')) return text;
  return buffer.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const runBytes = Buffer.from(run, 'latin1');
    return isUtf8(runBytes) ? runBytes.toString() : decodeAs(WESTERN, runBytes);
  });
}

/** Whether `decodeUtf8` would garble the text. Western words seldom have four accented letters in a row. */
export function hasOtherScript(bytes: Uint8Array): boolean {
  if (isUtf8(bytes)) return false;
  const runs =
    Buffer.from(bytes)
      .toString('latin1')
      .match(/[\x81-\x9f\xa1-\xff]{4,}/g) ?? [];
  return runs.some((run) => !isUtf8(Buffer.from(run, 'latin1')));
}

function detectUtf16(head: Buffer): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const start = head.toString('latin1', 0, 16);
  return /^([^\0]\0){8}/.test(start) ? 'utf-16le' : /^(\0[^\0]){8}/.test(start) ? 'utf-16be' : undefined;
}

export function detectEncoding({ head, path }: Bytes): string {
  const utf16 = detectUtf16(head);
  if (utf16) return utf16;
  if (head.subarray(0, 64).includes(0))
    throw new InputError(path, 'a binary file, such as a PDF or a picture. Save the prices as CSV');
  // The head may end inside a character.
  if ([0, 1, 2, 3].some((cut) => isUtf8(head.subarray(0, head.length - cut)))) return 'utf-8';
  const scores = CODE_PAGES.map(
    (page) =>
      decodeAs(page, head.subarray(0, 2048))
        .split(/[,;\t|\r\n]/)
        .filter(roleOf).length,
  );
  return CODE_PAGES[scores.indexOf(Math.max(...scores))];
}

function transcode(bytes: Bytes, encoding: string, onlyReturns: boolean): Bytes {
  if (bytes.size >= LARGEST_ENTRY)
    throw new InputError(bytes.path, 'past the limit of 2 GB for text that is not UTF-8');
  const decoder = new TextDecoder(encoding);
  const chunks = [];
  let sinceLineEnd = 0;
  for (let from = 0; from < bytes.size; from += CHUNK) {
    const text = decoder.decode(readRange(bytes, from, Math.min(from + CHUNK, bytes.size)), { stream: true });
    sinceLineEnd = /[\r\n]/.test(text) ? 0 : sinceLineEnd + CHUNK;
    if (sinceLineEnd > LONGEST_LINE) throw lineTooLong(bytes.path);
    chunks.push(Buffer.from(onlyReturns ? text.replace(/\r\n?/g, '\n') : text));
  }
  return inMemory(Buffer.concat(chunks), bytes);
}

export function asUtf8(bytes: Bytes): { bytes: Bytes; encoding: string } {
  const encoding = detectEncoding(bytes);
  const onlyReturns = !bytes.head.includes(LINE_FEED) && bytes.head.includes('\r');
  // Windows-1252 needs no copy: `decodeUtf8` handles it anyway, for files whose first lines are plain ASCII.
  const needsNoCopy = (encoding === 'utf-8' || encoding === WESTERN) && !onlyReturns;
  return { bytes: needsNoCopy ? bytes : transcode(bytes, encoding, onlyReturns), encoding };
}
