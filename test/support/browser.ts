import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, onTestFinished } from 'vitest';
import { scratch } from './cli.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const OFFLINE = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

export const CHROMIUM = NAMES.flatMap((name) =>
  (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
).find((path) => existsSync(path));

if (!CHROMIUM) process.stderr.write('No Chromium on PATH, so the tests that open a report are skipped.\n');

let browser;
afterAll(() => browser?.close());

/** Opens `html` as a file. `complaints` collects script errors, policy violations, dialogs and requests. */
export async function openPage(html, options = {}) {
  const { chromium } = await import('playwright-core');
  browser ??= await chromium.launch({ executablePath: CHROMIUM, args: OFFLINE });
  const file = join(scratch(), 'report.html');
  writeFileSync(file, html);
  const url = pathToFileURL(file).href;

  const page = await browser.newPage({ viewport: { width: 1280, height: 760 }, ...options });
  onTestFinished(() => page.close());
  const complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('request', (request) => request.url() !== url && complaints.push(request.url()));
  page.on('dialog', (dialog) => (complaints.push(dialog.message()), dialog.dismiss()));
  await page.goto(url);
  return { page, complaints };
}
