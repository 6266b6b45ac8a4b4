/* What a request may ask. It has the command line's options, less every one that names a file. */
import { columnName } from '../../../core/bars.js';
import { messageOf, UsageError } from '../../../core/errors.js';
import { didYouMean } from '../../../core/suggest.js';
import {
  formatCsv,
  isRecord,
  isScalar,
  rowsOfColumns,
  rowsOfRecords,
  type GridRow,
} from '../../../io/input/grids/grid.js';
import { FORMATS, type OutputFormat } from '../../../io/output/rows.js';
import { OPTIONS, optionsFor, type OptionSpec, type RunOptions } from '../../context/options.js';
import { splitItems } from '../../context/settings.js';

export interface RequestOptions extends RunOptions {
  readonly format?: OutputFormat;
  /** For `/compute`, the name of bars that do not carry one; for `/indicators`, what to look for. */
  readonly symbol?: string;
  readonly search?: string;
}

export type Route = 'screen' | 'explain' | 'compute' | 'indicators';

/** A request as plain data, for the thread that answers it. */
export interface ApiRequest {
  readonly route: Route;
  readonly options: RequestOptions;
  /** The price file in a `/compute` request. */
  readonly bytes?: Uint8Array;
}

/** Each route's options besides its command's, all of them texts. */
const OWN_OPTIONS: Record<Route, readonly string[]> = {
  screen: ['format'],
  explain: ['format'],
  compute: ['format', 'symbol'],
  indicators: ['format', 'search'],
};

const namesFile = (name: string): boolean =>
  OPTIONS.get(name)?.isFile === true || ['output', 'path', 'paths'].includes(name);

function allowedOptions(route: Route): Map<string, OptionSpec['kind']> {
  const shared = [...optionsFor(route)].filter(([, { isFile, access }]) => !isFile && access !== 'no requests');
  return new Map([
    ...shared.map(([name, { kind }]) => [name, kind] as const),
    ...OWN_OPTIONS[route].map((name) => [name, 'text'] as const),
  ]);
}

function parseValue(name: string, kind: OptionSpec['kind'] | undefined, values: readonly unknown[]): unknown {
  if (values.length === 0 || !values.every((value) => ['string', 'number', 'boolean'].includes(typeof value))) {
    throw new UsageError(`${name} must be a text, a number, true or false`);
  }
  const texts = values.map(String);
  if (kind === 'list') return texts;
  if (texts.length > 1) throw new UsageError(`${name} is given more than once`);
  if (kind !== 'switch') return texts[0];
  if (!['', '1', 'true', '0', 'false'].includes(texts[0])) throw new UsageError(`${name} must be true or false`);
  return !['0', 'false'].includes(texts[0]);
}

type GivenOptions = Readonly<Record<string, unknown>>;

/** Options may be written `as-of`, `as_of` or `asOf`. One that is in both the query and the body is given twice. */
export function parseOptions(
  route: string,
  allowed: ReadonlyMap<string, OptionSpec['kind']>,
  parts: readonly GivenOptions[],
): RunOptions {
  const given = new Map<string, unknown[]>();
  for (const [written, value] of parts.flatMap((part) => Object.entries(part))) {
    const name = columnName(written).replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
    if (namesFile(name)) throw new UsageError(`a request cannot name a file. Give --${name} when starting the server`);
    if (!allowed.has(name))
      throw new UsageError(`/${route} has no option "${written}"${didYouMean(name, [...allowed.keys()])}`);
    if (value !== null) given.set(name, [...(given.get(name) ?? []), ...[value].flat()]);
  }
  const options = Object.fromEntries(
    [...given].map(([name, values]) => [name, parseValue(name, allowed.get(name), values)]),
  ) as RunOptions;
  if ([...splitItems(options.symbols), ...splitItems(options.exclude)].some((item) => item.startsWith('@'))) {
    throw new UsageError('a request cannot name a file. List the symbols themselves');
  }
  return options;
}

export function requestOptions(route: Route, ...parts: readonly GivenOptions[]): RequestOptions {
  const options: RequestOptions = parseOptions(route, allowedOptions(route), parts);
  if (options.format && !FORMATS.includes(options.format))
    throw new UsageError(`format must be one of ${FORMATS.join(', ')}`);
  return options;
}

const MOST_KEYS = 256;

function rowsOfBars(bars: unknown): GridRow[] | undefined {
  if (Array.isArray(bars) && bars.every(isRecord)) return rowsOfRecords(bars, MOST_KEYS);
  if (!isRecord(bars) || !Object.values(bars).every(Array.isArray)) {
    throw new UsageError('bars must be an array of objects, or an object of arrays');
  }
  const rows = rowsOfColumns(Object.entries(bars) as [string, GridRow][]);
  if (!rows) throw new UsageError('the columns of bars differ in length');
  return rows[0].length > MOST_KEYS ? undefined : rows;
}

/** Bars in JSON, as objects or as columns, written as CSV so that they are read just as a file is. */
export function csvOfBars(bars: unknown): Uint8Array {
  const rows = rowsOfBars(bars);
  if (!rows) throw new UsageError(`bars have more than ${MOST_KEYS} different keys`);
  if (!rows.every((cells) => cells.every(isScalar))) {
    throw new UsageError('a value in bars must be a number, a text or null');
  }
  return formatCsv(rows);
}

export function jsonOf(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch (error) {
    throw new UsageError(`the body is not valid JSON: ${messageOf(error)}`);
  }
}
