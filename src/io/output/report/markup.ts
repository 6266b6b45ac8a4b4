import { htmlText } from '../neutralise.js';

/** HTML that is known to be safe. Anything else that is put into `html` is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[];

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (typeof part === 'object') return part.map(sourceOf).join('');
  return part === false || part === undefined ? '' : htmlText(String(part));
}

/** A template that escapes its values. The source's indentation is left out of the page. */
export function html(pieces: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(pieces.map((piece, place) => piece.replace(/\n\s*/g, '\n') + sourceOf(parts[place])).join(''));
}

/** Free text that may hold line breaks. */
export const lines = (text: string): Markup => new Markup(text.split('\n').map(htmlText).join('\n'));
