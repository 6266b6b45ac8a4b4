/* Reads one bar's open from its files, in a run that does not read that column. A demerger needs only its ex-day's. */
import { closesOf, numberColumn } from '../../core/bars.js';
import type { NumberedRows, Table } from '../../io/input/table.js';
import { differ } from './merge.js';
import type { FileReader, Piece } from './reader.js';

export interface WantedBar {
  readonly symbol: string;
  readonly time: number;
  readonly close: number;
}

interface Prices {
  readonly open: number;
  readonly close: number;
}

/** A report's numbered rows have not been renamed. Comparing the closes first spares looking up thousands of names. */
function findInReport(numbered: NumberedRows, { symbol, time, close }: WantedBar, { renamer }: FileReader): Prices[] {
  const bars = { time: new Float64Array(numbered.symbols.length), columns: numbered.columns };
  const [opens, closes] = [numberColumn(bars, 'open'), closesOf(bars)];
  const found: Prices[] = [];
  for (let row = 0; row < closes.length; row++) {
    const name = differ(closes[row], close) ? undefined : numbered.texts[numbered.symbols[row]]?.toUpperCase();
    if (name !== undefined && (renamer?.nameForBar(name, time) ?? name) === symbol)
      found.push({ open: opens[row], close: closes[row] });
  }
  return found;
}

function findInTable(table: Table, { symbol, time }: WantedBar): Prices[] {
  const [own, opens, closes] = [table.symbols.indexOf(symbol), numberColumn(table, 'open'), closesOf(table)];
  const rows = [...table.time.keys()].filter(
    (row) => table.time[row] === time && (table.symbolOfRow?.[row] ?? 0) === own,
  );
  return rows.map((row) => ({ open: opens[row], close: closes[row] }));
}

const COLUMNS = ['open'];

/** `pieces` hold the bar's rows, in order. As in a merge, the last row with the bar's close and a known open counts. */
export async function readOpen(reader: FileReader, pieces: readonly Piece[], bar: WantedBar): Promise<number> {
  const rows: Prices[] = [];
  for (const piece of pieces) {
    const table = await reader.read(piece, undefined, { numbered: !piece.part }, COLUMNS);
    if (!table.numbered) rows.push(...findInTable(table, bar));
    else if (table.dailyReport === bar.time) rows.push(...findInReport(table.numbered, bar, reader));
  }
  const same = rows.filter(({ close }) => !differ(close, bar.close));
  // A week's close is not that of its row, if today's row has been added to it.
  return (same.length > 0 ? same : rows).findLast(({ open }) => !Number.isNaN(open))?.open ?? NaN;
}
