/* Runs the examples in the docs on the samples. A `console` block must print what it shows, and an `sh` block succeed. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { BIN, ROOT, SAMPLES, scratch } from './support/cli.js';
import { runCli } from './support/in-process.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (page, kind) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${kind}\n([^]*?)^\`\`\``, 'gm'))].map(([, body]) => body);

/** These would reach the network, or run these tests again. */
const NOT_RUN = /indica fetch|^npm /m;
const TOOLS = ['jq', 'curl', 'parallel'];
const isInstalled = (tool) => process.env.PATH.split(':').some((folder) => existsSync(join(folder, tool)));

const SERVER_ADDRESS = '127.0.0.1:8787';

async function startServer(cwd) {
  const server = spawn(process.execPath, [BIN, 'serve', SAMPLES, '--port', '0'], { cwd });
  onTestFinished(() => void server.kill());
  return /127\.0\.0\.1:\d+/.exec(String((await once(server.stderr, 'data'))[0]))[0];
}

/** Addresses in the examples are replaced with those of servers that the test starts on 127.0.0.1. */
async function shellFor(page) {
  const cwd = scratch({
    'bin/indica': `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`,
    'indica.toml': blocksOf(page, 'toml').join(''),
  });
  chmodSync(join(cwd, 'bin/indica'), 0o755);
  for (const name of ['nse', 'bhav']) symlinkSync(SAMPLES, join(cwd, name));
  symlinkSync(dirname(SAMPLES), join(cwd, 'samples'));
  const webhook = createServer((request, response) => request.resume().on('end', () => response.end())).listen(
    0,
    '127.0.0.1',
  );
  await once(webhook, 'listening');
  onTestFinished(() => void webhook.close());
  const address = textOf(page).includes(SERVER_ADDRESS) ? await startServer(cwd) : '';
  const env = {
    PATH: `${join(cwd, 'bin')}:${process.env.PATH}`,
    HOME: cwd,
    XDG_CACHE_HOME: process.env.XDG_CACHE_HOME,
    WEBHOOK: `http://127.0.0.1:${webhook.address().port}/`,
  };
  const runInShell = (script) =>
    new Promise((resolve) => {
      const local = script.replaceAll(SERVER_ADDRESS, address).replaceAll('curl ', 'curl --fail ');
      execFile('bash', ['-eo', 'pipefail', '-c', `exec 2>&1\n${local}`], { cwd, env }, (error, output) =>
        resolve({ failed: error !== null, output }),
      );
    });
  return { cwd, runInShell };
}

const WORD = /'[^']*'|[\w./,:=@-]+/g;
const PLAIN_COMMAND = new RegExp(`^indica(?: +(?:${WORD.source}))+ *(?:#.*)?$`);

/** The arguments of each line, if all are plain commands. Those need no shell, and are quicker to run in this process. */
function splitPlainCommands(script) {
  const lines = script.trim().split('\n');
  if (!lines.every((line) => PLAIN_COMMAND.test(line) && !/^indica (serve|stream)|--plugin/.test(line)))
    return undefined;
  const wordsOf = (line) => line.replace(/ #[^']*$/, '').match(WORD);
  return lines.map((line) =>
    wordsOf(line)
      .slice(1)
      .map((word) => word.replaceAll("'", '')),
  );
}

const untimed = (text) => text.replace(/ in \d+\.\d s$/gm, '');

describe.skipIf(process.platform === 'win32').each(PAGES.filter((page) => /^```(sh|console)$/m.test(textOf(page))))(
  '%s',
  (page) => {
    const lacking = TOOLS.filter((tool) => textOf(page).includes(`${tool} `) && !isInstalled(tool));
    if (lacking.length > 0) console.warn(`The examples of ${page} are not run without ${lacking.join(' and ')}.`);

    it.skipIf(lacking.length > 0)('has examples that run as shown', async () => {
      const { cwd, runInShell } = await shellFor(page);
      for (const script of blocksOf(page, 'sh').filter((block) => !NOT_RUN.test(block))) {
        const commands = splitPlainCommands(script);
        if (!commands) expect(await runInShell(script), script).toMatchObject({ failed: false });
        for (const args of commands ?? []) expect(await runCli(args, { cwd }), script).toMatchObject({ status: 0 });
      }
      for (const example of blocksOf(page, 'console').flatMap((block) => block.split(/^\$ /m).slice(1))) {
        const [command] = example.split('\n');
        expect(untimed(`${command}\n${(await runInShell(command)).output}`)).toBe(untimed(example));
      }
    });
  },
);

it("compiles every example in the language's tables", async () => {
  const sections = textOf('docs/language.md').split(/^## /m);
  const examples = sections.flatMap((section) =>
    section
      .split('\n')
      .filter((line) => line.startsWith('|'))
      .map((line) => line.split(/(?<!\\)\|/).slice(1, -1))
      .flatMap((cells) => (section.startsWith('From Chartink') ? cells.at(-1) : cells))
      .flatMap((cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code.replaceAll('\\|', '|')))
      // The samples are daily, and cannot be split into minutes.
      .map((code) => code.replace('"15m"', '"1w"'))
      .filter((code) => !code.startsWith('--')),
  );
  expect(examples.length).toBeGreaterThan(90);
  const select = examples.map((example, i) => `${example} as x${i}`).join();
  const run = await runCli([
    'screen',
    SAMPLES,
    '--select',
    select,
    '--meta',
    join(SAMPLES, '../sectors.csv'),
    '--list',
    `nifty500=${join(SAMPLES, '../sectors.csv')}`,
    '--benchmark',
    'DEMO50',
    '--as-of',
    '2025-09-17',
    '--format',
    'csv',
  ]);
  expect(run, run.stderr).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: this is meant for intraday bars.*\n.*\n28 of 29 matched/),
  });
});

it.each(PAGES)('%s points only at files and headings that exist', (page) => {
  const headingsOf = (target) =>
    [...textOf(target).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor !== undefined && !headingsOf(target).includes(anchor));
  });
  const sources = [...textOf(page).matchAll(/`((?:src|test|cli|jobs|io|core)\/[a-z/.-]+)`/g)];
  const missing = sources.filter(([, path]) => !existsSync(join(ROOT, path)) && !existsSync(join(ROOT, 'src', path)));
  expect([...broken, ...missing].map(([text]) => text)).toEqual([]);
});
