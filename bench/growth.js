/* How time and memory grow with the work, and what a second core brings. */
import { linked, longTable, minutes, perSymbol, SYMBOLS } from './data.js';
import { FILTER, indica, ms, peakOf, printTable, race, screen, times } from './measure.js';

const decade = perSymbol(2500);
const megabytes = (peak) => `${peak.megabytes.toFixed(0)} MB`;

const GROWN = {
  'The decade': decade,
  'Ten times the symbols': linked('20000x2500', decade, 10 * SYMBOLS),
  'Ten times the history': linked('2000x25000', perSymbol(25_000, 'plain', 200), SYMBOLS),
  '100,000 files of a year': linked('100000x250', perSymbol(250), 100_000),
};
const screens = Object.values(GROWN).map((folder) => screen(folder));
const [taken, peaks] = [race(screens, { rounds: 5, agree: false }), screens.map((args) => peakOf(args))];
printTable(
  'Growth of a screen',
  ['Files', 'Time', 'Against the decade', 'Peak memory', 'Against the decade'],
  Object.keys(GROWN).map((files, i) => [
    files,
    ms(taken[i]),
    times(taken[i] / taken[0]),
    megabytes(peaks[i]),
    times(peaks[i].megabytes / peaks[0].megabytes),
  ]),
);

// A longer run starts a second thread, whose heap is most of the difference above.
const [few, many] = screens.slice(0, 2).map((args) => peakOf([...args, '--workers', '2']));
printTable(
  'Peak memory on two threads',
  ['The decade', 'Ten times the symbols', 'Ratio'],
  [[megabytes(few), megabytes(many), times(many.megabytes / few.megabytes)]],
);

const SHARED_OUT = {
  'A backtest of the decade, swept over 40 periods': indica(
    'backtest',
    decade,
    '--where',
    'rsi(n) < 25 && close > sma200',
    '--sweep',
    'n=6..45',
  ),
  'Five million rows of `compute`': indica('compute', decade, '--select', 'rsi14, atr14', '--format', 'csv'),
  'A screen of one table of five million rows': screen(longTable(2500)),
};
printTable(
  'Threads',
  ['Work', 'One', 'Two', 'Ratio'],
  Object.entries(SHARED_OUT).map(([work, args]) => {
    const [one, two] = race(
      ['1', '2'].map((workers) => [...args, '--workers', workers]),
      { rounds: 3 },
    );
    return [work, ms(one), ms(two), times(one / two)];
  }),
);

const stream = indica('stream', '--where', FILTER, '--format', 'ndjson');
const LONG = {
  '`compute` over ten million bars of one symbol': peakOf(
    indica('compute', minutes(), '--select', 'rsi14, atr14, sma200', '--format', 'csv'),
  ),
  '`stream`, one million lines of 2,000 symbols': peakOf(stream, { input: longTable(500) }),
  '`stream`, ten million lines of 2,000 symbols': peakOf(stream, { input: longTable(5000) }),
};
printTable(
  'Long runs, once each',
  ['Work', 'Time', 'Peak memory'],
  Object.entries(LONG).map(([work, peak]) => [work, ms(peak.ms), megabytes(peak)]),
);
