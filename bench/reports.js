/* Seeded folders of daily reports, laid out as NSE's sec_bhavdata_full. */
import { linkSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { made, nameOf, range, walker, weekdays } from './data.js';

export const STOCKS = 3000;
const HEADER =
  'SYMBOL, SERIES, DATE1, PREV_CLOSE, OPEN_PRICE, HIGH_PRICE, LOW_PRICE, LAST_PRICE, CLOSE_PRICE, AVG_PRICE, TTL_TRD_QNTY, TURNOVER_LACS, NO_OF_TRADES, DELIV_QTY, DELIV_PER';
export const iso = (day) => day.toISOString().slice(0, 10);

/** One stock in ten is listed in the last year, and one in ten trades on every fourth day. `age` is in trading days. */
const trades = (stock, age) => (stock % 10 === 1 ? age < stock % 250 : stock % 10 !== 2 || age % 4 === 0);

export const reports = (years) =>
  made(`reports-${years}-years`, (folder) => {
    const [walkers, closes] = [range(STOCKS).map(walker), []];
    const days = weekdays(250 * years);
    for (const [i, day] of days.entries()) {
      const date = day.toUTCString().slice(5, 16).replaceAll(' ', '-');
      const lines = range(STOCKS).flatMap((stock) => {
        if (!trades(stock, days.length - 1 - i)) return [];
        const [open, high, low, close, volume] = walkers[stock]();
        const prices = [closes[stock] ?? open, open, high, low, close, close, close].map((price) => price.toFixed(2));
        closes[stock] = close;
        const turnover = ((close * volume) / 1e5).toFixed(2);
        return [nameOf(stock), 'EQ', date, ...prices, volume, turnover, volume >> 6, volume >> 1, '50.00'].join(', ');
      });
      const stamp = iso(day).split('-').reverse().join('');
      writeFileSync(join(folder, `sec_bhavdata_full_${stamp}.csv`), [HEADER, ...lines, ''].join('\n'));
    }
  });

/** The same files as `source`, with about as many actions, renames and facts as NSE has. */
export const withFacts = (source) =>
  made('reports-with-facts', (folder) => {
    for (const file of readdirSync(source)) linkSync(join(source, file), join(folder, file));
    mkdirSync(join(folder, 'facts'));
    const days = weekdays(500).map(iso);
    const write = (name, header, count, lineOf) =>
      writeFileSync(join(folder, 'facts', `${name}.csv`), [header, ...range(count).map(lineOf), ''].join('\n'));
    // In 2024 and 2025, NSE had about 1,300 that fetch keeps: 350 splits, bonuses and rights issues, and 28 demergers.
    const purposeOf = (i) => (i % 46 === 1 ? 'DEMERGER' : i % 4 === 0 ? 'BONUS 1:1' : `DIV - RS ${1 + (i % 9)} PER SH`);
    write('actions', 'symbol,ex_date,purpose', 1300, (i) => `${nameOf(2 * i)},${days[i % 500]},${purposeOf(i)}`);
    write('renames', 'old,new,date', 150, (i) => `${nameOf(20 * i)},NEW${i},${days[3 * i]}`);
    write('securities', 'symbol,company,fund', STOCKS, (i) => `${nameOf(i)},"Company ${i}, Ltd",${i % 12 === 0}`);
    write('shares', 'symbol,valid_from,shares_outstanding', STOCKS, (i) => `${nameOf(i)},${days[0]},${1e5 * (i + 1)}`);
    write('large', 'symbol', 500, (i) => nameOf(6 * i));
    const settings = [
      'version = 1',
      'actions = "facts/actions.csv"',
      'renames = "facts/renames.csv"',
      'meta = ["facts/securities.csv", "facts/shares.csv"]',
      'lists = { large = "facts/large.csv" }',
    ];
    writeFileSync(join(folder, 'market.toml'), `${settings.join('\n')}\n`);
  });
