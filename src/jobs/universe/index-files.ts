/* The first step of a run: a queue of files, to find which symbols each one holds. */
import { findPreviousClose } from '../../core/column-kinds.js';
import { Numbering } from '../../core/numbering.js';
import { certainBarLength } from '../../core/timeframes/bar-length.js';
import type { Warning } from '../../core/warnings.js';
import type { ReadRequest, Table } from '../../io/input/table.js';
import { toFailure, type Failure, type Outcome } from '../context/outcome.js';
import type { Task, TaskRunner } from '../pool/task.js';
import { History, type OwnPiece } from './history.js';
import type { DayReport } from './missing-days.js';
import { FileReader, originOf, type FirstRead, type Piece, type ReadSpec } from './reader.js';
import { ReportWriter, type SlottedRows } from './report-writer.js';
import { shareTable, type SharedTable } from './shared-rows.js';
import { runOnHistory, type SymbolRunner } from './symbol-runner.js';

export interface FileQueue {
  readonly readSpec: ReadSpec;
  /** The parts of large files to read. Without them, the items are the files themselves. */
  readonly pieces?: readonly Piece[];
  /** The files to read, if not all. */
  readonly files?: readonly number[];
  /** How much of a file's end is enough to find its symbol. */
  readonly newest?: ReadRequest['newest'];
}

interface OneSymbol<Result> {
  readonly symbol: string;
  readonly span?: OwnPiece['span'];
  /** In a one-pass run, what the task made of this file's bars. */
  readonly outcome?: Outcome<Result>;
}

interface NewSymbols {
  /** A thread numbers symbols as it meets them and sends each name once: 250 daily files repeat the same 2,500. */
  readonly thread: number;
  readonly newSymbols: readonly string[];
}

export interface ManySymbols extends NewSymbols {
  readonly table: SharedTable;
}

export interface DailyReport extends NewSymbols {
  readonly slotted: SlottedRows;
  readonly day: number;
  readonly fromExchange: boolean;
}

/** A file that is too large to read at once, or with no parts, one that has no bars. */
interface Unread {
  readonly parts: number;
}

export type IndexedFile<Result> = (Failure | OneSymbol<Result> | ManySymbols | DailyReport | Unread) & {
  /** The file's columns, unless this thread's last file had the same. */
  readonly availableColumns?: readonly string[];
  readonly warnings?: readonly Warning[];
  readonly indices?: boolean;
  readonly report?: DayReport;
};

/** Undefined unless the table is one day's report. */
function asDayReport(table: Table, { file }: Piece): DayReport | undefined {
  const { dailyReport: day, reportEnd: end, availableColumns, indices = false } = table;
  if (day === undefined || !end) return undefined;
  return { day, file, end, indices, previous: indices ? undefined : findPreviousClose(availableColumns) };
}

/** The numbers that a thread gives to some of its symbols. They are identified by the first item that uses them. */
class SymbolNumbers {
  readonly dictionary = new Numbering();
  readonly reportWriter: ReportWriter;
  private symbolsSent = 0;

  constructor(
    reader: FileReader,
    private readonly firstItem: number,
  ) {
    this.reportWriter = new ReportWriter(reader, this.dictionary);
  }

  takeNew(): NewSymbols {
    const { names } = this.dictionary;
    return { thread: this.firstItem, newSymbols: names.slice(this.symbolsSent, (this.symbolsSent = names.length)) };
  }
}

