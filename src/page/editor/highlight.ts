/* Colours for a filter's text. A pattern is enough, and unlike the language's own lexer it copes with half-typed text. */
import { Decoration, type EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from '@codemirror/view';

const PATTERNS = {
  comment: /#.*/,
  text: /"[^"]*"?|'[^']*'?/,
  keyword: /&&|\|\||\b(?:and|or|not|in|crosses|above|below|as|asc|desc)\b/,
  number: /\b\d[\d_]*(?:\.\d+)?(?:[kmb]|lakhs?|cr)?\b/,
};

const MARKS = Object.keys(PATTERNS).map((kind) => Decoration.mark({ class: `token-${kind}` }));

const tokens = new MatchDecorator({
  regexp: new RegExp(
    Object.values(PATTERNS)
      .map(({ source }) => `(${source})`)
      .join('|'),
    'gi',
  ),
  decoration: ([, ...groups]) => MARKS[groups.findIndex(Boolean)],
});

export const highlighting = ViewPlugin.define(
  (view: EditorView) => ({
    marks: tokens.createDeco(view),
    update(update: ViewUpdate) {
      this.marks = tokens.updateDeco(update, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);
