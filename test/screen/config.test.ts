import { expect, it } from 'vitest';
import { scratch } from '../support/cli.js';
import { cliRows, runCli } from '../support/in-process.js';
import { closesCsv } from '../support/jobs.js';

const PRICES = {
  'in/a.csv': closesCsv(10, 20, 30),
  'in/b.csv': closesCsv(10, 20, 25),
  'in/c.csv': closesCsv(30, 20, 10),
};
const CONFIG = `[define]
floor = 15
"stretch(n)" = "close - sma(n)"

[scan.my-pullback]
description = "Mine"
where = ["stretch(2) > 0", "close > floor"]
select = "stretch(3) as far"
sort = "far"
limit = 1
`;

it('runs a saved scan, whose settings and definitions the flags override', async () => {
  const cwd = scratch({ ...PRICES, 'indica.toml': CONFIG });
  const symbolsOf = async (...flags) =>
    (await cliRows(['screen', 'in', '--scan', 'My_Pullback', ...flags], { cwd })).map(({ symbol }) => symbol);
  expect(await symbolsOf()).toEqual(['B']);
  expect(await symbolsOf('--limit', '5', '--select', 'close')).toEqual(['B', 'A']);
  expect(await symbolsOf('--let', 'floor=26')).toEqual(['A']);
  expect(await symbolsOf('--where', 'close < floor')).toEqual(['C']);
});

it("reads the user's own config too, under the local one, and neither with --config", async () => {
  const cwd = scratch({
    ...PRICES,
    'indica.toml': '[define]\nx = 1',
    'home/indica/indica.toml': '[define]\nx = 2\ny = 20',
    'other.toml': '\ufeff[define]\r\nx = 3',
  });
  const options = { cwd, env: { XDG_CONFIG_HOME: `${cwd}/home` } };
  expect((await cliRows(['screen', 'in', '--select', 'x + y as sum'], options))[0].sum).toBe(21);
  expect((await cliRows(['screen', 'in', '--select', 'x', '--config', 'other.toml'], options))[0].x).toBe(3);
  expect((await runCli(['screen', 'in', '--select', 'y', '--config', 'other.toml'], options)).status).toBe(2);
});

it("keeps a built-in scan's meaning whatever the user defines", async () => {
  const cwd = scratch({ ...PRICES, 'indica.toml': '[define]\n"rising(x, n)" = "true"' });
  expect(await cliRows(['screen', 'in', '--scan', 'five_higher_closes'], { cwd })).toEqual([]);
});

it.each([
  ['[define]\nok = "1"\nbad = "close >"', 'indica.toml:3: the expression ends'],
  ['[define]\n\nx = close', 'indica.toml:3: this value needs quotes'],
  ['[scan.s]\nwhere = 30 < rsi14', 'indica.toml:2: this value needs quotes'],
  ['[scan.s]\r\nwhere = “true”\r\n', 'indica.toml:2: this is a curly quote'],
  ['[scan.s]\nwhere = "true\n', 'indica.toml:2: this text has no closing quote'],
  ['[scan.s]\nwhere = "in_list("x")"', 'indica.toml:2: this text has double quotes inside it'],
  ['[scan.s]\nmeta = "C:\\data\\m.csv"', 'indica.toml:2: a backslash cannot be used'],
  ['[scan.s]\n[scan.s]', 'indica.toml:2: this name is used twice'],
  ['[scan.my scan]', 'indica.toml:1: a name cannot have spaces'],
  ['{\\rtf1\\ansi [scan.s]}', 'indica.toml:1: this file was saved as rich text'],
  ['where = "true"', 'indica.toml:1: "where" must be part of a scan'],
  ['[scan.s]\nwhere = "true"\nwher = "true"', 'indica.toml:3: a scan has no setting "wher". Did you mean "where"?'],
  ['[scan.s]\nlimit = "5"', 'indica.toml:2: limit must be a whole number'],
  ['[scan.other]\nwhere = "true"\n[scan.s]\nwhere = "rsl14 < 30"', 'indica.toml:4: unknown name "rsl14"'],
  ['\n[scan.s]\ntimeframe = "2x"', 'indica.toml:2: --timeframe cannot be'],
  ['\n[scans.s]\nwhere = "true"', 'indica.toml:2: unknown section "scans". Did you mean "scan"?'],
  [
    '[define]\na = "b"\nb = "a"\n[scan.s]\nwhere = "a"',
    'indica.toml:3: "a" is defined in terms of itself, in the cycle a -> b -> a',
  ],
])('names the line of a fault: %j', async (config, message) => {
  const { status, stderr } = await runCli(['screen', 'in', '--scan', 's'], {
    cwd: scratch({ ...PRICES, 'indica.toml': config }),
  });
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});

it('lists scans, and shows one in a form that a config can hold', async () => {
  const cwd = scratch({ ...PRICES, 'indica.toml': CONFIG });
  expect((await cliRows(['scans'], { cwd })).at(-1)).toMatchObject({ name: 'my-pullback', source: 'indica.toml:5' });
  const copy = scratch({ 'indica.toml': (await runCli(['scans', 'minervini'])).stdout });
  const [{ source, ...copied }] = await cliRows(['scans', 'minervini'], { cwd: copy });
  expect(source).toBe('indica.toml:2');
  expect((await cliRows(['scans', 'minervini']))[0]).toMatchObject(copied);
  expect((await runCli(['scans', 'minervni'])).stderr).toContain('Did you mean "minervini"');
});
