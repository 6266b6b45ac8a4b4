/* Holds the state, and keeps it in step with the address and the browser's history. */
import { type State, formatState, parseState } from './state.js';

/**
 * How a change was made. Each `choice` is a step for the Back button, and so is each spell of `typing`. `browsing`
 * through the rows is not.
 */
export type ChangeKind = 'choice' | 'typing' | 'browsing';

/** A longer pause than this, in milliseconds, ends a spell of typing. */
const TYPING_PAUSE = 1500;
/** Browsers refuse to rewrite the address as often as a held key repeats. */
const ADDRESS_DELAY = 200;

export class Store {
  state = parseState(location.search);
  private typedAt = -Infinity;
  private unwritten: number | undefined;

  constructor(private readonly onChange: (kind: ChangeKind) => void) {
    addEventListener('popstate', () => {
      clearTimeout(this.unwritten);
      this.state = parseState(location.search);
      this.typedAt = -Infinity;
      onChange('choice');
    });
  }

  change(changes: Partial<State>, kind: ChangeKind = 'choice'): void {
    const [before, after] = [this.state, { ...this.state, ...changes }];
    if (formatState(after) === formatState(before)) return;
    const now = performance.now();
    const isNewStep = kind === 'choice' || (kind === 'typing' && now - this.typedAt > TYPING_PAUSE);
    this.typedAt = kind === 'typing' ? now : -Infinity;
    this.state = after;

    clearTimeout(this.unwritten);
    if (isNewStep) {
      history.replaceState(null, '', addressOf(before));
      history.pushState(null, '', addressOf(after));
    } else {
      this.unwritten = setTimeout(() => history.replaceState(null, '', addressOf(after)), ADDRESS_DELAY);
    }
    this.onChange(kind);
  }
}

const addressOf = (state: State): string => `${location.pathname}?${formatState(state)}`.replace(/\?$/, '');
