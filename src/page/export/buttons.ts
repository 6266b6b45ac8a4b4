/* The buttons that copy the question and download the rows. */
import { html, lines } from '../../io/output/report/markup.js';
import type { AnyQuestion, Download } from '../../jobs/commands/serve/page-api.js';
import { element, onClick } from '../dom.js';
import { requestOfTab } from '../requests.js';
import { askServer, describeFailure, type Failure } from '../server.js';
import { hasFilter, tabOf, toQuestion } from '../state.js';
import type { View } from '../view.js';
import { showToast, startToast } from './toast.js';

const COPIED = {
  command: 'Run it in the folder where you started the server.',
  toml: 'Add it to indica.toml to keep it as a scan.',
};

const showFailure = (failure: Failure): void =>
  showToast(html`<p>${lines(describeFailure(failure))}</p>`, { stays: true });

/** A browser gives its clipboard only to a page on this machine or behind HTTPS. */
async function writeClipboard(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

async function copyText(text: string, advice: string): Promise<void> {
  const isCopied = await writeClipboard(text);
  const start = isCopied ? 'Copied.' : 'The browser did not let the page copy this, so copy it from here.';
  showToast(
    html`<p><b>${start}</b> ${advice}</p>
      <pre>${lines(text.trim())}</pre>`,
    { stays: !isCopied },
  );
  const shown = element('toast').querySelector('pre');
  if (shown && !isCopied) getSelection()?.selectAllChildren(shown);
}

async function copy(question: AnyQuestion, kind: keyof typeof COPIED): Promise<void> {
  const reply = await askServer('copy', question);
  if ('failure' in reply) showFailure(reply.failure);
  else await copyText(reply.answer[kind], COPIED[kind]);
}

function save({ fileName, mediaType, text }: Download): void {
  const href = URL.createObjectURL(new Blob([text], { type: mediaType }));
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  // Some browsers read the file only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function download(question: AnyQuestion, format: 'csv' | 'tradingview'): Promise<void> {
  const reply = await askServer('download', { ...question, format });
  if ('failure' in reply) showFailure(reply.failure);
  else save(reply.answer);
}

export const exportButtons: View = ({ store, answers }) => {
  startToast();
  onClick(element('exports'), 'export', (kind) => {
    const question = requestOfTab(store.state, answers.market.answer?.dates ?? []);
    if (kind === 'command') void copy(question, kind);
    if (kind === 'toml') void copy(toQuestion(store.state), kind);
    if (kind === 'csv' || kind === 'tradingview') void download(question, kind);
  });

  return (state) => {
    const { status, answer } = answers.ofTab(state);
    const [isUsable, hasRows, tab] = [status !== 'failed' && status !== 'idle', !!answer?.rows.length, tabOf(state)];
    const enabled = {
      command: isUsable,
      toml: isUsable && hasFilter(state) && tab !== 'breadth',
      csv: isUsable && hasRows,
      tradingview: isUsable && hasRows && tab === 'matches',
    };
    for (const [kind, isEnabled] of Object.entries(enabled))
      element('exports').querySelector(`[data-export=${kind}]`)?.toggleAttribute('disabled', !isEnabled);
  };
};
