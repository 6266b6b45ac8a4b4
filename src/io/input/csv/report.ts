/*
 * The fast path for one day's report of many symbols, such as a bhavcopy, with nothing to repair or report. It returns
 * the bars that the general reader would, or undefined for any other file. Symbols stay numbers from the scanner's
 * dictionary, so no work is done on a string for each row.
 */
import type { Column } from '../../../core/bars.js';
import { InputError } from '../../../core/errors.js';
import { startOfDay } from '../../../core/time.js';
import { cleanText } from '../columns.js';
import { listContractPlaces } from '../layout/contract-columns.js';
import { datesInPath } from '../layout/names.js';
import { knowsEveryType, planNumbers, planRead, type ReadPlan } from '../layout/plan.js';
import { buildWantedColumns } from '../long-rows.js';
import { emptyTable } from '../price-file.js';
import { findReportEnd } from '../report-end.js';
import { warnOfGarbledSymbols } from '../sanity.js';
import { seriesTest } from '../selection.js';
import { parseStamp } from '../spelling/dates.js';
import type { ReadOptions, ReadRequest, Table } from '../table.js';
import { LINE_FEED } from './encoding.js';
import { firstRows, hasDecimalPoints } from './first-rows.js';
import { lineStart } from './lines.js';
import type { OpenCsv } from './open-csv.js';
import { scanner } from './scanner.js';

// These mirror the kinds in assembly/.
const KINDS: Partial<Record<string, number>> = { number: 1, date: 2, text: 4, empty: 7 };
const LARGEST = 4 << 20;
const START_BYTES = 32 << 10;
/** No date is shorter. */
const SHORTEST_DATE = 6;

/** The day of an exchange's `03-04-2025`, if the file is named for it. That saves a sample to find the date order. */
function findNamedDay({ path, layout }: OpenCsv, text: string, { dateOrder }: ReadOptions): number | undefined {
  if (!layout.fromExchange || dateOrder || !/^\d\d-\d\d-\d{4}$/.test(text)) return undefined;
  const day = parseStamp(text, { order: 'dmy' })?.time;
  return day === datesInPath(path)[0] ? day : undefined;
}

