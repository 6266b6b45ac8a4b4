/*
 * Finds the daily reports that are cut short, which cost their last symbols a trading day. Each report's size and last
 * symbols are known from the first pass. Only a report that differs from its neighbours in those is read again.
 */
import { formatTime, isWeekend } from '../../core/time.js';
import type { Warning } from '../../core/warnings.js';
import { LAST_SYMBOLS } from '../../io/input/report-end.js';
import { areMostlyDifferent, pricesIn, type DayReport, type MissingDayWarning } from './missing-days.js';
import type { ReadSpec } from './reader.js';

/** The reports of one day. */
type Day = readonly DayReport[];

/** How many days ahead a whole report is looked for. */
const DAYS_AHEAD = 5;
/** A report with less than this share of the rows of another is suspect wherever it ends. */
export const FAR_SHORTER = 0.6;
/** The same, if it ends with other symbols. */
const SHORTER = 0.9;

export const shortReportWarning = (detail: string): Warning => ({
  cause: '{n} daily {report is|reports are} incomplete, so a trading day is missing for some symbols',
  advice:
    'Their next change covers two days, and on that day itself they show an older bar. Delete the file and download it again.',
  detail,
  level: 'urgent',
});

const endAlike = (a: DayReport, b: DayReport): boolean =>
  a.end.lastSymbols.some((symbol) => b.end.lastSymbols.includes(symbol));

const isAsFull = (report: DayReport, whole: DayReport): boolean =>
  endAlike(report, whole) && report.end.rows >= FAR_SHORTER * whole.end.rows;

/** `nearby` are the reports of the days around. If one ends as `whole` does, the rows keep their order from day to day. */
function isSuspect(day: Day, whole: DayReport, nearby: () => readonly DayReport[]): boolean {
  if (whole.end.rows <= LAST_SYMBOLS || day.some((report) => isAsFull(report, whole))) return false;
  if (day.every(({ end }) => end.rows < SHORTER * whole.end.rows)) return true;
  const hasSameLayout = day.some(({ previous }) => previous === whole.previous);
  return hasSameLayout && nearby().some((other) => other !== whole && endAlike(other, whole));
}

/** Whether so many symbols at the end of a report are too many to have all gone without a trade. */
export const isLongRest = (rest: number, wholeCount: number): boolean =>
  rest >= Math.max(LAST_SYMBOLS, Math.min(10, wholeCount / 4));

/**
 * Whether a report looks like the start of a whole one, where no previous closes can tell. `places` has the place in
 * the whole report of each of its symbols. A short session has symbols from all over the whole report.
 */
function looksCut(places: readonly number[], wholeCount: number, report: DayReport, whole: DayReport): boolean {
  const reach = places.reduce((last, place) => Math.max(last, place + 1), 0);
  const rest = wholeCount - reach;
  const absence = (reach - places.length + 1) / (reach + 2);
  const hasSameLayout = report.previous === whole.previous;
  if (!hasSameLayout && places.length >= wholeCount / 4) return false;
  const isStart = 2 * places.length >= reach && isLongRest(rest, wholeCount);
  if (isStart && absence ** rest < 0.01) return true;
  const isReordered = places.filter((place, i) => place < places[i - 1]).length > places.length / 10;
  return isReordered && !isWeekend(report.day) && places.length < FAR_SHORTER * wholeCount;
}

interface Suspicion {
  readonly day: Day;
  /** The report that may be short. */
  readonly report: DayReport;
  /** The whole report that it is compared with. */
  readonly whole: DayReport;
  /** The reports of the next days. */
  readonly later: readonly DayReport[];
  /** Whether there are enough later days to see that the lacking symbols have gone for good. */
  readonly isOld: boolean;
}

