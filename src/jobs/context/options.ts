/*
 * The one table of a run's options. The command line makes its flags from it, the library and the server check what
 * they are given against it, and the option types below are derived from it.
 */
import { FORMATS } from '../../io/output/rows.js';

const LIVE_OR_STORED = ['screen', 'explain', 'compute', 'backtest', 'stream'] as const;
const STORED = ['screen', 'explain', 'compute', 'backtest'] as const;
const EVALUATING = [...LIVE_OR_STORED, 'breadth', 'serve'] as const;
const READING = [...EVALUATING, 'check', 'convert'] as const;

export type CommandName = (typeof READING)[number] | 'fetch' | 'indicators' | 'scans';

export interface OptionSpec {
  /** As the command line spells it. Everywhere else the option goes by its key in the table. */
  readonly flag: string;
  readonly help: string;
  readonly commands: readonly CommandName[];
  /** A `list` is one text or several, and its flag can be repeated. */
  readonly kind: 'text' | 'list' | 'number' | 'switch';
  /** Set on a list whose flag is not repeated: given twice, the later value is used. */
  readonly singleFlag?: true;
  readonly choices?: readonly string[];
  /** A file that the run reads. A request to the server cannot give one, and no output may overwrite it. */
  readonly isFile?: true;
  /** Where it is not for everyone: only the command line has it, or a request to the server cannot set it. */
  readonly access?: 'command line' | 'no requests';
}

type OptionTable = Record<string, OptionSpec>;

const QUERY = {
  where: {
    flag: '-w, --where <expr>',
    help: 'the filter, a Chartink scan, or @FILE to read one from a file. If you give several, all must be met',
    commands: [...LIVE_OR_STORED, 'breadth'],
    kind: 'list',
  },
  scan: {
    flag: '--scan <name>',
    help: 'a saved or built-in scan. Flags replace its settings. screen also takes several, or "all"',
    commands: LIVE_OR_STORED,
    kind: 'list',
  },
  select: {
    flag: '-s, --select <list>',
    help: "the columns to show, such as 'rsi14, close / sma200 as trend', or '*'",
    commands: ['screen', 'compute', 'breadth', 'stream'],
    kind: 'list',
  },
  sort: {
    flag: '--sort <list>',
    help: "the order of the rows, such as 'rsi14 desc, volume' (default: by symbol)",
    commands: ['screen', 'compute', 'breadth'],
    kind: 'list',
  },
  limit: {
    flag: '-n, --limit <n>',
    help: 'at most this many rows',
    commands: ['screen', 'compute', 'breadth'],
    kind: 'number',
  },
  new: { flag: '--new', help: 'only matches that did not match on the bar before', commands: STORED, kind: 'switch' },
  let: {
    flag: '--let <name=expr>',
    help: 'give a name to an expression, such as gap=close/sma50-1',
    commands: EVALUATING,
    kind: 'list',
  },
  sweep: {
    flag: '--sweep <name=values>',
    help: 'try several values of a name: n=14,28, or n=10..30:5 for steps of 5. Repeat it to try every combination',
    commands: ['compute', 'backtest'],
    kind: 'list',
  },
  /** Where two files define the same name, the earlier file's definition is used. */
  config: {
    flag: '--config <file>',
    help: 'read definitions and scans from this file, and not from indica.toml',
    commands: [...EVALUATING, 'scans'],
    kind: 'list',
    singleFlag: true,
    isFile: true,
  },
  /** The command line loads these before a run starts. A run itself never loads code, whatever its options say. */
  plugin: {
    flag: '--plugin <file>',
    help: 'run a JavaScript file that defines indicators; can be repeated',
    commands: [...EVALUATING, 'indicators'],
    kind: 'list',
    isFile: true,
    access: 'command line',
  },
  forward: {
    flag: '--forward <bars>',
    help: 'add the percent change to the close so many bars later: 5,20',
    commands: ['compute'],
    kind: 'list',
    singleFlag: true,
  },
  dropUnknown: {
    flag: '--drop-unknown',
    help: 'leave out rows with an unknown cell',
    commands: ['compute'],
    kind: 'switch',
  },
  hold: {
    flag: '--hold <bars>',
    help: 'buy at the open after a match, and sell at the close this many bars after the match (default: 5,20)',
    commands: ['backtest'],
    kind: 'text',
  },
  by: {
    flag: '--by <group>',
    help: 'give separate rows for each year or symbol',
    commands: ['backtest'],
    kind: 'text',
    choices: ['year', 'symbol'],
  },
  signals: {
    flag: '--signals',
    help: 'list each match, in place of the totals',
    commands: ['backtest'],
    kind: 'switch',
  },
} as const satisfies OptionTable;

