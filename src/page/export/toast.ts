/* A message at the foot of the window, which goes away by itself or on Escape. */
import { type Markup, html } from '../../io/output/report/markup.js';
import { element, onClick, show } from '../dom.js';

const SHOWN_FOR = 6000;

let timer: number | undefined;

function close(): void {
  clearTimeout(timer);
  show(element('toast'), false);
}

export function startToast(): void {
  onClick(element('toast'), 'close', close);
  addEventListener('keydown', ({ key }) => {
    if (key === 'Escape') close();
  });
}

/** A message that asks for something to be done stays until it is closed. */
export function showToast(content: Markup, { stays = false } = {}): void {
  close();
  show(element('toast'), html`${content}<button class="link" type="button" data-close>Close</button>`);
  if (!stays) timer = setTimeout(close, SHOWN_FOR);
}
