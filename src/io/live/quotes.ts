/* Parses one line of a live feed into a bar or a tick. The feed is NDJSON, or CSV with a header. */
import { columnName, PRICES, type ValueType } from '../../core/bars.js';
import { IndicaError } from '../../core/errors.js';
import { parseTime } from '../../core/time.js';
import { delimiterOf, parseRecords, splitLine } from '../input/csv/records.js';
import { findHeader, parseDate, parseNumber, zoneOf } from '../input/index.js';
import { parseCondition } from '../input/spelling/numbers.js';
import { parseUtcOffset } from '../input/spelling/zones.js';
import type { ReadOptions } from '../input/table.js';

/** A line that cannot be used. The message says why. */
export class BadLine extends Error {}

export interface Quote {
  readonly symbol: string | undefined;
  readonly time: number;
  /** The same moment in UTC, or NaN if the line does not show its zone. */
  readonly instant: number;
  readonly cells: readonly unknown[];
  readonly shape: LineShape;
}

/** Which cell holds what, for the lines with one set of keys. */
export interface LineShape {
  readonly keys: readonly string[];
  readonly symbol: number;
  readonly date: number;
  /** A time of day in a cell of its own, or -1. */
  readonly clock: number;
  readonly places: ReadonlyMap<string, number>;
  /** Whether each line is a single trade. Its one price is used as the open, high, low and close. */
  readonly isTick: boolean;
}

const SHORT_KEYS = {
  symbol: ['s'],
  date: ['t', 'ts', 'dt', 'day'],
  close: ['p'],
  volume: ['size', 'q', 'last_quantity', 'last_traded_quantity', 'ltq'],
};

function findLineShape(keys: readonly string[], { columns = {} }: ReadOptions): LineShape {
  const names = keys.map(columnName);
  const find = (role: 'symbol' | 'date' | 'volume' | (typeof PRICES)[number]): number => {
    if (Object.hasOwn(columns, role)) return names.indexOf(columnName(columns[role]));
    const short: readonly string[] = (SHORT_KEYS as Partial<Record<string, string[]>>)[role] ?? [];
    const found = findHeader(keys, role);
    return found >= 0 ? found : names.findIndex((name) => short.includes(name));
  };
  const fields = new Map(
    [...PRICES, 'volume' as const].map((field) => [field, find(field)] as const).filter(([, place]) => place >= 0),
  );
  const [symbol, date, close] = [find('symbol'), find('date'), fields.get('close')];
  if (date < 0 || close === undefined) throw new BadLine(`it has no ${date < 0 ? 'date or time' : 'close or price'}`);
  const isTick = !fields.has('open') && !fields.has('high') && !/^c(lose)?$/.test(names[close]);
  if (isTick) for (const price of PRICES) fields.set(price, close);
  const taken = new Set([symbol, date, ...fields.values()]);
  const extras = names.flatMap((name, place) => (taken.has(place) ? [] : [[name, place] as const]));
  const clock = names[date] === 'time' ? -1 : names.indexOf('time');
  return { keys, symbol, date, clock, places: new Map([...extras, ...fields]), isTick };
}

export class QuoteReader {
  private delimiter: string | undefined;
  private shape: LineShape | undefined;
  private last: { text: string; time: number; instant: number } | undefined;

  constructor(private readonly options: ReadOptions) {}

  /** Undefined for a blank line or a header. */
  read(line: string): Quote | undefined {
    const text = line.trim();
    if (text === '') return undefined;
    const cells =
      this.delimiter === undefined && (this.shape ?? text.startsWith('{')) ? this.readJson(text) : this.readCsv(line);
    const { shape } = this;
    if (!cells || !shape) return undefined;
    const symbol = cells[shape.symbol];
    const isName = (typeof symbol === 'string' && symbol.trim() !== '') || typeof symbol === 'number';
    if (shape.symbol >= 0 && !isName) throw new BadLine('it has no symbol');
    const { time, instant } = this.parseQuoteTime(cells[shape.date], cells[shape.clock]);
    return {
      symbol: isName ? String(symbol).trim().toUpperCase() : undefined,
      time,
      instant,
      cells,
      shape,
    };
  }

