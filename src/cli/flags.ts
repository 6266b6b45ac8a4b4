/* Every flag that more than one command has, so that it means the same in all of them. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { FORMATS } from '../io/output/rows.js';

interface Flag {
  readonly flags: string;
  readonly help: string;
  readonly repeats?: true;
  readonly choices?: readonly string[];
}

const GROUPS = {
  'What to ask:': {
    where: { flags: '-w, --where <expr>', help: 'the filter; repeated, all must hold', repeats: true },
    scan: { flags: '--scan <name>', help: 'a saved or built-in scan; flags override its settings' },
    select: { flags: '-s, --select <list>', help: "columns: 'rsi14, close / sma200 as trend'", repeats: true },
    sort: { flags: '--sort <list>', help: "'rsi14 desc, volume'; by default, by symbol", repeats: true },
    limit: { flags: '-n, --limit <n>', help: 'at most this many rows' },
    new: { flags: '--new', help: 'only matches that did not match on the bar before' },
    let: { flags: '--let <name=expr>', help: 'a definition of your own', repeats: true },
    sweep: {
      flags: '--sweep <name=values>',
      help: 'n=10..30:5 or n=14,28; repeated, every combination',
      repeats: true,
    },
    config: { flags: '--config <file>', help: 'definitions and scans, in place of ./indica.toml and your own' },
  },
  'Which bars:': {
    asOf: { flags: '--as-of <date>', help: 'ignore later bars: 2025-09-17, or today' },
    from: { flags: '--from <date>', help: 'the first date wanted; earlier bars still warm up' },
    to: { flags: '--to <date>', help: 'the last date wanted' },
    maxAge: { flags: '--max-age <days>', help: 'how far behind a symbol may be before it is stale (default: 7)' },
    timeframe: { flags: '--timeframe <length>', help: 'resample first: 5m, 1h, 1d, 1w, 1mo' },
    session: { flags: '--session <hh:mm>', help: "the open (default: the usual time of a day's first bar)" },
  },
  'Which symbols:': {
    symbols: { flags: '--symbols <list>', help: "only these: TCS,INFY or 'NIFTY*' or @file", repeats: true },
    exclude: { flags: '--exclude <list>', help: 'all but these', repeats: true },
    meta: { flags: '--meta <file>', help: 'a CSV by symbol, whose columns become names' },
    benchmark: { flags: '--benchmark <x>', help: 'a symbol among the inputs, or a file' },
  },
  'Reading files:': {
    columns: { flags: '--columns <map>', help: 'which header is which field: close=LTP,date=When' },
    dateOrder: { flags: '--date-order <order>', help: 'for dates like 03/04/2025', choices: ['dmy', 'mdy'] },
    decimal: { flags: '--decimal <mark>', help: 'for numbers like 1,234', choices: ['point', 'comma'] },
    series: { flags: '--series <list>', help: 'exchange series to keep (default: the equity ones)', repeats: true },
    tz: { flags: '--tz <zone>', help: 'the zone in which to read epochs and UTC stamps' },
    adjusted: { flags: '--adjusted', help: "scale prices by the file's adjusted close" },
    actions: { flags: '--actions <file>', help: 'splits and bonuses to apply' },
    renames: { flags: '--renames <file>', help: 'changes of symbol to apply' },
  },
  'Output:': {
    format: { flags: '-f, --format <format>', help: 'by default, a table', choices: FORMATS },
    output: { flags: '-o, --output <file>', help: 'written whole or not at all; its extension sets the format' },
    quiet: { flags: '-q, --quiet', help: 'no summary, and only warnings of a broken download' },
    verbose: { flags: '-v, --verbose', help: 'name every symbol and warning' },
    strict: { flags: '--strict', help: 'fail on any unreadable file or damaged row' },
    failEmpty: { flags: '--fail-empty', help: 'exit with 3 when nothing matches' },
  },
  'How the work is done:': {
    workers: { flags: '-j, --workers <n>', help: 'threads (default: one for each core)' },
    shard: { flags: '--shard <k/n>', help: 'take only this stable share of the symbols' },
    fullHistory: { flags: '--full-history', help: 'read whole files, not just the end that is needed' },
  },
} satisfies Record<string, Record<string, Flag>>;

export type FlagName = { [Group in keyof typeof GROUPS]: keyof (typeof GROUPS)[Group] }[keyof typeof GROUPS];

export const FILE_FLAGS: readonly FlagName[] = [
  'symbols',
  'exclude',
  'columns',
  'dateOrder',
  'decimal',
  'series',
  'tz',
  'renames',
  'workers',
  'quiet',
  'verbose',
  'strict',
];

export const QUERY_FLAGS: readonly FlagName[] = [
  ...FILE_FLAGS,
  ...([
    'where',
    'scan',
    'let',
    'config',
    'new',
    'timeframe',
    'session',
    'meta',
    'benchmark',
    'adjusted',
    'actions',
    'format',
  ] as const),
];

/** For the commands that read the files through and print a result. */
export const BATCH_FLAGS: readonly FlagName[] = [...QUERY_FLAGS, 'asOf', 'maxAge', 'output', 'fullHistory'];

export const PATHS_HELP = 'files, folders, quoted globs, or - for stdin';

function onlyOneScan(name: string, earlier?: string): string {
  if (earlier !== undefined)
    throw new InvalidArgumentError('A run takes one scan. To narrow one by another, pass its matches to --symbols.');
  return name;
}

export function addFlags(command: Command, names: readonly FlagName[]): Command {
  for (const [group, flags] of Object.entries<Record<string, Flag>>(GROUPS)) {
    for (const [name, { flags: spelling, help, repeats, choices }] of Object.entries(flags)) {
      if (!names.includes(name as FlagName)) continue;
      const option = new Option(spelling, help).helpGroup(group);
      if (choices) option.choices(choices);
      if (repeats) option.argParser((value, earlier: string[] | undefined) => [...(earlier ?? []), value]);
      if (name === 'scan') option.argParser(onlyOneScan);
      command.addOption(option);
    }
  }
  return command;
}

export const withExamples = (command: Command, examples: readonly string[]): Command =>
  command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
