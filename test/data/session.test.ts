import { describe, expect, it } from 'vitest';
import { DAY, formatTime, MINUTE } from '../../src/core/time.js';
import { barsOf, weekdays } from '../support/bars.js';
import { runCli } from '../support/in-process.js';
import { computed, folderOf, screened } from '../support/jobs.js';

const DAYS = weekdays(3);
const clock = (text) => Date.parse(`1970-01-01T${text}Z`);

/** Bars of volume 1, every `step` minutes from `open` until `close`, after any `prints` before the open. */
function market(open, close, { step = 5, prints = [], days = DAYS } = {}) {
  const count = (clock(close) - clock(open)) / (step * MINUTE);
  const times = [...prints.map(clock), ...Array.from({ length: count }, (_, i) => clock(open) + i * step * MINUTE)];
  return days.flatMap((day) => times.map((time) => day + time));
}
/** Every bar has a single price. */
const barsAt = (time) =>
  barsOf({ time, ...Object.fromEntries(['high', 'low', 'close', 'volume'].map((name) => [name, time.map(() => 1)])) });
const folderAt = (symbols) =>
  folderOf(Object.fromEntries(Object.entries(symbols).map(([name, time]) => [name, barsAt(time)])));

async function hoursOf(folder, symbol, day = DAYS[2], options = {}) {
  const date = formatTime(day);
  const { rows } = await computed(folder, {
    timeframe: '1h',
    select: 'volume',
    symbols: symbol,
    from: date,
    to: date,
    ...options,
  });
  return rows.map(({ date, volume }) => `${date.slice(11, 16)} ${volume}`);
}

it.each([[['09:07']], [['09:08:12']], [['09:00', '09:01', '09:02']], [['08:52']]])(
  'counts from the open, not from prints at %s',
  async (prints) => {
    const folder = folderAt({ A: market('09:15', '11:15', { step: 1, prints }) });
    expect(await hoursOf(folder, 'A')).toEqual([`08:15 ${prints.length}`, '09:15 60', '10:15 60']);
  },
);

it('counts from the open, not from scattered prints long before it', async () => {
  const folder = folderAt({ A: market('09:30', '16:00', { prints: ['07:10', '08:00', '09:25'] }) });
  expect((await hoursOf(folder, 'A')).slice(0, 4)).toEqual(['06:30 1', '07:30 1', '08:30 1', '09:30 12']);
});

it.each(['09:25', '09:30', '10:00'])("keeps the market's grid for a stock that first trades at %s", async (first) => {
  const folder = folderAt({ BUSY: market('09:15', '11:15'), THIN: market(first, '11:15') });
  const expected = [`09:15 ${(clock('10:15') - clock(first)) / (5 * MINUTE)}`, '10:15 12'];
  expect(await hoursOf(folder, 'THIN')).toEqual(expected);
  const { rows } = await screened(folder, { select: 'timeframe("1h", volume) as v', symbols: 'THIN' });
  expect(rows).toMatchObject([{ v: 12 }]);
  expect(await hoursOf(folder, 'THIN', DAYS[2], { select: 'volume + 0 * rank(close) as volume' })).toEqual(expected);
});

it.each([
  ['a halt after its first bars', market('09:30', '11:15', { prints: ['09:15', '09:20'] }), ['09:15 11', '10:15 12']],
  ['a first trade at 09:17', market('09:17', '11:15', { step: 1 }), ['09:15 58', '10:15 60']],
  [
    'auction prints and then uneven ticks',
    market('10:20', '10:25', { prints: ['09:00:03', '09:07:41', '09:15:01', '09:15:09', '09:16:30', '10:05'] }),
    ['08:15 2', '09:15 4', '10:15 1'],
  ],
  [
    'another first trade each day',
    ['09:21', '10:42', '09:53'].flatMap((first, day) =>
      market('11:00', '11:02', { step: 1, prints: [first], days: [DAYS[day]] }),
    ),
    ['09:15 1', '10:15 2'],
  ],
])('finds the open of a stock that is alone, with %s', async (_, time, expected) => {
  expect(await hoursOf(folderAt({ A: time }), 'A')).toEqual(expected);
});

it('does not take a late first trade that a few days share for the open', async () => {
  const days = weekdays(6);
  const time = ['09:31', '09:37', '09:37', '09:44', '09:37', '09:33'].flatMap((first, day) =>
    market('15:50', '16:00', { step: 1, prints: [first], days: [days[day]] }),
  );
  expect(await hoursOf(folderAt({ A: time }), 'A', days[5])).toEqual(['09:30 1', '15:30 10']);
});

