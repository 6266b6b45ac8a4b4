import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { settleActions } from '../../src/io/download/nse/facts/actions.js';
import { addMarketEntry } from '../../src/io/download/nse/facts/market-file.js';
import { ArchiveRecords } from '../../src/io/download/nse/records.js';
import { Timeline } from '../../src/io/download/nse/timeline.js';
import { scratch } from '../support/cli.js';
import {
  bandList,
  contentsOf,
  indexList,
  inventArchive,
  openArchive,
  setToday,
  url,
  weekdays,
  zip,
} from './archive.js';

const dec = (day) => `2020-12-${day}`;

describe('actions', () => {
  /** Each listing is `[purpose, ex-date, first day listed, last day listed, record date]`, as days of December 2020. */
  function settle(listings, { last = 31, without = [] } = {}) {
    const records = new ArchiveRecords();
    for (const date of weekdays(dec('01'), dec(last), ...without.map(dec))) {
      const actions = listings
        .filter(([, , from, to]) => dec(from) <= date && date <= dec(to))
        .map(([purpose, ex, , , record = ex]) => ({
          symbol: 'A',
          purpose,
          exDate: ex ? dec(ex) : '',
          recordDate: dec(record),
        }));
      records.addReport(date, { actions, faults: [] });
    }
    return settleActions(records).map(({ date, purpose }) => `${date.slice(8)} ${purpose}`);
  }
  const [BONUS, SPLIT] = ['BONUS 1:2', 'FVSPLT FRM RS 10 TO RS 2'];

  test.each([
    [
      'postponed',
      [
        [BONUS, 15, 10, 10],
        [BONUS, 16, 14, 16],
      ],
      {},
      [`16 ${BONUS}`],
    ],
    [
      'brought forward',
      [
        [BONUS, 28, 10, 11],
        [BONUS, 16, 14, 16],
      ],
      { last: 18 },
      [`16 ${BONUS}`],
    ],
    ['withdrawn', [['DEMERGER', 21, 14, 17]], { last: 18 }, []],
    ['withdrawn on its date', [['DEMERGER', 21, 14, 18]], {}, []],
    ['still to come', [['DEMERGER', 21, 14, 21]], { last: 17 }, ['21 DEMERGER']],
    ['whose last files are missing', [[BONUS, 16, 10, 16]], { without: [15, 16] }, [`16 ${BONUS}`]],
    [
      'postponed while files are missing',
      [
        [BONUS, 15, 10, 11],
        [BONUS, 22, 14, 22],
      ],
      { without: [14, 15] },
      [`22 ${BONUS}`],
    ],
    [
      'postponed after its date',
      [
        [BONUS, 15, 10, 15],
        [BONUS, 17, 16, 17],
      ],
      {},
      [`17 ${BONUS}`],
    ],
    [
      'with a corrected ratio',
      [
        ['BONUS 2:1', 16, 10, 11],
        [BONUS, 16, 14, 16],
      ],
      {},
      [`16 ${BONUS}`],
    ],
    [
      'reworded after its date',
      [
        [BONUS, 16, 10, 16],
        [`${BONUS}/AGM`, 16, 17, 22],
      ],
      {},
      [`16 ${BONUS}`],
    ],
    [
      'whose ex-date becomes blank',
      [
        ['CAP RED', 21, 14, 17],
        ['CAP RED', '', 18, 21, 21],
      ],
      {},
      ['21 CAP RED'],
    ],
    [
      'with only a record date, a day after the real one',
      [['CNSLDATN RE 1 TO RS 10', '', 10, 14, 15]],
      {},
      ['15 CNSLDATN RE 1 TO RS 10'],
    ],
    [
      'beside another on its day',
      [
        [BONUS, 16, 10, 16],
        [SPLIT, 16, 14, 16],
      ],
      {},
      [`16 ${BONUS}`, `16 ${SPLIT}`],
    ],
    [
      'that recurs, as a dividend may',
      [
        ['DIV - RS 9', 15, 10, 15],
        ['DIV - RS 9', 29, 22, 29],
      ],
      {},
      ['15 DIV - RS 9', '29 DIV - RS 9'],
    ],
    ['that cannot move a price', [['ANNUAL GENERAL MEETING', 15, 10, 15]], {}, []],
  ])('an action %s', (_, listings, options, expected) => {
    expect(settle(listings, options)).toEqual(expected);
  });

  test.each([
    ['2012-03-05', '2012-03-06'],
    ['2024-02-01', '2024-02-02'],
    ['2025-10-10', '2025-10-13'],
  ])('Bc of %s and %s is read in its own wording, for shares only', async (first, second) => {
    const actions = [
      { purpose: 'BONUS 1:1,DIV RS 2', ex: second, name: 'Alpha, Sons' },
      { symbol: 'TOTAL', purpose: 'CNSLDATNRE1 TO RS10', record: second },
    ];
    const { fetch, facts, folder } = openArchive(inventArchive([first, second], { actions }));
    await fetch(first, second);
    expect(facts('actions')).toEqual([
      `ALPHA,${second},"BONUS 1:1,DIV RS 2",,${second}`,
      `TOTAL,${second},CNSLDATNRE1 TO RS10,,${second}`,
    ]);
    expect(readdirSync(join(folder, '.nse/actions'))).toEqual([`${first}.csv.gz`, `${second}.csv.gz`]);
  });

  test.each([[{}], [{ 'Bc161220.csv': '' }]])(
    'a Bc that is absent or empty (%#) withdraws nothing',
    async (members) => {
      const files = inventArchive([15, 16].map(dec), { actions: [{ purpose: BONUS, ex: dec(16) }] });
      const { fetch, facts } = openArchive({
        ...files,
        [url.report(dec(16))]: zip({ ...members, 'Readme.txt': 'x' }),
      });
      expect((await fetch(dec(15), dec(16))).said).toEqual([
        expect.stringMatching(/2020-12-16: the "PR" zip of that day has no such list/),
      ]);
      expect(facts('actions')).toHaveLength(1);
    },
  );

  test('a rights issue gets the face value of its time', async () => {
    const sessions = weekdays('2024-01-29', '2024-02-05');
    const actions = [
      { purpose: 'RIGHTS 1:3@PRM RS 8', ex: '2024-01-29' },
      { purpose: 'FVSPLT FRM RS100 TO RS 10', ex: '2024-01-31' },
      { symbol: 'TOTAL', purpose: 'RIGHTS 1:4@PRM RS 9', ex: '2024-02-05', from: '2024-02-01' },
      { symbol: 'GAMMA', purpose: 'RIGHTS 1:5@PRM RS 9', ex: '2024-01-30' },
    ];
    const capital = (date) => ({ TOTAL: [date < '2024-02-02' ? 5 : 2, 70] });
    const { fetch, facts } = openArchive(inventArchive(sessions, { actions, capital }));
    expect((await fetch(sessions[0], '2024-01-30')).said).toEqual([
      expect.stringMatching(/today's face value.*ALPHA/),
      expect.stringMatching(/today's face value.*GAMMA/),
    ]);
    expect((await fetch(sessions[0], sessions.at(-1))).said).toEqual([]);
    expect(facts('actions').map((line) => line.split(',')[3])).toEqual(['100', '', '10', '2']);
  });
});

const AUGUST = weekdays('2025-08-11', '2025-08-14');
const [FIRST, LAST] = [AUGUST[0], AUGUST.at(-1)];

describe('securities and lists', () => {
  test('share counts have a row for each change, whichever days were fetched first', async () => {
    const capital = (date) => ({ ALPHA: [10, date === AUGUST[2] ? 2000 : 1000], TOTAL: date !== AUGUST[1] && [5, 70] });
    const { fetch, facts } = openArchive(inventArchive(AUGUST, { capital }));
    for (const day of [3, 0, 2, 1]) await fetch(AUGUST[day], AUGUST[day]);
    expect(facts('shares')).toEqual([
      'ALPHA,2025-08-11,1000',
      'ALPHA,2025-08-13,2000',
      'ALPHA,2025-08-14,1000',
      'TOTAL,2025-08-11,70',
    ]);
  });

  test('a timeline gives back every copy, whatever order they came in', () => {
    const copy = fc.tuple(fc.constantFrom(...'abcde'), fc.dictionary(fc.constantFrom('X', 'Y'), fc.constantFrom(1, 2)));
    const build = (copies) => {
      const timeline = new Timeline();
      for (const [day, values] of copies) timeline.add(day, new Map(Object.entries(values)));
      return timeline;
    };
    fc.assert(
      fc.property(fc.array(copy, { maxLength: 12 }), (copies) => {
        const latest = [...new Map(copies)].sort(([a], [b]) => a.localeCompare(b));
        const timeline = build(copies);
        const valueOn = (day) => timeline.changesOf('X').findLast(([from]) => from <= day)?.[1] ?? undefined;
        expect(latest.map(([day]) => valueOn(day))).toEqual(latest.map(([, values]) => values.X));
        expect(timeline.toJSON()).toEqual(build(latest).toJSON());
      }),
    );
  });

  test('each list is read in its own layout', async () => {
    setToday(LAST);
    const { fetch, facts } = openArchive(inventArchive(AUGUST));
    await fetch(LAST);
    expect(facts('securities')).toEqual([
      'ALPHA,Alpha Limited,Power,false',
      'GAMMA,"Gamma, Sons Limited",,false',
      'NEWGOLD,NEW AMC,,true',
      'OLDETF,OLD AMC - ETF,,true',
      'SHINY,SHINY AMC,,true',
      "TOTAL,'=Total Limited,,false",
    ]);
    expect(facts('renames')).toEqual(['"Gamma, Sons Limited",BETA,GAMMA,1993-03-02']);
    expect(facts('bands')).toEqual([`ALPHA,${LAST},20`, `TOTAL,${LAST},`]);
    const members = (name) =>
      facts(`lists/${name}`)
        .map((line) => line.replace(`,${LAST},`, ''))
        .join();
    const names = ['fno', 'sme', 'etf', 'goldetf', 'silveretf', 'niftymidcapselect', 'indices'];
    expect(names.map(members)).toEqual(['ALPHA', 'GAMMA', 'NEWGOLD,SHINY', 'NEWGOLD', 'SHINY', 'ALPHA', 'NIFTY 50']);
  });

  test("a fund is known by its ISIN where there is no report, and is listed under today's symbol", async () => {
    const date = '2016-01-01';
    const files = {
      ...inventArchive([date]),
      [url.report(date)]: undefined,
      [url.renames]: 'AMC,OLDETF,MIDETF,01-JAN-2018\nAMC,MIDETF,LASTETF,01-JAN-2019\n',
    };
    const { fetch, facts } = openArchive(files);
    await fetch(date, date);
    expect(facts('securities').filter((line) => line.includes('ETF,'))).toEqual(['LASTETF,,,true']);
  });

  test('members and bands are dated by the day on which each state was first seen', async () => {
    const files = inventArchive(AUGUST);
    const { fetch, facts } = openArchive(files);
    for (const [day, symbols] of [['ALPHA'], ['ALPHA'], ['TOTAL'], ['ALPHA', 'TOTAL']].entries()) {
      setToday(AUGUST[day]);
      Object.assign(files, {
        [url.nifty50]: indexList(...symbols),
        [url.bands(AUGUST[day])]: bandList(day < 2 ? 20 : 5),
      });
      await fetch(FIRST);
    }
    expect(facts('lists/nifty50')).toEqual(['ALPHA,2025-08-11,2025-08-13', 'ALPHA,2025-08-14,', 'TOTAL,2025-08-13,']);
    expect(facts('bands').slice(0, 2)).toEqual(['ALPHA,2025-08-11,20', 'ALPHA,2025-08-13,5']);
  });

  const many = Array.from({ length: 50 }, (_, i) => `S${i}`);
  test.each([
    [undefined, /nifty50list.csv \(the copy of 2025-08-14 is still used\)/],
    [[403], /HTTP 403/],
    ['<html></html>', /a web page/],
    [indexList(), /is empty/],
    [indexList(...many).slice(0, -9), /cut off/],
    [indexList(...many.slice(0, 9)), /has 9 rows, and the last copy had 50/],
  ])('a bad list (%#) is a warning, and the last good copy stays', async (reply, warning) => {
    setToday(LAST);
    const files = { ...inventArchive(AUGUST), [url.nifty50]: indexList(...many) };
    const { fetch, folder } = openArchive(files);
    await fetch(LAST);
    const before = contentsOf(folder);
    files[url.nifty50] = reply;
    const { said, warnings, counts } = await fetch();
    expect([said, warnings[0].level, counts.failed]).toEqual([[expect.stringMatching(warning)], undefined, 0]);
    expect(contentsOf(folder)).toEqual(before);
  });

  test('a list that is over a week old is warned of under --quiet too', async () => {
    setToday(LAST);
    const files = inventArchive(AUGUST);
    const { fetch } = openArchive(files);
    await fetch(LAST);
    setToday('2025-08-22');
    files[url.shares] = undefined;
    expect((await fetch(LAST, LAST)).warnings).toMatchObject([{ level: 'urgent' }]);
  });
});

describe('market.toml', () => {
  const META = { key: 'meta', value: 'f.csv' };
  const LIST = { key: 'lists', name: 'n50', value: 'f.csv' };

  test.each([
    ['', META, 'meta = "f.csv"\n'],
    ['tz = "UTC" # mine', META, 'tz = "UTC" # mine\nmeta = "f.csv"\n'],
    ["meta = 'my.csv' # mine\n", META, 'meta = ["f.csv", \'my.csv\'] # mine\n'],
    ['"meta"=[\n  "a.csv", # one\n]\n', META, '"meta"=["f.csv", \n  "a.csv", # one\n]\n'],
    [
      'tz = "UTC"\r\n\r\n# mine\r\n[lists]\r\nmeta = "a.csv"\r\n',
      META,
      'tz = "UTC"\r\nmeta = "f.csv"\r\n\r\n# mine\r\n[lists]\r\nmeta = "a.csv"\r\n',
    ],
    ['\uFEFF[lists]\n', META, '\uFEFFmeta = "f.csv"\n[lists]\n'],
    ['[ lists ] # mine\na = "a.csv"\n[columns]\n', LIST, '[ lists ] # mine\nn50 = "f.csv"\na = "a.csv"\n[columns]\n'],
    ['# [lists]\n', LIST, '# [lists]\n\n[lists]\nn50 = "f.csv"\n'],
    ['lists = { a = "a.csv" }\n', LIST, 'lists = {n50 = "f.csv",  a = "a.csv" }\n'],
    ['lists.a = "a.csv"\n', LIST, 'lists.a = "a.csv"\nlists.n50 = "f.csv"\n'],
    ['[lists]\n"N 50" = "a.csv"\n', LIST, '[lists]\n"N 50" = "a.csv"\n'],
    ['meta = [', META, undefined],
  ])('%j gets %j', (text, entry, expected) => {
    expect(addMarketEntry(text, entry)).toBe(expected);
  });

  test('later runs add what is new, and keep edits, comments and deletions', async () => {
    const files = { ...inventArchive(AUGUST), [url.nifty50]: undefined };
    const { fetch, folder, read } = openArchive(files);
    await fetch(FIRST, FIRST);
    expect(read('market.toml')).not.toContain('nifty50 ');
    const edited = read('market.toml')
      .replace('"NIFTY 50"', '"NIFTY 500" # broader')
      .replace('"facts/bands.csv", ', '')
      .replace(/^sme = .*\n/m, '')
      .replace('fno = "', 'futures = "./');
    writeFileSync(join(folder, 'market.toml'), edited);
    rmSync(join(folder, 'facts/shares.csv'));
    files[url.nifty50] = indexList('ALPHA');

    for (let run = 0; run < 2; run++) {
      expect((await fetch(FIRST, LAST)).said).toEqual([]);
      expect(read('market.toml')).toBe(edited.replace('[lists]\n', '[lists]\nnifty50 = "facts/lists/nifty50.csv"\n'));
      expect(read('facts/shares.csv')).toContain('ALPHA');
    }
  });

  test("a user's own market.toml and files are kept", async () => {
    const own = { 'market.toml': 'actions = "facts/actions.csv"\n', 'facts/actions.csv': 'ALPHA,2025-08-12,2\n' };
    const { fetch, read } = openArchive(inventArchive(AUGUST), scratch(own));
    for (let run = 0; run < 2; run++) expect((await fetch(FIRST, LAST)).said).toEqual([]);
    expect(read('facts/actions.csv')).toBe(own['facts/actions.csv']);
    expect(read('market.toml')).toMatch(/^actions = \["facts\/nse-actions.csv", "facts\/actions.csv"\]\n/);
  });

  test('an edited file of facts is set aside with a warning', async () => {
    const { fetch, folder, read } = openArchive(inventArchive(AUGUST));
    await fetch(FIRST, FIRST);
    const edited = `${read('facts/actions.csv')}ALPHA,2025-08-12,BONUS 1:1\n`;
    writeFileSync(join(folder, 'facts/actions.csv'), edited);
    expect((await fetch(FIRST, FIRST)).warnings).toMatchObject([
      { level: 'urgent', detail: expect.stringMatching(/^your facts/) },
    ]);
    expect(Object.values(contentsOf(join(folder, '.nse/edited')))).toEqual([edited]);
  });

  test.each([
    ['utf16le', '\uFEFF# caf\xe9\r\n'],
    ['latin1', '# caf\xe9\r\n'],
  ])('a market.toml in %s stays so', async (encoding, text) => {
    const { fetch, folder } = openArchive(
      inventArchive(AUGUST),
      scratch({ 'market.toml': Buffer.from(text, encoding) }),
    );
    expect((await fetch(FIRST, FIRST)).said).toEqual([]);
    const start = `${text}benchmark = "NIFTY 50"\r\n`;
    expect(readFileSync(join(folder, 'market.toml'), encoding).slice(0, start.length)).toBe(start);
  });

  test('a market.toml that cannot be parsed is left alone', async () => {
    const { fetch, read } = openArchive(inventArchive(AUGUST), scratch({ 'market.toml': 'meta = [' }));
    const { said, counts } = await fetch(FIRST, FIRST);
    expect([said[0], counts.saved]).toEqual([expect.stringMatching(/could not be added to .*market.toml/), 1]);
    expect(read('market.toml')).toBe('meta = [');
  });
});
