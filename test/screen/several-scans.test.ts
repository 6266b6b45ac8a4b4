import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SAMPLES, scratch } from '../support/cli.js';
import { cliRows, runCli } from '../support/in-process.js';
import { closesCsv, folderOf, screened } from '../support/jobs.js';

const asOf = '2025-09-17';
const CONFIG = `
[scan.fresh_rise]
where = "change > 0"
new = true

[scan.top_three]
where = "close > sma20"
sort = "roc20 desc"
limit = 3

[scan.weekly_rise]
where = "change > 0"
timeframe = "1w"
symbols = "*A*"

[scan.pasted]
where = "( {cash} ( latest close > 1 day ago high ) )"
`;
const configOf = (text) => join(scratch({ 'indica.toml': text }), 'indica.toml');

it('gives each scan of "all" the matches that it has alone', async () => {
  const config = configOf(CONFIG);
  const { rows, summary, warnings } = await screened(SAMPLES, { scan: 'all', config, asOf });
  const ran = summary.scans.map(({ scan }) => scan);
  expect(ran).toEqual(
    expect.arrayContaining(['minervini', 'delivery_spike', 'fresh_rise', 'top_three', 'weekly_rise', 'pasted']),
  );
  for (const { scan, matched } of summary.scans) {
    const alone = (await screened(SAMPLES, { scan, config, asOf })).symbols.toSorted();
    expect(
      rows.filter(({ scans }) => scans.split(' ').includes(scan)).map(({ symbol }) => symbol),
      scan,
    ).toEqual(alone);
    expect(matched).toBe(alone.length);
  }
  const skipped = [...warnings.matchAll(/skipped, because it cannot run on these files: (\w+)/g)].map(
    (match) => match[1],
  );
  expect(skipped).toEqual(['near_circuit', 'opening_range_breakout', 'vwap_cross']);
  expect([...ran, ...skipped].toSorted()).toEqual(
    (await cliRows(['scans', '--config', config])).map(({ name }) => name).toSorted(),
  );
});

const RULES = '[scan.up]\nwhere = "change > 0"\n[scan.big]\nwhere = "close > 5"\n';
const market = () =>
  folderOf({ BOTH: closesCsv(8, 9), BIG: closesCsv(9, 8), UP: closesCsv(1, 2), NONE: closesCsv(2, 1) });

it('names the scans in the order given, and lets --where, --select and --sort shape the rows', async () => {
  const args = ['screen', market(), '--config', configOf(RULES), '--scan', 'up,big', '--scan', 'UP'];
  expect((await cliRows(args)).map(Object.values)).toEqual([
    ['BIG', asOf, 'big', 8, -100 / 9],
    ['BOTH', asOf, 'up big', 9, 12.5],
    ['UP', asOf, 'up', 2, 100],
  ]);
  expect(
    (await cliRows([...args, '--where', 'close < 9', '--select', 'close', '--sort', 'close'])).map(Object.values),
  ).toEqual([
    ['UP', asOf, 'up', 2],
    ['BIG', asOf, 'big', 8],
  ]);
});

it('skips a scan that the files cannot run only if "all" chose it, and tells cron of a saved one', async () => {
  const config = configOf(`${RULES}[scan.cheap]\nwhere = "pe < 10"\n`);
  const run = (scan) => runCli(['screen', market(), '--config', config, '--scan', scan, '--as-of', asOf, '--quiet']);
  const all = await run('all');
  expect([all.status, all.stderr]).toEqual([
    0,
    expect.stringMatching(/^warning: 1 scan was skipped[^\n]*: cheap: unknown name "pe"[^\n]*\n$/),
  ]);
  expect((await run('up,cheap')).status).toBe(2);
  expect((await run('all,volume_shockers')).status).toBe(2);
});

it('runs a saved scan that is named all', async () => {
  const config = configOf('[scan.all]\nwhere = "close == 2"\n');
  expect((await screened(market(), { scan: 'all', config })).rows).toEqual([
    { symbol: 'UP', date: asOf, close: 2, change_pct: 100 },
  ]);
});

it('reads stdin once for a scan that runs alone', async () => {
  const input = readFileSync(join(market(), 'BOTH.csv'), 'utf8');
  const args = ['screen', '-', '--config', configOf(`${RULES}limit = 1\n`), '--scan', 'up,big'];
  expect(await cliRows(args, { input })).toMatchObject([{ scans: 'up big' }]);
});

/** Two closes of each symbol, and a column of this name. */
const marketWithColumn = (name) =>
  folderOf({
    UP: `date,close,${name}\n2025-09-16,1,5\n2025-09-17,2,5\n`,
    DOWN: `date,close,${name}\n2025-09-16,9,5\n2025-09-17,8,5\n`,
  });
