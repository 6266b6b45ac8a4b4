/*
 * Decides what the days without prices were. A lost trading day looks just like a holiday, but the next session's
 * previous closes tell the two apart.
 */
import { DAY, formatTime, isWeekend } from '../../../core/time.js';
import { DownloadError } from '../provider.js';
import { listDays } from './archive.js';
import { hasSessionBetween } from './bhavcopy.js';
import type { DayFetcher } from './days.js';

/** The market is never closed for more weekdays in a row than this. */
export const LONGEST_HOLIDAY = 4;

export const listWeekdays = (days: readonly number[]): number[] => days.filter((day) => !isWeekend(day));

export class GapChecker {
  /** Runs of days that had trading or may have had, and that the archive lacks. */
  readonly holes: string[] = [];
  private readonly finished = new Set<string>();

  constructor(
    private readonly fetcher: DayFetcher,
    private readonly first: number,
    private readonly last: number,
  ) {}

  /** Checks the days between each two sessions, as soon as all of them have been asked for. */
  async checkBetweenSessions(): Promise<void> {
    const sessions = [...this.fetcher.folder.sessions].sort((a, b) => a - b);
    for (const [at, later] of sessions.slice(1).entries()) {
      const earlier = sessions[at];
      if (later - earlier === DAY || later <= this.first || earlier >= this.last) continue;
      if (await this.checkGap(earlier, later)) return this.checkBetweenSessions();
    }
  }

  /** Checks the days before the first session and after the last, for which there are no two files to compare. */
  checkEnds(): void {
    const { folder, outcomes } = this.fetcher;
    const [oldest, newest] = [Math.min(...folder.sessions), Math.max(...folder.sessions)];
    if (oldest < Infinity) {
      const before = listDays(this.first, Math.min(oldest - DAY, this.last));
      if (this.wereAsked(before)) this.markByLength(before, oldest - DAY <= this.last);
    }
    // These are not stored, since the files may only be late.
    const after = listDays(Math.max(newest + DAY, this.first), this.last);
    const empty = listWeekdays(after).filter((day) => outcomes.get(day)?.status === 'closed');
    if (empty.length > LONGEST_HOLIDAY) this.failEmptyWeekdays(empty);
  }

  failEmptyWeekdays(empty: readonly number[]): void {
    const { outcomes } = this.fetcher;
    for (const day of empty) outcomes.set(day, { status: 'missing' });
    const message = `no files for ${empty.length} weekdays from ${formatTime(empty[0])}. NSE may have moved its files, or the archive may not cover those dates`;
    outcomes.set(empty[0], { status: 'failed', reason: new DownloadError(message) });
  }

  private wereAsked(days: readonly number[]): boolean {
    return days.every((day) => this.fetcher.outcomes.get(day)?.status !== 'untried');
  }

  /** Returns true if it found a session in the gap. */
  private async checkGap(earlier: number, later: number): Promise<boolean> {
    const { folder, outcomes, failures, recheck } = this.fetcher;
    const key = `${formatTime(earlier)} ${formatTime(later)}`;
    if (this.finished.has(key)) return false;
    const days = listDays(earlier + DAY, later - DAY);
    if (!this.wereAsked(days)) return false;
    const wanted = days.filter((day) => outcomes.has(day));
    const stored = recheck ? undefined : folder.records.gaps.get(key);
    const read = (day: number) => ({ day, body: folder.read('fullBhavcopy', day) });
    const hadSession = stored === undefined ? (hasSessionBetween(read(earlier), read(later)) ?? null) : stored;
    this.finished.add(key);

    // The session may be on a day that was not asked for.
    if (hadSession && days.some((day) => !outcomes.has(day) && !folder.closedDays.has(day))) return false;
    if (hadSession && stored === undefined) {
      for (const day of days) folder.closedDays.delete(day);
      // A failure means that every source has just been tried.
      for (const day of days.filter((each) => !outcomes.get(each)?.reason)) {
        if (failures.shouldStop) return false;
        await this.fetcher.fetchDay(day, true);
      }
      if (days.some((day) => folder.sessions.has(day))) return true;
    }
    folder.records.gaps.set(key, hadSession);
    if (hadSession) this.markMissing(days);
    else if (hadSession === null) this.markByLength(wanted, true);
    else this.markClosed(days, true);
    return false;
  }

  /** Without previous closes, a short run of days is taken for a holiday if the archive has the session after it. */
  private markByLength(days: readonly number[], hasNextSession: boolean): void {
    if (listWeekdays(days).length > LONGEST_HOLIDAY) this.markMissing(days);
    else if (hasNextSession) this.markClosed(days, false);
  }

  /** Where that is proved, a bad reply for a day without index closes is no failure. */
  private markClosed(days: readonly number[], isProved: boolean): void {
    const { folder, outcomes, missing } = this.fetcher;
    for (const day of days) {
      const { status = 'closed', reason } = outcomes.get(day) ?? {};
      if (isProved ? reason && reason.status !== 200 : status !== 'closed') continue;
      folder.closedDays.add(day);
      missing.delete('prices', day);
      if (outcomes.has(day)) outcomes.set(day, { status: 'closed' });
    }
  }

  private markMissing(days: readonly number[]): void {
    const { folder, outcomes, missing } = this.fetcher;
    // If one of the days is known to have traded, it accounts for the gap, and has its own message.
    const isExplained = days.some((day) => outcomes.get(day)?.reason);
    const weekdays = listWeekdays(days);
    for (const day of days.filter((each) => !outcomes.get(each)?.reason && !folder.closedDays.has(each))) {
      if (!missing.has('prices', day)) missing.add('prices', day);
      const isLikely = !isWeekend(day) || (weekdays.length === 0 && !isExplained);
      if (outcomes.has(day)) outcomes.set(day, { status: isLikely ? 'missing' : 'closed' });
    }
    const isOpen = days.some((day) => missing.has('prices', day) && !missing.isGivenUp('prices', day));
    if (!isOpen || isExplained) return;
    this.holes.push(`between ${formatTime(days[0] - DAY)} and ${formatTime(days[days.length - 1] + DAY)}`);
  }
}
