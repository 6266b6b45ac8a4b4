/*
 * Reads a file's newest rows, and checks that none of their bars is stored further up. That happens when a gap in the
 * history is filled by appending it: the file then ends in old bars, followed by those of the days since. The rows at
 * the end are in order, and the bars that belong between the two look like a holiday.
 *
 * The check reads thousands of further rows, and the whole file if the end has a gap that those do not explain. It is
 * skipped for an end that has every bar of the market's calendar, which is the usual case.
 */
import { InputError } from '../../../core/errors.js';
import { countUntil } from '../../../core/time.js';
import { hasUnusualGap } from '../../../core/timeframes/gaps.js';
import type { ReadPlan } from '../layout/plan.js';
import type { ReadRequest, Table } from '../table.js';
import type { OpenCsv } from './open-csv.js';
import { readPlain } from './plain.js';
import { readTail } from './tail.js';

/** Twenty years of daily bars. */
const ROWS_CHECKED = 5000;

type End = Pick<Table, 'time' | 'symbols'>;

/** Whether `longer` has a bar of the symbol that is not older than those of `end`, and yet is not among them. */
function hasMisplacedBar(longer: Table, end: End): boolean {
  if (longer.ordered) return false;
  const symbol = longer.symbols.indexOf(end.symbols[0]);
  const isInEnd = (time: number) => end.time[countUntil(end.time, time) - 1] === time;
  return longer.time.some(
    (time, row) => time >= end.time[0] && (longer.symbolOfRow?.[row] ?? 0) === symbol && !isInEnd(time),
  );
}

const readEnd = (file: OpenCsv, request: ReadRequest, plan: ReadPlan): Table | undefined =>
  readPlain(file, request, plan) ?? (request.newest && readTail(file, request, plan, request.newest));

/** Reads enough rows to show whether `end` lacks a bar. Undefined if they have a fault. This overwrites borrowed columns. */
function readFurther(file: OpenCsv, request: ReadRequest, plan: ReadPlan, { time }: End): Table | undefined {
  const everyRow = { options: request.options, columns: request.columns, borrow: true };
  const newest = { bars: time.length + ROWS_CHECKED, until: Infinity };
  try {
    const longer = readEnd(file, { ...everyRow, newest }, plan);
    const isEnough = longer && !(longer.partial && hasUnusualGap(longer.time, time[0], request.newest?.until));
    return isEnough ? longer : file.read({ ...everyRow, columns: [] });
  } catch (error) {
    // A fault in the older rows is ignored, as it is when they are not read.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Reads a plain file, or the end of any file if the request allows that. Undefined if the general reader must read it. */
export function readNewest(file: OpenCsv, request: ReadRequest, plan: ReadPlan): Table | undefined {
  const { calendar } = request;
  const first = readEnd(file, request, plan);
  if (!first?.partial || calendar?.endsWith(first.time)) return first;

  const end = { time: first.time.slice(), symbols: first.symbols };
  calendar?.load();
  const further = calendar?.endsWith(end.time) ? undefined : readFurther(file, request, plan, end);
  if (further && hasMisplacedBar(further, end)) return undefined;
  const table = first.borrowed ? readEnd(file, request, plan) : first;
  return table && further?.partial === false ? { ...table, isKnownEnd: true } : table;
}
