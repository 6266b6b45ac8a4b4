/* Every name that a filter can use on these files, each with a line of help. */
import type { ValueType } from '../../../../core/bars.js';
import type { Indicator } from '../../../../core/indicators/declare.js';
import { allIndicators } from '../../../../core/indicators/registry.js';
import { formatSignature } from '../../../../core/language/arguments.js';
import { FUNCTIONS, usageOf } from '../../../../core/language/functions.js';
import { textAsTyped } from '../../../../core/language/syntax.js';
import { counted } from '../../../context/messages.js';
import type { Run } from '../../../evaluate/run.js';
import type { Completion } from '../page-api.js';
import { FUNCTION_HELP } from './function-help.js';
import { describeIndicator } from './indicator-help.js';

const COLUMN_HELP = new Map(
  Object.entries({
    symbol: "The stock's symbol",
    date: "The bar's date",
    open: "The bar's first price",
    high: "The bar's highest price",
    low: "The bar's lowest price",
    close: "The bar's closing price",
    volume: 'How many shares were traded',
    series: "The exchange's series, such as EQ or BE",
    prev_close: 'The previous close, as the file gives it',
    last_price: 'The price of the last trade',
    avg_price: "The average price of the day's trades",
    turnover_lacs: 'The value traded, in lakhs of rupees',
    no_of_trades: 'How many trades there were',
    deliv_qty: 'How many shares were taken for delivery',
    deliv_per: 'The percentage of the volume that was taken for delivery',
    delivery_pct: 'The percentage of the volume that was taken for delivery',
    market_cap: 'What all the shares of the company are worth',
    shares_outstanding: 'How many shares the company has',
    company: "The company's name",
    industry: "The company's industry",
    fund: 'True for a fund, such as an ETF',
    band: 'How far the price may move in a day, in percent',
  }),
);

function completeIndicator(indicator: Indicator): Completion[] {
  const { name, title, aliases = [], outputs = {} } = indicator;
  const [kind, usage] = ['indicator', formatSignature(indicator)] as const;
  const signature = usage.includes('(') ? usage : undefined;
  return [
    { kind, name, signature, help: describeIndicator(indicator) },
    ...aliases.map((alias) => ({ kind, name: alias, signature, help: `${title}. The same as ${name}` })),
    ...Object.keys(outputs).map((output) => ({
      kind,
      name: `${name}.${output}`,
      help: `${title}: ${output.replaceAll('_', ' ')}`,
    })),
  ];
}

/** A name that starts with a digit can only be written with `col`. */
const completeColumn =
  (otherwise: string) =>
  ([name, type]: readonly [string, ValueType]): Completion => ({
    kind: 'column',
    name: /^\d/.test(name) ? `col("${name}")` : name,
    help: COLUMN_HELP.get(name) ?? otherwise,
    type,
  });

async function completeColumns({ schema, lists: { meta } }: Run): Promise<Completion[]> {
  for (const column of meta.unread) await meta.read(column);
  const ofFiles = new Map<string, ValueType>([
    ['symbol', 'text'],
    ['date', 'date'],
    ...(await schema.findAllColumns()),
  ]);
  return [
    ...[...ofFiles].filter(([name]) => !meta.types.has(name)).map(completeColumn('A column of the price files')),
    ...[...meta.types].map(completeColumn('A column of the facts about each symbol')),
  ];
}

async function completeLists({ lists: { named } }: Run): Promise<Completion[]> {
  const completions: Completion[] = [];
  for (const name of named.names) {
    completions.push({ kind: 'list', name, help: `A list of ${counted((await named.read(name)).size, 'symbol')}` });
  }
  return completions;
}

export async function listCompletions(run: Run): Promise<Completion[]> {
  const { query } = await run.compile(() => ({}));
  const definitions = [...(query.environment.definitions?.values() ?? [])].map(
    ({ name, params, body }): Completion => ({
      kind: 'definition',
      name,
      signature: params.length > 0 ? `${name}(${params.join(', ')})` : undefined,
      help: `Your own: ${textAsTyped(body)}`,
    }),
  );
  const functions = [...FUNCTIONS].map(([name, called]): Completion => ({
    kind: 'function',
    name,
    signature: usageOf(name, called),
    help: FUNCTION_HELP.get(name) ?? '',
  }));
  return [
    ...definitions,
    ...(await completeColumns(run)),
    ...allIndicators().flatMap(completeIndicator),
    ...functions,
    ...(await completeLists(run)),
  ];
}
