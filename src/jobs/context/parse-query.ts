/* Parses the filter, columns, sort and definitions that the options, a saved scan and the config give. */
import type { Filter } from '../../core/chartink/filter.js';
import { mayBeSegment } from '../../core/chartink/may-be-segment.js';
import { UsageError } from '../../core/errors.js';
import type { Scope } from '../../core/language/environment.js';
import { definitionsOf, parseDefinition, type Definition, type Definitions } from '../../core/language/definitions.js';
import { ExpressionError } from '../../core/language/error.js';
import { parse, parseSelect, parseSort } from '../../core/language/parse.js';
import type { Script } from '../../core/language/syntax.js';
import type { QuerySpec } from '../../core/query/query.js';
import { parseSweeps } from '../../core/query/sweep.js';
import { loadConfig } from '../../io/config/load.js';
import { chooseScans, skippedScanWarning, type ChosenScan } from './choose-scans.js';
import type { Diagnostics } from './diagnostics.js';
import type { RunOptions } from './options.js';
import { asList } from './settings.js';

export interface ParsedQuery {
  readonly spec: QuerySpec;
  readonly definitions: Definitions;
  /** The options given, and the scan's settings where none was. */
  readonly options: RunOptions;
  /** Set where `--scan` gives several. Their filters are in the spec, each marked with its scan's name. */
  readonly scans?: readonly ChosenScan[];
}

function parseLet(text: string): Definition {
  const at = text.indexOf('=');
  if (at < 1) throw new UsageError(`--let takes NAME=EXPRESSION, such as 'gap=close / sma50 - 1', not "${text}"`);
  return parseDefinition(text.slice(0, at), text.slice(at + 1), '--let');
}

/** The translator is loaded only for a filter that is not in our language. */
async function parseWhere(script: Script, definitions: Definitions): Promise<Filter> {
  try {
    const expr = parse(script);
    if (!mayBeSegment(expr, definitions)) return { expr, notices: [] };
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
  }
  return (await import('../../core/chartink/filter.js')).parseFilter(script, definitions);
}

export async function parseQuery(given: RunOptions, diagnostics: Diagnostics): Promise<ParsedQuery> {
  const config = await loadConfig(asList(given.config), given.scan !== undefined);
  const { only: scan, several } = await chooseScans(config, given);
  if (scan?.where.length && asList(given.where).length > 0) {
    const detail = `to use both, copy the filter that "indica scans ${scan.name}" shows into a second --where`;
    diagnostics.warn([{ cause: "--where replaces the scan's filter", detail }]);
  }

  function parsed<Item>(
    key: 'where' | 'select' | 'sort',
    read: (script: Script | string) => Item[],
  ): (Item & { scope: Scope })[] {
    const own = asList(given[key]);
    const scope: Scope = { kind: own.length === 0 && scan?.isBuiltIn ? 'built-in scan' : 'user' };
    return [...(own.length > 0 ? own : (scan?.[key] ?? []))].flatMap(read).map((item) => ({ ...item, scope }));
  }
  const definitions = definitionsOf(config.definitions, asList(given.let).map(parseLet));
  async function parseFilters(parts: readonly { script: Script | string; scope: Scope; scan?: string }[]) {
    const filters = [];
    for (const { script, ...origin } of parts) {
      const { notices, ...filter } = await parseWhere(
        typeof script === 'string' ? { text: script } : script,
        definitions,
      );
      diagnostics.warn(notices);
      filters.push({ ...filter, ...origin });
    }
    return filters;
  }
  const where = await parseFilters(parsed('where', (script) => [{ script }]));
  const scans: ChosenScan[] = [];
  for (const { saved, ...chosen } of several ?? []) {
    const scope: Scope = { kind: saved.isBuiltIn ? 'built-in scan' : 'user' };
    try {
      if (!chosen.runsAlone)
        where.push(...(await parseFilters(saved.where.map((script) => ({ script, scope, scan: saved.name })))));
      scans.push(chosen);
    } catch (error) {
      if (!chosen.isOptional || !(error instanceof ExpressionError)) throw error;
      diagnostics.warn([skippedScanWarning(chosen, error.reason)]);
    }
  }
  const select = parsed('select', parseSelect);
  // A scan's sort may use the names of its own columns, also when --select has replaced them.
  const replaced =
    asList(given.select).length > 0 && asList(given.sort).length === 0 ? (scan?.select.flatMap(parseSelect) ?? []) : [];
  const sort = parsed('sort', parseSort).map((key) => ({
    ...key,
    expr:
      replaced.find(({ alias }) => key.expr.kind === 'name' && alias?.toLowerCase() === key.expr.name)?.expr ??
      key.expr,
  }));
  const overrides = Object.fromEntries(Object.entries<unknown>(given).filter(([, value]) => value !== undefined));
  return {
    spec: {
      where,
      select: select.length > 0 ? select : undefined,
      sort,
      combinations: parseSweeps(asList(given.sweep)),
    },
    definitions,
    options: { ...scan?.settings, ...overrides },
    scans: several && scans,
  };
}
