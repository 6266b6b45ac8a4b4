/* Compiles the columns of `indica breadth`, each of which must have one value for all the symbols of a row. */
import { columnName } from '../../../core/bars.js';
import { UsageError } from '../../../core/errors.js';
import { ExpressionError } from '../../../core/language/error.js';
import { groupKey } from '../../../core/language/functions.js';
import { parse, parseSelect } from '../../../core/language/parse.js';
import { textAsTyped, type Expr } from '../../../core/language/syntax.js';
import { isConstant, reachable, type Node } from '../../../core/plan/graph.js';
import { GROUP_FIGURES } from '../../../core/primitives/across.js';
import type { ResultColumn } from '../../../core/query/columns.js';
import type { Query, SortKey } from '../../../core/query/query.js';

/**
 * `traded` is true for a symbol whose bar is as new as most are. One that is behind is still fresh, but did not move
 * that day. These are sums, not counts, so that they are unknown and not 0 while every history is too short.
 */
const DEFAULT_COLUMNS = `
  group_sum(if(traded, if(change > 0, 1, 0), unknown)) as advances,
  group_sum(if(traded, if(change < 0, 1, 0), unknown)) as declines,
  group_sum(if(traded, if(high > high_52w[1], 1, 0), unknown)) as new_highs,
  group_sum(if(traded, if(low < low_52w[1], 1, 0), unknown)) as new_lows,
  group_pct(close > sma50) as above_sma50,
  group_pct(close > sma200) as above_sma200`;

/** The output of a sort by `date`. A row's date can be later than the newest bar of its symbols. */
export const DATE_OF_ROW = -1;

export interface BreadthOutputs {
  /** Equal for the symbols of one row, and unknown for a symbol that is in none. */
  readonly key: number;
  /** The column of `--by`. */
  readonly by?: ResultColumn;
  readonly columns: readonly ResultColumn[];
  readonly sort: readonly SortKey[];
}

function hasOneValue(node: Node, key: Node): boolean {
  if (node.op in GROUP_FIGURES) return node.inputs[1] === key || isConstant(node.inputs[1]);
  if (!node.across) return reachable([node]).every(({ op }) => op !== 'column');
  return node.op !== 'rank' && node.op !== 'percentile' && node.inputs.every((input) => hasOneValue(input, key));
}

function requireOneValue(expr: Expr, node: Node, key: Node): void {
  if (hasOneValue(node, key)) return;
  const fix = node.across
    ? 'Give the groups with --by, and leave "by:" out'
    : `Write ${node.type === 'condition' ? 'group_pct' : 'group_mean'}(${textAsTyped(expr)})`;
  throw new ExpressionError(
    `breadth needs one figure for a whole group, but this gives a value for each symbol. ${fix}`,
    expr.span,
  );
}

/** Files of closes alone have no highs and lows, so those two columns are unknown. */
function defaultColumns(query: Query): ResultColumn[] {
  const { graph } = query;
  const date = graph.column('date', 'date');
  const usualDate = graph.apply('group_median', [date, graph.constant(0)]);
  const traded = graph.apply('not', [graph.apply('greater', [usualDate, date])]);
  const { columns } = query.environment;
  const lacking = columns?.has('high') && columns.has('low') ? [] : ['high', 'low', 'high_52w', 'low_52w'];
  const locals = new Map([['traded', traded], ...lacking.map((name) => [name, graph.constant(NaN)] as const)]);
  const scope = { kind: 'built-in scan', local: (name: string) => locals.get(name) } as const;
  return parseSelect(DEFAULT_COLUMNS).map(({ expr, alias = '' }) => ({
    name: alias,
    type: 'number',
    output: query.output(query.compilers[0].node(expr, scope)),
  }));
}

/** The filter chooses the symbols that are counted, and `byText` divides them into groups. */
export function compileBreadth(query: Query, byText: string | undefined): BreadthOutputs {
  const { graph, spec } = query;
  const [compiler] = query.compilers;
  const label = byText === undefined ? undefined : compiler.node(parse(byText));
  const group = label ? groupKey(graph, label) : graph.constant(0);
  const filter = query.filter();
  const key =
    isConstant(filter) && filter.params[0] === 1
      ? group
      : graph.apply('if', [filter, group, graph.constant(NaN, group.type)]);
  compiler.defaultGroup = key;

  for (const { expr, scope } of spec.select ?? []) requireOneValue(expr, compiler.node(expr, scope), key);
  const columns = spec.select ? query.selectedColumns() : defaultColumns(query);
  const by = label && {
    name: /^\w+$/.test(byText ?? '') ? columnName(byText ?? '') : (byText ?? ''),
    type: label.type,
    output: query.output(label),
  };
  const taken = columns.find(({ name }) => ['symbols', by?.name].includes(name.toLowerCase()));
  if (taken) throw new UsageError(`there is already a column named "${taken.name}". Rename this one with "as"`);

  const count = graph.apply('group_count', [graph.constant(1, 'condition'), key]);
  const nodes = new Map([
    ['symbols', graph.apply('coalesce', [count, graph.constant(0)])],
    ...columns.map(({ name, output }) => [name.toLowerCase(), query.nodes[Number(output)]] as const),
  ]);
  const sort = spec.sort.map(({ expr, scope, descending }) => {
    const node = compiler.node(expr, { ...scope, local: (name) => nodes.get(name) });
    if (node === graph.column('date', 'date')) return { output: DATE_OF_ROW, descending };
    if (node !== label) requireOneValue(expr, node, key);
    return { output: query.output(node), descending };
  });
  // The plan then always has a second stage, whatever is selected.
  query.output(count);
  return { key: query.output(key), by, columns, sort };
}
