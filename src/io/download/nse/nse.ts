/* One run of `fetch nse`: the lists, then the days, and then the account of what became of each day. */
import { UsageError } from '../../../core/errors.js';
import { formatTime, isWeekend, startOfDay } from '../../../core/time.js';
import { type DownloadContext, type DownloadCounts, type Get, type Provider } from '../provider.js';
import { DownloadError, countStatuses, failureWarning, orFailure } from '../provider.js';
import { ARCHIVE, FIRST_DAY, listDays, todayInIndia } from './archive.js';
import { DayFetcher } from './days.js';
import { settleActions } from './facts/actions.js';
import { NseFolder } from './folder.js';
import { GapChecker, LONGEST_HOLIDAY, listWeekdays } from './gaps.js';
import { updateBands, updateLists } from './lists.js';
import { fetchDayPrices } from './prices.js';

export interface NseRequest {
  /** By default the folder's first day, or two years before `to` for a new folder. */
  readonly from?: number;
  /** By default, and at the latest, today. */
  readonly to?: number;
  /** Ask again for the days that were taken for holidays, and for the files that were not there. */
  readonly recheck?: boolean;
}

const YEARS_BY_DEFAULT = 2;

function findFirstDay({ sessions, records }: NseFolder, last: number): number {
  const first = Math.min(records.from ? Date.parse(records.from) : Infinity, ...sessions);
  const date = new Date(last);
  return first <= last ? first : date.setUTCFullYear(date.getUTCFullYear() - YEARS_BY_DEFAULT);
}

class NseRun {
  private readonly context: DownloadContext;
  private readonly fetcher: DayFetcher;
  private readonly gaps: GapChecker;
  /** Whether the archive has given any file in this run. */
  private hasAnswered = false;

  constructor(
    private readonly folder: NseFolder,
    context: DownloadContext,
    private readonly range: { first: number; last: number; recheck: boolean },
  ) {
    const get: Get = async (path, check) => {
      const reply = await context.get(path, check);
      this.hasAnswered ||= reply !== undefined;
      return reply;
    };
    this.context = { ...context, get };
    this.fetcher = new DayFetcher(folder, this.context, range.recheck);
    this.gaps = new GapChecker(this.fetcher, range.first, range.last);
  }

  async run(): Promise<DownloadCounts> {
    const { folder, fetcher, gaps } = this;
    await updateLists(this.context, folder.records);
    await this.fetchDays(this.planDays());
    if (!fetcher.failures.shouldStop) {
      await gaps.checkBetweenSessions();
      await this.fetchBands();
    }
    gaps.checkEnds();
    await folder.save();
    return this.account();
  }

  /**
   * The days after the folder's newest come first, in order, and then the others from the newest back. So a run that is
   * stopped leaves no hole, and a new folder can be screened for today before its history is complete. Every calendar day
   * is asked for, since NSE sometimes trades on a Saturday or a Sunday.
   */
  private planDays(): number[] {
    const { folder, fetcher, range } = this;
    const days = listDays(range.first, range.last);
    for (const day of days) {
      fetcher.outcomes.set(day, fetcher.isIncomplete(day) ? { status: 'untried' } : fetcher.findStoredOutcome(day));
    }
    // A screen reads the whole folder, so its other days need their actions too.
    const others = [...folder.sessions].filter((day) => !fetcher.outcomes.has(day) && fetcher.lacksReport(day));
    const queue = [...days.filter((day) => fetcher.isIncomplete(day)), ...others].sort((a, b) => a - b);
    const newest = folder.sessions.size > 0 ? Math.max(...folder.sessions) : Infinity;
    return [...queue.filter((day) => day > newest), ...queue.filter((day) => day <= newest).reverse()];
  }

  private async fetchDays(queue: readonly number[]): Promise<void> {
    const { folder, fetcher, context } = this;
    const emptyWeekdays: number[] = [];
    let isNewFolder = folder.sessions.size === 0;
    for (const [done, day] of queue.entries()) {
      context.showProgress(formatTime(day), done, queue.length);
      if (fetcher.outcomes.has(day)) await fetcher.fetchDay(day);
      else await fetcher.completeOtherDay(day);
      if (fetcher.failures.shouldStop) return;
      if (folder.sessions.has(day)) {
        if (isNewFolder) await this.fetchBands();
        isNewFolder = false;
        await this.gaps.checkBetweenSessions();
        await folder.saveIfDue();
      } else if (!this.hasAnswered && !isWeekend(day) && fetcher.outcomes.get(day)?.status === 'closed') {
        if (emptyWeekdays.push(day) !== LONGEST_HOLIDAY + 1) continue;
        if (await this.isArchiveEmpty(queue.slice(done + 1))) {
          this.gaps.failEmptyWeekdays(emptyWeekdays.sort((a, b) => a - b));
          return;
        }
      }
    }
  }