/** The date of the first two rows, if they have the same one and different symbols. */
function findDay(file: OpenCsv, options: ReadOptions): number | undefined {
  const { date, symbol } = file.layout;
  const rows = firstRows(file, 2);
  const text = rows.at(0)?.at(date) ?? '';
  if (rows.length < 2 || rows[1][date] !== text) return undefined;
  const symbols = rows.map((cells) => cleanText(cells.at(symbol) ?? ''));
  if (symbols.includes(null) || symbols[0] === symbols[1]) return undefined;
  if (text.length < SHORTEST_DATE || !/^\d/.test(text)) return undefined;
  try {
    const day = findNamedDay(file, text, options) ?? file.style.stamp(text, () => undefined)?.time;
    return day === startOfDay(day ?? NaN) && file.listGuesses().length === 0 ? day : undefined;
  } catch (error) {
    // The general reader reports it, with its line.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The columns by their place in the file, as views of the scanner's memory. Text is numbered by its dictionary. */
function scanColumns(
  { bytes, head, layout }: OpenCsv,
  { slots }: ReadPlan,
  end: number,
): (Float64Array | Int32Array)[] | undefined {
  const memory = scanner();
  const [width, length] = [head.headers.length, end - head.start];
  const room = 8 * Math.ceil(length / (SHORTEST_DATE + width) + 1);
  const targets = memory.start + room * slots.length;
  const text = targets + 4 * width + 4;
  memory.stage(text - memory.start + length);
  memory.trimDictionary();
  memory.integers.fill(0, targets / 4, text / 4);
  const contracts = layout.contracts ? listContractPlaces(layout.contracts) : [];
  for (const [i, { place, kind }] of slots.entries()) {
    const code = KINDS[contracts.includes(place) ? 'empty' : kind];
    if (code === undefined) return undefined;
    memory.integers[targets / 4 + place] = memory.start + room * i + code;
  }
  bytes.stopKeeping?.();
  bytes.copy(memory.bytes, text, head.start, end);
  // A last line with no line end may have been cut off.
  if (memory.bytes[text + length - 1] !== LINE_FEED) return undefined;
  const count = memory.wasm.readReport(text, text + length, targets, width);
  if (count < 0) return undefined;

  const columns: (Float64Array | Int32Array)[] = [];
  for (const [i, { place, kind }] of slots.entries()) {
    const isEmpty = contracts.includes(place);
    const values = new (kind === 'text' ? Int32Array : Float64Array)(
      memory.bytes.buffer,
      memory.start + room * i,
      count,
    );
    columns[place] = isEmpty ? values.fill(kind === 'text' ? -1 : NaN) : values;
  }
  return columns;
}

/** Sets the symbol of each row that is not a bar of a wanted series to -1. Returns false if a bar has no symbol. */
function dropRows(
  symbols: Int32Array,
  close: Float64Array,
  series: Int32Array | undefined,
  isKept: Uint8Array,
): boolean {
  for (let row = 0; row < symbols.length; row++) {
    if (!close[row] || (series !== undefined && isKept[series[row] + 1] === 0)) symbols[row] = -1;
    else if (symbols[row] < 0) return false;
  }
  return true;
}

function listDistinct(words: Int32Array, seen: Uint8Array): number[] {
  const distinct = [];
  for (let row = 0; row < words.length; row++) {
    if (seen[words[row] + 1] === 1) continue;
    seen[words[row] + 1] = 1;
    distinct.push(words[row]);
  }
  return distinct;
}

/** Whether each series is wanted, by its number in `texts` plus one. */
function markSeries(series: Int32Array, texts: readonly (string | null)[], { options }: ReadRequest): Uint8Array {
  const marks = new Uint8Array(texts.length + 1);
  const words = listDistinct(series, marks);
  const names = words.map((word) => texts[word] ?? null);
  const isKept = seriesTest(names, options.series);
  names.forEach((name, i) => (marks[words[i] + 1] = Number(name === null || isKept(name))));
  return marks;
}

/** For each dictionary: how many of its words have been looked at, and those that the general reader would report. */
const oddWords = new WeakMap<object, { count: number; words: Set<number> }>();

function hasOddSymbol(symbols: Int32Array, texts: readonly (string | null)[]): boolean {
  const odd = oddWords.get(texts) ?? { count: 0, words: new Set() };
  for (oddWords.set(texts, odd); odd.count < texts.length; odd.count++) {
    const text = texts[odd.count];
    if (text === null || warnOfGarbledSymbols([text.toUpperCase()], '').length > 0) odd.words.add(odd.count);
  }
  return odd.words.size > 0 && symbols.some((word) => odd.words.has(word));
}

function toTexts(words: Int32Array, texts: readonly (string | null)[]): (string | null)[] {
  const column = new Array<string | null>(words.length);
  for (let row = 0; row < words.length; row++) column[row] = words[row] < 0 ? null : texts[words[row]];
  return column;
}

/** The plans that took a column of text for numbers. Trying them again would only waste time. */
const failedPlans = new WeakSet<ReadPlan>();

/** Columns of unknown type are first read as numbers. If every cell is one, no sample is needed to find their type. */
function scanAnyColumns(file: OpenCsv, request: ReadRequest, end: number) {
  const guess = planNumbers(file.layout, request);
  const cells = failedPlans.has(guess) ? undefined : scanColumns(file, guess, end);
  if (cells !== undefined || knowsEveryType(guess)) return { plan: guess, cells };
  const plan = planRead(file, file.layout, request);
  if (plan.slots.some(({ kind }, i) => kind !== guess.slots[i].kind)) failedPlans.add(guess);
  return { plan, cells: scanColumns(file, plan, end) };
}

export function readReport(file: OpenCsv, request: ReadRequest): Table | undefined {
  const { bytes, head, layout } = file;
  const isSimple = head.delimiter === ',' && layout.symbol >= 0 && layout.date >= 0 && layout.clock < 0;
  if (!isSimple || layout.trades || request.options.adjusted || bytes.size > LARGEST) return undefined;
  const day = findDay(file, request.options);
  if (day === undefined || !hasDecimalPoints(file, request.options)) return undefined;
  const end = request.numbered === 'start' ? lineStart(bytes, head.start + START_BYTES) : bytes.size;
  const { plan, cells } = scanAnyColumns(file, request, end);
  if (!cells) return undefined;

  const texts = scanner().listWords();
  const cellsOf = (name: string) =>
    cells[layout.columns.get(name)?.places[0] ?? -1] as (typeof cells)[number] | undefined;
  const [symbols, series] = [cells[layout.symbol], cellsOf('series')];
  if (!(symbols instanceof Int32Array) || series instanceof Float64Array) return undefined;
  const named = new Map<string, Column>();
  const isNeeded = (name: string) =>
    name !== 'series' ||
    plan.wanted.some((one) => one === name || layout.columns.get(one)?.derived?.from.includes(name));
  for (const { name, places } of plan.sources.filter(({ name }) => isNeeded(name))) {
    const values = cells[places[0]];
    named.set(name, values instanceof Int32Array ? toTexts(values, texts) : values);
  }
  const isKept = series ? markSeries(series, texts, request) : new Uint8Array(0);
  const reportEnd = findReportEnd(symbols.length, (row) => texts[symbols[row]]);
  if (!dropRows(symbols, named.get('close') as Float64Array, series, isKept)) return undefined;
  if (!symbols.some((word) => word >= 0) || hasOddSymbol(symbols, texts)) return undefined;
  const numbered = { texts, symbols, columns: buildWantedColumns(layout, plan, named) };
  return { ...emptyTable(layout), dailyReport: day, reportEnd, numbered };
}
