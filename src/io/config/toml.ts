/* What indica.toml and market.toml share: parsing, the kinds of values, and errors that name the line. */
import { parse, TomlError } from 'smol-toml';
import { UsageError } from '../../core/errors.js';
import { explainTomlError } from './toml-advice.js';

export const KINDS = {
  text: { noun: 'a text in quotes', fits: (value: unknown) => typeof value === 'string' },
  texts: {
    noun: 'a text in quotes, or a list of them',
    fits: (value: unknown) => [value].flat().every((one) => typeof one === 'string'),
  },
  whole: { noun: 'a whole number', fits: (value: unknown) => Number.isInteger(value) && Number(value) >= 0 },
  flag: { noun: 'true or false', fits: (value: unknown) => typeof value === 'boolean' },
};

export const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);

/** The line of each key by its dotted path, since the parser keeps no positions. */
function linesOfKeys(text: string): Map<string, number> {
  const keysIn = (path: string): string[] =>
    [...path.matchAll(/"([^"]*)"|'([^']*)'|[\w-]+/g)].map((key) => key.at(1) ?? key.at(2) ?? key[0]);
  const lines = new Map<string, number>();
  let table: string[] = [];
  text.split('\n').forEach((line, index) => {
    const header = /^\s*\[([^[\]]+)\]/.exec(line)?.[1];
    const key = /^((?:"[^"]*"|'[^']*'|[\w\s.-])+)=/.exec(line)?.[1];
    if (header !== undefined) table = keysIn(header);
    const path = [...table, ...keysIn(key ?? '')];
    for (let depth = 1; depth <= path.length; depth++) {
      const name = path.slice(0, depth).join('.');
      if (!lines.has(name)) lines.set(name, index + 1);
    }
  });
  return lines;
}

function parseDocument(text: string, path: string): Record<string, unknown> {
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split('\n')[0].replace('Invalid TOML document: ', '');
    const advice = explainTomlError(reason, text.split('\n').at(error.line - 1) ?? '');
    throw new UsageError(`${path}:${error.line}: ${advice}\n${error.codeblock.trimEnd()}`);
  }
}

export interface TomlFile {
  readonly document: Record<string, unknown>;
  /** The file and line of a key, given by its path from the top. */
  readonly originOf: (keys: readonly string[]) => string;
  readonly fault: (keys: readonly string[], reason: string) => UsageError;
  /** Throws unless `value`, which is at `keys`, is a table. */
  readonly entriesOf: (value: unknown, ...keys: string[]) => [string, unknown][];
}

export function parseToml(text: string, path: string): TomlFile {
  const document = parseDocument(text, path);
  const lines = linesOfKeys(text);
  const originOf = (keys: readonly string[]): string => {
    const line = lines.get(keys.join('.'));
    return line === undefined && keys.length > 1 ? originOf(keys.slice(0, -1)) : `${path}:${line ?? 1}`;
  };
  const fault = (keys: readonly string[], reason: string) => new UsageError(`${originOf(keys)}: ${reason}`);
  const entriesOf = (value: unknown, ...keys: string[]): [string, unknown][] => {
    if (isTable(value)) return Object.entries(value);
    throw fault(keys, `${keys.join('.')} must be a section, which starts with the line [${keys.join('.')}]`);
  };
  return { document, originOf, fault, entriesOf };
}
