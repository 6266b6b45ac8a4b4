import { join } from 'node:path';
import { expect, it } from 'vitest';
import { barsOf, csvOf } from '../support/bars.js';
import { scratch } from '../support/cli.js';
import { backtested, closesCsv, computed, folderOf, screened } from '../support/jobs.js';

it('names the matches with a jump among the bars that they depend on, and counts the rest', async () => {
  const folder = folderOf({
    bonus: closesCsv(100, 100, 100, 51),
    merged: closesCsv(10, 10, 10, 50),
    old: closesCsv(200, 100, 100, 90),
    crash: closesCsv(100, 100, 100, 80),
  });
  const { warnings } = await screened(folder, { where: 'close < sma3', asOf: '2025-09-17' });
  expect(warnings.split('\n')).toEqual([
    expect.stringMatching(/^1 match has a price jump.*: BONUS \(2025-09-17\)$/),
    expect.stringMatching(/^1 symbol that did not match.*: MERGED/),
  ]);
});

function withActions(actions, close = [200, 210, 100, 110]) {
  const folder = scratch({
    'in/a.ns.csv': csvOf(barsOf({ open: close, close, volume: [5, 5, 10, 10] })),
    'actions.csv': actions,
  });
  return [join(folder, 'in'), { actions: join(folder, 'actions.csv'), asOf: '2025-09-17' }];
}

const NSE =
  '"SYMBOL","SERIES","PURPOSE","EX-DATE"\n"A","EQ","Bonus 1:1","16-Sep-2025"\n"A","BE","Bonus 1:1","16-Sep-2025"\n';

it.each([NSE, 'symbol,date,ratio\nA,2025-09-16,2\n', 'a,2025-09-16,2:1\n'])(
  'adjusts prices and volumes once: %j',
  async (actions) => {
    const [folder, options] = withActions(actions);
    const { rows, warnings } = await screened(folder, {
      ...options,
      select: 'close[2] as price, volume[2] as shares, close',
    });
    expect(rows[0]).toMatchObject({ price: 105, shares: 10, close: 110 });
    expect(warnings).toBe('');
  },
);

it('leaves prices that are adjusted already', async () => {
  const [folder, options] = withActions(NSE, [100, 105, 100, 110]);
  expect((await screened(folder, { ...options, select: 'close[2] as price' })).rows[0].price).toBe(105);
});

it('applies an action only from its ex-date on, yet measures trades across it', async () => {
  const [folder, options] = withActions(NSE);
  expect((await screened(folder, { ...options, asOf: '2025-09-15' })).rows[0].close).toBe(210);
  const { rows } = await computed(folder, { ...options, select: 'close, close[1] as before' });
  expect(rows.map(({ close, before }) => [close, before])).toEqual([
    [200, null],
    [210, 200],
    [100, 105],
    [110, 100],
  ]);
  const [signal] = (await backtested(folder, { ...options, where: 'close == 200', hold: '3', signals: true })).rows;
  expect(signal.return_3).toBeCloseTo(100 * (110 / 105 - 1), 10);
  expect(signal.suspected_split).toBe(false);
});

it('reports the lines that it cannot read', async () => {
  const [folder, options] = withActions(
    'SYMBOL,PURPOSE,EX-DATE\nA,Dividend,-\nA,Bonus issue,16-Sep-2025\nA,Bonus 1:1,soon\n',
  );
  expect((await screened(folder, options)).warnings).toMatch(
    /actions\.csv:3: A: cannot read a ratio in "Bonus issue"\n.*actions\.csv:4: A: cannot read the date "soon"/,
  );
});

it.each([
  [[110, 110, 100, 100], ''],
  [[110, 110, 104.5, 100], 'A.NS (2025-09-16, applied)'],
  [[110, 110, 105.5, 100], 'A.NS (2025-09-16, not applied)'],
])('says when a small bonus is hard to tell from a move: %j', async (closes, doubt) => {
  const [folder, options] = withActions('A,2025-09-16,1.1\n', closes);
  expect((await screened(folder, options)).warnings.replace(/.*already adjusted: /, '')).toBe(doubt);
});

it('warns of the jumps that signals, labels and the benchmark depend on, and of no others', async () => {
  const prices = [200, 200, 100, 100, 100, 100];
  const folder = folderOf({ a: barsOf({ open: prices, close: prices }), b: closesCsv(1, 1, 1, 1, 1, 1) });
  const warned = async (job, options) => /looks like a split.*: A/.test((await job(folder, options)).warnings);
  expect(await warned(backtested, { where: 'close < sma3' })).toBe(true);
  expect(await warned(backtested, { where: 'close <= sma2', from: '2025-09-17' })).toBe(false);
  expect(await warned(computed, { select: 'close', to: '2025-09-11', forward: '1' })).toBe(true);
  expect(await warned(computed, { select: 'close', to: '2025-09-11' })).toBe(false);
  expect(await warned(screened, { select: 'relative_strength(5)', benchmark: 'a' })).toBe(true);
});
