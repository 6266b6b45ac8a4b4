/* Reads a stored file so that writing it again loses nothing. */
import type { Bars, Column, ValueType } from '../../../core/bars.js';
import { IndicaError } from '../../../core/errors.js';
import { describeFile, isBlank, readTable } from '../../../io/input/index.js';
import type { Table } from '../../../io/input/table.js';
import { printable } from '../../../io/output/index.js';
import { tidy } from './stored-format.js';

const findDamage = ({ warnings }: Table): string | undefined =>
  warnings.find(({ level }) => level === 'damage')?.detail;

const lacksCells = (column: Column, texts: Column = []): boolean =>
  texts.some((text, row) => typeof text === 'string' && !isBlank(text) && Number.isNaN(column[row]));

/** A column that held numbers in some inputs and text in others is stored as text, but may look like one of numbers. */
async function readEveryCell(path: string): Promise<Table> {
  const table = await readTable({ path }, { options: {}, columns: 'all' });
  if (findDamage(table) === undefined) return table;
  const asText = await readTable({ path }, { options: {}, columns: 'all', guessesTypes: false });
  const columns = new Map(asText.columns);
  for (const [name, column] of table.columns) if (!lacksCells(column, columns.get(name))) columns.set(name, column);
  return { ...asText, columns };
}

/** Throws if any of the file cannot be read, since rewriting it would lose that part. Adds its columns to `types`. */
export async function readStored(path: string, symbol: string, types: Map<string, ValueType>): Promise<Bars> {
  const table = await readEveryCell(path);
  const damage = findDamage(table);
  const other = table.symbols.find((one) => one !== symbol && one !== printable(symbol).toUpperCase());
  const fault = damage ?? (other === undefined ? undefined : `it holds ${other}`);
  if (fault !== undefined)
    throw new IndicaError(`${path} was left as it is, and the new bars of ${symbol} were not added: ${fault}`);
  const bars = tidy(table);
  // Only a column of numbers may be of another type than it seems: conditions.
  if ([...bars.columns].some(([name, column]) => column instanceof Float64Array && !types.has(name))) {
    for (const { name, type } of (await describeFile({ path }, {})).columns)
      if (!types.has(name)) types.set(name, type);
  }
  return bars;
}
