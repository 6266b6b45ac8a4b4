/* Checks what the page asks. As on the other routes, nothing in a request can name a file. */
import { UsageError } from '../../../../core/errors.js';
import { OPTIONS, type CommandName, type RunOptions } from '../../../context/options.js';
import type { PageRoute, Question } from '../page-api.js';
import { parseOptions } from '../requests.js';

const TABLE_COMMANDS = ['screen', 'backtest', 'breadth'] as const;
export type TableCommand = (typeof TABLE_COMMANDS)[number];

/** The options of a request that are no flag of its command. */
interface Extras {
  readonly symbol?: string;
  readonly bars?: string;
  readonly by?: string;
  readonly format?: string;
  readonly name?: string;
  readonly command?: TableCommand;
}

/** A request as plain data, for the thread that answers it. */
export interface PageRequest {
  readonly route: PageRoute;
  readonly options: RunOptions;
  readonly extras: Extras;
}

interface RouteSpec {
  /** Only the flags of this command are used. */
  readonly command?: CommandName;
  /** Its flags besides those of a `Question`. */
  readonly flags?: readonly string[];
  /** The values that each may have. With none, any text will do. */
  readonly extras?: Partial<Record<keyof Extras, readonly string[]>>;
  readonly required?: keyof Extras;
}

const QUESTION_KEYS: readonly (keyof Question)[] = [
  ...(['where', 'select', 'sort', 'limit', 'asOf', 'new', 'timeframe', 'session', 'maxAge'] as const),
  ...(['symbols', 'exclude', 'benchmark', 'scan'] as const),
];

const ROUTES: Record<PageRoute, RouteSpec> = {
  catalogue: {},
  market: {},
  screen: { command: 'screen' },
  chart: { command: 'screen', extras: { symbol: [], bars: ['day', 'week'] }, required: 'symbol' },
  explain: { command: 'explain', extras: { symbol: [] }, required: 'symbol' },
  backtest: { command: 'backtest', flags: ['from', 'to', 'hold'], extras: { by: OPTIONS.get('by')?.choices } },
  breadth: { command: 'breadth', flags: ['from', 'to'], extras: { by: [] } },
  download: { extras: { command: TABLE_COMMANDS, format: ['csv', 'tradingview'] }, required: 'format' },
  copy: { extras: { command: TABLE_COMMANDS, name: [] } },
};

export const PAGE_ROUTES = Object.keys(ROUTES) as PageRoute[];

/** A route that takes `command` also takes what that command's own route does. */
function specOf(route: PageRoute, command: unknown): RouteSpec {
  const own = ROUTES[route];
  if (!own.extras?.command) return own;
  const other = ROUTES[TABLE_COMMANDS.find((name) => name === command) ?? 'screen'];
  return { ...other, ...own, extras: { ...other.extras, ...own.extras } };
}

function checkExtras(
  route: PageRoute,
  { extras = {}, required }: RouteSpec,
  given: Readonly<Record<string, string>>,
): Extras {
  if (required && !(required in given)) throw new UsageError(`/page/${route} needs "${required}"`);
  for (const [name, choices] of Object.entries(extras)) {
    if (name in given && choices.length > 0 && !choices.includes(given[name]))
      throw new UsageError(`${name} must be ${choices.join(' or ')}`);
  }
  return given;
}

export function parsePageRequest(route: PageRoute, given: Readonly<Record<string, unknown>>): PageRequest {
  const spec = specOf(route, given.command);
  const { command, flags = [], extras = {} } = spec;
  const allowed = new Map([
    // The page has one box for each list, so it gives one text.
    ...[...QUESTION_KEYS, ...flags].map((name) => [name, name === 'new' ? 'switch' : 'text'] as const),
    ...Object.keys(extras).map((name) => [name, 'text'] as const),
  ]);
  const values = Object.entries(parseOptions(`page/${route}`, allowed, [given])).filter(
    ([, value]) => typeof value !== 'string' || value.trim() !== '',
  );
  // `scan` stands for flags that every command has, though breadth has no --scan.
  const isFlag = (name: string): boolean =>
    !(name in extras) &&
    command !== undefined &&
    (name === 'scan' || OPTIONS.get(name)?.commands.includes(command) === true);
  const ownValues = values.filter(([name]) => name in extras).map(([name, value]) => [name, String(value)] as const);
  return {
    route,
    options: Object.fromEntries(values.filter(([name]) => isFlag(name))),
    extras: checkExtras(route, spec, Object.fromEntries(ownValues)),
  };
}
