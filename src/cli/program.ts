import { Command, CommanderError } from 'commander';
import { IndicaError, messageOf, UsageError } from '../core/errors.js';
import { ClosedPipe } from '../io/output/descriptor.js';
import { backtestCommand } from './backtest.js';
import { checkCommand } from './check.js';
import { completionCommand } from './completion.js';
import { computeCommand } from './compute.js';
import { convertCommand } from './convert.js';
import { explainCommand } from './explain.js';
import { fetchCommand } from './fetch.js';
import { indicatorsCommand } from './indicators.js';
import { NoMatch } from './perform.js';
import { scansCommand } from './scans.js';
import { screenCommand } from './screen.js';
import { serveCommand } from './serve.js';
import { streamCommand } from './stream.js';
import { tellError } from './tell.js';

/** Each adds one command, and loads the code behind it only when it is run. */
const COMMANDS = [
  screenCommand,
  explainCommand,
  computeCommand,
  backtestCommand,
  streamCommand,
  checkCommand,
  convertCommand,
  fetchCommand,
  serveCommand,
  indicatorsCommand,
  scansCommand,
  completionCommand,
];

export function programOf(version: string): Command {
  const program = new Command('indica')
    .description('Screens your own price files with technical indicators.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (message) => tellError(message.replace(/^error: /, '').trim()) })
    .addHelpText('after', `\nExample:\n  indica screen ./nse --where 'rsi14 < 30 && close > sma200'`);
  for (const add of COMMANDS) add(program);
  return program;
}

/** The one place where failures become exit codes. */
function exitCodeOf(error: unknown): number {
  if (error instanceof ClosedPipe) return 0;
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof NoMatch) return 3;
  tellError(error instanceof IndicaError ? error.message : `indica has a bug: ${messageOf(error)}`);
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
  await programOf(version)
    .parseAsync(args, { from: 'user' })
    .then(() => process.exit(0), exit);
}
