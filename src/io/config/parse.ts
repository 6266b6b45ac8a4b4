/* indica.toml: definitions under [define], and saved scans under [scan.NAME]. */
import { dirname, resolve } from 'node:path';
import { parseDefinition, type Definition } from '../../core/language/definitions.js';
import type { Script } from '../../core/language/syntax.js';
import { didYouMean } from '../../core/suggest.js';
import { KINDS, parseToml } from './toml.js';

/** The flags that a scan can set, apart from its expressions. */
export interface ScanSettings {
  limit?: number;
  new?: boolean;
  maxAge?: number;
  timeframe?: string;
  session?: string;
  symbols?: string[];
  exclude?: string[];
  benchmark?: string;
  meta?: string;
}

export interface SavedScan {
  readonly name: string;
  /** Its file and line. */
  readonly origin: string;
  readonly isBuiltIn: boolean;
  readonly description: string;
  readonly where: readonly Script[];
  readonly select: readonly Script[];
  readonly sort: readonly Script[];
  readonly settings: ScanSettings;
  /** Its keys and values as they were written. */
  readonly table: Readonly<Record<string, unknown>>;
}

export interface Config {
  readonly definitions: readonly Definition[];
  readonly scans: readonly SavedScan[];
}

const SCAN_KEYS = new Map<string, keyof typeof KINDS>([
  ...(['description', 'timeframe', 'session', 'benchmark', 'meta'] as const).map((key) => [key, 'text'] as const),
  ...(['where', 'select', 'sort', 'symbols', 'exclude'] as const).map((key) => [key, 'texts'] as const),
  ['limit', 'whole'],
  ['max_age', 'whole'],
  ['new', 'flag'],
]);

/** A scan's name ignores case, and whether its words are joined by `-` or `_`. */
export const scanKey = (name: string): string => name.toLowerCase().replaceAll('-', '_');

export function parseConfig(text: string, path: string, isBuiltIn = false): Config {
  const { document, originOf, fault, entriesOf } = parseToml(text, path);

  function scanOf([name, value]: [string, unknown]): SavedScan {
    const table: Record<string, unknown> = {};
    for (const [written, setting] of entriesOf(value, 'scan', name)) {
      const key = scanKey(written);
      const kind = SCAN_KEYS.get(key);
      const known = didYouMean(key, SCAN_KEYS.keys()) || `. It can have ${[...SCAN_KEYS.keys()].join(', ')}`;
      if (!kind) throw fault(['scan', name, written], `a scan has no setting "${written}"${known}`);
      if (!KINDS[kind].fits(setting)) throw fault(['scan', name, written], `${written} must be ${KINDS[kind].noun}`);
      table[key] = setting;
    }
    const texts = (key: string): string[] => [table[key] ?? []].flat() as string[];
    const scripts = (key: string): Script[] =>
      texts(key).map((one) => ({ text: one, origin: originOf(['scan', name, key]) }));
    // A file that a scan names is found beside the config, wherever the command is run from.
    const beside = (file: string): string => resolve(dirname(path), file);
    const lists = (key: string): string[] | undefined =>
      key in table ? texts(key).map((list) => list.replace(/(?<=(?:^|,)\s*@)[^,]+/g, beside)) : undefined;
    const {
      description = '',
      meta,
      max_age: maxAge,
      ...rest
    } = table as Omit<ScanSettings, 'maxAge'> & { description?: string; max_age?: number };
    const { limit, timeframe, session, benchmark } = rest;
    return {
      name,
      origin: originOf(['scan', name]),
      isBuiltIn,
      description,
      where: scripts('where'),
      select: scripts('select'),
      sort: scripts('sort'),
      settings: {
        limit,
        new: rest.new,
        maxAge,
        timeframe,
        session,
        benchmark,
        meta: meta && beside(meta),
        symbols: lists('symbols'),
        exclude: lists('exclude'),
      },
      table,
    };
  }

  const { define = {}, scan = {}, ...others } = document;
  for (const key of Object.keys(others)) {
    if (SCAN_KEYS.has(key))
      throw fault([key], `"${key}" must be part of a scan. Put a line such as [scan.my_scan] above it`);
    throw fault(
      [key],
      `unknown section "${key}"${didYouMean(key, ['define', 'scan']) || '. There are [define] and [scan.NAME]'}`,
    );
  }
  const definitions = entriesOf(define, 'define').map(([head, body]) => {
    if (!['string', 'number', 'boolean'].includes(typeof body))
      throw fault(['define', head], `${head} must be an expression in quotes`);
    return parseDefinition(head, String(body), originOf(['define', head]));
  });
  return { definitions, scans: entriesOf(scan, 'scan').map(scanOf) };
}
