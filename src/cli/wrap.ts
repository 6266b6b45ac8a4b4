/* Breaks the long lines of a message between words, where a terminal would break them in the middle of one. */

const isCarets = (line = ''): boolean => /^ *\^+$/.test(line);

/** The lines after the first are indented. A word that is wider than `width`, such as a path, is left whole. */
function wrapLine(line: string, width: number, taken: number): string[] {
  const [first, ...words] = line.match(/ *[^ ]+/g) ?? [''];
  const lines = [first];
  for (const word of words) {
    const last = lines.length - 1;
    if ((last === 0 ? taken : 0) + lines[last].length + word.length <= width) lines[last] += word;
    else lines.push(`  ${word.trimStart()}`);
  }
  return lines;
}

const CUT = '...';

/** Cuts a quoted line to the part around its carets. If the terminal wrapped the two, they would no longer line up. */
function fitQuote(quote: string, carets: string, width: number): string[] {
  if (Math.max(quote.length, carets.length) <= width) return [quote, carets];
  const lead = `  ${CUT}`;
  const start = carets.indexOf('^');
  const skipped = Math.min(start - Math.floor(width / 2), Math.max(quote.length, carets.length) - width);
  const [text, marks] =
    skipped > 0 ? [lead + quote.slice(skipped + lead.length), carets.slice(skipped)] : [quote, carets];
  return [text.length > width ? text.slice(0, width - CUT.length) + CUT : text, marks.slice(0, width)];
}

/** `taken` is how many columns of the first line are already in use. */
export function wrapMessage(message: string, width: number, taken = 0): string {
  const lines = message.split('\n');
  const wrapped: string[] = [];
  for (let i = 0; i < lines.length; i++) {
    // The first line is never a quote, though the second may be one that has only carets in it.
    if (i > 0 && isCarets(lines[i + 1])) wrapped.push(...fitQuote(lines[i], lines[++i], width));
    else wrapped.push(...wrapLine(lines[i], width, i === 0 ? taken : 0));
  }
  return wrapped.join('\n');
}
