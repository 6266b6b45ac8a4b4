import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/cli.js';
import { cliRows, runCli } from '../support/in-process.js';
import { screened } from '../support/jobs.js';

const DAYS = ['2025-09-11', '2025-09-12', '2025-09-15', '2025-09-16', '2025-09-17'];
const AS_OF = ['--as-of', '2025-09-17'];
/** A day's prices are its close, or `[open, close]`. */
const cellsOf = (prices) => (Array.isArray(prices) ? prices : [prices, prices]).join();

/** A vendor's file, which may be adjusted already. */
const vendor = (...days) => ({
  'in/a.csv': `date,open,close,volume\n${days.map((day, i) => `${DAYS[i]},${cellsOf(day)},100\n`).join('')}`,
});

/** An exchange's daily reports, which are as traded. */
const reports = (...days) =>
  Object.fromEntries(
    days.map((day, i) => [
      `in/report_${DAYS[i]}.csv`,
      'SYMBOL,SERIES,DATE1,PREV_CLOSE,OPEN_PRICE,CLOSE_PRICE,TTL_TRD_QNTY\n' +
        `A,EQ,${DAYS[i]},${[days[i - 1] ?? day].flat().at(-1)},${cellsOf(day)},100\nB,EQ,${DAYS[i]},5,5,5,100\n`,
    ]),
  );

const own = (...lines) => `symbol,ex_date,purpose,face_value\n${lines.map((line) => `A,${line}\n`).join('')}`;
const website = (...lines) =>
  `SYMBOL,COMPANY NAME,EX-DATE,PURPOSE,FACE VALUE\n${lines.map((line) => `A,Alpha,${line}\n`).join('')}`;
const bc = (...lines) =>
  `SERIES,SYMBOL,RECORD_DT,EX_DT,PURPOSE\n${lines.flatMap((line) => ['EQ', 'BE'].map((series) => `${series},A,${line}\n`)).join('')}`;

function setUp(prices, lists) {
  const files = typeof lists === 'string' ? { 'x.csv': lists } : lists;
  const flags = Object.keys(files).flatMap((name) => [name === 'renames.csv' ? '--renames' : '--actions', name]);
  return { cwd: scratch({ ...prices, ...files }), flags };
}

/** The first bar's price and volume as the last bar sees them, and the warnings. */
async function adjusted(prices, lists) {
  const { cwd, flags } = setUp(prices, lists);
  const select = ['-s', 'close[4] as price, volume[4] as volume', '--symbols', 'A', '-f', 'json'];
  const { stdout, stderr } = await runCli(['screen', 'in', ...flags, ...AS_OF, ...select], { cwd });
  const [{ price, volume }] = JSON.parse(stdout);
  return [Number(price.toFixed(6)), Number(volume.toFixed(6)), stderr.replace(/.*\n$/, '')];
}

const warning = (text) => expect.stringContaining(text);

describe('factors', () => {
  it.each([
    // Two shares at 600 and one at 90 + 60 average 450.
    ['Rights 1:2 @ Premium Rs 90,60', 450, 450, 100],
    ['Rights 1:2 @ Rs 150,', 450, 450, 100],
    ['Rights 1:2 @ Premium Rs 600,10', 600, 600, 100],
    ['Demerger,10', [240, 228], 240, 100],
    ['Demerger,10', [610, 590], 600, 100],
    ['Bonus 1:1/Demerger,10', [270, 290], 270, 200],
    ['Bonus 1:1/Rights 1:2 @ Rs 150,', 225, 225, 200],
  ])('%s', async (purpose, exDay, price, volume) => {
    const last = [exDay].flat().at(-1);
    for (const layout of [vendor, reports]) {
      expect(await adjusted(layout(600, 600, 600, exDay, last), own(`2025-09-16,${purpose}`))).toEqual([
        price,
        volume,
        '',
      ]);
    }
  });

  it("takes a rights issue's face value from before a later split, not from today", async () => {
    const list = website(
      '12-Sep-2025,Rights 1:2 @ Premium Rs 140,1',
      '17-Sep-2025,Face Value Split From Rs 10 To Re 1,1',
    );
    expect(await adjusted(reports(600, 450, 450, 450, 45), list)).toEqual([45, 1000, '']);
  });

  it('says when it has to assume the face value', async () => {
    const result = await adjusted(reports(20, 20, 20, 15, 15), bc('16/09/2025,16/09/2025,RIGHTS 1:1@PRM RS 0'));
    expect(result).toEqual([15, 100, warning('Rs 10 is assumed')]);
  });
});