/** With a `runner`, this is the one-pass path: a file that holds one symbol is evaluated as soon as it is read. */
export function indexFiles<Result>(
  { readSpec, pieces, files, newest }: FileQueue,
  runner?: SymbolRunner<Result>,
): TaskRunner<IndexedFile<Result>> {
  type Indexed = IndexedFile<Result>;
  const reader = new FileReader(readSpec);
  let currentItem = 0;
  let lastColumns: readonly string[] | undefined;

  // Indices are numbered apart, so that their small reports need no slot for each stock.
  const numbers: Partial<Record<'stocks' | 'indices', SymbolNumbers>> = {};
  const numbersFor = ({ indices }: Table): SymbolNumbers =>
    (numbers[indices ? 'indices' : 'stocks'] ??= new SymbolNumbers(reader, currentItem));

  function share(table: Table, piece: Piece): Indexed {
    const own = numbersFor(table);
    const symbols = table.symbols.map((symbol) => own.dictionary.numberOf(symbol));
    return { table: shareTable(table, originOf(piece), symbols), ...own.takeNew(), warnings: table.warnings };
  }

  /** Undefined if the file must be read again, as an ordinary table. */
  function indexReport(table: Table, piece: Piece): Indexed | undefined {
    const { numbered, dailyReport: day = NaN, fromExchange = false, availableColumns, indices } = table;
    const own = numbersFor(table);
    const slotted = numbered && own.reportWriter.write(numbered, day);
    const report = asDayReport(table, piece);
    return slotted && { slotted, day, fromExchange, ...own.takeNew(), availableColumns, indices, report };
  }

  function runFast(symbol: string, table: Table): Outcome<Result> | undefined {
    try {
      const length = table.ordered && table.warnings.length === 0 ? certainBarLength(table.time) : undefined;
      const result = length && runner?.runFast?.(symbol, table, length);
      return result === undefined ? undefined : { result };
    } catch (error) {
      return toFailure(error, symbol);
    }
  }

  async function runInFull(runner: SymbolRunner<Result>, table: Table, piece: Piece): Promise<Indexed> {
    const [symbol] = table.symbols;
    const location = { symbol, pieces: [piece], from: 0, to: 0 };
    const history = new History(location, reader, undefined, table.borrowed ? undefined : table);
    const outcome = await runOnHistory(runner, history);
    return history.mixedTable ? share(history.mixedTable, piece) : { symbol, outcome };
  }

  function classify(table: Table, piece: Piece): Indexed | Promise<Indexed> {
    const { symbols, time } = table;
    if (table.parts !== undefined) return { parts: table.parts };
    if (time.length === 0) return { parts: 0, warnings: table.warnings };
    if (symbols.length > 1) return share(table, piece);
    const symbol = symbols[0];
    if (piece.part) return { symbol, span: table.ordered ? [time[0], time[time.length - 1]] : undefined };
    if (!runner || !reader.selects(symbol)) return { symbol };
    const outcome = runFast(symbol, table);
    return outcome ? { symbol, outcome } : runInFull(runner, table, piece);
  }

  function index(table: Table, piece: Piece): Indexed | Promise<Indexed> {
    if (table.numbered) return indexReport(table, piece) ?? readAndIndex(piece, undefined);
    const report = asDayReport(table, piece);
    const indexed = classify(table, piece);
    if (table.availableColumns === lastColumns && !table.indices && !report) return indexed;
    const { availableColumns, indices } = table;
    lastColumns = availableColumns;
    return Promise.resolve(indexed).then((done) => ({ ...done, availableColumns, indices, report }));
  }

  const wanted = pieces ? undefined : (runner?.newest ?? newest);
  const firstRead = pieces
    ? undefined
    : { splittable: true, numbered: true, borrow: !runner || runner.runFast !== undefined };

  function readAndIndex(piece: Piece, first: FirstRead | undefined): Indexed | Promise<Indexed> {
    const fail = (error: unknown): Indexed => toFailure(error, reader.pathOf(piece.file));
    try {
      const table = reader.read(piece, wanted, first);
      return table instanceof Promise ? table.then((read) => index(read, piece)).catch(fail) : index(table, piece);
    } catch (error) {
      return fail(error);
    }
  }

  return {
    run(item) {
      currentItem = item;
      return readAndIndex(pieces ? pieces[item] : { file: files?.[item] ?? item }, firstRead);
    },
    close: () => runner?.close?.(),
  };
}

/** Finds the files' symbols, and evaluates nothing. */
export const indexTask: Task<FileQueue, IndexedFile<never>> = { name: 'index', start: (queue) => indexFiles(queue) };
