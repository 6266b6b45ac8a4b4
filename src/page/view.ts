/* The page is a list of views. Each sets up its part once, and returns a function that brings that part up to date. */
import type { Answers } from './answers.js';
import type { Status } from './live-query.js';
import type { State } from './state.js';
import type { Store } from './store.js';

export interface Page {
  readonly store: Store;
  readonly answers: Answers;
  /** Asks the server again. */
  readonly refresh: () => void;
}

/** The function that it returns is called after every change of the state and every reply. */
export type View = (page: Page) => (state: State) => void;

/** Wraps `draw` so that it runs only when an argument is not the same as the last time. */
export function whenChanged<Inputs extends unknown[]>(draw: (...inputs: Inputs) => void): (...inputs: Inputs) => void {
  let last: Inputs | undefined;
  return (...inputs) => {
    if (last?.every((input, i) => input === inputs[i])) return;
    last = inputs;
    draw(...inputs);
  };
}

/** The style sheet fades whatever does not answer the question as it now stands. */
export function markStatus(box: HTMLElement, status: Status): void {
  box.classList.toggle('outdated', status !== 'answered');
  box.setAttribute('aria-busy', String(status === 'waiting'));
}