describe('prices as traded', () => {
  const [closes, bonus] = [[110, 110, 110, 108, 108], own('2025-09-16,Bonus 1:10,')];

  it('get a bonus whatever the move, and other files do not', async () => {
    expect(await adjusted(reports(...closes), bonus)).toEqual([100, 110, '']);
    expect(await adjusted(vendor(...closes), bonus)).toEqual([110, 100, '']);
  });

  it('are still known after convert, and in every command', async () => {
    const { cwd, flags } = setUp(reports(...closes), bonus);
    await runCli(['convert', 'in', '-o', 'clean'], { cwd });
    for (const folder of ['in', 'clean']) {
      const run = (command, ...args) => cliRows([command, folder, '--symbols', 'A', ...flags, ...args], { cwd });
      expect((await run('screen', ...AS_OF, '-s', 'close[2] as x'))[0].x).toBeCloseTo(100, 9);
      expect((await run('compute', '-s', 'round(change_pct) as x')).map(({ x }) => x)).toEqual([null, 0, 0, 8, 0]);
      expect((await run('backtest', '-w', 'change_pct > 7', '--signals')).map(({ date }) => date)).toEqual([DAYS[3]]);
    }
  });

  it('leave a small gap at a demerger in a file that may be adjusted', async () => {
    const [prices, list] = [[100, 100, 100, 99, 99], own('2025-09-16,Demerger,')];
    expect(await adjusted(vendor(...prices), list)).toEqual([100, 100, '']);
    expect(await adjusted(reports(...prices), list)).toEqual([99, 100, '']);
  });

  // With few files, every open is read. Earlier reports of another symbol make them many.
  const earlier = Array.from({ length: 12 }, (_, i) => `2025-08-${10 + i}`).map((day) => [
    `in/report_${day}.csv`,
    `SYMBOL,SERIES,DATE1,CLOSE_PRICE\nB,EQ,${day},5\nD,EQ,${day},5\n`,
  ]);
  const gapped = reports(100, 100, 100, [80, 90], 90);
  const exDay = 'in/report_2025-09-16.csv';
  const edit = (change) => ({ ...gapped, [exDay]: change(gapped[exDay]) });
  const beside = (row) => ({ ...gapped, 'in/update_2025-09-16.csv': gapped[exDay].replace('80,90', row) });
  it.each([
    ['a plain report', gapped, 80],
    ['a report with semicolons', edit((text) => text.replaceAll(',', ';')), 80],
    ['a report with another symbol at the same close', edit((text) => `${text}C,EQ,2025-09-16,1,70,90,100\n`), 80],
    ['a report with a row of another series', edit((text) => `${text}A,BL,2025-09-16,1,70,90,100\n`), 80],
    ['a report with no open', edit((text) => text.replace('80,90', ',90')), 90],
    ['a later file that corrects it', beside('75,90'), 75],
    ['a later file that lacks it', beside(',90'), 80],
    ['a later file with another close and no open', beside(',95'), 95],
    [
      'the next report, after a halt',
      { ...reports(100, 100, 100, 1, [60, 90]), [exDay]: reports(1, 1, 1, 1)[exDay].replace(/\nA.*/, '') },
      60,
    ],
  ])("take a demerger's open from %s, whether or not the run reads the opens", async (_, files, expected) => {
    const renamed = Object.fromEntries(
      Object.entries(files).map(([name, text]) => [name, text.replace(/^A\b/gm, 'OLD')]),
    );
    for (const prices of [files, renamed]) {
      const root = scratch({
        ...Object.fromEntries(earlier),
        ...prices,
        'x.csv': own('2025-09-16,Demerger,'),
        'r.csv': 'OLD,A,2025-09-18\n',
      });
      const options = { actions: join(root, 'x.csv'), renames: join(root, 'r.csv'), symbols: 'A' };
      for (const select of ['close[3] as x', 'close[3] as x, open']) {
        const { rows } = await screened(join(root, 'in'), { ...options, select });
        expect(rows[0].x).toBeCloseTo(expected, 10);
      }
    }
  });
});

