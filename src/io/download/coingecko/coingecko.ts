/* One run of `fetch coingecko`. */
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { MINUTE, formatTime } from '../../../core/time.js';
import type { DownloadContext, DownloadStatus, Provider } from '../provider.js';
import { DownloadError, FailureStreak, countStatuses, failureWarning, orFailure } from '../provider.js';
import type { EnvironmentVariables } from '../proxy.js';
import { mergeCandles } from './candles.js';
import { type CandlePlan, type CoinTimeframe, planCandles, usualTimeframe } from './plan.js';
import { checkCoin, checkCurrency, requestCandles, serviceFor, withCoin } from './service.js';
import { loadCandles, saveCandles } from './store.js';

export interface CoinGeckoRequest {
  /** Ids or tickers. */
  readonly ids: readonly string[];
  /** Infinity for all of history. By default, as many as the service has for `timeframe`. */
  readonly days?: number;
  /** By default, the one that the service chooses for `days`. */
  readonly timeframe?: CoinTimeframe;
  readonly currency: string;
}

interface CoinJob {
  readonly folder: string;
  readonly currency: string;
  readonly plan: CandlePlan;
  readonly context: DownloadContext;
}

const FRESH_FOR = 5 * MINUTE;

function isFresh(path: string): boolean {
  const age = Date.now() - statSync(path).mtimeMs;
  return Math.abs(age) < FRESH_FOR;
}

/** Undefined if there is no coin with this id. */
async function updateCoin(
  id: string,
  { folder, currency, plan, context }: CoinJob,
): Promise<DownloadStatus | undefined> {
  const [path, interval] = [join(folder, `${id}.csv`), plan.wanted];
  const file = { path, currency, interval };
  const stored = loadCandles(file);
  if (stored.length > 0 && isFresh(path)) return 'present';
  const fresh = await requestCandles(context.get, id, currency, plan);
  if (!fresh) return undefined;

  const newest = stored.at(-1)?.[0] ?? Infinity;
  if (newest + interval.length < fresh[0][0]) {
    const between = `${formatTime(newest)} and ${formatTime(fresh[0][0])}`;
    context.warn({
      cause: '{n} {file has|files have} a gap',
      advice: 'Indicators across the gap are off. Fetch more often, or with more --days.',
      detail: `${path} has no candles between ${between}`,
      level: 'urgent',
    });
  }
  await saveCandles(file, mergeCandles(stored, fresh, interval));
  return 'saved';
}

async function updateCoins(names: readonly string[], job: CoinJob): Promise<DownloadStatus[]> {
  const { get, warn, showProgress } = job.context;
  const statuses = names.map((): DownloadStatus => 'untried');
  const failures = new FailureStreak();
  for (const [done, name] of names.entries()) {
    if (failures.shouldStop) break;
    showProgress(name, done, names.length);
    const result = await orFailure(
      withCoin(get, name, {
        tryId: (id) => updateCoin(id, job),
        isKnownId: (id) => existsSync(join(job.folder, `${id}.csv`)),
        onChoice: (id, others) =>
          warn({
            cause: '{n} {ticker belongs|tickers belong} to several coins, and the largest coin was taken',
            advice: 'For another coin, give its CoinGecko id in place of the ticker.',
            detail: `${name} is ${id}, not ${others.slice(0, 3).join(' or ')}`,
          }),
      }),
    );
    statuses[done] = result instanceof DownloadError ? 'failed' : result;
    if (result instanceof DownloadError) {
      failures.add(result);
      warn(failureWarning(name, result.message));
    } else failures.reset();
  }
  return statuses;
}

export function coingecko(request: CoinGeckoRequest, environment: EnvironmentVariables): Provider {
  const names = new Map(request.ids.map((name) => [checkCoin(name).toLowerCase(), name]));
  const currency = checkCurrency(request.currency);
  const service = serviceFor(environment);
  const { days, timeframe = usualTimeframe(days ?? Infinity) } = request;
  // The service takes no span of 2 days, and 7 would give longer candles than the stored ones.
  const isShortened = days === 2 && request.timeframe === undefined;
  const plan = planCandles(timeframe, isShortened ? 1 : days, service.isPaid);
  return {
    service,
    unit: 'coin',
    async download(folder, context) {
      const detail = 'CoinGecko has 30-minute candles for one day. --days 7 gives 4-hour ones';
      if (isShortened) context.warn({ cause: '--days 2 was taken as 1', detail });
      return countStatuses(await updateCoins([...names.values()], { folder, currency, plan, context }));
    },
  };
}
