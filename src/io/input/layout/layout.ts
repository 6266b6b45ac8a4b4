/* Works out a file's columns from its headers. CSV and Parquet share this step. */
import { type Column, FIELDS, type ValueType, columnName } from '../../../core/bars.js';
import { InputError } from '../../../core/errors.js';
import type { TextColumn } from '../columns.js';
import { isBlank, isNumber, parseCondition } from '../spelling/numbers.js';
import type { ReadOptions } from '../table.js';
import { type ContractColumns, findContractColumns } from './contract-columns.js';
import { type Role, normalizeHeader } from './headers.js';
import { type Roles, assignRoles, listHeaders } from './roles.js';
import { hasTradeTimes } from './sample-times.js';
import type { Sheet } from './sheet.js';
import { withTickers } from './tickers.js';

/** A column that an expression can name. */
export interface FileColumn {
  readonly header: string;
  /** Left out if the type must be detected from the cells. */
  readonly type?: ValueType | undefined;
  /**
   * Its place in the file. With symbols side by side, one place for each, or -1 if that symbol lacks it. Empty for a
   * derived column.
   */
  readonly places: readonly number[];
  readonly derived?: { readonly from: readonly string[]; make(inputs: readonly Column[]): Column };
}

/** Where a file keeps what. A place is a column's index from 0, or -1 if the file has no such column. */
export interface FileLayout {
  readonly date: number;
  /** The time of day, where it has a column of its own. */
  readonly clock: number;
  readonly symbol: number;
  /** The symbols that the header names. */
  readonly tickers: readonly string[];
  readonly columns: ReadonlyMap<string, FileColumn>;
  /** The names of `columns`, without those that are only a second name. */
  readonly availableColumns: readonly string[];
  /** Whether it is one of the Indian exchanges' reports. */
  readonly fromExchange: boolean;
  readonly indices: boolean;
  /** Whether each row is a trade or a quote with a single price, and not a bar. */
  readonly trades: boolean;
  readonly contracts: ContractColumns | undefined;
}

const TYPES: Partial<Record<Role, ValueType>> = { series: 'text', isin: 'text' };
const NAMED_BY_ROLE: readonly Role[] = [...FIELDS, 'adj_close', 'series', 'isin'];
const RESERVED: readonly string[] = ['date', 'symbol', ...FIELDS];

const asNumbers = (column: Column) => column as Float64Array;

const copyOfColumn = (name: string): FileColumn['derived'] => ({ from: [name], make: ([column]) => column.slice() });

function deliveryPercent(roles: Roles, names: ReadonlyMap<number, string>): FileColumn['derived'] {
  const nameOf = (place: number) => names.get(place) ?? '';
  const { delivery_pct: percent, delivery_share: share, delivery_qty: quantity } = roles;
  if (percent !== undefined) return copyOfColumn(nameOf(percent));
  if (share !== undefined) return { from: [nameOf(share)], make: ([part]) => asNumbers(part).map((one) => one * 100) };
  if (quantity === undefined || roles.volume === undefined) return undefined;
  const make = ([delivered, traded]: readonly Column[]) =>
    asNumbers(traded).map((volume, row) => (volume > 0 ? (100 * asNumbers(delivered)[row]) / volume : NaN));
  return { from: [nameOf(quantity), 'volume'], make };
}

/** Indian ISINs start with INF for mutual funds and ETFs. */
const FUND: FileColumn['derived'] = {
  from: ['isin'],
  make: ([isins]) =>
    Float64Array.from(isins as TextColumn, (isin) => (isin === null ? NaN : Number(isin.startsWith('INF')))),
};

function listColumns({ headers, tickers }: Sheet, roles: Roles, symbols: readonly string[]): Map<string, FileColumn> {
  const columns = new Map<string, FileColumn>();
  const names = new Map<number, string>();
  const places = new Map(tickers?.map((ticker, place) => [`${ticker}\n${headers[place]}`, place]));
  const addColumn = (name: string, place: number, type?: ValueType): void => {
    const header = headers[place];
    const byTicker = (ticker: string) => places.get(`${ticker}\n${header}`) ?? places.get(`\n${header}`) ?? -1;
    columns.set(name, { header, type, places: tickers ? symbols.map(byTicker) : [place] });
    names.set(place, name);
  };

  for (const role of NAMED_BY_ROLE)
    if (roles[role] !== undefined) addColumn(role, roles[role], TYPES[role] ?? 'number');
  const delivery = [roles.delivery_pct, roles.delivery_share, roles.delivery_qty];
  const copies = new Map<string, number>();
  headers.forEach((header, place) => {
    if (names.has(place) || [roles.date, roles.time, roles.symbol].includes(place)) return;
    const base = columnName(header);
    if (base === '' || (tickers && headers.indexOf(header) < place)) return;
    let name = base;
    while (columns.has(name) || RESERVED.includes(name)) {
      copies.set(base, (copies.get(base) ?? 1) + 1);
      name = `${base}_${copies.get(base) ?? 1}`;
    }
    // `convert` stores the series under this name. Knowing its type saves a sample of each file.
    addColumn(name, place, delivery.includes(place) ? 'number' : name === 'exchange_series' ? 'text' : undefined);
  });

  const derive = (name: string, type: ValueType, derived: FileColumn['derived']): void => {
    const input = derived && columns.get(derived.from[0]);
    if (input && !columns.has(name)) columns.set(name, { header: input.header, type, places: [], derived });
  };
  derive('fund', 'condition', FUND);
  derive('delivery_pct', 'number', deliveryPercent(roles, names));
  return columns;
}

