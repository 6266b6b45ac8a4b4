import { IndicaError, UsageError } from '../../core/errors.js';
import type { Warning } from '../../core/warnings.js';

/**
 * A download that failed. `affects` says whether only this download fails, all the next ones would too, or that is
 * unsure. `status` is the HTTP status, if the service answered: 200 means that the reply was not what was asked for.
 */
export class DownloadError extends IndicaError {
  override name = 'DownloadError';

  constructor(
    message: string,
    readonly affects: 'one' | 'unsure' | 'all' = 'one',
    readonly status?: number,
  ) {
    super(message);
  }

  /** The service is working, and the fault is in this one file. */
  get isAboutFile(): boolean {
    return this.status === 200 || this.status === 404;
  }
}

/** Returns a DownloadError as a value. Any other error is thrown. */
export async function orFailure<T>(download: Promise<T>): Promise<T | DownloadError> {
  try {
    return await download;
  } catch (error) {
    if (error instanceof DownloadError) return error;
    throw error;
  }
}

/** Asks for a path under the provider's address. `check` turns the reply into data or throws; a 404 is undefined. */
export type Get = <T>(path: string, check: (body: Buffer) => T | Promise<T>) => Promise<T | undefined>;

/**
 * `closed`: the market did not trade. `pending`: the service may yet publish it. `missing`: the service is known to
 * lack it. `untried`: the run gave up before it.
 */
export type DownloadStatus = 'saved' | 'present' | 'closed' | 'pending' | 'missing' | 'failed' | 'untried';

export type DownloadCounts = Readonly<Record<DownloadStatus, number>>;

export function countStatuses(statuses: Iterable<DownloadStatus>): DownloadCounts {
  const counts = { saved: 0, present: 0, closed: 0, pending: 0, missing: 0, failed: 0, untried: 0 };
  for (const status of statuses) counts[status]++;
  return counts;
}

export const failureWarning = (name: string, reason: string): Warning => ({
  cause: '{n} {download|downloads} failed',
  detail: `${name}: ${reason}`,
  level: 'urgent',
});

const MOST_UNANSWERED = 3;
/** Longer than any run of holidays, for which a mirror may send a web page in place of a 404. */
const MOST_FAILURES = 8;

/** One bad file does not stop the others, but many failures in a row mean that the service is out of reach. */
export class FailureStreak {
  private failures: DownloadError[] = [];

  add(failure: DownloadError): void {
    if (failure.affects !== 'one') this.failures.push(failure);
  }

  reset(): void {
    this.failures = [];
  }

  get shouldStop(): boolean {
    return (
      this.failures.length >= MOST_FAILURES ||
      this.failures.some(({ affects }) => affects === 'all') ||
      this.failures.filter(({ isAboutFile }) => !isAboutFile).length >= MOST_UNANSWERED
    );
  }
}

/** A service's address, and the headers and pause that its requests need. */
export interface Service {
  readonly baseUrl: string;
  /** An address with the same files, to try when the first gives no answer. */
  readonly secondUrl?: string;
  readonly headers: Readonly<Record<string, string>>;
  /** Milliseconds between requests. */
  readonly pause: number;
  /** A key among the headers, to be kept out of every message. */
  readonly secret?: string;
}

/** `name` is the flag or option that gave the address. */
export function checkBaseUrl(name: string, url: string): string {
  if (/^https?:\/\/[^@?#]+$/i.test(url) && URL.canParse(url)) return url;
  throw new UsageError(`${name} must be an http:// or https:// address, without a password or a query`);
}

/** What a provider is given for one run. */
export interface DownloadContext {
  readonly get: Get;
  readonly warn: (warning: Warning) => void;
  /** Says that `name` is next, and that `done` of `total` such downloads are finished. */
  readonly showProgress: (name: string, done: number, total: number) => void;
}

export interface Provider {
  readonly service: Service;
  /** What one download is, for the summary: `day`, `coin`. */
  readonly unit: string;
  /** Called with `folder` locked. It looks at the folder first, so running it again finishes an interrupted run. */
  download(folder: string, context: DownloadContext): Promise<DownloadCounts>;
}
