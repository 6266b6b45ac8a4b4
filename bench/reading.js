/* Folders of daily reports, and quoted files. */
import { nameOf, perSymbol } from './data.js';
import { FILTER, indica, ms, peer, printTable, race, screen, times } from './measure.js';
import { reports, withFacts } from './reports.js';

const [two, sixteen, quoted] = [reports(2), reports(16), perSymbol(2500, 'quoted')];
const row = (work, [ours, theirs]) => [work, ms(ours), ms(theirs), times(theirs / ours)];
printTable(
  'Reading, against DuckDB',
  ['Work', 'indica', 'DuckDB', 'Ratio'],
  [
    row('Two years of bhavcopies', race([screen(two), peer('duckdb', 'bhavcopies', two)])),
    row('The decade, with every cell quoted', race([screen(quoted), peer('duckdb', 'csv', quoted)])),
  ],
);

printTable(
  'Whole files, against only reading them and counting their lines',
  ['Work', 'indica', 'Only reading', 'Ratio'],
  Object.entries({
    'Two years of bhavcopies': two,
    'The decade, with `--full-history`': perSymbol(2500),
  }).map(([work, folder]) =>
    row(work, race([screen(folder, '--full-history'), peer('bare-read', folder)], { agree: false })),
  ),
);

const market = withFacts(two);
const work = {
  'A screen of two years': screen(two),
  'With actions and renames': screen(market),
  'With a market cap, a list and `fund` too': screen(
    market,
    '--where',
    'market_cap > 5000cr && in_list("large") && !fund',
  ),
  '`explain` of one symbol': indica('explain', nameOf(3), two, '--where', FILTER, '--quiet'),
  'Sixteen years, with the cache': screen(sixteen),
  'Sixteen years, with `--full-history`': screen(sixteen, '--full-history'),
};
const all = race(Object.values(work), { rounds: 15, agree: false });
printTable(
  'Daily reports',
  ['Work', 'Time', 'Against the first'],
  Object.keys(work).map((name, i) => [name, ms(all[i]), times(all[i] / all[0])]),
);
