/* The number of symbols that pass each clause, shown after the clause in the filter's text. */
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, WidgetType } from '@codemirror/view';
import { counted } from '../../jobs/context/messages.js';

export interface ClauseCount {
  /** Where the clause ends in the text. */
  readonly end: number;
  readonly passed: number;
}

class CountBadge extends WidgetType {
  constructor(private readonly passed: number) {
    super();
  }

  override eq(other: CountBadge): boolean {
    return other.passed === this.passed;
  }

  /** The style sheet draws the number, so that it is no part of the text that is copied or read aloud. */
  toDOM(): HTMLElement {
    const badge = document.createElement('span');
    badge.className = 'clause-count';
    badge.dataset.passed = counted(this.passed);
    badge.title = `This clause is true for ${counted(this.passed, 'symbol')}`;
    badge.setAttribute('aria-hidden', 'true');
    return badge;
  }

  override ignoreEvent(): boolean {
    return false;
  }
}

export const setClauseCounts = StateEffect.define<readonly ClauseCount[]>();

const toBadge = ({ end, passed }: ClauseCount) =>
  Decoration.widget({ widget: new CountBadge(passed), side: 1 }).range(end);

/** The badges move with the text until new counts arrive, so that the line does not jump at every key. */
export const clauseCounts = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(badges, { changes, effects }) {
    const counts = effects.findLast((effect) => effect.is(setClauseCounts))?.value;
    return counts ? Decoration.set(counts.map(toBadge), true) : badges.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});
