/* Under a header such as `close`, rows are bars and identical ones count once. In a file of trades that loses volume. */
import { formatTime, MINUTE } from '../../../core/time.js';
import type { Warning } from '../../../core/warnings.js';
import type { FileLayout } from '../layout/layout.js';
import type { Table } from '../table.js';
import { namesTradeSize } from './running-total.js';
import { sortRows } from './row-order.js';

const MAY_BE_TRADES = {
  cause: '{n} {file has|files have} identical rows that may be separate trades, and are counted once',
  advice: 'If each row is a trade, head the column of prices "Price". Their sizes are then added up.',
};

/** For a table of intraday rows that was not taken for trades. */
export function warnOfIdenticalRows(table: Table, { columns }: FileLayout, path: string): Warning[] {
  const { time, symbolOfRow } = table;
  const [close, volume] = [table.columns.get('close'), table.columns.get('volume')];
  if (table.ordered || !close || !volume || ['open', 'high', 'low'].some((name) => columns.has(name))) return [];
  if (!namesTradeSize(columns.get('volume')?.header ?? '') && !time.some((one) => one % MINUTE > 0)) return [];
  const { rows } = sortRows(table);
  const repeat = rows.find((row, at) => {
    const before = rows[at - 1];
    const isSameTime = time[row] === time[before] && symbolOfRow?.[row] === symbolOfRow?.[before];
    return isSameTime && close[row] === close[before] && volume[row] === volume[before] && volume[row] !== 0;
  });
  return repeat === undefined ? [] : [{ ...MAY_BE_TRADES, detail: `${path}: ${formatTime(time[repeat])}` }];
}
