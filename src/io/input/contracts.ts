/*
 * A report of futures and options lists every contract under the symbol of its share or commodity. Read as bars, the
 * last option would become the share's price. This finds the rows that must be left out for that reason.
 */
import type { Column } from '../../core/bars.js';
import type { TextColumn } from './columns.js';
import { type ContractColumns, listContractPlaces } from './layout/contract-columns.js';

export interface ContractRows {
  readonly time: Float64Array;
  readonly symbol: TextColumn | string;
  /** By place in the file. */
  readonly columns: readonly Column[];
}

/** Some vendors give shares an expiry of zero, or of the start of 1970 or 1980. */
const NO_EXPIRY = /^[^1-9]*$|^.{1,4}$|19[078]0|0001/;
/** A day or a month, in figures, with the month's name, or as a Unix time. */
const DATE_OR_MONTH =
  /^\d+[-/]\d|^\d+\.\d+\.\d|^(\d\d){3,4}$|^\d{10}(000)*$|^[\d\W]*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i;
const OPTION_TYPE = /^([cp][ea]?|call|put)$/i;
const DERIVATIVE = /^(fut|opt)|^(st|id|c[dou])[fo]$/i;
/** A symbol that stands for one contract: `NIFTY25SEPFUT`, `TCS25SEP3000CE`, `AAPL250919C00200000`, `ESZ25`. */
const CONTRACT_SYMBOL = /\d.*FUT|FUT.*\d|\d[-_ ]?[CP]E?$|\d{6}[CP]\d|\d\d[A-Z]{3}\d\d|^[A-Z]{1,3}[FGHJKMNQUVXZ]\d\d?$/i;

/** Returns a function that names a row's contract, or returns '' for a row that is not a contract. */
function createContractNamer(places: ContractColumns, columns: readonly Column[]): (row: number) => string {
  const tests: [number, (cell: string) => boolean][] = [
    [places.expiry, (cell) => !NO_EXPIRY.test(cell) && (!places.isExpiryUnsure || DATE_OR_MONTH.test(cell))],
    [places.strike, (cell) => parseFloat(cell) > 0],
    [places.optionType, (cell) => OPTION_TYPE.test(cell)],
    [places.instrument, (cell) => DERIVATIVE.test(cell)],
  ];
  const present = tests.filter(([place]) => place >= 0);
  return (row) => {
    let name = '';
    for (const [place, marksContract] of present) {
      const cell = columns[place][row];
      if (cell && marksContract(String(cell))) name += ` ${cell}`;
    }
    return name;
  };
}

/** The symbols that have two different contracts, or a contract and a share, at one time. */
function findSharedSymbols(time: Float64Array, symbols: readonly string[], contracts: readonly string[]): Set<string> {
  const shared = new Set<string>();
  const firstContracts = new Map<string, string>();
  symbols.forEach((symbol, row) => {
    if (shared.has(symbol) || Number.isNaN(time[row])) return;
    const key = `${time[row]} ${symbol}`;
    const first = firstContracts.get(key);
    if (first === undefined) firstContracts.set(key, contracts[row]);
    else if (first !== contracts[row]) shared.add(symbol);
  });
  return shared;
}

/**
 * Returns the rows to leave out, and whether any contract's rows remain. Those of a history with one contract at a time
 * remain, as do those whose symbol names the contract. `isSymbolChosen` says that the user picked the symbol column.
 */
export function findContractRows(
  places: ContractColumns,
  { time, symbol, columns }: ContractRows,
  isSymbolChosen: boolean,
): { dropped: number[]; keepsContracts: boolean } {
  // The shares' report in NSE's newer format has the same columns, all empty.
  if (!listContractPlaces(places).some((place) => columns[place].some(Boolean))) {
    return { dropped: [], keepsContracts: false };
  }
  const nameContract = createContractNamer(places, columns);
  const contracts = Array.from(time, (_, row) => nameContract(row));
  const symbols = contracts.map((_, row) => (typeof symbol === 'string' ? symbol : (symbol[row] ?? '')));
  const shared = findSharedSymbols(time, symbols, contracts);
  const first = time.find((value) => !Number.isNaN(value));
  const isOneDay = typeof symbol !== 'string' && time.every((value) => value === first || Number.isNaN(value));
  const isReport = shared.size > 0 || (isOneDay && !isSymbolChosen);
  const rows = [...contracts.keys()].filter((row) => contracts[row] !== '');
  const dropped = rows.filter((row) => shared.has(symbols[row]) || (isReport && !CONTRACT_SYMBOL.test(symbols[row])));
  return { dropped, keepsContracts: dropped.length < rows.length };
}
