/* The folder that `fetch nse` fills. */
import { readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { gzipSync } from 'node:zlib';
import { timeOfDate, formatTime, parseTime } from '../../../core/time.js';
import type { Warning } from '../../../core/warnings.js';
import { pathOf } from './archive.js';
import { readIndexNames } from './bhavcopy.js';
import { FACTS_FOLDERS, Publisher } from './facts/publish.js';
import { buildFactsFiles } from './facts/tables.js';
import { readIfPresent, removeLeftovers, writeIfChanged } from './files.js';
import { RECORDS_FOLDER, type ArchiveRecords, loadRecords } from './records.js';
import type { DailyReport } from './report.js';

const CLOSED_DAYS = '.nse-closed-days.csv';
const RECORDS = `${RECORDS_FOLDER}/records.json`;
/** Each day's Bc file as it came, for a later version that reads more of it. */
const ACTION_FILES = `${RECORDS_FOLDER}/actions`;
const BENCHMARK = 'NIFTY 50';
const INDICES = 'indices';

/** At most a tenth of a run is spent on rewriting the facts. */
const WORK_PER_SAVE = 9;

type PriceFile = 'fullBhavcopy' | 'indexCloses';

const nameOf = (file: PriceFile, day: number): string => posix.basename(pathOf(file, day));

function findDays(names: readonly string[], file: PriceFile): Set<number> {
  const days = names.flatMap((name) => {
    const [day, month, year] = /(\d\d)(\d\d)(\d{4})\.csv$/.exec(name)?.slice(1).map(Number) ?? [];
    const time = timeOfDate(year, month, day);
    return time && name === nameOf(file, time) ? [time] : [];
  });
  return new Set(days);
}

/**
 * Downloads are held in memory until `save`, which writes the facts before the prices. So whenever a run is killed, the
 * folder has no new day without the actions that it needs.
 */
export class NseFolder {
  readonly records: ArchiveRecords;
  /** The days that have prices, and those that have index closes. */
  readonly sessions: Set<number>;
  readonly indexDays: Set<number>;
  /** The days without trading, which are not asked for again. */
  readonly closedDays: Set<number>;
  private readonly unsaved = new Map<string, Buffer>();
  private readonly publisher: Publisher;
  private nextSave = 0;

  constructor(
    private readonly path: string,
    warn: (warning: Warning) => void,
  ) {
    const folders = ['.', RECORDS_FOLDER, ACTION_FILES, ...FACTS_FOLDERS];
    for (const folder of folders) removeLeftovers(join(path, folder));
    const names = readdirSync(path);
    this.sessions = findDays(names, 'fullBhavcopy');
    this.indexDays = findDays(names, 'indexCloses');
    const closed = readIfPresent(join(path, CLOSED_DAYS))?.toString().split(/\r?\n/) ?? [];
    this.closedDays = new Set(closed.map(parseTime).filter(Number.isFinite));
    this.records = loadRecords(join(path, RECORDS));
    this.publisher = new Publisher(path, warn);
  }

  addPrices(day: number, body: Buffer): void {
    this.unsaved.set(nameOf('fullBhavcopy', day), body);
    this.sessions.add(day);
    this.closedDays.delete(day);
  }

  addIndexCloses(day: number, body: Buffer): void {
    this.unsaved.set(nameOf('indexCloses', day), body);
    this.indexDays.add(day);
  }

  async addReport(day: number, report: DailyReport): Promise<void> {
    const date = formatTime(day);
    if (report.actionsFile)
      await writeIfChanged(join(this.path, ACTION_FILES, `${date}.csv.gz`), gzipSync(report.actionsFile));
    this.records.addReport(date, report);
  }

  read(file: PriceFile, day: number): Buffer {
    const name = nameOf(file, day);
    return this.unsaved.get(name) ?? readIfPresent(join(this.path, name)) ?? Buffer.alloc(0);
  }

  /** Makes the list of the indices themselves. Each day's file is read once. */
  private listIndices(): void {
    const known = new Set(this.records.members.get(INDICES)?.days);
    for (const day of [...this.indexDays].filter((each) => !known.has(formatTime(each)))) {
      const names = readIndexNames(this.read('indexCloses', day));
      if (names.length > 0) this.records.addMembers(INDICES, formatTime(day), names);
    }
  }

  async saveIfDue(): Promise<void> {
    if (this.sessions.size > 0 && performance.now() >= this.nextSave) await this.save();
  }

  async save(): Promise<void> {
    this.listIndices();
    const start = performance.now();
    const facts = buildFactsFiles(this.records);
    if (this.sessions.size === 0 && facts.length === 0) return;
    await writeIfChanged(join(this.path, RECORDS), this.records.format());
    await this.publisher.publish(facts, this.indexDays.size > 0 ? BENCHMARK : undefined);
    const duration = performance.now() - start;

    for (const [name, body] of this.unsaved) await writeIfChanged(join(this.path, name), body);
    this.unsaved.clear();
    const closedPath = join(this.path, CLOSED_DAYS);
    if (this.closedDays.size > 0 || readIfPresent(closedPath)) {
      const dates = [...this.closedDays].map((day) => formatTime(day)).sort();
      await writeIfChanged(closedPath, `${['date', ...dates].join('\n')}\n`);
    }
    this.nextSave = performance.now() + WORK_PER_SAVE * duration;
  }
}