  /** A week without any file means a wrong address, or a mirror that is behind. The other end of the range tells which. */
  private async isArchiveEmpty(rest: readonly number[]): Promise<boolean> {
    for (const day of listWeekdays(rest).slice(-LONGEST_HOLIDAY - 1)) {
      const prices = await orFailure(fetchDayPrices(this.context.get, day));
      if (prices) return prices instanceof DownloadError && !prices.isAboutFile;
    }
    return true;
  }

  private async fetchBands(): Promise<void> {
    const newest = Math.max(...[...this.folder.sessions].filter((day) => day <= this.range.last));
    if (newest > -Infinity) await updateBands(this.context, this.folder.records, newest);
  }

  private account(): DownloadCounts {
    const { folder, fetcher, context } = this;
    const outcomes = [...fetcher.outcomes].sort(([a], [b]) => a - b);
    // A run that leaves none of the wanted days in the folder has failed, even if that is no news.
    const hasNone = !outcomes.some(([day, { status }]) => folder.sessions.has(day) || status === 'failed');
    const lost = (detail: string) =>
      context.warn({
        cause: "NSE's archive lacks trading days in {n} {place|places}",
        detail,
        advice:
          'Indicators that look back over them are a little off. Each run asks for them again for a week. After that, add --recheck to ask again, or add those files yourself.',
        level: 'urgent',
      });
    const statuses = outcomes.map(([day, { status, reason }]) => {
      const hasFailed = status === 'failed' || (status === 'missing' && hasNone);
      if (hasFailed) context.warn(failureWarning(formatTime(day), reason?.message ?? 'the archive lacks it'));
      else if (reason) lost(`${formatTime(day)}: ${reason.message}`);
      return hasFailed ? 'failed' : status === 'untried' && folder.sessions.has(day) ? 'present' : status;
    });
    this.gaps.holes.sort().forEach(lost);
    const firstSaved = outcomes.find(([, { status }]) => status === 'saved');
    if (firstSaved) this.warnOfLimits(firstSaved[0]);
    return countStatuses(statuses);
  }

  /** Says what the archive cannot give for the days that were just saved. */
  private warnOfLimits(firstSaved: number): void {
    const { context, folder } = this;
    if (firstSaved < FIRST_DAY.report) {
      context.warn({
        cause: `prices before ${formatTime(FIRST_DAY.report)} are not adjusted`,
        detail: "NSE's archive lists no corporate actions for those years",
        advice: 'If you have such a list, name it under "actions" in market.toml.',
      });
    }
    if (folder.records.faceValues.days.length > 0) return;
    for (const { symbol, date } of settleActions(folder.records).filter(({ kinds }) => kinds.includes('rights'))) {
      context.warn({
        cause:
          "{n} rights {issue is|issues are} adjusted with today's face value, which is wrong if the share has split since",
        advice: 'Fetch up to February 2024 or later. From then on, the archive has the face values of each day.',
        detail: `${symbol} ${date}`,
      });
    }
  }
}

export function nse({ from, to = Infinity, recheck = false }: NseRequest): Provider {
  const last = startOfDay(Math.min(to, todayInIndia()));
  if (from !== undefined && startOfDay(from) > last) {
    throw new UsageError(`--from ${formatTime(startOfDay(from))} is after ${from > to ? '--to' : 'today'}`);
  }
  if (last < FIRST_DAY.oldBhavcopy)
    throw new UsageError(`--to is before NSE's first day, ${formatTime(FIRST_DAY.oldBhavcopy)}`);
  return {
    service: ARCHIVE,
    unit: 'day',
    download(path, context) {
      const folder = new NseFolder(path, context.warn);
      const first = Math.max(startOfDay(from ?? findFirstDay(folder, last)), FIRST_DAY.oldBhavcopy);
      folder.records.from = formatTime(first);
      return new NseRun(folder, context, { first, last, recheck }).run();
    },
  };
}
