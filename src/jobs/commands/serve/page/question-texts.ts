/* A question as a command line and as a saved scan. Both give the rows that the page shows. */
import { stringify } from 'smol-toml';
import { UsageError } from '../../../../core/errors.js';
import { findScan, loadConfig } from '../../../../io/config/load.js';
import { printable } from '../../../../io/output/index.js';
import { OPTIONS, type OneOrMany, type RunOptions } from '../../../context/options.js';
import { asList } from '../../../context/settings.js';
import type { Run } from '../../../evaluate/run.js';
import type { QuestionTexts } from '../page-api.js';
import { withDefaults, type ServerSetup } from '../setup.js';
import type { PageRequest, TableCommand } from './requests.js';
import { formatCommand } from './shell.js';

/** The flags that a saved scan can hold. */
const SCAN_FLAGS = [
  ...(['where', 'select', 'sort', 'limit', 'new', 'timeframe', 'session', 'maxAge'] as const),
  ...(['symbols', 'exclude', 'benchmark'] as const),
];

function flagsOf(command: TableCommand, options: RunOptions): string[] {
  const values: Readonly<Record<string, OneOrMany | number | boolean | undefined>> = options;
  return [...OPTIONS].flatMap(([name, { flag, commands }]) => {
    const value = values[name];
    if (value === undefined || name === 'quiet' || !commands.includes(command)) return [];
    const long = /--[\w-]+/.exec(flag)?.[0] ?? flag;
    if (typeof value === 'boolean') return value ? [long] : [];
    return asList(typeof value === 'number' ? String(value) : value).flatMap((text) => [long, text]);
  });
}

function commandOf(served: ServerSetup, asked: RunOptions, command: TableCommand = 'screen', by?: string): string {
  const paths = served.paths.map((path) => (path.startsWith('-') ? `./${path}` : path));
  // The command line finds the usual indica.toml by itself.
  const options = { ...withDefaults(served, asked), config: served.options.config };
  return formatCommand(['indica', command, ...paths, ...flagsOf(command, options), ...(by ? ['--by', by] : [])]);
}

/** The keys of the question's own scan, with those of the question over them. */
async function tableOf(run: Run, asked: RunOptions): Promise<Record<string, unknown>> {
  const config = await loadConfig(asList(run.options.config), true);
  const base = asked.scan === undefined ? undefined : await findScan(config, String(asked.scan));
  const { where, select, sort } = base?.table ?? {};
  const own = SCAN_FLAGS.filter((name) => asked[name] !== undefined).map((name) => [name, asked[name]] as const);
  const values = { where, select, sort, ...base?.settings, ...Object.fromEntries(own) };
  const entries = Object.entries<unknown>(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    entries.map(([name, value]) => [
      name === 'maxAge' ? 'max_age' : name,
      OPTIONS.get(name)?.kind === 'number' ? Number(value) : value,
    ]),
  );
}

/** A scan has no date, and none of the server's flags. So a comment gives the command that runs it as the page did. */
async function tomlOf(run: Run, served: ServerSetup, asked: RunOptions, name: string): Promise<string> {
  if (printable(name) !== name || name.includes(','))
    throw new UsageError('the name of a scan must be one line with no commas, such as my_breakout');
  // A flag overrides a scan's setting, so the question's value is repeated where the server has the same flag.
  const repeated = SCAN_FLAGS.filter((flag) => served.options[flag] !== undefined && asked[flag] !== undefined);
  const flags = {
    ...Object.fromEntries(repeated.map((flag) => [flag, asked[flag]])),
    asOf: asked.asOf ?? served.options.asOf,
    scan: name,
  };
  const comment = `Run it with: ${commandOf(served, flags)}`.replace(/^/gm, '# ');
  return `${comment}\n${stringify({ scan: { [name]: await tableOf(run, asked) } }).trim()}\n`;
}

export async function formatQuestion(
  run: Run,
  { options, extras }: PageRequest,
  served: ServerSetup,
): Promise<QuestionTexts> {
  const { command, by, name = 'my_scan' } = extras;
  // The columns of breadth are about its own rows, and mean nothing in a scan.
  const ofScan = command === 'breadth' ? { ...options, select: undefined, sort: undefined, limit: undefined } : options;
  return { command: commandOf(served, options, command, by), toml: await tomlOf(run, served, ofScan, name) };
}
