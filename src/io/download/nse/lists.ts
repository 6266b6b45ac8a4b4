/* The lists of which the archive has only today's state: symbol changes, securities, F&O shares, indices and bands. */
import { posix } from 'node:path';
import { formatTime, parseTime } from '../../../core/time.js';
import { type DownloadContext, DownloadError, FailureStreak, orFailure } from '../provider.js';
import { isShareSeries, pathOf, todayInIndia } from './archive.js';
import { RETRY_FOR } from './missing.js';
import type { ArchiveRecords, Rename, SecurityFacts } from './records.js';
import { parseDay, parseLines, parseTable } from './replies.js';

interface Member extends SecurityFacts {
  readonly symbol: string;
  /** The names of the lists that it is in. */
  readonly lists: readonly string[];
}

interface ListFile {
  readonly path: string;
  /** Parses a copy. It returns the number of rows, and the function that stores them. */
  readonly read: (body: Buffer) => { rows: number; store: (records: ArchiveRecords, day: string) => void };
}

/** By the name of the list. NSE puts an underscore before `list` in some of the files' names. */
const INDEX_FILES = {
  nifty50: 'nifty50',
  niftynext50: 'niftynext50',
  nifty100: 'nifty100',
  nifty200: 'nifty200',
  nifty500: 'nifty500',
  niftytotalmarket: 'niftytotalmarket_',
  niftybank: 'niftybank',
  niftymidcap50: 'niftymidcap50',
  niftymidcap100: 'niftymidcap100',
  niftymidcap150: 'niftymidcap150',
  niftymidcapselect: 'niftymidcapselect_',
  niftysmallcap50: 'niftysmallcap50',
  niftysmallcap100: 'niftysmallcap100',
  niftysmallcap250: 'niftysmallcap250',
  niftymicrocap250: 'niftymicrocap250_',
  niftylargemidcap250: 'niftylargemidcap250',
  niftymidsmallcap400: 'niftymidsmallcap400',
  nifty500multicap502525: 'nifty500Multicap502525_',
};

function storeMembers(members: readonly Member[], records: ArchiveRecords, day: string): void {
  for (const { symbol, company, industry, fund, faceValue } of members) {
    const old = records.listed.get(symbol);
    records.listed.set(symbol, {
      day,
      company: company || old?.company,
      industry: industry || old?.industry,
      fund: fund ?? old?.fund,
      faceValue: faceValue || old?.faceValue,
    });
  }
  for (const name of new Set(members.flatMap(({ lists }) => lists))) {
    const symbols = members.filter(({ lists }) => lists.includes(name)).map(({ symbol }) => symbol);
    records.addMembers(name, day, symbols);
  }
}

const memberFile = (path: string, parse: (body: Buffer) => Member[]): ListFile => ({
  path,
  read(body) {
    const members = parse(body).flatMap((row) => (row.symbol ? [{ ...row, symbol: row.symbol.toUpperCase() }] : []));
    return { rows: members.length, store: (records, day) => storeMembers(members, records, day) };
  },
});

function parseShares(body: Buffer, lists: readonly string[]): Member[] {
  const columns = { symbol: 'SYMBOL', company: 'NAME OF COMPANY', face: 'FACE VALUE' };
  return parseTable(body, { columns, optional: ['face'], freeText: 'company' }).map(({ symbol, company, face }) => {
    return { symbol, company, faceValue: Number(face), fund: false, lists };
  });
}

function parseEtfs(body: Buffer): Member[] {
  const columns = { symbol: 'Symbol', company: 'SecurityName', underlying: 'Underlying' };
  return parseTable(body, { columns, freeText: 'underlying' }).map(({ symbol, company, underlying }) => {
    // For some, the underlying is only "Commodity".
    const asset = /^commodity$/i.test(underlying) ? `${symbol} ${company}` : underlying;
    const metals = [
      ...(/gold(?!man)/i.test(asset) ? ['goldetf'] : []),
      ...(/silv|slvr/i.test(asset) ? ['silveretf'] : []),
    ];
    return { symbol, company, fund: true, lists: ['etf', ...metals] };
  });
}

/** The indices come first, then a second header, then the shares. */
function parseFutures(body: Buffer): Member[] {
  const rows = parseTable(body, { columns: { symbol: 'SYMBOL', name: 'UNDERLYING' }, freeText: 'name' });
  const secondHeader = rows.findIndex(({ symbol }) => symbol.toUpperCase() === 'SYMBOL');
  const shares = rows.slice(secondHeader + 1).filter(({ symbol }) => !symbol.includes('NIFTY'));
  return shares.map(({ symbol }) => ({ symbol, lists: ['fno'] }));
}

/** After a demerger, an index holds a placeholder such as DUMMYABC until the new company is listed. */
function parseIndex(body: Buffer, name: string): Member[] {
  const columns = { symbol: 'Symbol', industry: 'Industry', company: 'Company Name' };
  return parseTable(body, { columns, freeText: 'company' })
    .filter(({ symbol }) => !symbol.startsWith('DUMMY'))
    .map(({ symbol, industry }) => ({ symbol, industry, lists: [name] }));
}

