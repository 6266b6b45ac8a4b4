/* One server on 127.0.0.1 and one browser tab for all the tests of a file. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { startServer } from '../cli/serve-support.js';
import { newTab } from '../support/browser.js';

export const DESKTOP = { width: 960, height: 600 };
export const TOKEN = 'a-long-random-text';

/** Starts `indica serve --open` with a token, in a new folder that holds `files`. */
export async function startPageServer(args, files) {
  const cwd = mkdtempSync(join(tmpdir(), 'indica-page-'));
  for (const [name, text] of Object.entries({ ...files, opened: '' })) writeFileSync(join(cwd, name), text);
  writeFileSync(join(cwd, 'browser'), '#!/bin/sh\necho "$1 $INDICA_TOKEN" > opened\n', { mode: 0o755 });
  const env = { INDICA_TOKEN: TOKEN, XDG_CONFIG_HOME: cwd, BROWSER: join(cwd, 'browser') };
  const server = await startServer([...args, '--open'], { cwd, env });
  return {
    ...server,
    cwd,
    /** The address that the browser was started with, and the token if that was in its environment. */
    readOpened: () => readFileSync(join(cwd, 'opened'), 'utf8'),
    stop() {
      server.child.kill('SIGKILL');
      rmSync(cwd, { recursive: true, force: true });
    },
  };
}

export const eventually = (probe) => expect.poll(probe, { timeout: 20_000, interval: 5 });

/** Painting charts is a third of the browser's work, so only the tests that ask for them have them. */
const HIDE_CHARTS = `{
  const sheet = new CSSStyleSheet();
  sheet.replaceSync('body:not(.draws-charts) #chart { display: none }');
  document.adoptedStyleSheets = [sheet];
}`;

const SETTLE = `new Promise(function look(resolve) {
  if (document.querySelector('[aria-busy=true]:not([hidden], [hidden] *)')) setTimeout(look, 2, resolve);
  else resolve();
})`;

/** The page as a user drives it. `complaints` collects script errors, policy violations and requests to other hosts. */
export async function openTab(findUrl) {
  const page = await newTab({
    viewport: DESKTOP,
    reducedMotion: 'reduce',
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  page.setDefaultTimeout(20_000);
  await page.addInitScript(HIDE_CHARTS);
  const complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('dialog', (dialog) => (complaints.push(dialog.message()), dialog.dismiss()));
  page.on('request', (request) => request.url().startsWith(findUrl()) || complaints.push(request.url()));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && complaints.push(message.text()));

  // Playwright's own waits look once a frame, and its clicks wait for two frames. These do not.
  const settle = () => page.evaluate(SETTLE);
  const text = async (selector) =>
    (await page.evaluate(`document.querySelector(${JSON.stringify(selector)})?.innerText ?? '(none)'`))
      .replace(/\s+/g, ' ')
      .trim();
  const texts = (selector) =>
    page.evaluate(`[...document.querySelectorAll(${JSON.stringify(selector)})].map((one) => one.innerText)`);
  return {
    page,
    complaints,
    settle,
    text,
    texts,
    symbols: () => texts('#match-table tbody td:first-child'),
    address: () => Object.fromEntries(new URL(page.url()).searchParams),

    /** Goes to an address as Back and Forward do, which is much quicker than loading the page. */
    async go(state) {
      const address = JSON.stringify(`/?${new URLSearchParams(state)}`);
      await page.evaluate(`history.pushState(null, '', ${address}); dispatchEvent(new Event('popstate'))`);
      await settle();
    },

    /** Clicks with the mouse, so it misses what is hidden, covered or disabled. */
    async click(selector) {
      const { x, y, width, height } = await page.evaluate(`{
        const target = document.querySelector(${JSON.stringify(selector)});
        target.scrollIntoView({ block: 'nearest' });
        target.getBoundingClientRect().toJSON();
      }`);
      await page.mouse.click(x + width / 2, y + height / 2);
      await settle();
    },

    /** Replaces the filter, as pasting does. */
    async paste(pasted) {
      await page.evaluate(`document.querySelector('[role=textbox][aria-label=Filter]').focus()`);
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.insertText(pasted);
      await settle();
    },
  };
}
