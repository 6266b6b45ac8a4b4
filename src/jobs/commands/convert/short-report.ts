/* Finds that one evening's report is cut short, by the stored symbols that it lacks. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { IndicaError } from '../../../core/errors.js';
import { countUntil, DAY, formatTime, isWeekend } from '../../../core/time.js';
import type { Warning } from '../../../core/warnings.js';
import { readTable } from '../../../io/input/index.js';
import { LAST_SYMBOLS } from '../../../io/input/report-end.js';
import { pricesIn, type DayReport } from '../../universe/missing-days.js';
import { sample } from '../../universe/neighbours.js';
import { FAR_SHORTER, isLongRest, shortReportWarning } from '../../universe/short-reports.js';
import { statOf } from '../../universe/sources.js';
import type { Universe } from '../../universe/universe.js';
import { symbolOfFile } from './names.js';

const FILES_SAMPLED = 15;
/** Stored bars that end longer ago than this do not show which symbols trade now. */
const LONGEST_BREAK = 7 * DAY;

interface StoredFile {
  readonly symbol: string;
  readonly path: string;
}

const listStored = (folder: string): StoredFile[] =>
  (statOf(folder)?.isDirectory() ? readdirSync(folder) : [])
    .filter((name) => /^[^.].*\.(csv|parquet)$/.test(name))
    .map((name) => ({ symbol: symbolOfFile(name), path: join(folder, name) }));

/** The last stored date up to `until`, of each of a few files. */
async function sampleLastDays(files: readonly StoredFile[], until: number): Promise<number[]> {
  const days: number[] = [];
  for (const { path } of sample(files, FILES_SAMPLED)) {
    try {
      const { time } = await readTable({ path }, { options: {}, columns: [], newest: { bars: 2, until } });
      days.push(time[countUntil(time, until) - 1] ?? -Infinity);
    } catch (error) {
      if (!(error instanceof IndicaError)) throw error;
    }
  }
  return days;
}

async function isShort({ readSpec }: Universe, { file, day }: DayReport, stored: readonly StoredFile[]) {
  const source = readSpec.sources[file];
  const options = { ...(source.options ?? readSpec.options), series: ['ALL'] };
  const closes = await pricesIn({ ...readSpec, sources: [{ ...source, options }] }, 0, 'close');
  const symbols = [...closes.keys()];
  const present = stored.filter(({ symbol }) => closes.has(symbol));
  const lacking = stored.filter(({ symbol }) => !closes.has(symbol));
  const before = Math.max(...(await sampleLastDays(present.length > 0 ? present : lacking, day - 1)));
  if (day - before > LONGEST_BREAK) return false;

  /** About how many of these symbols traded on the day before, and have no bar for this one. */
  const countMissed = async (files: readonly StoredFile[]): Promise<number> => {
    const days = await sampleLastDays(files, day);
    return (files.length * days.filter((last) => last === before).length) / Math.max(1, days.length);
  };
  const isSorted = symbols.filter((symbol, i) => symbol < symbols[i - 1]).length <= symbols.length / 50;
  if (!isSorted) {
    const missed = await countMissed(lacking);
    return !isWeekend(day) && missed >= LAST_SYMBOLS && present.length < FAR_SHORTER * (present.length + missed);
  }
  // A short session has symbols from all over the alphabet, and lacks most of those between them.
  const last = symbols.at(-1) ?? '';
  const between = await countMissed(lacking.filter(({ symbol }) => symbol < last));
  const rest = await countMissed(lacking.filter(({ symbol }) => symbol > last));
  return between <= present.length && isLongRest(rest, present.length + between + rest);
}

/** Where the input has several days, they are compared with each other instead. */
export async function findShortReport(universe: Universe, folder: string): Promise<Warning[]> {
  const reports = universe.reports.filter(({ indices }) => !indices);
  if (reports.length !== 1 || reports[0].end.isCutOff) return [];
  const [report] = reports;
  const stored = listStored(folder);
  const last = report.end.lastSymbols.at(-1)?.toUpperCase() ?? '';
  const countAfter = (some: readonly { symbol: string }[]) => some.filter(({ symbol }) => symbol > last).length;
  // A few symbols of a sorted report may have been renamed to later ones. In any other order, the last says nothing.
  const endsEarly = countAfter(stored) >= LAST_SYMBOLS + 2 * countAfter(universe.members);
  if (!endsEarly && report.end.rows >= FAR_SHORTER * stored.length) return [];
  if (!(await isShort(universe, report, stored))) return [];
  const { path } = universe.readSpec.sources[report.file];
  return [shortReportWarning(`${path} (${formatTime(report.day)}) lacks many of the stored symbols`)];
}