it('counts bars that carry the time of their end from the first of them', async () => {
  const hours = await hoursOf(folderAt({ A: market('09:16', '15:31', { step: 1 }) }), 'A');
  expect([hours[0], hours.at(-1)]).toEqual(['09:16 60', '15:16 15']);
});

it('gives a symbol of another market its own open', async () => {
  const [india, america] = [market('09:15', '15:30'), market('09:30', '16:00')];
  for (const symbols of [
    { A: india, B: india, C: america },
    { A: india, B: america, C: america },
  ]) {
    const folder = folderAt(symbols);
    expect([(await hoursOf(folder, 'A'))[0], (await hoursOf(folder, 'C'))[0]]).toEqual(['09:15 12', '09:30 12']);
  }
});

describe('a day whose bars start at 09:00', () => {
  const early = (step) => market('09:00', '15:30', { step });
  /** Bars with a range, except those before `singleUntil`. */
  const moving = (time, singleUntil = '00:00') => {
    const high = time.map((at) => (at % DAY < clock(singleUntil) ? 1 : 2));
    return barsOf({
      time,
      high,
      ...Object.fromEntries(['low', 'close', 'volume'].map((name) => [name, time.map(() => 1)])),
    });
  };
  const warningsOf = async (folder, options) =>
    (await screened(folder, { select: 'volume', asOf: '2025-09-17', ...options })).warnings;

  it.each([1, 5, 15])('is counted from 09:15 if its earlier %i-minute bars have one price', async (step) => {
    const folder = folderOf({ A: moving(early(step), '09:15') });
    expect((await hoursOf(folder, 'A')).slice(0, 2)).toEqual([`08:15 ${15 / step}`, `09:15 ${60 / step}`]);
    expect(await warningsOf(folder, { timeframe: '1h' })).toBe('');
  });

  it.each([
    ['at 09:25, before an open at 09:30', market('09:25', '16:00'), '09:30', ['08:30 1', '09:30 12']],
    ['in the half hour from 08:45', market('08:45', '15:45', { step: 30 }), '09:15', ['08:15 1', '09:15 2']],
    ['of the NSE in UTC', market('03:30', '10:00', { step: 15 }), '03:45', ['02:45 1', '03:45 4']],
  ])('is like one with an auction %s', async (_, time, open, expected) => {
    expect((await hoursOf(folderOf({ A: moving(time, open) }), 'A')).slice(0, 2)).toEqual(expected);
  });

  it('is counted from 09:00 otherwise, with a warning where that matters', async () => {
    const folder = folderOf({ A: moving(early(15)) });
    expect((await hoursOf(folder, 'A'))[0]).toBe('09:00 4');
    for (const options of [{ timeframe: '1h' }, { select: 'timeframe("30m", close)' }, { select: 'at_bar(high, 1)' }])
      expect(await warningsOf(folder, options)).toContain('may be from the pre-open auction');
    for (const options of [{ timeframe: '15m' }, { timeframe: '1d' }, { timeframe: '1h', session: '09:00' }])
      expect(await warningsOf(folder, options)).toBe('');
  });

  it.each([
    ['trades until night', market('09:00', '23:30', { step: 15 }), '09:00 4'],
    ['has no bar at 09:15', early(30), '09:00 2'],
  ])('is counted from 09:00 with no warning if it %s', async (_, time, first) => {
    const folder = folderOf({ A: moving(time, '09:15') });
    expect([(await hoursOf(folder, 'A'))[0], await warningsOf(folder, { timeframe: '1h' })]).toEqual([first, '']);
  });

  it('is counted from 09:15 among shares that start then', async () => {
    const usual = market('09:15', '15:30', { step: 15 });
    const folder = folderAt({ A: early(15), B: usual, C: usual });
    expect((await hoursOf(folder, 'A')).slice(0, 2)).toEqual(['08:15 1', '09:15 4']);
  });

  it('does not move the grid of a share among futures', async () => {
    const folder = folderAt({ GOLD: market('09:00', '23:30'), TCS: market('09:15', '15:30') });
    expect([(await hoursOf(folder, 'GOLD'))[0], (await hoursOf(folder, 'TCS'))[0]]).toEqual(['09:00 12', '09:15 12']);
  });

  it('does not move the grid of a share among futures that first trades late', async () => {
    const folder = folderAt({ GOLD: market('09:00', '23:30'), LATE: market('09:35', '15:30') });
    expect((await hoursOf(folder, 'LATE'))[0]).toBe('09:15 8');
  });

  it('gets a warning that at_bar counts the bar before the open', async () => {
    const folder = folderOf({ A: moving(early(15), '09:15') });
    expect(await warningsOf(folder, { select: 'at_bar(high, 1)' })).toContain('a bar before the open');
    const { rows } = await screened(folder, { select: 'value_when(time_of_day == "09:15", high) as first' });
    expect(rows).toMatchObject([{ first: 2 }]);
  });

  it.each([
    ['09:00:02', ['--timeframe', '1h'], 'give --session 09:15'],
    ['09:07:40', ['--select', 'session_bar'], 'a bar before the open'],
  ])('gets a warning on a live feed that starts at %s', async (time, flags, warning) => {
    const input = `date,close\n2025-09-17 ${time},5\n`;
    expect((await runCli(['stream', ...flags], { input })).stderr).toContain(warning);
  });
});