const BARS = {
  asOf: { flag: '--as-of <date>', help: 'ignore later bars: 2025-09-17, or today', commands: EVALUATING, kind: 'text' },
  from: {
    flag: '--from <date>',
    help: 'the first date wanted. Indicators still use the bars before it',
    commands: ['compute', 'backtest', 'breadth'],
    kind: 'text',
  },
  to: { flag: '--to <date>', help: 'the last date wanted', commands: ['compute', 'backtest', 'breadth'], kind: 'text' },
  maxAge: {
    flag: '--max-age <days>',
    help: 'leave out symbols that have not traded for more days than this (default: 7)',
    commands: [...STORED, 'breadth', 'serve', 'check'],
    kind: 'number',
  },
  timeframe: {
    flag: '--timeframe <length>',
    help: 'build longer bars from yours: 5m, 1h, 1d, 1w, 1mo',
    commands: [...LIVE_OR_STORED, 'breadth'],
    kind: 'text',
  },
  session: {
    flag: '--session <hh:mm>',
    help: 'the time at which the market opens (default: the usual start of trading in the files)',
    commands: EVALUATING,
    kind: 'text',
  },
  intrabar: {
    flag: '--intrabar',
    help: 'with --timeframe, test the filter on every line, before the bar is complete',
    commands: ['stream'],
    kind: 'switch',
  },
} as const satisfies OptionTable;

const SYMBOLS = {
  symbols: {
    flag: '--symbols <list>',
    help: "only these: TCS,INFY or 'NIFTY*' or @file",
    commands: READING,
    kind: 'list',
  },
  exclude: { flag: '--exclude <list>', help: 'all but these', commands: READING, kind: 'list' },
  meta: {
    flag: '--meta <file>',
    help: 'a CSV of facts about each symbol, such as its sector, for filters to use; can be repeated',
    commands: EVALUATING,
    kind: 'list',
    isFile: true,
  },
  list: {
    flag: '--list <name=file>',
    help: 'a list of symbols, for in_list("name")',
    commands: EVALUATING,
    kind: 'list',
    isFile: true,
  },
  benchmark: {
    flag: '--benchmark <x>',
    help: 'the index to compare with: a symbol in your files, or a file',
    commands: EVALUATING,
    kind: 'text',
  },
} as const satisfies OptionTable;

const FILES = {
  columns: {
    flag: '--columns <map>',
    help: 'say what a header means, such as close=LTP,date=When',
    commands: READING,
    kind: 'text',
  },
  dateOrder: {
    flag: '--date-order <order>',
    help: 'whether the day or the month comes first in 03/04/2025',
    commands: READING,
    kind: 'text',
    choices: ['dmy', 'mdy'],
  },
  decimal: {
    flag: '--decimal <mark>',
    help: 'the decimal mark, for numbers like 1,234',
    commands: READING,
    kind: 'text',
    choices: ['point', 'comma'],
  },
  series: {
    flag: '--series <list>',
    help: 'the series to keep, such as EQ,BE or all (default: those of shares)',
    commands: READING,
    kind: 'list',
  },
  tz: {
    flag: '--tz <zone>',
    help: 'your time zone, such as Asia/Kolkata, for files whose times are in UTC',
    commands: READING,
    kind: 'text',
  },
  adjusted: {
    flag: '--adjusted',
    help: "adjust prices for splits, using the file's Adj Close column",
    commands: [...EVALUATING, 'check'],
    kind: 'switch',
  },
  actions: {
    flag: '--actions <file>',
    help: 'splits, bonuses, rights issues and demergers to apply; can be repeated',
    commands: [...EVALUATING, 'check'],
    kind: 'list',
    isFile: true,
  },
  raw: {
    flag: '--raw',
    help: 'use prices as traded, without the corporate actions that the folder lists',
    commands: [...EVALUATING, 'check'],
    kind: 'switch',
  },
  renames: {
    flag: '--renames <file>',
    help: 'changes of symbol to apply; can be repeated',
    commands: READING,
    kind: 'list',
    isFile: true,
  },
} as const satisfies OptionTable;