/** The symbols that lack their bar. Empty if they did not trade that day, or have left the reports. */
async function findLacking(readSpec: ReadSpec, { day, report, whole, later, isOld }: Suspicion): Promise<string[]> {
  const closes = await pricesIn(readSpec, whole.file, 'close');
  const bars = new Map<DayReport, Map<string, number>>();
  for (const one of day) bars.set(one, await pricesIn(readSpec, one.file, 'close'));
  const lacking = [...closes.keys()].filter((symbol) => [...bars.values()].every((own) => !own.has(symbol)));
  if (lacking.length < LAST_SYMBOLS) return [];

  const next = later.find((one) => isAsFull(one, whole)) ?? later.toSorted((a, b) => b.end.rows - a.end.rows).at(0);
  if (next && whole.day < report.day) {
    const prices = await pricesIn(readSpec, next.file, next.previous ?? 'close');
    const back = lacking.filter((symbol) => prices.has(symbol));
    const pairs = back.map((symbol) => [closes.get(symbol) ?? NaN, prices.get(symbol) ?? NaN] as const);
    if (back.length >= LAST_SYMBOLS && next.previous !== undefined) return areMostlyDifferent(pairs) ? back : [];
    if (back.length < LAST_SYMBOLS && isOld) return [];
  }
  const placeOf = new Map([...closes.keys()].map((symbol, place) => [symbol, place]));
  const places = [...(bars.get(report)?.keys() ?? [])].flatMap((symbol) => placeOf.get(symbol) ?? []);
  return looksCut(places, closes.size, report, whole) ? lacking : [];
}

function groupByDay(reports: readonly DayReport[]): Day[] {
  const days: DayReport[][] = [];
  for (const report of reports.toSorted((a, b) => a.day - b.day)) {
    if (days.at(-1)?.[0].day === report.day) days[days.length - 1].push(report);
    else days.push([report]);
  }
  return days;
}

/** The report of the day that is most likely to stand for `whole`, among those that stand for none of the others. */
function blame(day: Day, wholes: Day, whole: DayReport): DayReport | undefined {
  const odd = day.filter((report) => !wholes.some((one) => isAsFull(report, one)));
  return odd.find(({ previous }) => previous === whole.previous) ?? odd.at(0);
}

/** Whether a report stops in the middle of a row, and its day has no longer copy of it. */
const isOnlyCutOff = ({ end, previous }: DayReport, day: Day): boolean =>
  end.isCutOff === true &&
  !day.some((one) => !one.end.isCutOff && one.previous === previous && one.end.rows >= end.rows);

async function findAmong(readSpec: ReadSpec, days: readonly Day[], until: number): Promise<MissingDayWarning[]> {
  const warnings: MissingDayWarning[] = [];
  // The oldest day is compared with the one after it, and each other day with the last one that was whole.
  let wholes = days.at(1) ?? [];
  for (let i = 0; i < days.length && days[i][0].day <= until; i++) {
    const day = days[i];
    const nearby = () => days.slice(Math.max(0, i - 2), i + 1 + DAYS_AHEAD).flat();
    const faults = new Map<DayReport, string>();
    let isShortSession = false;
    for (const whole of wholes) {
      const report = isSuspect(day, whole, nearby) ? blame(day, wholes, whole) : undefined;
      if (!report || faults.has(report)) continue;
      const later = days.slice(i + 1, i + 1 + DAYS_AHEAD).flat();
      const isOld = i + DAYS_AHEAD < days.length;
      const lacking = await findLacking(readSpec, { day, report, whole, later, isOld });
      if (lacking.length > 0) faults.set(report, `lacks symbols such as ${lacking[lacking.length - 1]}`);
      else isShortSession ||= later.some((one) => isAsFull(one, whole));
    }
    for (const report of day)
      if (!faults.has(report) && isOnlyCutOff(report, day)) faults.set(report, 'stops in the middle of a row');
    for (const [{ file, day }, fault] of faults) {
      const { path } = readSpec.sources[file];
      warnings.push({ ...shortReportWarning(`${path} (${formatTime(day)}) ${fault}`), path });
    }
    if (faults.size === 0 && !isShortSession) wholes = day;
  }
  return warnings.reverse();
}

/** A warning for each short report up to `until`, the latest first. Later reports may still confirm or clear one. */
export async function findShortReports(
  readSpec: ReadSpec,
  reports: readonly DayReport[],
  until: number,
): Promise<MissingDayWarning[]> {
  const [ofShares, ofIndices] = [false, true].map((kind) =>
    groupByDay(reports.filter(({ indices }) => indices === kind)),
  );
  return [...(await findAmong(readSpec, ofShares, until)), ...(await findAmong(readSpec, ofIndices, until))];
}
