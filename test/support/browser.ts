import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scratch } from './cli.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
/** This list replaces Playwright's own. */
const UNWANTED_FEATURES = [
  // These call servers.
  'AimEnabled,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,Translate',
  // These load hidden pages or processes, which take longer than the tests.
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess,BackForwardCache,RenderDocument',
  // This holds back the first paint of a page.
  'PaintHolding',
];
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  `--disable-features=${UNWANTED_FEATURES.join()}`,
];

export const CHROMIUM = NAMES.flatMap((name) =>
  (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
).find((path) => existsSync(path));

if (!CHROMIUM) process.stderr.write('No Chromium on PATH, so the tests that open a report are skipped.\n');

let browser;
/** A new tab costs more than most tests, so there is one with scripts and one without. */
const tabs = new Map();

/** Called after each test file. */
export async function closeBrowser() {
  await browser?.close();
  browser = undefined;
  tabs.clear();
}

export async function newTab(options) {
  const { chromium } = await import('playwright-core');
  browser ??= await chromium.launch({ executablePath: CHROMIUM, args: FLAGS });
  return browser.newPage(options);
}

async function openTab(javaScriptEnabled) {
  const tab = { page: await newTab({ javaScriptEnabled }), url: '', complaints: [] };
  const complain = (text) => tab.complaints.push(text);
  tab.page.on('pageerror', (error) => complain(error.message));
  tab.page.on('console', (message) => message.type() === 'error' && complain(message.text()));
  tab.page.on('request', (request) => request.url() !== tab.url && complain(request.url()));
  tab.page.on('dialog', (dialog) => (complain(dialog.message()), dialog.dismiss()));
  return tab;
}

/**
 * Opens `html` as a file, in place of the page opened before.
 * `complaints` collects script errors, policy violations, dialogs and requests.
 */
export async function openPage(html, { viewport = { width: 1280, height: 760 }, javaScriptEnabled = true } = {}) {
  const file = join(scratch(), 'report.html');
  writeFileSync(file, html);
  if (!tabs.has(javaScriptEnabled)) tabs.set(javaScriptEnabled, await openTab(javaScriptEnabled));
  const tab = tabs.get(javaScriptEnabled);
  const { page, url, complaints } = Object.assign(tab, { url: pathToFileURL(file).href, complaints: [] });
  await page.setViewportSize(viewport);
  await page.emulateMedia({ colorScheme: 'light' });
  if (javaScriptEnabled) await page.mouse.move(0, 0);
  await page.goto(url);
  return { page, complaints };
}
