import { Command, CommanderError } from 'commander';
import { IndicaError, messageOf, UsageError } from '../core/errors.js';
import { ClosedPipe } from '../io/output/descriptor.js';
import { NoMatch } from './run-command.js';
import { logError } from './log.js';
import { explainUsageError } from './usage-errors.js';

/** Each module adds one command. A run loads only its own; help and completion load them all. */
const COMMANDS: Record<string, () => Promise<{ addCommand: (program: Command) => void }>> = {
  screen: () => import('./screen.js'),
  explain: () => import('./explain.js'),
  compute: () => import('./compute.js'),
  backtest: () => import('./backtest.js'),
  breadth: () => import('./breadth.js'),
  stream: () => import('./stream.js'),
  translate: () => import('./translate.js'),
  check: () => import('./check.js'),
  convert: () => import('./convert.js'),
  fetch: () => import('./fetch.js'),
  serve: () => import('./serve.js'),
  indicators: () => import('./indicators.js'),
  scans: () => import('./scans.js'),
  completion: () => import('./completion.js'),
};

/** The one place where the command decides to run a user's code. */
async function loadPlugins({ plugin = [] }: { plugin?: readonly string[] }): Promise<void> {
  for (const path of plugin) await (await import('../library/plugins.js')).loadPlugin(path);
}

async function programFor([first]: readonly string[], version: string): Promise<Command> {
  const named = Object.hasOwn(COMMANDS, first) ? first : '';
  const program = new Command('indica')
    .description('Screens your own price files with technical indicators.')
    .version(version)
    .exitOverride()
    .hook('preAction', (_, command) => loadPlugins(command.opts()))
    .configureOutput({ outputError: (message) => logError(explainUsageError(message, named)) })
    .addHelpText(
      'after',
      `\nExample:\n  indica fetch nse -o ./nse\n  indica screen ./nse --where 'rsi14 < 30 && close > sma200'`,
    );
  for (const load of named ? [COMMANDS[named]] : Object.values(COMMANDS)) (await load()).addCommand(program);
  return program;
}

/** The one place where failures become exit codes. */
function exitCodeOf(error: unknown): number {
  if (error instanceof ClosedPipe) return 0;
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof NoMatch) return 3;
  logError(
    error instanceof IndicaError
      ? error.message
      : `indica has a bug: ${messageOf(error)}\n  Please report it, with what the same command prints when INDICA_TRACE=1 is set.`,
  );
  if (process.env.INDICA_TRACE) console.error(error);
  return error instanceof UsageError ? 2 : 1;
}

export async function main(args: readonly string[], version: string): Promise<void> {
  const exit = (error: unknown): never => process.exit(exitCodeOf(error));
  process.on('uncaughtException', exit);
  // Help is the only output that goes through Node's stream, which reports a closed pipe as an uncaught error.
  if (args.length === 0 || args.some((arg) => ['help', '--help', '-h'].includes(arg))) {
    process.stdout.on('error', () => process.exit(0));
  }
  await programFor(args, version)
    .then((program) => program.parseAsync(args, { from: 'user' }))
    .then(() => process.exit(0), exit);
}
