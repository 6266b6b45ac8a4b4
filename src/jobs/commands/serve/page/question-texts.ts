/* A question as a command line and as a saved scan. Both give the rows that the page shows. */
import { stringify } from 'smol-toml';
import { UsageError } from '../../../../core/errors.js';
import { printable } from '../../../../io/output/index.js';
import { OPTIONS, type OneOrMany, type RunOptions } from '../../../context/options.js';
import { asList } from '../../../context/settings.js';
import type { QuestionTexts } from '../page-api.js';
import { withDefaults, type ServerSetup } from '../setup.js';
import type { PageRequest, TableCommand } from './requests.js';
import { FILE_SETTINGS } from './scans.js';
import { formatCommand } from './shell.js';

/** The flags that a saved scan can hold. */
const SCAN_FLAGS = [
  ...(['where', 'select', 'sort', 'limit', 'new', 'timeframe', 'session', 'maxAge'] as const),
  ...FILE_SETTINGS,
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

function tableOf(asked: RunOptions): Record<string, unknown> {
  return Object.fromEntries(
    SCAN_FLAGS.filter((name) => asked[name] !== undefined).map((name) => [
      name === 'maxAge' ? 'max_age' : name,
      OPTIONS.get(name)?.kind === 'number' ? Number(asked[name]) : asked[name],
    ]),
  );
}

/** A scan has no date, and none of the server's flags. So a comment gives the command that runs it as the page did. */
function tomlOf(served: ServerSetup, asked: RunOptions, name: string): string {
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
  return `${comment}\n${stringify({ scan: { [name]: tableOf(asked) } }).trim()}\n`;
}

export function formatQuestion({ options, extras }: PageRequest, served: ServerSetup): QuestionTexts {
  const { command, by, name = 'my_scan' } = extras;
  // The columns of breadth are about its own rows, and mean nothing in a scan.
  const ofScan = command === 'breadth' ? { ...options, select: undefined, sort: undefined, limit: undefined } : options;
  return { command: commandOf(served, options, command, by), toml: tomlOf(served, ofScan, name) };
}
