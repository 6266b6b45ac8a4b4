import { cpSync, existsSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { screen } from '../../src/library/screen.js';
import { scratch } from '../support/cli.js';
import { cliRows, runCli } from '../support/in-process.js';
import { computed, screened } from '../support/jobs.js';

const AS_OF = '2025-09-17';
const TOML = `version = 1
actions = "facts/actions.csv"
renames = "facts/renames.csv"
meta = ["facts/securities.csv", "facts/shares.csv"]
benchmark = "BIG INDEX"

[lists]
"Top 2" = "top.txt"
`;

const report = (day, rows) =>
  `SYMBOL,SERIES,DATE1,PREV_CLOSE,CLOSE_PRICE,TTL_TRD_QNTY\n${rows.map(([symbol, before, close]) => `${symbol},EQ,${day}-Sep-2025,${before},${close},10\n`).join('')}`;

/** ACME has a 1:1 bonus on the 16th, and OLDCO becomes NEWCO on the 17th. */
const MARKET = {
  'market.toml': TOML,
  '15.csv': report(15, [
    ['ACME', 200, 200],
    ['OLDCO', 50, 50],
    ['GOLDETF', 9, 9],
  ]),
  '16.csv': report(16, [
    ['ACME', 200, 101],
    ['OLDCO', 50, 51],
    ['GOLDETF', 9, 9],
  ]),
  '17.csv': report(17, [
    ['ACME', 101, 102],
    ['NEWCO', 51, 52],
    ['GOLDETF', 9, 9],
  ]),
  'indices.csv': 'Index Name,Index Date,Closing Index Value\nBig Index,17-09-2025,900\nSmall Index,17-09-2025,70\n',
  'top.txt': 'ACME\nOLDCO\n',
  'facts/actions.csv': 'symbol,ex_date,purpose\nACME,2025-09-16,BONUS 1:1\n',
  'facts/renames.csv': 'company,old,new,date\nNew Co,OLDCO,NEWCO,2025-09-17\n',
  'facts/securities.csv': 'symbol,industry,fund\nACME,Tools,false\nGOLDETF,,true\n',
  'facts/shares.csv':
    'symbol,valid_from,shares_outstanding\nACME,2025-01-01,1000\nOLDCO,2025-01-01,30\nACME,2025-09-16,2000\n',
  'facts/unnamed.csv': 'not,prices\n',
};

const SELECT =
  'close[2] as first, market_cap, market_cap[2] as cap_then, industry, fund, in_list("top_2") as top, benchmark(close) as big';
const EXPECTED = [
  { symbol: 'ACME', first: 100, market_cap: 204_000, cap_then: 200_000, industry: 'Tools', fund: false, top: true },
  { symbol: 'GOLDETF', first: 9, market_cap: null, cap_then: null, industry: null, fund: true, top: false },
  { symbol: 'NEWCO', first: 50, market_cap: 1560, cap_then: 1500, industry: null, fund: false, top: true },
].map((row) => ({ date: AS_OF, ...row, big: 900 }));

const inFolder = (name, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${name}/${path}`, text]));

describe('a folder with a market.toml', () => {
  it.each([
    ['the folder', (root) => join(root, 'nse')],
    ['a folder above it', (root) => root],
    ['a glob in it', (root) => join(root, 'nse/*.csv')],
  ])('needs no flag when the path is %s', async (_, pathIn) => {
    const result = await screen(pathIn(scratch(inFolder('nse', MARKET))), {
      select: SELECT,
      asOf: AS_OF,
      strict: true,
    });
    expect(result).toMatchObject({ rows: EXPECTED, warnings: [] });
  });

  it('gives prices as traded with --raw, and still applies --actions', async () => {
    const folder = scratch(MARKET);
    const firstClose = async (options) =>
      (await screened(folder, { select: 'close[2] as p', symbols: 'ACME', ...options })).rows[0].p;
    expect(await firstClose({ raw: true })).toBe(200);
    const actions = join(scratch({ 'a.csv': 'ACME,2025-09-16,2\n' }), 'a.csv');
    expect(await firstClose({ raw: true, actions })).toBe(100);
    expect(await firstClose({ actions: [actions, actions] })).toBe(100);
  });

  it('lets flags add to it, and win', async () => {
    const own = scratch({
      'a.csv': 'symbol,industry\nACME,Toys\n',
      'b.csv': 'symbol,pe\nACME,12\n',
      'l.txt': 'GOLDETF',
    });
    const { rows } = await screened(scratch(MARKET), {
      select: 'industry, pe, in_list("top2") as top, benchmark(close) as b',
      symbols: 'ACME',
      meta: ['a.csv', 'b.csv'].map((name) => join(own, name)),
      list: `TOP2=${join(own, 'l.txt')}`,
      benchmark: 'Small Index',
    });
    expect(rows).toMatchObject([{ industry: 'Toys', pe: 12, top: false, b: 70 }]);
  });

  it('applies its way of reading to its own files only', async () => {
    const root = scratch({
      'us/market.toml': 'date_order = "mdy"\ncolumns = { close = "Mark" }\n',
      'us/A.csv': 'date,Mark\n03/04/2025,1\n',
      'uk/market.toml': 'date_order = "dmy"\ndecimal = "comma"\n',
      'uk/B.csv': 'date;close\n03/04/2025;1,250\n',
    });
    expect((await computed(root, { select: 'close' })).rows).toEqual([
      { symbol: 'A', date: '2025-03-04', close: 1 },
      { symbol: 'B', date: '2025-04-03', close: 1.25 },
    ]);
    expect((await computed(join(root, 'us'), { select: 'close', dateOrder: 'dmy' })).rows[0].date).toBe('2025-04-03');
  });

  it("reads each folder's actions by its own date_order, and those of a flag by none", async () => {
    const market = (symbol, order, date) => ({
      [`${order}/market.toml`]: `date_order = "${order}"\nactions = "a.txt"\n[lists]\nall = "l.txt"`,
      [`${order}/a.txt`]: `${symbol},${date},2\n`,
      [`${order}/l.txt`]: symbol,
      [`${order}/${symbol}.csv`]: 'date,close\n2025-09-05,200\n2025-09-08,100\n',
    });
    const root = scratch({ ...market('A', 'mdy', '09/08/2025'), ...market('B', 'dmy', '08/09/2025') });
    const options = { select: 'close[1] as p', where: 'in_list("all")' };
    expect((await screened(root, options)).rows).toMatchObject([{ p: 100 }, { p: 100 }]);
    const flag = await screened(join(root, 'mdy'), { ...options, actions: join(root, 'dmy/a.txt') });
    expect(flag.warnings).toContain('cannot tell whether "08/09/2025"');

    await runCli(['convert', 'mdy', '-o', 'clean'], { cwd: root });
    expect((await screened(join(root, 'clean'), options)).rows).toMatchObject([{ p: 100 }]);
    expect((await runCli(['convert', 'dmy', '-o', 'clean'], { cwd: root })).stderr).toContain('differ in date_order');
  });

  it('yields a column to one of --meta that has another type', async () => {
    const meta = join(scratch({ 'm.csv': 'symbol,fund\nACME,Growth\n' }), 'm.csv');
    const { rows } = await screened(scratch(MARKET), { select: 'fund', meta });
    expect(rows.map(({ fund }) => fund)).toEqual(['Growth', null, null]);
  });

  it('tells the new name of a symbol that is asked for by its old one', async () => {
    const folder = scratch(MARKET);
    expect((await screened(folder, { symbols: 'ACME,OLDCO' })).warnings).toContain('no data: OLDCO (now NEWCO)');
    expect((await screened(folder, { exclude: 'OLDCO' })).warnings).toContain(
      'a new name, and is not excluded: OLDCO (now NEWCO)',
    );
    expect((await runCli(['explain', 'oldco', folder, '-w', 'close > 1'])).stderr).toContain('It is now NEWCO');
  });

  it('warns when a row with no date serves two companies that have had one symbol', async () => {
    const folder = scratch({
      ...MARKET,
      '18.csv': report(18, [
        ['OLDCO', 7, 7],
        ['NEWCO', 52, 53],
      ]),
    });
    const { warnings } = await screen(folder, { where: 'in_list("top2")' });
    expect(JSON.stringify(warnings)).toContain('OLDCO, and NEWCO, which was once OLDCO');
  });

  it('says that the benchmark is its own, when that is not among the files given', async () => {
    const run = screened(join(scratch(MARKET), '17.csv'), { select: 'benchmark(close)' });
    await expect(run).rejects.toThrow('the benchmark that market.toml names, "BIG INDEX"');
  });

  it('gives the zone and the session', async () => {
    const stamps = ['03:50', '04:10', '04:40'].map((time) => `2025-09-17T${time}:00Z,1,1\n`).join('');
    const folder = scratch({
      'market.toml': 'tz = "Asia/Kolkata"\nsession = "09:00"\n',
      'A.csv': `date,close,volume\n${stamps}`,
    });
    const { rows } = await computed(folder, { timeframe: '1h', select: 'volume' });
    expect(rows.map(({ date, volume }) => [date.slice(11, 16), volume])).toEqual([
      ['09:00', 2],
      ['10:00', 1],
    ]);
  });

  it('gives a live feed its facts', async () => {
    const input = 'symbol,date,close\nACME,2025-09-18,110\n';
    const args = [
      'stream',
      scratch(MARKET),
      '--where',
      'in_list("top2") and market_cap > 210000',
      '--select',
      'market_cap',
      '-f',
      'csv',
    ];
    expect((await runCli(args, { input })).stdout).toBe('symbol,date,market_cap\nACME,2025-09-18,220000\n');
  });

  it('gets a warning inside a zip, where it is not used', async () => {
    const entries = Object.entries(inFolder('nse', MARKET)).map(([name, text]) => [name, Buffer.from(text)]);
    const { warnings } = await screened(scratch({ 'nse.zip': zipSync(Object.fromEntries(entries)) }), {});
    expect(warnings).toContain('a market.toml inside a zip is not used');
  });

  it('gets a warning when only a folder below it is given', async () => {
    const folder = scratch({ 'market.toml': '', '2025/17.csv': MARKET['17.csv'] });
    expect((await screened(join(folder, '2025'), {})).warnings).toContain(
      'a folder above the given path has a market.toml, which is not used',
    );
  });

  it('is described by check', async () => {
    const [{ file, columns, findings }] = await cliRows(['check', scratch(MARKET)]);
    expect([file.endsWith('market.toml'), findings]).toEqual([true, null]);
    expect(columns.split('; ')).toEqual([
      '1 action of 1 symbol',
      '1 rename',
      'industry, fund for 2 symbols (securities.csv)',
      'shares_outstanding by date for 2 symbols (shares.csv)',
      'list Top 2 of 2 symbols',
      'benchmark BIG INDEX',
    ]);
  });

  it('keeps its facts from being overwritten by -o', async () => {
    const folder = scratch(MARKET);
    expect((await runCli(['screen', folder, '-o', join(folder, 'facts/shares.csv')])).status).toBe(2);
  });

  it.each([
    ['action = "top.txt"', 'market.toml:1: unknown key "action". Did you mean "actions"?'],
    ['version = 2\nnovel = 1', 'market.toml:1: its format is version 2'],
    ['\nmeta = ["top.txt", "gone.csv"]', 'market.toml:2: meta names gone.csv, and the folder has no such file'],
    ['meta = "../secret.csv"', 'outside the folder'],
    ['meta = "link.csv"', 'outside the folder'],
    ['benchmark = "../secret.csv"', 'outside the folder'],
    ['[lists]\nmine = "/secret.csv"', 'market.toml:2: lists.mine names /secret.csv, which is outside the folder'],
    ['[lists]\na_b = "top.txt"\nAB = "top.txt"', 'the same name'],
    ['actions = 3', 'actions must be a text'],
    ['tz = "Mars/Base"', 'market.toml: unknown time zone'],
    ['date_order = "ymd"', 'must be dmy or mdy'],
    ['actions = ', 'market.toml:1:'],
  ])('is refused for %j', async (toml, message) => {
    const root = scratch({
      ...inFolder('nse', { ...MARKET, 'market.toml': toml }),
      'secret.csv': 'symbol,x\nACME,1\n',
    });
    symlinkSync('../secret.csv', join(root, 'nse/link.csv'));
    expect(await runCli(['screen', join(root, 'nse')])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe('convert', () => {
  it.each(['csv', 'parquet'])('carries the facts and the indices along, as %s', async (format) => {
    const cwd = scratch(inFolder('nse', MARKET));
    expect((await runCli(['convert', 'nse', '-o', 'clean', '-f', format], { cwd })).status).toBe(0);
    const alone = scratch();
    cpSync(join(cwd, 'clean'), alone, { recursive: true });
    expect(await screen(alone, { select: SELECT, asOf: AS_OF, strict: true })).toMatchObject({
      rows: EXPECTED,
      warnings: [],
    });
    expect((await runCli(['convert', '.', '-o', 'clean'], { cwd })).stderr).toContain(
      '0 created, 0 updated, 5 unchanged',
    );
  });

  it("follows the input's changes, and keeps the user's own entries", async () => {
    const cwd = scratch({
      ...inFolder('nse', MARKET),
      'clean/mine.txt': 'ACME',
      'clean/market.toml': '# Mine.\n[lists]\nmine = "mine.txt"\n',
    });
    await runCli(['convert', 'nse', '-o', 'clean'], { cwd });
    writeFileSync(join(cwd, 'nse/market.toml'), TOML.replace(/actions.*\n/, ''));
    writeFileSync(join(cwd, 'nse/top.txt'), 'GOLDETF');
    await runCli(['convert', 'nse', '-o', 'clean'], { cwd });
    const { rows } = await screened(join(cwd, 'clean'), {
      select: 'close[2] as p, in_list("top2") as top',
      where: 'in_list("mine")',
    });
    expect(rows).toMatchObject([{ symbol: 'ACME', p: 200, top: false }]);
    expect(readFileSync(join(cwd, 'clean/market.toml'), 'utf8')).toMatch(/^# Mine\.\n/);
  });

  it('keeps the actions of stored prices when the input has been fetched afresh', async () => {
    const header = 'symbol,ex_date,purpose,face_value,record_date\n';
    const cwd = scratch(inFolder('nse', { ...MARKET, 'facts/actions.csv': `${header}ACME,2025-09-16,BONUS 1:1,,\n` }));
    await runCli(['convert', 'nse', '-o', 'clean'], { cwd });
    writeFileSync(join(cwd, 'nse/facts/actions.csv'), `${header}NEWCO,2025-09-17,AGM,,\n`);
    expect((await runCli(['convert', 'nse', '-o', 'clean'], { cwd })).stderr).toContain(
      'no longer has some corporate actions',
    );
    const { rows } = await screened(join(cwd, 'clean'), { select: 'close[2] as p', symbols: 'ACME' });
    expect(rows).toMatchObject([{ p: 100 }]);
  });

  it('keeps the facts of two folders that have one name', async () => {
    const other = {
      'market.toml': 'actions = "facts/actions.csv"\n[lists]\ntop2 = "top.txt"',
      'facts/actions.csv': 'ZED,2025-09-16,2\n',
      'top.txt': 'ZED',
      'ZED.csv': 'date,close\n2025-09-15,8\n2025-09-16,4\n2025-09-17,4\n',
    };
    const cwd = scratch({ ...inFolder('nse/data', MARKET), ...inFolder('bse/data', other) });
    for (const input of ['nse', 'bse', 'nse']) await runCli(['convert', input, '-o', 'clean'], { cwd });
    const { rows } = await screened(join(cwd, 'clean'), { select: 'close[2] as p', where: 'in_list("top2")' });
    expect(rows.map(({ symbol, p }) => `${symbol} ${p}`)).toEqual(['ACME 100', 'NEWCO 50', 'ZED 4']);
  });

  it('takes the newer facts after the input folder is renamed', async () => {
    const cwd = scratch(inFolder('nse', MARKET));
    await runCli(['convert', 'nse', '-o', 'clean'], { cwd });
    renameSync(join(cwd, 'nse'), join(cwd, 'bhav'));
    writeFileSync(join(cwd, 'bhav/top.txt'), 'ACME');
    writeFileSync(join(cwd, 'bhav/facts/securities.csv'), 'symbol,industry\nACME,Toys\n');
    await runCli(['convert', 'bhav', '-o', 'clean'], { cwd });
    const { rows } = await screened(join(cwd, 'clean'), { select: 'industry', where: 'in_list("top2")' });
    expect(rows).toMatchObject([{ symbol: 'ACME', industry: 'Toys' }]);
  });

  it('keeps two companies apart when one takes the symbol that the other gave up', async () => {
    const cwd = scratch({
      'nse/market.toml': 'renames = "r.txt"',
      'nse/r.txt': 'old,new,date\nAAA,BBB,2025-09-16\nCCC,AAA,2025-09-17\n',
      'nse/15.csv': report(15, [
        ['AAA', 10, 10],
        ['CCC', 70, 70],
      ]),
      'nse/16.csv': report(16, [
        ['BBB', 10, 11],
        ['CCC', 70, 71],
      ]),
      'nse/17.csv': report(17, [
        ['BBB', 11, 12],
        ['AAA', 71, 72],
      ]),
    });
    await runCli(['convert', 'nse', '-o', 'clean'], { cwd });
    for (const folder of ['nse', 'clean']) {
      const { rows } = await computed(join(cwd, folder), { select: 'close' });
      expect(rows.map(({ symbol, close }) => symbol + close).join()).toBe('AAA70,AAA71,AAA72,BBB10,BBB11,BBB12');
    }
  });

  it('writes no market.toml for inputs that have none', async () => {
    const cwd = scratch({ 'in/A.csv': 'date,close\n2025-09-17,1\n' });
    await runCli(['convert', 'in', '-o', 'out'], { cwd });
    expect(['A.csv', 'market.toml'].map((name) => existsSync(join(cwd, 'out', name)))).toEqual([true, false]);
  });
});