/**
 * The places of all columns that have the same header as this one. Throws if they differ and no tickers tell them
 * apart.
 */
function findSameHeaders(sheet: Sheet, place: number, options: ReadOptions): number[] {
  const header = sheet.headers[place];
  const places = sheet.headers.flatMap((other, at) => (other === header ? at : []));
  const differs = (at: number) => at !== place && sheet.sample(at).join() !== sheet.sample(place).join();
  if (sheet.tickers || options.columns?.close || !places.some(differs)) return places;
  throw new InputError(sheet.path, `several columns are headed "${header}"; pick one with --columns close=NUMBER`);
}

/** Lets a column that goes by its role, such as `adj_close`, also be named by its own header, such as `adjusted`. */
function addSecondNames(columns: Map<string, FileColumn>): void {
  for (const [name, { header, type, derived }] of [...columns]) {
    const ownName = columnName(header);
    const hasRole = !derived && NAMED_BY_ROLE.some((role) => role === name);
    if (!hasRole || ownName === '' || columns.has(ownName) || RESERVED.includes(ownName)) continue;
    columns.set(ownName, { header, type, places: [], derived: copyOfColumn(name) });
  }
}

/** Whether the only price is one that is not called a close, such as `price` or `ltp`. */
const hasSinglePrice = (headers: readonly string[], { open, high, low, close = -1 }: Roles): boolean =>
  (open ?? high ?? low) === undefined && !/clos|^c$/.test(normalizeHeader(headers[close]));

/** A trade's price is its open, high and low too, so that longer bars can be built from trades. */
function addTradePrices(columns: Map<string, FileColumn>, header: string): void {
  const derived = copyOfColumn('close');
  for (const name of ['open', 'high', 'low']) columns.set(name, { header, type: 'number', places: [], derived });
}

export function detectLayout(sheet: Sheet, options: ReadOptions): FileLayout {
  const { headers, tickers } = sheet;
  const roles = assignRoles(sheet, options);
  if (roles.close === undefined) {
    const sideBySide = withTickers(sheet, roles.date);
    if (sideBySide) return detectLayout(sideBySide, options);
    throw new InputError(
      sheet.path,
      `no close column among ${listHeaders(headers)}. Say which it is with --columns close=HEADER`,
    );
  }
  const closes = findSameHeaders(sheet, roles.close, options);
  const symbols = tickers ? [...new Set(closes.map((place) => tickers[place]))] : [];
  const columns = listColumns(sheet, roles, symbols);
  const places = { date: roles.date ?? -1, clock: roles.time ?? -1, symbol: tickers ? -1 : (roles.symbol ?? -1) };
  const trades = !tickers && hasSinglePrice(headers, roles) && places.date >= 0 && hasTradeTimes(sheet, places);
  if (trades) addTradePrices(columns, headers[roles.close]);
  const availableColumns = [...columns.keys()];
  addSecondNames(columns);
  const indices = normalizeHeader(headers[roles.close]) === 'closingindexvalue';
  return {
    ...places,
    tickers: symbols,
    columns,
    availableColumns,
    fromExchange: indices || roles.series !== undefined,
    indices,
    trades,
    contracts: tickers ? undefined : findContractColumns(headers, places.symbol),
  };
}

/** A column's type, as the format states it or else as most of its cells show. An empty column counts as numbers. */
export function detectType(sheet: Sheet, { type, places }: FileColumn): ValueType {
  const place = places.find((at) => at >= 0) ?? -1;
  const known = type ?? sheet.declaredType?.(place);
  if (known) return known;
  let cells = sheet.sample(place).filter((cell) => !isBlank(cell));
  if (cells.length === 0) cells = sheet.sample(place, 'throughout').filter((cell) => !isBlank(cell));
  if (cells.filter(isNumber).length * 2 >= cells.length) return 'number';
  return cells.every((cell) => parseCondition(cell) !== undefined) ? 'condition' : 'text';
}
