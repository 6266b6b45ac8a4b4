/* Works out the time of each row that was read, from its cells or from the file's name. */
import { InputError } from '../../core/errors.js';
import { DAY, isIntraday, startOfDay } from '../../core/time.js';
import type { Warning } from '../../core/warnings.js';
import type { TextColumn } from './columns.js';
import { REPEATED_HOUR, separateRepeatedHour } from './intraday/repeated-hour.js';
import type { FileLayout } from './layout/layout.js';
import { namesOnlyDay, parseDateInPath } from './layout/names.js';
import { listHeaders } from './layout/roles.js';
import type { LongRows } from './long-rows.js';
import type { ParseResult, ParsedRows, PriceFile } from './price-file.js';
import { type Stamps, normalizeTimes } from './spelling/clock.js';
import { parseUtcOffset } from './spelling/zones.js';
import type { ReadOptions } from './table.js';

function joinDateAndClock({ date, clock }: FileLayout, { columns, utc }: ParsedRows): Stamps {
  const days = columns[date] as Float64Array;
  return { time: clock < 0 ? days : days.map((day, row) => day + (columns[clock] as Float64Array)[row]), utc };
}

function stampsFromName({ bytes, layout, headers }: PriceFile, rows: ParsedRows, options: ReadOptions): Stamps {
  const order = options.dateOrder ?? (layout.fromExchange ? 'dmy' : undefined);
  const day = layout.symbol >= 0 || rows.count === 1 ? parseDateInPath(bytes, order) : undefined;
  if (day !== undefined) return { time: new Float64Array(rows.count).fill(day), utc: false };
  throw new InputError(
    bytes.path,
    `no date column among ${listHeaders(headers)}. Say which it is with --columns date=HEADER`,
  );
}

/**
 * If several symbols share one time stamp and the file is named for that day (or the next), they are daily bars of the
 * day in its name.
 */
function dropReportTime({ bytes }: PriceFile, time: Float64Array, symbol: TextColumn | string): Float64Array {
  const stamp = time.find((value) => !Number.isNaN(value)) ?? NaN;
  if (typeof symbol === 'string' || time.some((value) => value < stamp || value > stamp)) return time;
  const day = [startOfDay(stamp), startOfDay(stamp + DAY / 2)].find((one) => namesOnlyDay(bytes.name, one));
  return day === undefined || new Set(symbol).size < 2 ? time : time.map((value) => value - stamp + day);
}

/** The day of a file whose rows all have one date, if it is an exchange's or has several symbols. */
export function findReportDay(
  { layout }: PriceFile,
  time: Float64Array,
  symbol: TextColumn | string,
): number | undefined {
  const day = time.find((value) => !Number.isNaN(value));
  if (typeof symbol === 'string' || day === undefined || day !== startOfDay(day)) return undefined;
  for (let row = 0; row < time.length; row++) if (time[row] < day || time[row] > day) return undefined;
  const first = symbol.find((name) => name !== null);
  return layout.fromExchange || symbol.some((name) => name !== null && name !== first) ? day : undefined;
}

/** The times as the file has them. */
export const readStamps = (file: PriceFile, rows: ParsedRows, options: ReadOptions): Stamps =>
  file.layout.date < 0 ? stampsFromName(file, rows, options) : joinDateAndClock(file.layout, rows);

/** These rows' times in UTC, if the file shows them. `stamped` are the rows' times as the file has them. */
function findInstants(file: PriceFile, parsed: ParseResult, stamped: Float64Array, rows: readonly number[]) {
  const { count, utc, instants } = parsed.rows;
  // Symbols that stand side by side have been stacked, so their rows repeat those of the file.
  if (instants) return rows.map((row) => instants[row % count]);
  if (utc) return rows.map((row) => stamped[row]);
  const place = file.layout.clock < 0 ? file.layout.date : file.layout.clock;
  const hasOffsets = file.sample(place).some((cell) => !Number.isNaN(parseUtcOffset(cell)));
  const cells = hasOffsets ? parsed.readText?.(place) : undefined;
  if (cells?.length !== count) return undefined;
  return rows.map((row) => stamped[row] - parseUtcOffset(cells[row % count] ?? ''));
}

/** For rows of which some have a time of day: moves them to the right clock, and daily bars to midnight. */
export function placeTimes(
  file: PriceFile,
  parsed: ParseResult,
  { time: stamped, symbol }: LongRows,
  { tz, warnings }: { tz: string | undefined; warnings: Warning[] },
): Float64Array {
  const { layout, path } = file;
  const sample = joinDateAndClock(layout, file.readEnds());
  const normalized = normalizeTimes({ time: stamped, utc: parsed.rows.utc }, sample, { path, tz, warnings });
  const time = dropReportTime(file, normalized, symbol);
  const isStillUtc = parsed.rows.utc && tz === undefined;
  if (isStillUtc || !isIntraday(time)) return time;
  if (separateRepeatedHour(time, symbol, (rows) => findInstants(file, parsed, stamped, rows))) {
    warnings.push({ ...REPEATED_HOUR, detail: path });
  }
  return time;
}
