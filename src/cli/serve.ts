import { Option, type Command } from 'commander';
import { SECOND } from '../core/time.js';
import { splitItems, parseWholeNumber } from '../jobs/context/settings.js';
import type { Flags } from '../jobs/context/options.js';
import { addFlags, withExamples } from './flags.js';
import { log } from './log.js';
import { openBrowser } from './open-browser.js';

interface ServeFlags extends Flags {
  readonly host: string;
  readonly port: string;
  readonly allowHost?: string;
  readonly timeout: string;
  readonly maxRequests: string;
  readonly memory: string;
  readonly open?: boolean;
}

/** The listeners are removed after the first signal, so a second one ends the process at once. */
const firstSignal = (): Promise<void> =>
  new Promise((resolve) => {
    const heard = (): void => {
      process.off('SIGTERM', heard).off('SIGINT', heard);
      resolve();
    };
    process.on('SIGTERM', heard).on('SIGINT', heard);
  });

async function runServer(
  paths: string[],
  { host, port, allowHost, timeout, maxRequests, memory, open, ...flags }: ServeFlags,
): Promise<void> {
  const { serve } = await import('../jobs/commands/serve/serve.js');
  const serving = await serve(
    { paths, options: flags },
    {
      host,
      port: parseWholeNumber('--port', port, 0, 65535),
      allowedHosts: splitItems(allowHost),
      token: process.env.INDICA_TOKEN?.trim() || undefined,
      timeout: parseWholeNumber('--timeout', timeout, 1, 86_400) * SECOND,
      maxRequests: parseWholeNumber('--max-requests', maxRequests, 1),
      mostBytes: parseWholeNumber('--memory', memory, 0) * 2 ** 20,
    },
  );
  const signalled = firstSignal();
  if (!flags.quiet) log(`listening on ${serving.url}`);
  if (open) {
    openBrowser(serving.makePageUrl(), () => log(`could not start a browser. Open ${serving.url} in one yourself`));
  }
  await signalled;
  await serving.stop();
}

export function addCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('a page to try scans in; and screen, explain and compute over HTTP')
    .argument('<path...>', 'files, folders or quoted globs');
  for (const option of [
    new Option('--open', 'open the page in your browser'),
    new Option('--port <n>', '0 takes any free one').default('8787', '8787'),
    new Option('--host <address>', 'beyond this machine, INDICA_TOKEN must be set').default('127.0.0.1', '127.0.0.1'),
    new Option('--allow-host <names>', 'other names that clients call the server by'),
    new Option('--timeout <seconds>', 'for each request').default('30', '30'),
    new Option('--max-requests <n>', 'running or waiting; more are refused').default('16', '16'),
    new Option('--memory <MB>', 'the most to use for keeping bars, which makes the page quick').default('1024', '1024'),
  ]) {
    command.addOption(option.helpGroup('The server:'));
  }
  addFlags(command, 'serve');
  withExamples(command, [
    'indica serve ./nse --open',
    'indica serve ./nse --meta ind_nifty500list.csv',
    "curl -G localhost:8787/screen --data-urlencode 'where=rsi14 < 30'",
  ]).action(runServer);
}
