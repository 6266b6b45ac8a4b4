import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { columnName } from '../../core/bars.js';
import { InputError } from '../../core/errors.js';
import { parseTime } from '../../core/time.js';
import type { Description, ReadOptions, Request, Source, Table } from './table.js';

export { findFiles } from './find.js';

export async function readTable(source: Source, request: Request): Promise<Table> {
  const text = Buffer.from(source.bytes ?? (await readFile(source.path))).toString();
  const [header, ...lines] = text.split(/\r?\n/).map((line) => line.split(','));
  const names = header.map(columnName);
  const [date, close] = [names.indexOf('date'), names.indexOf('close')];
  if (date < 0 || close < 0) throw new InputError(source.path, 'no date and close columns');
  const rows = lines.filter((cells) => Number(cells[close]));
  const time = Float64Array.from(rows, (cells) => parseTime(cells[date].slice(0, 19)));
  const offers = names.filter((name) => name !== 'date');
  const wanted = offers.filter(
    (name) => name === 'close' || request.columns === 'all' || request.columns.includes(name),
  );
  const read = (index: number) => Float64Array.from(rows, (cells) => (cells[index] ? Number(cells[index]) : NaN));
  return {
    symbols: [
      basename(source.path)
        .replace(/\.\w+$/, '')
        .toUpperCase(),
    ],
    time,
    columns: new Map(wanted.map((name) => [name, read(names.indexOf(name))])),
    offers,
    ordered: time.every((value, row) => row === 0 || value > time[row - 1]),
    partial: false,
    warnings: [],
  };
}

export async function countParts(source: Source, options: ReadOptions): Promise<number> {
  return (await readTable(source, { options, columns: [], splittable: true })).parts ?? 1;
}

export async function describe(source: Source, options: ReadOptions): Promise<Description> {
  const { offers, symbols } = await readTable(source, { options, columns: [] });
  return { layout: 'CSV', columns: offers.map((name) => ({ name, header: name, type: 'number' })), symbol: symbols[0] };
}
