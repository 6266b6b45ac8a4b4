import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { nse } from '../../src/io/download/nse/nse.js';
import { fetchPrices } from '../../src/jobs/commands/fetch/fetch.js';
import { scratch } from '../support/cli.js';
import {
  contentsOf,
  indexCloses,
  inventArchive,
  losePrices,
  openArchive,
  serveArchive,
  setToday,
  url,
  weekdays,
  zip,
} from './archive.js';
import { visibleFiles } from './stand-in.js';

// The 15th is a Friday and a holiday.
const AUGUST = weekdays('2025-08-11', '2025-08-19', '2025-08-15');
const aug = (day) => `2025-08-${day}`;
const sessionsIn = (folder) => visibleFiles(folder).filter((name) => name.startsWith('sec_'));

describe('the calendar', () => {
  test('trading days are saved as they came; a holiday that repeats the day before is not', async () => {
    const files = inventArchive(AUGUST);
    files[url.full(aug(15))] = files[url.full(aug(14))];
    const { folder, fetch, read } = openArchive(files);
    const first = await fetch(aug(14), aug(18));
    expect(first).toMatchObject({ counts: { saved: 2, closed: 3, failed: 0 }, warnings: [] });
    const saved = [14, 18].flatMap((day) => [url.full(aug(day)), url.indices(aug(day))]);
    expect(visibleFiles(folder)).toEqual([...saved.map((path) => basename(path)), 'facts', 'market.toml'].sort());
    for (const path of saved) expect(read(basename(path))).toBe(files[path]);
    expect(first.requests[0].headers).toMatchObject({
      'user-agent': expect.stringMatching(/^Mozilla.* Chrome.* indica$/),
      referer: expect.stringMatching(/^https:\/\/www.nseindia.com\//),
    });

    const before = contentsOf(folder);
    expect(await fetch(aug(14), aug(18))).toMatchObject({ counts: { present: 2, closed: 3 }, warnings: [], asked: [] });
    expect(contentsOf(folder)).toEqual(before);
  });

  test('an evening run needs no --from, and asks for four files beside the lists', async () => {
    const { fetch } = openArchive(inventArchive(AUGUST));
    setToday(aug(18));
    await fetch(aug(11));
    setToday(aug(19));
    const { counts, warnings, asked } = await fetch();
    expect([counts.saved, counts.present, warnings]).toEqual([1, 5, []]);
    expect(asked).toEqual([url.full, url.report, url.indices, url.bands].map((path) => path(aug(19))));
  });

  test('a new folder starts two years back, with the newest day first', async () => {
    const files = { ...inventArchive(AUGUST), [url.full(aug(14))]: [403] };
    const { fetch, folder } = openArchive(files);
    const { counts } = await fetch(undefined, aug(19));
    expect(counts).toMatchObject({ saved: 2, closed: 3, failed: 1, untried: 726 });
    expect(sessionsIn(folder)).toEqual([18, 19].map((day) => basename(url.full(aug(day)))));
    expect((await fetch(undefined, aug(19))).counts).toMatchObject({ present: 2, untried: 726 });
  });

  test('a Saturday session is found', async () => {
    const { fetch } = openArchive(inventArchive([aug(16)]));
    expect((await fetch(aug(16), aug(17))).counts).toMatchObject({ saved: 1, closed: 1 });
  });

  test('a day that was late is asked for again', async () => {
    const files = inventArchive([aug(11)]);
    const { fetch } = openArchive(files);
    await fetch(aug(11), aug(12));
    Object.assign(files, inventArchive(AUGUST));
    expect((await fetch(aug(11), aug(12))).counts).toMatchObject({ present: 1, saved: 1 });
  });

  test('today is pending until its prices and deliveries are both there', async () => {
    setToday(aug(13));
    const files = { ...inventArchive(AUGUST), [url.full(aug(13))]: undefined, [url.delivery(aug(13))]: undefined };
    const { fetch } = openArchive(files);
    expect(await fetch(aug(12))).toMatchObject({ counts: { saved: 1, pending: 1, failed: 0 }, warnings: [] });
    await expect(fetch(aug(14))).rejects.toThrow('--from 2025-08-14 is after today');
    await expect(fetch(aug(12), aug(11))).rejects.toThrow('is after --to');
  });

  test('a holiday that the previous closes disprove is asked for again, as in a folder of 1.0.0', async () => {
    const files = inventArchive(AUGUST);
    const old = [11, 12, 14, 18].map((day) => [basename(url.full(aug(day))), files[url.full(aug(day))]]);
    const closed = `date\n${[13, 15, 16, 17].map(aug).join('\n')}\n`;
    const { fetch, read, prices } = openArchive(
      files,
      scratch({ ...Object.fromEntries(old), '.nse-closed-days.csv': closed }),
    );
    const { asked, warnings } = await fetch(undefined, aug(18));
    expect(warnings).toEqual([]);
    expect(asked.filter((path) => path.includes('bhavdata'))).toEqual([url.full(aug(13))]);
    expect(prices(aug(13))).toBe(files[url.full(aug(13))]);
    expect(read('.nse-closed-days.csv')).toBe(closed.replace(`${aug(13)}\n`, ''));
    expect(asked.filter((path) => path.includes('/pr/'))).toHaveLength(5);
  });

  test('a Saturday session that only a zip has is found by the previous closes', async () => {
    const files = inventArchive([14, 16, 18].map(aug));
    const full = files[url.full(aug(16))];
    const { fetch, prices } = openArchive({ ...files, [url.full(aug(16))]: undefined });
    expect(await fetch(aug(14), aug(18))).toMatchObject({ counts: { saved: 3, closed: 2 }, warnings: [] });
    expect(prices(aug(16))).toBe(full);
  });

  test('a session that leaves no file is warned of for a week, and then only --recheck asks for it', async () => {
    setToday('2025-09-01');
    const files = { ...inventArchive(AUGUST), [url.indices(aug(13))]: undefined };
    losePrices(files, aug(13));
    const { fetch } = openArchive(files);
    const said = ["NSE's archive lacks trading days in 1 place: between 2025-08-12 and 2025-08-14"];
    expect(await fetch(aug(11), aug(14))).toMatchObject({ counts: { saved: 3, missing: 1, failed: 0 }, said });
    expect(await fetch(aug(11), aug(14))).toMatchObject({ said, asked: expect.arrayContaining([url.full(aug(13))]) });
    setToday('2025-09-08');
    await fetch(aug(11), aug(14));
    Object.assign(files, inventArchive(AUGUST));
    expect(await fetch(aug(11), aug(14))).toMatchObject({ counts: { missing: 1 }, said: [], asked: [] });
    expect(await fetch(aug(11), aug(14), { recheck: true })).toMatchObject({ counts: { saved: 1 }, said: [] });
  });

  test('web pages in place of 404s are no failure on days that are proved to be holidays', async () => {
    const pages = Object.fromEntries([15, 16, 17].map((day) => [url.full(aug(day)), '<html></html>']));
    const { fetch } = openArchive({ ...inventArchive(AUGUST), ...pages });
    expect(await fetch(aug(13), aug(18))).toMatchObject({ counts: { saved: 3, closed: 3, failed: 0 }, warnings: [] });
  });

  test('days before the archive starts are a warning, and weeks after it ends are a failure', async () => {
    const { fetch } = openArchive(inventArchive(AUGUST));
    const { counts, said } = await fetch('2025-08-01', '2025-08-26');
    expect(counts).toMatchObject({ saved: 6, failed: 1 });
    expect(said).toEqual([
      expect.stringMatching(/^1 download failed: 2025-08-20: no files for 5 weekdays/),
      "NSE's archive lacks trading days in 1 place: between 2025-07-31 and 2025-08-11",
    ]);
  });
});

describe('the eras', () => {
  // The full bhavcopy that the stand-in writes for the same session of a later year is the expected result.
  const asFull = (session, written) =>
    inventArchive(AUGUST)[url.full(AUGUST[session])].replaceAll(/\d\d-Aug-2025/g, written);

  test.each([
    ['1994-11-03', '03-Nov-1994', '-, -, -'],
    ['2005-03-01', '01-Mar-2005', '-, 500, 25.00'],
    ['2016-01-01', '01-Jan-2016', '40, 500, 25.00'],
    ['2020-07-13', '13-Jul-2020', '40, 500, 25.00'],
    ['2024-03-01', '01-Mar-2024', '40, 500, 25.00'],
    ['2025-10-13', '13-Oct-2025', '40, 500, 25.00'],
  ])('%s is rebuilt from a zip and the deliveries', async (date, written, ending) => {
    const files = { ...inventArchive([date]), [url.full(date)]: undefined };
    if (date >= '2024') files[url.old(date)] = undefined;
    const { fetch, prices } = openArchive(files);
    const { counts, said } = await fetch(date < '1995' ? '1990-01-01' : date, date);
    expect(counts).toMatchObject({ saved: 1, failed: 0, closed: 0 });
    expect(said).toEqual(date < '2010' ? [expect.stringMatching(/^prices before 2010-01-04 are not adjusted/)] : []);
    expect(prices(date)).toBe(asFull(0, written).replaceAll('40, 500, 25.00', ending));
  });

  test("2019-09-30 is not taken from the file of that name, which is June's", async () => {
    const files = inventArchive(['2019-09-30', '2019-10-01']);
    const { fetch, prices } = openArchive({ ...files, [url.full('2019-09-30')]: asFull(5, '27-Jun-2019') });
    expect((await fetch('2019-09-30', '2019-10-01')).counts.saved).toBe(2);
    expect(prices('2019-09-30')).toBe(asFull(0, '30-Sep-2019'));
  });

  test.each(['2021-11-04', '2021-11-08'])("2021-11-04 is found under the next day's name, with --to %s", async (to) => {
    const files = inventArchive(['2021-11-03', '2021-11-04', '2021-11-08']);
    const [third, fourth] = [files[url.full('2021-11-03')], files[url.full('2021-11-04')]];
    losePrices(files, '2021-11-04');
    Object.assign(files, { [url.full('2021-11-04')]: third, [url.full('2021-11-05')]: fourth });
    const { fetch, prices, folder } = openArchive(files);
    expect(await fetch('2021-11-03', to)).toMatchObject({ counts: { failed: 0, missing: 0 }, warnings: [] });
    expect(prices('2021-11-04')).toBe(fourth);
    expect(sessionsIn(folder)).not.toContain(basename(url.full('2021-11-05')));
  });

  test.each([
    ['a workbook', zip({ 'xl/workbook.xml': '<workbook/>' })],
    ['a server error', [500]],
  ])('%s in place of 2022-08-08 gives way to the old bhavcopy', async (_, reply) => {
    const files = inventArchive(['2022-08-08']);
    const { fetch, prices } = openArchive({ ...files, [url.full('2022-08-08')]: reply });
    expect(await fetch('2022-08-08', '2022-08-08')).toMatchObject({ counts: { saved: 1 }, warnings: [] });
    expect(prices('2022-08-08')).toBe(files[url.full('2022-08-08')]);
  });

  test('the workbook itself is converted if there is no other source', async () => {
    const date = '2022-08-08';
    const files = inventArchive([date]);
    const rows = files[url.full(date)].trim().split('\n');
    const formatCell = (text, at, row) =>
      `<c r="${String.fromCharCode(65 + at)}${row + 1}" t="inlineStr"><is><t>${text}</t></is></c>`;
    const sheet = rows.map(
      (line, row) =>
        `<row r="${row + 1}">${line
          .split(',')
          .map((text, at) => formatCell(text, at, row))
          .join('')}</row>`,
    );
    const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
    losePrices(files, date);
    files[url.full(date)] = zip({
      'xl/workbook.xml': `<workbook xmlns:r="${type}"><sheets><sheet name="a" r:id="s"/></sheets></workbook>`,
      'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="s" Type="${type}/worksheet" Target="worksheets/s.xml"/></Relationships>`,
      'xl/worksheets/s.xml': `<worksheet><sheetData>${sheet.join('')}</sheetData></worksheet>`,
    });
    const { fetch, prices } = openArchive(files);
    expect(await fetch(date, date)).toMatchObject({ counts: { saved: 1 }, warnings: [] });
    expect(prices(date).replaceAll(/[ "]/g, '').trim()).toBe(rows.join('\n').replaceAll(' ', ''));
  });

  test('deliveries that come late are added', async () => {
    const date = '2016-01-01';
    const files = {
      ...inventArchive([date]),
      [url.delivery(date)]: inventArchive(['2015-12-31'])[url.delivery('2015-12-31')],
    };
    const { fetch, prices } = openArchive(files);
    expect((await fetch(date, date)).said).toEqual([`1 day has no delivery figures: ${date}`]);
    expect(prices(date)).toContain('40, -, -\n');
    Object.assign(files, inventArchive([date]));
    await fetch(date, date);
    expect(prices(date)).toBe(asFull(0, '01-Jan-2016'));
    expect((await fetch(date, date)).asked).toEqual([]);
  });

  test('an index file dated month first is saved day first', async () => {
    const date = '2023-04-06';
    const { fetch, read } = openArchive({
      ...inventArchive([date]),
      [url.indices(date)]: indexCloses('04-06-2023'),
    });
    await fetch(date, date);
    expect(read('ind_close_all_06042023.csv')).toBe(indexCloses('06-04-2023'));
  });
});

describe('failures', () => {
  const good = inventArchive(AUGUST)[url.full(aug(12))];

  test.each([
    ['<!DOCTYPE html><title>Maintenance</title>', /a web page came/],
    ['', /not a CSV file/],
    ['PK\x03\x04', /a workbook or a zip/],
    [good.slice(0, -30), /cut off/],
    [good.split('\n')[0], /one day's rows/],
    [good.replace('12-Aug', '11-Aug'), /one day's rows/],
    [good.replaceAll('12-Aug', '13-Aug'), /dated "13-Aug-2025"/],
    [undefined, /index closes but not its bhavcopy/],
  ])('a bad reply (%#) fails its day once, is a warning after that, and is mended', async (reply, reason) => {
    const files = { ...inventArchive(AUGUST), [url.full(aug(12))]: reply, [url.udiff(aug(12))]: 'not a zip' };
    const { folder, fetch } = openArchive(files);
    const said = [expect.stringMatching(reason)];
    expect(await fetch(aug(11), aug(13))).toMatchObject({ counts: { saved: 2, failed: 1, closed: 0 }, said });
    expect(sessionsIn(folder)).toHaveLength(2);
    expect(await fetch(aug(11), aug(13))).toMatchObject({ counts: { missing: 1, failed: 0 }, said });
    files[url.full(aug(12))] = good;
    expect(await fetch(aug(11), aug(13))).toMatchObject({ counts: { saved: 1, present: 2 }, said: [] });
  });

  test("the newest day fails every run while it is recent, so that cron does not screen yesterday's prices", async () => {
    setToday(aug(13));
    const files = inventArchive(AUGUST.slice(0, 2));
    losePrices(files, aug(12));
    const { fetch } = openArchive(files);
    for (let run = 0; run < 2; run++) expect((await fetch(aug(11))).counts.failed).toBe(1);
  });

  test.each([
    ['indices', undefined, /^1 day has no index closes/],
    ['report', undefined, /corporate actions.*2025-08-12: the archive does not have the file/],
    ['report', [403], /corporate actions.*HTTP 403/],
    ['report', inventArchive(AUGUST)[url.report(aug(11))], /corporate actions/],
    ['report', inventArchive(AUGUST)[url.report(aug(12))].subarray(0, 200), /damaged or unfinished/],
    ['report', zip({ 'Bc120825.csv': 'NEW,LAYOUT\n1,2\n' }), /Bc120825.csv: its columns/],
  ])('missing %s (%#) are warned of, and fetched alone later', async (kind, reply, warning) => {
    const files = { ...inventArchive(AUGUST), [url[kind](aug(12))]: reply };
    const { fetch } = openArchive(files);
    expect(await fetch(aug(12), aug(12))).toMatchObject({
      counts: { saved: 1 },
      said: [expect.stringMatching(warning)],
    });
    Object.assign(files, inventArchive(AUGUST));
    expect(await fetch(aug(12), aug(12))).toMatchObject({ said: [], asked: [url[kind](aug(12))] });
  });

  test('many files that are not there cost a later run few requests', async () => {
    const files = inventArchive(AUGUST);
    for (const date of AUGUST) files[url.report(date)] = files[url.indices(date)] = undefined;
    const { fetch } = openArchive(files);
    await fetch(aug(11), aug(19));
    expect((await fetch(aug(11), aug(19))).asked).toHaveLength(6);
    Object.assign(files, inventArchive(AUGUST));
    expect((await fetch(aug(11), aug(19))).asked).toHaveLength(12);
  });

  test('months before the archive starts are given up on together, after a week', async () => {
    const { fetch } = openArchive(inventArchive(AUGUST));
    for (const today of ['2025-09-01', '2025-09-08']) {
      setToday(today);
      await fetch('2025-06-01', aug(12));
    }
    expect(await fetch(undefined, aug(12))).toMatchObject({ counts: { present: 2, failed: 0 }, said: [], asked: [] });
  });

  test('an archive that has nothing is a failure, not a long holiday', async () => {
    const { fetch, folder } = openArchive(new Proxy({}, { has: () => true }));
    const { counts, said } = await fetch('2025-01-01', aug(29));
    expect(said.at(-1)).toMatch(/no files for 5 weekdays from 2025-08-25/);
    expect(counts).toMatchObject({ failed: 1, untried: 236 });
    expect(readdirSync(folder)).toEqual([]);
  });

  test('a mirror of prices alone that is weeks behind still gives what it has', async () => {
    const files = inventArchive(AUGUST);
    const { fetch } = openArchive(
      new Proxy({}, { has: () => true, get: (_, path) => (path.includes('bhavdata') ? files[path] : undefined) }),
    );
    expect((await fetch(aug(11), '2025-09-05')).counts).toMatchObject({ saved: 6, failed: 1, untried: 0 });
  });

  test('a service that is down is given up on, and fails every run', async () => {
    const { fetch } = openArchive(new Proxy({}, { has: () => true, get: () => [503] }));
    for (let run = 0; run < 2; run++)
      expect((await fetch(aug(11), aug(20))).counts).toMatchObject({ failed: 3, untried: 7 });
  });

  test('two runs at once download each file once', async () => {
    const [{ baseUrl, requests }, folder] = [await serveArchive(inventArchive(AUGUST)), scratch()];
    const run = () =>
      fetchPrices(nse({ from: Date.parse(aug(11)), to: Date.parse(aug(13)) }), folder, { baseUrl, pause: 0 });
    await Promise.all([run(), run()]);
    expect(requests.filter((request) => request.url.includes('bhavdata'))).toHaveLength(3);
  });

  test('damaged records stop the run, and deleting them fetches the facts again', async () => {
    const { fetch, folder } = openArchive(inventArchive(AUGUST));
    await fetch(aug(11), aug(12));
    const [before, path] = [contentsOf(folder), join(folder, '.nse/records.json')];
    writeFileSync(path, '{"version":2}');
    await expect(fetch(aug(11), aug(12))).rejects.toThrow('Upgrade indica');
    writeFileSync(path, '{"vers');
    await expect(fetch(aug(11), aug(12))).rejects.toThrow('Restore it, or delete it');
    rmSync(path);
    await fetch(aug(11), aug(12));
    expect(contentsOf(folder)).toEqual(before);
  });
});