const OUTPUT = {
  format: {
    flag: '-f, --format <format>',
    help: 'by default, a table',
    commands: ['screen', 'compute', 'backtest', 'breadth', 'stream', 'check', 'indicators', 'scans'],
    kind: 'text',
    choices: FORMATS,
    access: 'command line',
  },
  output: {
    flag: '-o, --output <file>',
    help: 'save the result in this file. An ending such as .csv or .html sets the format',
    commands: [...STORED, 'breadth', 'check', 'indicators', 'scans'],
    kind: 'text',
    access: 'command line',
  },
  quiet: {
    flag: '-q, --quiet',
    help: 'no summary, and only warnings of a broken download',
    commands: [...READING, 'fetch'],
    kind: 'switch',
    access: 'command line',
  },
  verbose: {
    flag: '-v, --verbose',
    help: 'name every symbol and warning',
    commands: [...LIVE_OR_STORED, 'breadth', 'check', 'convert', 'fetch'],
    kind: 'switch',
    access: 'command line',
  },
  strict: { flag: '--strict', help: 'fail on any unreadable file or damaged row', commands: READING, kind: 'switch' },
  failEmpty: {
    flag: '--fail-empty',
    help: 'exit with 3 when nothing matches',
    commands: [...STORED, 'breadth'],
    kind: 'switch',
    access: 'command line',
  },
} as const satisfies OptionTable;

const WORK = {
  workers: {
    flag: '-j, --workers <n>',
    help: 'threads (default: one for each core)',
    commands: READING,
    kind: 'number',
    access: 'no requests',
  },
  shard: {
    flag: '--shard <k/n>',
    help: 'split the symbols into N parts, and take only part K',
    commands: ['screen', 'compute', 'backtest', 'convert'],
    kind: 'text',
    access: 'no requests',
  },
  fullHistory: {
    flag: '--full-history',
    help: 'read whole files, not just the end that is needed',
    commands: [...STORED, 'breadth'],
    kind: 'switch',
  },
} as const satisfies OptionTable;

/** By their headings in `--help`. */
export const OPTION_GROUPS: Readonly<Record<string, OptionTable>> = {
  'What to ask:': QUERY,
  'Which bars:': BARS,
  'Which symbols:': SYMBOLS,
  'Reading files:': FILES,
  'Output:': OUTPUT,
  'How the work is done:': WORK,
};

const ALL = { ...QUERY, ...BARS, ...SYMBOLS, ...FILES, ...OUTPUT, ...WORK };

export const OPTIONS: ReadonlyMap<string, OptionSpec> = new Map(Object.entries(ALL));

/** The options that a program can pass to a command, through the library or the server. */
export const optionsFor = (command: CommandName): Map<string, OptionSpec> =>
  new Map([...OPTIONS].filter(([, { commands, access }]) => commands.includes(command) && access !== 'command line'));

export type OneOrMany = string | readonly string[];

type All = typeof ALL;

type ValueOf<Spec extends OptionSpec> = Spec extends { choices: readonly (infer Choice)[] }
  ? Choice
  : { text: string; list: OneOrMany; number: number; switch: boolean }[Spec['kind']];

/** Every flag of the command line. */
export type Flags = { readonly [Name in keyof All]?: ValueOf<All[Name]> };

/** The options that a program can pass to any of some commands. */
export type OptionsFor<Command extends CommandName> = {
  readonly [
    Name in keyof All as All[Name] extends { access: 'command line' }
      ? never
      : Command extends All[Name]['commands'][number]
        ? Name
        : never
  ]?: ValueOf<All[Name]>;
};

export type RunOptions = OptionsFor<CommandName>;