it('follows a market that changes its hours', async () => {
  const days = weekdays(30);
  const time = [
    ...market('09:55', '11:55', { days: days.slice(0, 15) }),
    ...market('09:15', '11:15', { days: days.slice(15) }),
  ];
  const folder = folderAt({ A: time });
  expect(await hoursOf(folder, 'A', days[14])).toEqual(['09:55 12', '10:55 12']);
  expect(await hoursOf(folder, 'A', days[29])).toEqual(['09:15 12', '10:15 12']);
});

it("counts a live feed's bars from the day's first line, whichever symbol it is for", async () => {
  const lines = ['A,2025-09-17 09:15', 'B,2025-09-17 09:40', 'B,2025-09-17 10:10', 'B,2025-09-17 10:20'];
  const input = `symbol,date,close,volume\n${lines.map((line) => `${line},5,1\n`).join('')}`;
  const args = ['stream', '--timeframe', '1h', '--select', 'volume', '--symbols', 'B', '--format', 'csv'];
  expect((await runCli(args, { input })).stdout).toBe(
    'symbol,date,volume\nB,2025-09-17T09:15:00,2\nB,2025-09-17T10:15:00,1\n',
  );
});

describe('levels that traders expect to go by the day', () => {
  const warningsOf = async (select, options = {}, time = market('09:15', '11:15')) =>
    (await screened(folderAt({ A: time }), { select, asOf: '2025-09-17', ...options })).warnings;

  it.each([
    ['vwap', 'write vwap_session'],
    ['timeframe("15m", close > vwap())', 'write vwap_session'],
    ['pivots.r1', 'write daily(pivots.r1)'],
    ['cpr.top', 'write daily(cpr.top)'],
    ['camarilla.s3', 'write daily(camarilla.s3)'],
  ])('%s gets a warning on intraday bars', async (select, advice) => {
    expect(await warningsOf(select)).toContain(advice);
  });

  it('get none where they mean what they say', async () => {
    expect(await warningsOf('vwap(20), vwap_session, daily(pivots.r1)')).toBe('');
    expect(await warningsOf('vwap, pivots.r1', { timeframe: '1d' })).toBe('');
    expect(await warningsOf('vwap, pivots.r1', {}, DAYS)).toBe('');
  });

  it('get a warning on a live feed too', async () => {
    const input = 'date,high,low,close,volume\n2025-09-17 09:15,1,1,1,1\n';
    expect((await runCli(['stream', '--where', 'close > vwap'], { input })).stderr).toContain('vwap_session');
  });
});

describe('an open that the files do not show', () => {
  const warningsOf = async (symbols, options = {}) =>
    (await computed(folderAt(symbols), { timeframe: '1h', select: 'volume', ...options })).warnings;
  const at = (day, ...times) => times.map((time) => DAYS[day] + clock(time));
  const THIN = [...at(0, '10:05', '11:40', '14:10'), ...at(1, '09:50', '13:25'), ...at(2, '11:20', '12:05', '15:00')];

  it('gets a warning for a thinly traded stock alone, until --session gives it', async () => {
    expect(await warningsOf({ THIN })).toContain('too few trades');
    expect(await warningsOf({ THIN }, { session: '09:15' })).toBe('');
    expect(await warningsOf({ THIN, BUSY: market('09:15', '15:30') })).toBe('');
  });

  it("is the NSE's for a share among futures that starts at 09:15 and stops early", async () => {
    const folder = folderAt({ GOLD: market('09:00', '23:30'), EARLY: market('09:15', '13:15') });
    expect(await hoursOf(folder, 'EARLY')).toEqual(['09:15 12', '10:15 12', '11:15 12', '12:15 12']);
  });

  it('gets a warning for a thinly traded symbol among futures', async () => {
    expect(await warningsOf({ GOLD: market('09:00', '23:30'), THIN })).toContain('only in the hours of the NSE');
  });

  it('gets a warning if --session falls inside a bar', async () => {
    const A = market('09:00', '15:30', { step: 30 });
    expect(await warningsOf({ A }, { session: '09:15' })).toContain('30m bars start at 09:00, and the open is 09:15');
    expect(await warningsOf({ A }, { session: '09:30' })).toBe('');
  });
});
