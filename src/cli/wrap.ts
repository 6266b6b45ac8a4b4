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

/**
 * `taken` is how many columns of the first line are already in use. A quoted expression and the carets under it are
 * left as they are, so that they still line up.
 */
export function wrapMessage(message: string, width: number, taken = 0): string {
  const lines = message.split('\n');
  return lines
    .flatMap((line, i) =>
      isCarets(line) || isCarets(lines[i + 1]) ? line : wrapLine(line, width, i === 0 ? taken : 0),
    )
    .join('\n');
}
