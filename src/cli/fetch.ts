import { Option, type Command } from 'commander';
import { IndicaError, UsageError } from '../core/errors.js';
import { SECOND, parseTime } from '../core/time.js';
import { type Provider, checkBaseUrl } from '../io/download/provider.js';
import { printable } from '../io/output/neutralise.js';
import { isTerminal } from '../io/output/terminal.js';
import { counted } from '../jobs/context/messages.js';
import { parseWholeNumber } from '../jobs/context/settings.js';
import { addFlags, withExamples } from './flags.js';
import { spinner } from './spinner.js';
import { log, logWarnings, type Verbosity } from './log.js';

interface FetchFlags extends Verbosity {
  readonly output: string;
  readonly pause?: string;
  readonly baseUrl?: string;
  readonly userAgent?: string;
}

interface NseFlags extends FetchFlags {
  readonly from?: string;
  readonly to: string;
  readonly recheck?: boolean;
}

interface CoinFlags extends FetchFlags {
  readonly days?: string;
  readonly timeframe?: string;
  readonly vs: string;
}

/** Without a terminal, a long run logs its progress this often. */
const LOG_EVERY = 60 * SECOND;

const LABELS = {
  present: 'there already',
  closed: 'without trading',
  pending: 'not yet published',
  missing: 'not in the archive',
  failed: 'failed',
  untried: 'not tried',
} as const;

function parseDayFlag(flag: string, text: string, today: number): number {
  const day = text.toLowerCase() === 'today' ? today : parseTime(text);
  if (Number.isNaN(day)) throw new UsageError(`${flag} must be a date such as 2025-09-17, or today, not "${text}"`);
  return day;
}

const parseDays = (text: string): number => (text === 'max' ? Infinity : parseWholeNumber('--days', text, 1));

function check({ pause = '0', baseUrl, userAgent = '' }: FetchFlags): void {
  if (!/^\d{1,4}(\.\d+)?$/.test(pause)) throw new UsageError(`--pause must be seconds, such as 0.5, not "${pause}"`);
  if (baseUrl !== undefined) checkBaseUrl('--base-url', baseUrl);
  if (!/^[ -~]*$/.test(userAgent)) throw new UsageError('--user-agent must be plain ASCII text');
}

async function download(provider: Provider, flags: FetchFlags): Promise<void> {
  check(flags);
  const { fetchPrices } = await import('../jobs/commands/fetch/fetch.js');
  const progress = spinner(!flags.quiet);
  let loggedAt = performance.now();
  function onProgress(status: string): void {
    progress.show(printable(status));
    if (flags.quiet || isTerminal('stderr') || performance.now() - loggedAt < LOG_EVERY) return;
    loggedAt = performance.now();
    log(status);
  }
  const { counts, warnings } = await fetchPrices(provider, flags.output, {
    baseUrl: flags.baseUrl,
    userAgent: flags.userAgent,
    pause: flags.pause === undefined ? undefined : Number(flags.pause) * SECOND,
    environment: process.env,
    onProgress,
  }).finally(() => progress.stop());

  logWarnings(warnings, flags);
  const kinds = (Object.keys(LABELS) as (keyof typeof LABELS)[]).filter((kind) => counts[kind] > 0);
  const others = kinds.map((kind) => `${counted(counts[kind])} ${LABELS[kind]}`).join(', ');
  const summary = `${counted(counts.saved, provider.unit)} saved to ${flags.output}${others && ` (${others})`}`;
  if (counts.failed > 0)
    throw new IndicaError(`${summary}. Run the same command again: it asks only for what is missing`);
  if (!flags.quiet) log(`${summary} in ${process.uptime().toFixed(1)} s`);
}

function withFetchFlags(command: Command, example: string): Command {
  command.requiredOption('-o, --output <dir>', 'the folder to fill');
  for (const option of [
    new Option('--pause <seconds>', 'the wait between requests'),
    new Option('--base-url <url>', 'a mirror to ask in place of the service'),
    new Option('--user-agent <text>', 'the User-Agent header'),
  ]) {
    command.addOption(option.helpGroup('How to ask:'));
  }
  return withExamples(addFlags(command, 'fetch'), [example]);
}

const EXAMPLES = {
  nse: 'indica fetch nse -o ./nse',
  coingecko: 'indica fetch coingecko bitcoin ETH --days 30 -o ./coins',
};

export function addCommand(program: Command): void {
  const fetch = program.command('fetch').description('download prices');
  withExamples(fetch, Object.values(EXAMPLES));

  const nse = fetch
    .command('nse')
    .description("NSE's whole market: prices, indices, corporate actions, share counts and lists")
    .option('--from <date>', "the first day wanted; by default the folder's first, or two years back for a new folder")
    .option('--to <date>', 'the last day wanted', 'today')
    .option('--recheck', 'ask again for holidays, and for files that were not there');
  withFetchFlags(nse, EXAMPLES.nse).action(async (flags: NseFlags) => {
    const { nse } = await import('../io/download/nse/nse.js');
    const { todayInIndia } = await import('../io/download/nse/archive.js');
    const from = flags.from === undefined ? undefined : parseDayFlag('--from', flags.from, todayInIndia());
    await download(nse({ from, to: parseDayFlag('--to', flags.to, todayInIndia()), recheck: flags.recheck }), flags);
  });

  const coins = fetch
    .command('coingecko')
    .description("CoinGecko's candles; a key is read from COINGECKO_DEMO_API_KEY or COINGECKO_PRO_API_KEY")
    .argument('<coin...>', "CoinGecko's ids or tickers, such as bitcoin or ETH")
    .option('--days <n>', '1 for 30-minute candles, 3 to 30 for 4-hour ones, more or max for 4-day ones')
    .option('--timeframe <length>', "30m, 1h, 4h, 1d or 4d; a paid plan's key gives more days of 1h and 1d")
    .option('--vs <currency>', 'the currency of the prices', 'usd');
  withFetchFlags(coins, EXAMPLES.coingecko).action(async (ids: string[], flags: CoinFlags) => {
    if ((flags.days ?? flags.timeframe) === undefined) throw new UsageError('give --days, --timeframe or both');
    const { coingecko } = await import('../io/download/coingecko/coingecko.js');
    const { parseCoinTimeframe } = await import('../io/download/coingecko/plan.js');
    const days = flags.days === undefined ? undefined : parseDays(flags.days);
    const timeframe = flags.timeframe === undefined ? undefined : parseCoinTimeframe('--timeframe', flags.timeframe);
    await download(coingecko({ ids, days, timeframe, currency: flags.vs }, process.env), flags);
  });
}
