/* The columns of `--meta` and of the folders' own meta files. A folder's file is read only if the query names one of its columns. */
import type { ValueType } from '../../core/bars.js';
import { UsageError } from '../../core/errors.js';
import { isDated, type DatedValues, type Fact, type FactValue } from '../../core/facts.js';
import type { ReadOptions } from '../../io/input/table.js';
import type { MetaTable } from '../../io/lists/meta.js';
import type { Diagnostics } from '../context/diagnostics.js';
import { rememberNothing } from '../context/remember.js';
import type { Renamer } from './renames.js';

export const [SHARES, MARKET_CAP] = ['shares_outstanding', 'market_cap'];

export interface MetaFile {
  readonly path: string;
  readonly options: ReadOptions;
  /** Set if a market.toml names it, and not a flag. */
  readonly isFromMarket: boolean;
}

interface OpenedFile extends MetaFile {
  /** Its columns, with `valid_from` if it has that. */
  names: readonly string[];
  table?: MetaTable;
}

/** A dated row is under the symbol of its day, so it follows later renames. */
function datedBySymbol({ symbols, times = [] }: MetaTable, values: readonly FactValue[], renamer?: Renamer) {
  const bySymbol = new Map<string, { times: number[]; values: FactValue[] }>();
  for (const row of [...symbols.keys()].sort((a, b) => times[a] - times[b] || a - b)) {
    const symbol = renamer?.currentName(symbols[row], times[row]) ?? symbols[row];
    const own = bySymbol.get(symbol) ?? { times: [], values: [] };
    own.times.push(times[row]);
    own.values.push(values[row]);
    bySymbol.set(symbol, own);
  }
  return bySymbol;
}

/** The rows of both, in order of time. Of two on one date, the later file's comes last and so holds. */
function joinDated(earlier: FactValue | DatedValues | undefined, later: DatedValues): DatedValues {
  if (!isDated(earlier)) return later;
  const [times, values] = [
    [...earlier.times, ...later.times],
    [...earlier.values, ...later.values],
  ];
  const order = [...times.keys()].sort((a, b) => times[a] - times[b] || a - b);
  return { times: order.map((row) => times[row]), values: order.map((row) => values[row]) };
}

/** A row with no date may be under a symbol that has changed since. It then serves the new one, unless that has a row too. */
function undatedBySymbol({ symbols }: MetaTable, values: readonly FactValue[], renamer?: Renamer) {
  const renamed = symbols.map(
    (symbol, row) => [renamer?.currentName(symbol, -Infinity) ?? symbol, values[row]] as const,
  );
  return new Map([...renamed, ...symbols.map((symbol, row) => [symbol, values[row]] as const)]);
}

const typeIn = ({ table }: OpenedFile, column: string): ValueType | undefined => {
  const own = table?.columns.get(column);
  return own?.values.some((value) => value !== null) ? own.type : undefined;
};

export class MetaFacts {
  private readonly files: OpenedFile[] = [];

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly renamer?: Renamer,
    private readonly remember = rememberNothing,
  ) {}

  /** Where two files give a symbol the same column, the one that is added later wins. Dated rows are joined. */
  async add(file: MetaFile): Promise<void> {
    const { readPlainHeader } = await import('../../io/lists/plain-header.js');
    const names = file.isFromMarket ? readPlainHeader(file.path) : undefined;
    const opened = { ...file, names: names ?? [] };
    this.files.push(opened);
    if (!names) await this.readFile(opened);
  }

  /** The type of each column. That of an unread one is a guess. */
  get types(): Map<string, ValueType> {
    const names = new Set(this.files.flatMap(({ names }) => names.filter((name) => name !== 'valid_from')));
    if (this.derivesMarketCap) names.add(MARKET_CAP);
    return new Map([...names].map((name) => [name, this.typeOf(name)]));
  }

  /** The columns that `read` must be called for before an expression can use them. */
  get unread(): Set<string> {
    return new Set([...this.types.keys()].filter((name) => this.filesWith(name).some(({ table }) => !table)));
  }

  /** The symbols of each file without dates that has been read, by its path. */
  get undated(): [path: string, symbols: readonly string[]][] {
    return this.files.flatMap(({ path, table }) => (table && !table.times ? [[path, table.symbols] as const] : []));
  }

  /** Without a column of that name, the market cap is the dated share count times the close. */
  get derivesMarketCap(): boolean {
    const hasDatedShares = this.files.some(({ names }) => names.includes(SHARES) && names.includes('valid_from'));
    return hasDatedShares && !this.files.some(({ names }) => names.includes(MARKET_CAP));
  }

  /** Reads the files that have this column. Returns false if there was none left to read. */
  async read(column: string): Promise<boolean> {
    const unread = this.filesWith(column).filter(({ table }) => !table);
    for (const file of unread) await this.readFile(file);
    return unread.length > 0;
  }

  /** The column must have been read. */
  factOf(column: string): Fact {
    if (column === MARKET_CAP && this.derivesMarketCap) return this.marketCap();
    const type = this.typeOf(column);
    const bySymbol = new Map<string, FactValue | DatedValues>();
    for (const { table } of this.filesWith(column)) {
      const own = table?.columns.get(column);
      if (!table || !own) continue;
      if (own.type !== type && own.values.some((value) => value !== null)) {
        throw new UsageError(
          `--meta: ${column} is a ${own.type} in ${table.path}, and a ${type} in an earlier file. Rename one`,
        );
      }
      if (table.times) {
        for (const [symbol, dated] of datedBySymbol(table, own.values, this.renamer)) {
          bySymbol.set(symbol, joinDated(bySymbol.get(symbol), dated));
        }
      } else {
        for (const [symbol, value] of undatedBySymbol(table, own.values, this.renamer)) bySymbol.set(symbol, value);
      }
    }
    // A market lists its funds, so any other symbol is not one.
    const listsFunds =
      column === 'fund' && type === 'condition' && this.filesWith(column).some((file) => file.isFromMarket);
    return { type, bySymbol, otherwise: listsFunds ? 0 : undefined };
  }

  private marketCap(): Fact {
    const counts = [...this.factOf(SHARES).bySymbol].map(([symbol, count]): [string, DatedValues] => [
      symbol,
      typeof count === 'object' && count ? count : { times: [-Infinity], values: [count] },
    ]);
    return { type: 'number', bySymbol: new Map(counts), timesClose: true };
  }

  private filesWith(column: string): OpenedFile[] {
    const source = column === MARKET_CAP && this.derivesMarketCap ? SHARES : column;
    const files = this.files.filter(({ names }) => names.includes(source));
    // A folder's column yields to a flag's column of the same name and another type.
    const given = files.flatMap((file) => (file.isFromMarket ? [] : (typeIn(file, source) ?? []))).at(0);
    return files.filter((file) => !given || !file.isFromMarket || (typeIn(file, source) ?? given) === given);
  }

  /** A file in which the column is empty says nothing of its type. */
  private typeOf(column: string): ValueType {
    const columns = this.filesWith(column).flatMap(({ table }) => table?.columns.get(column) ?? []);
    const filled = columns.find(({ values }) => values.some((value) => value !== null));
    return (filled ?? columns.at(0))?.type ?? 'number';
  }

  private async readFile(file: OpenedFile): Promise<void> {
    const { readMeta } = await import('../../io/lists/meta.js');
    const { path, options } = file;
    const table = await this.remember('meta', [{ path, options }], () => readMeta(path, options));
    this.diagnostics.warn(table.warnings);
    [file.table, file.names] = [table, [...table.columns.keys(), ...(table.times ? ['valid_from'] : [])]];
  }
}
