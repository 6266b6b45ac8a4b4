import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../support/cli.js';
import { backtested, closesCsv, computed, screened } from '../support/jobs.js';

const ACTIONS = 'symbol,date,ratio\nA,2025-09-17,2\n';

/** A column over Monday to Wednesday, with a 1:1 bonus on Wednesday. Gives Tuesday's value, Wednesday's and the week's. */
async function valuesOf(name, [monday, tuesday, wednesday]) {
  const prices = `date,close,volume,${name}\n2025-09-15,200,10,${monday}\n2025-09-16,210,30,${tuesday}\n2025-09-17,100,20,${wednesday}\n`;
  const folder = scratch({ 'A.csv': prices, 'actions.txt': ACTIONS });
  const select = `col("${name}")[1] as a, col("${name}") as b, weekly(col("${name}")) as c`;
  const { rows } = await screened(join(folder, 'A.csv'), { select, actions: join(folder, 'actions.txt') });
  return [rows[0].a, rows[0].b, rows[0].c];
}

it.each(['last_pric', 'LAST_PRICE', 'ltp', 'SttlmPric', 'HI_52_WK', '52W H'])('%s is a price', async (name) => {
  expect(await valuesOf(name, [202, 212, 101])).toEqual([106, 101, 101]);
});

it.each(['PREV_CLOSE', 'PREVCLOSE', 'PREV_CL_PR', 'PrvsClsgPric', 'pre_close', 'Previous Close'])(
  "%s is yesterday's price, in the old shares on the ex-date too",
  async (name) => {
    expect(await valuesOf(name, [190, 200, 210])).toEqual([100, 105, 95]);
  },
);

it("leaves an ex-date's previous close that the vendor has adjusted", async () => {
  expect(await valuesOf('pre_close', [190, 200, 105])).toEqual([100, 105, 95]);
});

it.each(['DELIVQTY', 'DELIV_QTY', 'dlv_qty', 'Deliverable Volume', 'buy_qty'])('%s counts shares', async (name) => {
  expect(await valuesOf(name, [1, 2, 5])).toEqual([4, 5, 11]);
});

it.each(['TOTTRDVAL', 'TURNOVER_LACS', 'TtlTrfVal', 'NO_OF_TRADES', 'TOTALTRADES', 'TtlNbOfTxsExctd', 'NET_TURNOV'])(
  '%s is summed, and not adjusted',
  async (name) => {
    expect(await valuesOf(name, [1, 2, 5])).toEqual([2, 5, 8]);
  },
);

// The adjusted volumes are 20, 60 and 20.
it.each([
  ['AVG_PRICE', [200, 220, 90], [110, 90, (20 * 100 + 60 * 110 + 20 * 90) / 100]],
  ['DELIV_PER', [10, 20, 70], [20, 70, (20 * 10 + 60 * 20 + 20 * 70) / 100]],
  ['% Dly Qt to Traded Qty', [10, 20, 70], [20, 70, 28]],
  ['OPEN_INT', [5, 6, 14], [12, 14, 14]],
  ['bid_price', [5, 6, 7], [3, 7, 7]],
  ['ask_qty', [5, 6, 7], [12, 7, 7]],
  ['Shares Traded', [1, 2, 5], [4, 5, 11]],
  ['Value (Lakhs)', [1, 2, 5], [2, 5, 8]],
  ['cum_turnover', [1, 2, 5], [2, 5, 5]],
  ['rel_volume', [1, 2, 5], [2, 5, 5]],
  ['LTP (Rs.)', [5, 6, 7], [3, 7, 7]],
  ['Prev Close (Rs.)', [190, 200, 210], [100, 105, 95]],
  ['Volume USD', [1, 2, 5], [2, 5, 8]],
  ['vw', [200, 220, 90], [110, 90, 104]],
  ['trade_count', [1, 2, 5], [2, 5, 8]],
  ['CHG_IN_OI', [1, 2, 5], [4, 5, 11]],
  ['NewBrdLotQty', [1, 1, 1], [1, 1, 1]],
  ['pe', [5, 6, 7], [6, 7, 7]],
])('%s is adjusted and resampled by its kind', async (name, values, expected) => {
  expect(await valuesOf(name, values)).toEqual(expected.map((value) => expect.closeTo(value, 10)));
});

it('adjusts and resamples a field that is named by its own header', async () => {
  const prices = 'date,Open Price,HI_PRICE,Rate,v\n2025-09-16,200,220,210,30\n2025-09-17,104,106,100,20\n';
  const folder = scratch({ 'A.csv': prices, 'actions.txt': ACTIONS });
  const select = 'rate[1] as a, weekly(open_price) as b, weekly(hi_price) as c, weekly(v) as d';
  const options = { select, columns: 'close=Rate', actions: join(folder, 'actions.txt') };
  expect((await screened(join(folder, 'A.csv'), options)).rows).toMatchObject([{ a: 105, b: 100, c: 110, d: 80 }]);
});

it("keeps a header's own values where another file has it as its close", async () => {
  const folder = scratch({ 'A.csv': 'date,price\n2025-09-17,5\n', 'B.csv': 'date,close,price\n2025-09-17,6,7\n' });
  expect((await screened(folder, { select: 'price' })).rows).toMatchObject([{ price: 5 }, { price: 7 }]);
});

it.each([['date == "2025-09-12"'], ['date == "2025-09-12" and rank(close) == 1']])(
  "gives a signal's entry as it was paid, and its return across the bonus: %s",
  async (where) => {
    const prices = 'date,open,close\n2025-09-12,190,195\n2025-09-15,200,204\n2025-09-16,205,210\n2025-09-17,104,110\n';
    const folder = scratch({ 'A.csv': prices, 'actions.txt': ACTIONS });
    const options = { where, hold: '3', signals: true, actions: join(folder, 'actions.txt') };
    expect((await backtested(join(folder, 'A.csv'), options)).rows).toMatchObject([{ entry: 200, return_3: 10 }]);
  },
);

it('gives a change the sign of the move, also from a negative price', async () => {
  const folder = scratch({ 'OIL.csv': 'date,open,close\n2020-04-20,5,-40\n2020-04-21,-20,10\n' });
  const { rows } = await screened(folder, { select: 'change_pct, gap_pct, percent_return, cumulative_return, roc(1)' });
  expect(rows).toMatchObject([
    { change_pct: 125, gap_pct: 50, percent_return: 1.25, cumulative_return: 1.25, 'roc(1)': -125 },
  ]);
});

it('keeps the same rows with --drop-unknown, whatever they are sorted by', async () => {
  const options = { select: 'close', forward: '1', dropUnknown: true, sort: 'sma3 desc' };
  const { rows } = await computed(scratch({ 'A.csv': closesCsv(1, 2, 4, 8, 16) }), options);
  expect(rows.map(({ close, forward_1 }) => [close, forward_1])).toEqual([8, 4, 1, 2].map((close) => [close, 100]));
});
