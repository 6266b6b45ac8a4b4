/* Fetches whatever the folder lacks of one day: its prices, its index closes and its report. */
import { formatTime } from '../../../core/time.js';
import { type DownloadContext, DownloadError, FailureStreak, type Get, orFailure } from '../provider.js';
import { FIRST_DAY, optional, pathOf, todayInIndia } from './archive.js';
import type { NseFolder } from './folder.js';
import { MissingFiles } from './missing.js';
import { type DayPrices, fetchDayPrices, fetchIndexCloses } from './prices.js';
import { readReport } from './report.js';

export type DayOutcome =
  | { readonly status: 'saved' | 'present' | 'closed' | 'pending' | 'untried'; readonly reason?: undefined }
  | { readonly status: 'missing' | 'failed'; readonly reason?: DownloadError };

export class DayFetcher {
  readonly today = todayInIndia();
  readonly missing: MissingFiles;
  /** What became of each day that was asked for. */
  readonly outcomes = new Map<number, DayOutcome>();
  readonly failures = new FailureStreak();
  private readonly reportFailures = new FailureStreak();
  private readonly get: Get;
  private requests = 0;

  constructor(
    readonly folder: NseFolder,
    private readonly context: DownloadContext,
    readonly recheck: boolean,
  ) {
    this.missing = new MissingFiles(folder.records.missing, this.today, recheck);
    this.get = (path, check) => {
      this.requests++;
      return context.get(path, check);
    };
  }

  lacksPrices(day: number): boolean {
    const { sessions, closedDays } = this.folder;
    return !sessions.has(day) && (this.recheck || !closedDays.has(day));
  }

  lacksReport(day: number): boolean {
    const { sessions, records } = this.folder;
    return sessions.has(day) && day >= FIRST_DAY.report && !records.reportDays.has(formatTime(day));
  }

  /** Whether `fetchDay` may have anything to ask for. */
  isIncomplete(day: number): boolean {
    const { folder, missing } = this;
    if (!folder.sessions.has(day)) return this.lacksPrices(day) && missing.shouldAsk('prices', day);
    return (
      (this.lacksReport(day) && missing.shouldAsk('report', day)) ||
      (!folder.indexDays.has(day) && missing.shouldAsk('indices', day)) ||
      (missing.has('delivery', day) && missing.shouldAsk('delivery', day))
    );
  }

  /** The outcome of a day for which nothing is asked. */
  findStoredOutcome(day: number): DayOutcome {
    return { status: this.folder.sessions.has(day) ? 'present' : this.lacksPrices(day) ? 'missing' : 'closed' };
  }

  /** `isSuspected` says that the market may have traded, so that every source is tried, whatever is known of the day. */
  async fetchDay(day: number, isSuspected = false): Promise<void> {
    const isNew = !this.folder.sessions.has(day);
    if (isNew && !isSuspected && !this.isIncomplete(day)) {
      this.outcomes.set(day, this.findStoredOutcome(day));
      return;
    }
    const outcome = await orFailure(isNew ? this.fetchNewDay(day, isSuspected) : this.completeDay(day));
    if (outcome instanceof DownloadError) this.failures.add(outcome);
    else if (outcome.status === 'saved') this.failures.reset();
    this.outcomes.set(day, outcome instanceof DownloadError ? { status: 'failed', reason: outcome } : outcome);
  }

  private async fetchNewDay(day: number, isSuspected: boolean): Promise<DayOutcome> {
    const { folder, missing } = this;
    const [before, wasMissing] = [this.requests, missing.has('prices', day)];
    const prices = await orFailure(fetchDayPrices(this.get, day, isSuspected));
    if (prices instanceof DownloadError) {
      const isNewest = missing.isRecent(day) && ![...folder.sessions].some((session) => session > day);
      if (!prices.isAboutFile || isNewest) throw prices;
      // A day that the archive has lost fails one run. After that it is a warning, or every later run would fail too.
      missing.add('prices', day, this.requests - before);
      if (!wasMissing) throw prices;
      return { status: 'missing', reason: prices };
    }
    if (!prices) {
      if (wasMissing) missing.add('prices', day, this.requests - before);
      return { status: day === this.today ? 'pending' : wasMissing ? 'missing' : 'closed' };
    }
    this.addPrices(day, prices);
    missing.delete('prices', day);
    await this.completeDay(day, false);
    return { status: 'saved' };
  }