/** There is no header. The cells are counted from the end, because a company's name may hold commas. */
function readRenames(body: Buffer): ReturnType<ListFile['read']> {
  const lines = parseLines(body).map((cells) => cells.slice(0, cells.findLastIndex(Boolean) + 1));
  const renames = lines.flatMap((cells, line): Rename[] => {
    const [from, to, date = ''] = cells.slice(-3).map((cell) => cell.toUpperCase());
    const day = parseDay(date);
    if (Number.isNaN(day) && line === lines.length - 1) throw new DownloadError('the file is cut off or damaged');
    if (Number.isNaN(day) || !from || !to || from === to) return [];
    return [{ company: cells.slice(0, -3).join(', '), from, to, day: formatTime(day) }];
  });
  return { rows: renames.length, store: (records) => (records.renames = renames) };
}

function readBands(body: Buffer): ReturnType<ListFile['read']> {
  const columns = { symbol: 'Symbol', series: 'Series', band: 'Band', company: 'Security Name' };
  const bands = parseTable(body, { columns, freeText: 'company' })
    .filter(({ series }) => isShareSeries(series))
    .map(({ symbol, band }) => [symbol.toUpperCase(), Number(band) > 0 ? String(Number(band)) : ''] as const);
  return { rows: bands.length, store: (records, day) => records.bands.add(day, new Map(bands)) };
}

const LIST_FILES: readonly ListFile[] = [
  { path: '/content/equities/symbolchange.csv', read: readRenames },
  memberFile('/content/equities/EQUITY_L.csv', (body) => parseShares(body, [])),
  memberFile('/emerge/corporates/content/SME_EQUITY_L.csv', (body) => parseShares(body, ['sme'])),
  memberFile('/content/equities/eq_etfseclist.csv', parseEtfs),
  memberFile('/content/fo/fo_mktlots.csv', parseFutures),
  ...Object.entries(INDEX_FILES).map(([name, file]) =>
    memberFile(`/content/indices/ind_${file}list.csv`, (body) => parseIndex(body, name)),
  ),
];

const BANDS = 'sec_list.csv';

/** No list of this length loses half of its rows in a week. */
const LONG_LIST = 20;

/** Stores a copy of a list as it stood on `day`. Returns false if the archive has none. */
async function fetchList(
  { get }: DownloadContext,
  records: ArchiveRecords,
  { path, read }: ListFile,
  { name, day }: { name: string; day: number },
): Promise<boolean> {
  const last = records.lastCopies.get(name);
  const copy = await get(path, (body) => {
    const { rows, store } = read(body);
    if (rows === 0) throw new DownloadError('the list is empty');
    if (last && last.rows >= LONG_LIST && rows < last.rows / 2 && Math.abs(day - parseTime(last.day)) <= RETRY_FOR) {
      throw new DownloadError(`the list has ${rows} rows, and the last copy had ${last.rows}`);
    }
    return { rows, store };
  });
  copy?.store(records, formatTime(day));
  if (copy && formatTime(day) >= (last?.day ?? ''))
    records.lastCopies.set(name, { day: formatTime(day), rows: copy.rows });
  return copy !== undefined;
}

function warnOfList(
  { warn }: DownloadContext,
  { lastCopies }: ArchiveRecords,
  name: string,
  failure?: DownloadError,
): void {
  const detail = failure ? `${name}: ${failure.message}` : name;
  const last = lastCopies.get(name);
  if (!last) {
    warn({
      cause: '{n} {list|lists} could not be fetched',
      detail,
      advice: 'Prices are not affected, but a filter cannot use a list that is missing. Later runs ask for it again.',
    });
    return;
  }
  const level = todayInIndia() - parseTime(last.day) > RETRY_FOR ? 'urgent' : undefined;
  warn({
    cause: '{n} {list|lists} could not be updated',
    advice: 'Later runs ask again.',
    detail: `${detail} (the copy of ${last.day} is still used)`,
    level,
  });
}

/** A list that cannot be had is a warning: the prices are still worth fetching. */
export async function updateLists(context: DownloadContext, records: ArchiveRecords): Promise<void> {
  const day = todayInIndia();
  const streak = new FailureStreak();
  for (const [done, file] of LIST_FILES.entries()) {
    const name = posix.basename(file.path);
    context.showProgress(name, done, LIST_FILES.length);
    const result = streak.shouldStop ? false : await orFailure(fetchList(context, records, file, { name, day }));
    if (result === true) streak.reset();
    else warnOfList(context, records, name, result || undefined);
    if (!(result instanceof DownloadError)) continue;
    // One refused list says little about the others.
    streak.add(result.status === 403 ? new DownloadError(result.message, 'unsure') : result);
  }
}

/** Stores the price bands of the session `day`. */
export async function updateBands(context: DownloadContext, records: ArchiveRecords, day: number): Promise<void> {
  if (records.bands.days.includes(formatTime(day))) return;
  const today = todayInIndia();
  const fetchBands = (path: string, date: number) =>
    orFailure(fetchList(context, records, { path, read: readBands }, { name: BANDS, day: date }));

  let result = await fetchBands(pathOf('bands', day), day);
  // The copy without a date is today's, so it cannot stand for a session of long ago.
  if (result === false) result = await fetchBands(`/content/equities/${BANDS}`, today - day < RETRY_FOR ? day : today);
  if (result !== true) warnOfList(context, records, BANDS, result || undefined);
}