describe('several lines for one action', () => {
  const halved = reports(200, 200, 200, 100, 100);

  it.each([
    [
      {
        'x.csv': own('2025-09-16,BONUS 1:1,'),
        'y.csv': website('16-Sep-2025,Bonus 1:1,10'),
        'z.csv': 'A.NS,2025-09-16,2\n',
      },
    ],
    [{ 'x.csv': 'A,2025-09-16,2\n', 'y.csv': own('2025-09-16,Bonus 1:3/Split Rs 3 to Rs 2,') }],
    [{ 'x.csv': own('2025-09-16,Scheme Of Arrangement,', '2025-09-16,Bonus 1:1,', ',Bonus 1:1,') }],
    [{ 'x.csv': bc('17/09/2025, ,BONUS 1:1', '17/09/2025,16/09/2025,BONUS 1:1') }],
    [{ 'Bc120925.csv': bc(',16/09/2025,BONUS 1:1'), 'Bc080925.csv': bc(',15/09/2025,BONUS 1:1') }],
  ])('count once: %j', async (lists) => expect(await adjusted(halved, lists)).toEqual([100, 200, '']));

  it.each([
    [own('2025-09-12,Bonus 1:1,', '2025-09-16,Bonus 1:1,')],
    [own('2025-09-16,Bonus 1:1,', '2025-09-16,Bonus 4:1,')],
    [{ 'x.csv': own('2025-09-16,Bonus 1:1,'), 'y.csv': 'A,2025-09-17,2\n' }],
  ])('are settled by the prices where they disagree: %j', async (lists) => {
    expect(await adjusted(halved, lists)).toEqual([100, 200, warning('different dates or terms')]);
  });

  it('do not apply an action that was withdrawn', async () => {
    const lists = { 'Bc080925.csv': bc(',16/09/2025,BONUS 1:1'), 'Bc150925.csv': bc(',16/09/2025,AGM') };
    expect(await adjusted(reports(9, 9, 9, 9, 9), lists)).toEqual([9, 100, warning('missing from NSE')]);
  });

  it("follow a change of symbol, under the day's symbols or today's", async () => {
    // The first A became Z, and OLD then took the name A.
    const prices = {
      'in/all.csv': `symbol,date,close,volume\n${DAYS.map((day, i) => `${i < 4 ? 'OLD' : 'A'},${day},${i < 2 ? 200 : 100},100\n`).join('')}`,
    };
    const renames = 'A,Z,2025-09-16\nOLD,A,2025-09-17\n';
    for (const list of [website('15-Sep-2025,Bonus 1:1,10'), 'OLD,2025-09-15,2\n']) {
      expect(await adjusted(prices, { 'x.csv': list, 'renames.csv': renames })).toEqual([100, 200, '']);
    }
  });
});

describe('the warning about jumps', () => {
  const halved = vendor(200, 200, 200, 100, 100);

  it('gives advice that applies', async () => {
    expect((await adjusted(halved, {}))[2]).toContain('give that with --actions FILE.');
    const withAdjusted = { 'in/a.csv': halved['in/a.csv'].replace('open', 'adj close') };
    expect((await adjusted(withAdjusted, {}))[2]).toContain('--actions FILE, or give --adjusted.');
    expect((await adjusted(halved, 'B,2025-09-16,2\n'))[2]).toMatch(
      /2025[^]*No listed corporate action explains the jump/,
    );
  });

  it.each([
    ['Special Dividend - Rs 95 Per Share', 'a price fall caused by a large dividend'],
    ['Capital Reduction', 'a corporate action with no ratio'],
  ])('gives way to "%s"', async (purpose, cause) => {
    const [price, , warnings] = await adjusted(halved, own(`2025-09-16,${purpose},`));
    expect([price, warnings]).toEqual([200, warning(`1 match has ${cause}`)]);
    expect(warnings).not.toContain('jump');
  });

  it('stays if the dividend is too small to explain it', async () => {
    expect((await adjusted(halved, own('2025-09-16,Dividend Rs 9,')))[2]).toContain('a price jump that looks like');
  });
});

it('shows the actions in an explanation, a report and a check', async () => {
  const list = own(
    '2025-09-12,Bonus 1:1/Split Rs 10 to Rs 5,',
    '2025-09-15,Merger,',
    '2025-09-16,Demerger,',
    '2025-09-30,Bonus 1:1,',
  );
  const { cwd, flags } = setUp(reports(400, 100, 100, 80, 80), list);
  const args = ['in', ...flags, ...AS_OF, '-w', 'close > 9'];
  const lines = [
    '2025-09-12  Bonus 1:1/Split Rs 10 to Rs 5: earlier prices × 0.25, volumes × 4',
    '2025-09-15  Merger: not applied: it has no ratio to adjust prices by',
    '2025-09-16  Demerger: earlier prices × 0.8',
  ];
  expect((await runCli(['explain', 'A', ...args], { cwd })).stdout).toContain(
    `Corporate actions:\n${lines.join('\n')}\n`,
  );
  expect((await cliRows(['explain', 'A', ...args], { cwd })).actions.map(({ priceFactor }) => priceFactor)).toEqual([
    0.25, 1, 0.8,
  ]);
  await runCli(['screen', ...args, '-o', 'r.html'], { cwd });
  expect(readFileSync(join(cwd, 'r.html'), 'utf8')).toContain(`"actions":${JSON.stringify(lines)}`);
  const { stdout } = await runCli(['check', 'in', ...flags], { cwd });
  expect(stdout).toContain('not adjusted for "Merger" (2025-09-15)');
  expect(stdout).not.toContain('suspected split');
});

