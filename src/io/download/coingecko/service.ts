/* Requests to CoinGecko: its address and keys, finding a coin by its ticker, and asking for candles. */
import { UsageError } from '../../../core/errors.js';
import { SECOND } from '../../../core/time.js';
import { DownloadError, type Get, type Service } from '../provider.js';
import type { EnvironmentVariables } from '../proxy.js';
import { type CoinCandle, joinCandles, parseJson, readCandles } from './candles.js';
import type { CandlePlan } from './plan.js';

export function serviceFor(environment: EnvironmentVariables): Service & { readonly isPaid: boolean } {
  const isPaid = Boolean(environment.COINGECKO_PRO_API_KEY?.trim());
  const plan = isPaid ? 'pro' : 'demo';
  const variable = `COINGECKO_${plan.toUpperCase()}_API_KEY`;
  const secret = environment[variable]?.trim();
  const headers = { 'user-agent': 'indica', accept: 'application/json' };
  const baseUrl = `https://${isPaid ? 'pro-api' : 'api'}.coingecko.com/api/v3`;
  if (!secret) return { baseUrl, headers, pause: 6 * SECOND, isPaid };
  if (!/^[!-~]+$/.test(secret))
    throw new UsageError(`${variable} has a character that cannot be part of a key. Copy the key again`);
  const pause = isPaid ? SECOND / 4 : 2 * SECOND;
  return { baseUrl, headers: { ...headers, [`x-cg-${plan}-api-key`]: secret }, pause, secret, isPaid };
}

/** An id becomes a file name and part of a URL, so it must not contain characters that are special in either. */
const isId = (name: unknown): name is string => typeof name === 'string' && /^[\w-][\w.-]{0,199}$/.test(name);

export function checkCoin(name: string): string {
  if (isId(name)) return name;
  throw new UsageError(`"${String(name)}" is not a CoinGecko id or a ticker, such as "bitcoin" or "BTC"`);
}

export function checkCurrency(name: string): string {
  if (isId(name)) return name.toLowerCase();
  throw new UsageError(`"${String(name)}" is not a currency, such as "usd"`);
}

interface FoundCoin {
  readonly id?: unknown;
  readonly symbol?: unknown;
  readonly market_cap_rank?: unknown;
}

/** The coins whose ticker or id is `name`, the largest first. One without a rank has Infinity. */
function readMatches(body: Buffer, name: string): { id: string; rank: number }[] {
  const coins = (parseJson(body) as { coins?: unknown } | null)?.coins;
  if (!Array.isArray(coins)) return [];
  return (coins as (FoundCoin | null)[])
    .flatMap((coin) => {
      const { id, symbol, market_cap_rank: rank } = coin ?? {};
      const isMatch = id === name || (typeof symbol === 'string' && symbol.toLowerCase() === name);
      return isId(id) && isMatch ? [{ id, rank: typeof rank === 'number' ? rank : Infinity }] : [];
    })
    .sort((a, b) => a.rank - b.rank || 0);
}

export interface CoinSearch<Result> {
  /** Undefined if there is no coin with this id. */
  readonly tryId: (id: string) => Promise<Result | undefined>;
  /** Whether a name in capitals is known to be an id. */
  readonly isKnownId?: (id: string) => boolean;
  /** Called when several coins have the ticker. */
  readonly onChoice?: (id: string, others: readonly string[]) => void;
}

/**
 * A name in capitals is first looked up as a ticker, because a small coin may have a large one's ticker as its id. Any
 * other name is first tried as an id.
 */
export async function withCoin<Result>(get: Get, name: string, search: CoinSearch<Result>): Promise<Result> {
  const lower = name.toLowerCase();
  const isTicker = name !== lower && name === name.toUpperCase() && !search.isKnownId?.(lower);
  const direct = isTicker ? undefined : await search.tryId(lower);
  if (direct !== undefined) return direct;

  const matches = (await get(`/search?query=${lower}`, (body) => readMatches(body, lower))) ?? [];
  const [id = lower, ...others] = matches.map((match) => match.id);
  if (others.length > 0) {
    const choices = [id, ...others].join(', ');
    if (matches[0].rank === Infinity) throw new DownloadError(`several coins have this ticker. Give an id: ${choices}`);
    search.onChoice?.(id, others);
  }
  const result = isTicker || id !== lower ? await search.tryId(id) : undefined;
  if (result !== undefined) return result;
  throw new DownloadError('no such coin. Give its ticker, or the API ID on its CoinGecko page, such as "bitcoin"');
}

/** Oldest first. Undefined if there is no coin with this id. */
export async function requestCandles(
  get: Get,
  id: string,
  currency: string,
  { query, sent, wanted }: CandlePlan,
): Promise<CoinCandle[] | undefined> {
  const path = `/coins/${id}/ohlc?vs_currency=${currency}&${query}&precision=full`;
  const reply = await get(path, (body) => readCandles(body, sent));
  const candles = reply && sent.length < wanted.length ? joinCandles(reply, wanted) : reply;
  if (candles?.length === 0) throw new DownloadError('CoinGecko has no candles for these days');
  return candles;
}