const scansIn = ({ summary }) => summary.scans.map(({ scan }) => scan);

it('refuses a name that is both a column and an indicator, as one scan does', async () => {
  const config = configOf(`${RULES}[scan.above]\nwhere = "close > sma2"\n`);
  const reason = '"sma2" is both a column and an indicator';
  await expect(screened(marketWithColumn('sma2'), { scan: 'up,above', config })).rejects.toThrow(reason);
  expect((await screened(marketWithColumn('sma2'), { scan: 'all', config })).warnings).toContain(`above: ${reason}`);
});

it('keeps a scan skipped when a name turns out to be a column', async () => {
  // Three files settle a column's type, so with these facts no scan has the last file's header read beforehand.
  const bars = (extra) =>
    `date,open,high,low,close,volume,delivery_pct${extra && ',stc'}\n${asOf},1,2,1,2,9,50${extra}\n`;
  const folder = folderOf({ A: bars(''), B: bars(''), C: bars(''), D: bars(',7') });
  const meta = join(scratch({ 'meta.csv': 'symbol,band\nA,5\n' }), 'meta.csv');
  const result = await screened(folder, { scan: 'all', meta, config: configOf('[scan.own]\nwhere = "stc == 7"\n') });
  expect(result.summary.scans).toContainEqual({ scan: 'own', matched: 1 });
  expect(scansIn(result)).not.toContain('vwap_cross');
  expect(result.warnings).toContain('vwap_cross: it needs intraday bars');
});

it('skips a scan whose index the files lack, and runs one whose index they have', async () => {
  const scanOf = (index) =>
    `[scan.over_${index}]\nwhere = "( {cash} ( latest close > rs:'${index}' latest close ) )"\n`;
  const result = await screened(market(), { scan: 'all', config: configOf(scanOf('nifty') + scanOf('big')) });
  expect(result.warnings).toContain('over_nifty: no input has the symbol NIFTY 50');
  expect(result.warnings).toContain('near_circuit: it needs band, and no input has such a column');
  expect(result.rows.filter(({ scans }) => scans.includes('over_big')).map(({ symbol }) => symbol)).toEqual(['BOTH']);
});

it('skips a Chartink scan of daily bars on weekly files', async () => {
  const weeks = ['08-22', '08-29', '09-05', '09-12', '09-19'].map((day, i) => `2025-${day},${i + 1}\n`).join('');
  const config = configOf(`${RULES}[scan.pasted]\nwhere = "( {cash} ( latest close > 1 day ago close ) )"\n`);
  const result = await screened(folderOf({ A: `date,close\n${weeks}` }), { scan: 'all', config });
  expect(result.warnings).toContain('pasted: each symbol has 1w bars');
  expect(result.summary.scans).toContainEqual({ scan: 'up', matched: 1 });
});

it('says so if a scan matches an index that the other scans leave out', async () => {
  const folder = scratch({
    'UP.csv': closesCsv(1, 2),
    'ind_close_all_17092025.csv':
      'Index Name,Index Date,Open Index Value,High Index Value,Low Index Value,Closing Index Value\nNifty 50,17-09-2025,8,9,8,9\n',
  });
  const config = configOf(`${RULES}symbols = "NIFTY*"\n`);
  expect((await screened(folder, { scan: 'up,big', config })).warnings).toMatch(
    /1 match is not shown.*NIFTY 50 \(big\)/,
  );
});

it('says that a rank covers only the symbols of --symbols', async () => {
  const config = configOf(`${RULES}[scan.top]\nwhere = "rank(close) == 1"\n`);
  const warningsOf = async (options) => (await screened(market(), { scan: 'up,top', config, ...options })).warnings;
  expect(await warningsOf({ symbols: 'BIG,UP' })).toContain(
    'only with the others in --symbols, not with the whole market: top',
  );
  expect(await warningsOf({})).not.toContain('--symbols');
});

it("skips a built-in scan of yesterday's levels on intraday bars", async () => {
  const bars = ['15', '20', '25', '30'].map((minute) => `${asOf}T09:${minute}:00,1,2,1,2,${minute % 7}\n`).join('');
  const result = await screened(folderOf({ A: `date,open,high,low,close,volume\n${bars}` }), { scan: 'all' });
  expect(result.warnings).toContain('narrow_cpr: it needs daily bars');
  expect(scansIn(result)).toEqual(expect.arrayContaining(['opening_range_breakout', 'vwap_cross']));
});