it.each([[[]], [['--timeframe', '1w']]])(
  'gives a stream that runs over several ex-dates the values of compute %j',
  async (more) => {
    const days = [110, 112, [60, 58], 57, [40, 42]];
    const list = own('2025-09-15,Bonus 1:1,', '2025-09-16,Rights 1:4 @ Rs 30,', '2025-09-17,Demerger,');
    const { cwd, flags } = setUp(
      { ...reports(...days), 'old/r_2025-09-11.csv': Object.values(reports(...days))[0] },
      list,
    );
    const args = [...flags, ...more, '--symbols', 'A', '-s', 'sma2, sum(volume, 2), change_pct'];
    const input = `symbol,date,open,close,volume\n${days
      .map((day, i) => `A,${DAYS[i]},${cellsOf(day)},100\n`)
      .slice(1)
      .join('')}`;
    const streamed = await runCli(['stream', 'old', ...args, '-f', 'ndjson'], { cwd, input });
    const computed = await cliRows(['compute', 'in', ...args, '--from', DAYS[1]], { cwd });
    const rounded = (rows) => rows.map((row) => Object.values(row).map((cell) => cell?.toFixed?.(8) ?? cell));
    expect(
      rounded(
        streamed.stdout
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line)),
      ),
    ).toEqual(rounded(computed));
    expect(streamed.stderr).not.toContain('warning');
  },
);

it("gives each date of compute the values of a screen on that date, with the benchmark's actions too", async () => {
  const index = `date,close\n${[50, 52, 54, 11, 12].map((close, i) => `${DAYS[i]},${close}\n`).join('')}`;
  const list = `${own('2025-09-15,Bonus 1:1,', '2025-09-17,Demerger,')}INDEX,2025-09-16,Split Rs 10 to Rs 2,\n`;
  const { cwd, flags } = setUp({ ...reports(110, 112, 58, 57, [40, 42]), 'index.csv': index }, list);
  const select = 'benchmark(close) as level, benchmark(close)[1] as before, close[1], relative_strength(1)';
  const args = ['in', ...flags, '--benchmark', 'index.csv', '-s', select];
  const computed = await cliRows(['compute', ...args], { cwd });
  expect(computed.filter(({ symbol }) => symbol === 'B').map(({ level, before }) => [level, before])).toEqual([
    [50, null],
    [52, 50],
    [54, 52],
    [11, 10.8],
    [12, 11],
  ]);
  for (const day of DAYS) {
    expect(await cliRows(['screen', ...args, '--as-of', day], { cwd })).toEqual(
      computed.filter(({ date }) => date === day),
    );
  }
});

it('adjusts the ex-date of daily bars that are made from intraday ones', async () => {
  const rows = ['15T09:15,200', '15T09:20,200', '16T09:15,100', '16T09:20,100'].map((row) => `2025-09-${row}\n`);
  const { cwd, flags } = setUp({ 'in/a.csv': `date,close\n${rows.join('')}` }, 'A,2025-09-16,2\n');
  expect(
    await cliRows(['compute', 'in', ...flags, '--timeframe', '1d', '-s', 'close, close[1] as before'], { cwd }),
  ).toMatchObject([
    { close: 200, before: null },
    { close: 100, before: 100 },
  ]);
});

it.each([[AS_OF], [['--from', '2025-09-16']]])('counts the symbols with a jump in breadth %j', async (range) => {
  const { cwd, flags } = setUp(reports(200, 200, 200, 100, 100), 'A,2025-09-16,2\n');
  const args = ['breadth', 'in', ...range, '-s', 'group_pct(close >= sma3)'];
  expect((await runCli(args, { cwd })).stderr).toMatch(/1 symbol in the figures has a price jump/);
  expect((await runCli([...args, ...flags], { cwd })).stderr).not.toContain('jump');
});

it('prices a rights issue in the shares of its day, in a file that is adjusted for a later split', async () => {
  // As traded, the close before an offer of 1 for 4 at 100 was 200, so earlier prices take a factor of 0.9.
  const folder = scratch({
    'A.csv': 'date,close\n2025-09-12,40\n2025-09-15,36\n2025-09-16,36\n2025-09-17,36\n',
    'a.txt':
      'symbol,ex_date,purpose,face_value\nA,2025-09-15,Rights 1:4 @ Premium Rs 90,10\nA,2025-09-17,Split from Rs 10 to Rs 2,\n',
  });
  const screenOn = (asOf) =>
    screened(join(folder, 'A.csv'), { actions: join(folder, 'a.txt'), select: 'close[3] as p', asOf });
  expect(await screenOn('2025-09-17')).toMatchObject({ rows: [{ p: expect.closeTo(36, 10) }], warnings: '' });
  expect((await screenOn('2025-09-16')).warnings).toContain('already adjusted: A (2025-09-15');
});
