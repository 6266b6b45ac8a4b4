/* `--renames`: NSE's list of symbol changes (company, old, new, date), or plain `old,new` lines with or without a date. */
import { columnName } from '../../core/bars.js';
import type { Warning } from '../../core/warnings.js';
import { findHeader, parseDate } from '../input/index.js';
import { isBlank } from '../input/spelling/numbers.js';
import { type List, type ListFile, type ListRow, cellAt, openList } from './list.js';
import { createDayParser, describeBadDate } from './spelling.js';

const NOT_A_CHANGE = 'this is not a change of symbol. Write it as old,new or as company,old,new,date';

/** Each old symbol's changes, oldest first. `time` is the first day under the new symbol. */
export type Renames = ReadonlyMap<string, readonly { readonly to: string; readonly time?: number }[]>;

interface Change {
  readonly row: ListRow;
  readonly from: string;
  readonly to: string;
  /** Empty if it has none. */
  readonly date: string;
}

const SYMBOL = '(?:_?(?:symbol|symb?|ticker|scrip|code|name))?';
const OLD = new RegExp(`^(?:(?:old|from|previous|prev|former|original|before|sm_key)${SYMBOL}|\\w+_(?:old|before))$`);
const NEW = new RegExp(`^(?:(?:new|to|current|after|renamed_to|changed_to|sm_new)${SYMBOL}|\\w+_(?:new|after))$`);
const DATE = /date|effective|applicable|valid_from|since|^w_?e_?f$|^when$|^on$/;

/** A column of symbols wins over one of company names, as in `Old Name,New Name,Old Symbol,New Symbol`. */
function findSide(names: readonly string[], side: RegExp): number {
  const best = names.findIndex((name) => side.test(name) && /sym|ticker/.test(name));
  return best >= 0 ? best : names.findIndex((name) => side.test(name));
}

/** One side may be headed just `Symbol`. Undefined if the row is no header. */
function findColumns({ cells }: ListRow): { from: number; to: number; date: number } | undefined {
  const names = cells.map(columnName);
  const sides = [findSide(names, OLD), findSide(names, NEW)];
  const [from, to] = sides.map((place) => (place >= 0 ? place : findHeader(cells, 'symbol')));
  if (from < 0 || to < 0 || from === to) return undefined;
  const date = names.findIndex((name) => DATE.test(name));
  return { from, to, date: date >= 0 ? date : findHeader(cells, 'date') };
}

/** A company's code may be a number, and is not taken for a count of days. */
const isDate = (cell: string): boolean =>
  !/^\d{1,7}$/.test(cell) && !!(parseDate(cell, 'dmy') ?? parseDate(cell, 'mdy'));

/** With no header, the symbols are found from the date, since a company's name before them may hold commas. */
function changeInLine(row: ListRow): Change | undefined {
  const { cells } = row;
  if (cells.length === 2) return cells.some(isDate) ? undefined : { row, from: cells[0], to: cells[1], date: '' };
  const last = cells.length - 1;
  const date = last > 1 && parseDate(cells[last], 'dmy') ? last : cells.findLastIndex(isDate);
  if (date === 0 && cells.length === 3) return { row, from: cells[1], to: cells[2], date: cells[0] };
  return date > 1 ? { row, from: cells[date - 2], to: cells[date - 1], date: cells[date] } : undefined;
}

function changesWithoutHeader(list: List): Change[] {
  const lines = list.linesBelow(undefined, 0);
  const changes = lines.map(changeInLine);
  if (lines.length > 0 && !changes.some(Boolean)) {
    throw list.failure(NOT_A_CHANGE, lines[0]);
  }
  const [first, last] = [changes.findIndex(Boolean), changes.findLastIndex(Boolean)];
  lines.forEach((row, at) => {
    const isTitleOrFooter = (at < first || at > last) && !row.cells.some((cell) => /^[A-Z\d&.:-]+$/.test(cell));
    if (!changes[at] && !isTitleOrFooter) list.reportDamage(row, NOT_A_CHANGE);
  });
  return changes.filter((change) => change !== undefined);
}

function findChanges(list: List): Change[] {
  // Further down a plain list, `OLD,NEW` is a rename. Only a title can stand above a header.
  const firstChange = list.lines.find(({ cells }) => cells.length > 1 && cells.every((cell) => /^\S+$/.test(cell)));
  const header = list.findHeaderRow((row) => row.line <= (firstChange?.line ?? Infinity) && !!findColumns(row));
  const columns = header && findColumns(header);
  if (!header || !columns) return changesWithoutHeader(list);

  // NSE does not quote a company's name that holds a comma. It comes first, so the surplus cells are its own.
  const startsWithName = Math.min(columns.from, columns.to) === 1 && columns.date === header.cells.length - 1;
  const changes = list.rowsBelow(header, columns.from, { allowsSurplus: startsWithName }).map((row) => {
    const surplus = row.cells.length - header.cells.length;
    const shift = startsWithName && surplus > 0 && isDate(row.cells.at(-1) ?? '') ? surplus : 0;
    const [from, to, date] = [columns.from, columns.to, columns.date].map((place) => cellAt(row, place + shift));
    return { row, from, to, date };
  });
  // A first line `OLD,NEW` could also rename a symbol called OLD. It does, unless another line renames that symbol.
  const [from, to] = header.cells;
  const mayRename = header.cells.length === 2 && columns.from === 0;
  const isRenamed = changes.some((change) => change.from.toUpperCase() === from.toUpperCase());
  return mayRename && !isRenamed ? [...changes, { row: header, from, to, date: '' }] : changes;
}

type GrowingRenames = Map<string, { to: string; time?: number }[]>;

function addChanges(list: List, renames: GrowingRenames): void {
  const changes = findChanges(list);
  const dates = changes.map(({ date }) => date);
  const [parseDay, parseDayFirst] = [createDayParser(list, dates), createDayParser(list, [], 'dmy')];

  for (const { row, date, ...symbols } of changes) {
    const [from, to] = [symbols.from.toUpperCase(), symbols.to.toUpperCase()];
    let time = isBlank(date) ? undefined : parseDay(date);
    if (Number.isNaN(time) && !Number.isNaN((time = parseDayFirst(date)))) {
      const cause = '{n} {date|dates} in --renames could be read two ways, and {was|were} read with the day first';
      list.warnings.push({
        cause,
        detail: `${list.locate(row)}: ${date}`,
        advice: 'Say which is right with --date-order dmy or mdy.',
      });
    }
    if (!from || !to) list.reportDamage(row, 'it needs an old symbol and a new one');
    else if (Number.isNaN(time)) list.reportDamage(row, describeBadDate(date));
    else if (from !== to) renames.set(from, [...(renames.get(from) ?? []), { to, time }]);
  }
}

export async function readRenames(files: readonly ListFile[]): Promise<{ renames: Renames; warnings: Warning[] }> {
  const renames: GrowingRenames = new Map();
  const warnings: Warning[] = [];
  for (const { path, options } of files) {
    const list = await openList('--renames', path, options);
    addChanges(list, renames);
    warnings.push(...list.warnings);
  }
  for (const own of renames.values()) own.sort((a, b) => (a.time ?? Number.MAX_VALUE) - (b.time ?? Number.MAX_VALUE));
  return { renames, warnings };
}
