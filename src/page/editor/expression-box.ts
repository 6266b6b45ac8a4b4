/* A box for text in indica's language: the filter, the columns or the sort. */
import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import { history, historyKeymap, insertNewline, standardKeymap } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { Annotation } from '@codemirror/state';
import { EditorView, type ViewUpdate, keymap, placeholder } from '@codemirror/view';
import type { Completion, Place } from '../../jobs/commands/serve/page-api.js';
import { type ClauseCount, clauseCounts, setClauseCounts } from './clause-counts.js';
import { complete } from './completion.js';
import { highlighting } from './highlight.js';
import { findNameAt } from './name-at-cursor.js';

export interface BoxOptions {
  readonly label: string;
  readonly placeholder: string;
  readonly listNames: () => readonly Completion[];
  readonly onEdit: (text: string) => void;
  readonly onEnter: () => void;
  /** Called with the name at the cursor, whenever that may have changed. */
  readonly onName: (name: Completion | undefined) => void;
}

/** Marks a change that the page made, as against one that the user typed. */
const byPage = Annotation.define<true>();

export class ExpressionBox {
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly options: BoxOptions,
  ) {
    const enter = (): boolean => {
      options.onEnter();
      return true;
    };
    const extensions = [
      history(),
      highlighting,
      clauseCounts,
      placeholder(options.placeholder),
      autocompletion({
        override: [(context) => complete(context, options.listNames())],
        activateOnTypingDelay: 0,
        icons: false,
      }),
      keymap.of([
        // With no list open, Tab leaves the box.
        { key: 'Tab', run: acceptCompletion },
        { key: 'Enter', run: enter, shift: insertNewline },
        ...standardKeymap,
        ...historyKeymap,
      ]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': options.label, 'aria-describedby': 'filter-note' }),
      EditorView.updateListener.of((update) => this.report(update)),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  /** Undo brings the old text back. */
  setText(text: string): void {
    const { state } = this.view;
    if (text === state.doc.toString()) return;
    const insert = state.toText(text);
    this.view.dispatch(setDiagnostics(state, []), {
      changes: { from: 0, to: state.doc.length, insert },
      selection: { anchor: insert.length },
      effects: setClauseCounts.of([]),
      annotations: byPage.of(true),
    });
  }

  underline(error?: Place & { readonly message: string }): void {
    const { state, contentDOM } = this.view;
    const within = (offset: number): number => Math.min(offset, state.doc.length);
    const marks = error ? [{ from: within(error.start), to: within(error.end), message: error.message }] : [];
    this.view.dispatch(
      setDiagnostics(
        state,
        marks.map((mark) => ({ ...mark, severity: 'error' })),
      ),
    );
    contentDOM.setAttribute('aria-invalid', String(error !== undefined));
  }

  showCounts(counts: readonly ClauseCount[]): void {
    this.view.dispatch({ effects: setClauseCounts.of(counts) });
  }

  private report({ docChanged, selectionSet, focusChanged, transactions, state, view }: ViewUpdate): void {
    const { onEdit, onName, listNames } = this.options;
    const text = state.doc.toString();
    if (docChanged || selectionSet || focusChanged)
      onName(view.hasFocus ? findNameAt(text, state.selection.main.head, listNames()) : undefined);
    if (docChanged && !transactions.some((transaction) => transaction.annotation(byPage))) onEdit(text);
  }
}