  private addPrices(day: number, { body, lacksDelivery, funds = [] }: DayPrices): void {
    this.folder.addPrices(day, body);
    for (const symbol of funds) this.folder.records.addFund(formatTime(day), symbol);
    if (!lacksDelivery) return;
    this.missing.add('delivery', day);
    this.context.warn({
      cause: '{n} {day has|days have} no delivery figures',
      advice: 'delivery_pct is unknown there. The prices were saved.',
      detail: formatTime(day),
    });
  }

  private async completeDay(day: number, mayRetryDelivery = true): Promise<DayOutcome> {
    const { folder, missing } = this;
    if (mayRetryDelivery && missing.has('delivery', day) && missing.shouldAsk('delivery', day))
      await this.retryDelivery(day);
    await this.completeReport(day);
    if (folder.indexDays.has(day) || !missing.shouldAsk('indices', day)) return { status: 'present' };

    const closes = await orFailure(fetchIndexCloses(this.get, day));
    if (closes instanceof DownloadError && !closes.isAboutFile) throw closes;
    if (closes && !(closes instanceof DownloadError)) {
      folder.addIndexCloses(day, closes);
      missing.delete('indices', day);
      return { status: 'saved' };
    }
    missing.add('indices', day);
    const detail = `${formatTime(day)}: ${closes?.message ?? 'the next run asks again'}`;
    if (day >= FIRST_DAY.indexCloses)
      this.context.warn({
        cause: '{n} {day has|days have} no index closes',
        advice: "The shares' prices were saved. Comparisons with an index use its last known close.",
        detail,
      });
    return { status: 'present' };
  }

  private async retryDelivery(day: number): Promise<void> {
    const prices = await optional(fetchDayPrices(this.get, day, true));
    if (prices && !(prices instanceof DownloadError) && !prices.lacksDelivery) {
      this.addPrices(day, prices);
      // Saved first, so that a run that is killed here asks again.
      await this.folder.save();
      this.missing.delete('delivery', day);
    } else this.missing.add('delivery', day);
  }

  /** For a day that the folder has, outside the range that was asked for. */
  async completeOtherDay(day: number): Promise<void> {
    const failure = await orFailure(this.completeReport(day));
    if (!failure) return;
    this.failures.add(failure);
    this.outcomes.set(day, { status: 'failed', reason: failure });
  }

  /** A report that cannot be had is only a warning, since its neighbours list most of its actions. */
  private async completeReport(day: number): Promise<undefined> {
    if (!this.lacksReport(day) || !this.missing.shouldAsk('report', day)) return;
    const wasMissing = this.missing.has('report', day);
    const fault = this.reportFailures.shouldStop ? 'not tried' : await this.fetchReport(day);
    if (fault === undefined) return;
    this.context.warn({
      cause: 'the list of corporate actions could not be downloaded for {n} {day|days}',
      advice:
        'A split or bonus around then may be missed. Run the same command later, with --recheck if the day is over a week ago.',
      detail: `${formatTime(day)}: ${fault}`,
      level: wasMissing ? undefined : 'urgent',
    });
  }

  /** Returns what was wrong, if anything. */
  private async fetchReport(day: number): Promise<string | undefined> {
    const { folder, missing, reportFailures } = this;
    const report = await optional(this.get(pathOf('report', day), (body) => readReport(body, day)));
    if (report instanceof DownloadError && !report.isAboutFile) {
      reportFailures.add(new DownloadError(report.message, 'unsure'));
      return report.message;
    }
    reportFailures.reset();
    // Today's may not be published yet, and yesterday's has today's actions.
    if (!report && day === this.today) return undefined;
    if (!report || report instanceof DownloadError) {
      missing.add('report', day);
      return report?.message ?? 'the archive does not have the file (the "PR" zip)';
    }
    await folder.addReport(day, report);
    if (report.faults.length > 0) missing.add('report', day);
    else missing.delete('report', day);
    return report.faults.at(0) ?? (report.actions ? undefined : 'the "PR" zip of that day has no such list');
  }
}
