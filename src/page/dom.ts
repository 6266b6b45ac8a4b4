import type { Markup } from '../io/output/report/markup.js';

export { element } from '../io/output/report/browser/dom.js';

/** The one place where HTML enters the page. Only the `html` template makes a `Markup`, and it escapes all its values. */
export function show(box: Element, markup: Markup | false): void {
  box.innerHTML = markup ? markup.source : '';
}

/** Calls `handle` with the `data-NAME` of whichever element inside `box` is clicked, also of one that is added later. */
export function onClick(box: HTMLElement, name: string, handle: (value: string) => void): void {
  box.addEventListener('click', ({ target }) => {
    const value = (target as Element).closest(`[data-${name}]`)?.getAttribute(`data-${name}`);
    if (typeof value === 'string') handle(value);
  });
}
