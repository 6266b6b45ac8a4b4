/* One server on 127.0.0.1 and one browser tab for all the tests of a file. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { newTab } from '../support/browser.js';
import { BIN } from '../support/cli.js';

export const DESKTOP = { width: 960, height: 720 };

/** Starts `indica serve` in a new folder that holds `files`. */
export async function startServer(args, files, env = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'indica-page-'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const child = spawn(process.execPath, [BIN, 'serve', ...args, '--port', '0'], {
    cwd,
    env: { ...process.env, INDICA_TOKEN: '', XDG_CONFIG_HOME: cwd, ...env },
  });
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(String((await once(child.stderr, 'data'))[0]));
  const stop = () => {
    child.kill('SIGKILL');
    rmSync(cwd, { recursive: true, force: true });
  };
  return { url, cwd, stop };
}

export const eventually = (probe) => expect.poll(probe, { timeout: 20_000, interval: 20 });

/** The page as a user drives it. `complaints` collects script errors, policy violations and requests to other hosts. */
export async function openTab(url) {
  const page = await newTab({
    viewport: DESKTOP,
    reducedMotion: 'reduce',
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  page.setDefaultTimeout(20_000);
  const complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('dialog', (dialog) => (complaints.push(dialog.message()), dialog.dismiss()));
  page.on('request', (request) => request.url().startsWith(url) || complaints.push(request.url()));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && complaints.push(message.text()));

  const settle = () =>
    page.waitForFunction(() => !document.querySelector('[aria-busy=true]:not([hidden], [hidden] *)'));
  const text = async (selector) => (await page.innerText(selector)).replace(/\s+/g, ' ').trim();
  return {
    page,
    complaints,
    settle,
    text,
    symbols: () => page.locator('#match-table tbody td:first-child').allTextContents(),
    address: () => Object.fromEntries(new URL(page.url()).searchParams),

    /** Goes to an address as Back and Forward do, which is much quicker than loading the page. */
    async go(state) {
      const address = `${url}/?${new URLSearchParams(state)}`;
      if (page.url().startsWith(url)) {
        await page.evaluate(
          `history.pushState(null, '', ${JSON.stringify(address)}); dispatchEvent(new Event('popstate'))`,
        );
      } else {
        await page.goto(address);
      }
      await settle();
    },

    /** Replaces the text of a box, as pasting does. */
    async paste(label, pasted) {
      await page.getByRole('textbox', { name: label, exact: true }).focus();
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.insertText(pasted);
      await settle();
    },
  };
}