  /** A column's value on a line, as a number, or as text if that is its type. */
  valueOf({ cells, shape }: Quote, name: string, type: ValueType): number | string | null {
    const cell = cells[shape.places.get(name) ?? -1];
    if (cell === undefined || cell === null) return null;
    if (typeof cell === 'number' && Number.isFinite(cell)) return cell;
    if (typeof cell === 'boolean' && type === 'condition') return Number(cell);
    if (typeof cell === 'string' && type === 'text') return cell || null;
    const value =
      typeof cell !== 'string'
        ? undefined
        : type === 'condition'
          ? parseCondition(cell)
          : parseNumber(cell.trim(), this.options.decimal);
    if (value === undefined) throw new BadLine(`${name} ${JSON.stringify(cell).slice(0, 40)} is not a ${type}`);
    return value;
  }

  /** The columns of a line, typed by what they hold. */
  typesOf({ cells, shape }: Quote): Map<string, ValueType> {
    const typeOf = (cell: unknown): ValueType => {
      if (typeof cell !== 'string') return typeof cell === 'boolean' ? 'condition' : 'number';
      return parseNumber(cell, this.options.decimal) !== undefined
        ? 'number'
        : parseCondition(cell) === undefined
          ? 'text'
          : 'condition';
    };
    return new Map([...shape.places].map(([name, place]) => [name, typeOf(cells[place])]));
  }

  private readJson(text: string): unknown[] {
    let record: unknown;
    try {
      record = JSON.parse(text);
    } catch {
      throw new BadLine('it is not valid JSON');
    }
    if (typeof record !== 'object' || record === null || Array.isArray(record))
      throw new BadLine('it is not a JSON object');
    const keys = Object.keys(record);
    const known = this.shape?.keys;
    if (keys.length !== known?.length || keys.some((key, i) => key !== known[i]))
      this.shape = findLineShape(keys, this.options);
    return Object.values(record);
  }

  private readCsv(line: string): string[] | undefined {
    const delimiter = this.delimiter ?? delimiterOf(line);
    const cells = line.includes('"') ? (parseRecords(line, delimiter).at(0)?.cells ?? []) : splitLine(line, delimiter);
    if (this.shape) {
      const { keys, date } = this.shape;
      if (cells.length !== keys.length)
        throw new BadLine(`it has ${cells.length} cells, and the header has ${keys.length}`);
      return cells[date] === keys[date] ? undefined : cells;
    }
    // A feed that is joined late may start in the middle of a line of JSON.
    if (cells.length < 2 || line.trimEnd().endsWith('}'))
      throw new BadLine('it is neither a JSON object nor a CSV header');
    try {
      this.shape = findLineShape(cells, this.options);
    } catch (error) {
      throw error instanceof BadLine
        ? new IndicaError(`stdin must start with a header, such as symbol,date,close; ${error.message}`)
        : error;
    }
    this.delimiter = delimiter;
    return undefined;
  }

  private parseQuoteTime(date: unknown, clock: unknown): Pick<Quote, 'time' | 'instant'> {
    if (typeof date !== 'string' && typeof date !== 'number') throw new BadLine('it has no date');
    const text = typeof clock === 'string' && !String(date).includes(':') ? `${date} ${clock}` : String(date);
    if (text === this.last?.text) return this.last;
    let [time, instant] = [parseTime(text), NaN];
    if (Number.isNaN(time)) {
      const { dateOrder, tz } = this.options;
      const stamp = parseDate(text, dateOrder);
      if (!stamp)
        throw new BadLine(
          `"${text.slice(0, 40)}" is not a date${parseDate(text, 'dmy') ? ' that can be read without --date-order dmy or mdy' : ''}`,
        );
      time = stamp.time + (stamp.utc && tz !== undefined ? (zoneOf(tz)?.(stamp.time) ?? 0) : 0);
      instant = stamp.utc ? stamp.time : stamp.time - parseUtcOffset(text);
    }
    this.last = { text, time, instant };
    return this.last;
  }
}
