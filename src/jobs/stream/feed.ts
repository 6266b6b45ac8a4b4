import { PRICES, type Bars, type ValueType } from '../../core/bars.js';
import { encode, feedOf } from '../../core/engine/evaluator.js';
import { textOf } from '../../core/engine/texts.js';
import { sourcesOf, type Plan } from '../../core/plan/plan.js';
import type { ResultColumn } from '../../core/query/columns.js';
import { namesOf, symbolLookup } from '../../core/symbols.js';
import { formatTime, isIntraday, startOfDay } from '../../core/time.js';
import { BadLine, type Quote, type QuoteReader } from '../../io/live/quotes.js';
import type { Facts } from '../../io/lists/meta.js';
import type { Row } from '../../io/output/rows.js';
import type { Run } from '../run/run.js';
import { rowOf } from '../study/cells.js';
import { selector } from '../universe/selection.js';
import { Ticker, type TickerSpec } from './ticker.js';

export interface FeedSpec {
  readonly plan: Plan;
  readonly filter?: number;
  readonly columns: readonly ResultColumn[];
  readonly intrabar: boolean;
}

interface Followed {
  readonly ticker: Ticker;
  readonly facts: Facts;
  intraday: boolean;
}

/** All the symbols of a live feed. The rows that its lines give rise to collect in `rows`. */
export class Feed {
  readonly rows: Row[] = [];
  /** The columns that a line must supply. */
  readonly needs: readonly string[];
  private readonly followed = new Map<string, Followed | undefined>();
  /** The warmed-up symbols by their bare names, so that a feed's `TCS` continues a file's `TCS.NS`. */
  private readonly warm = new Map<string, Followed>();
  private readonly columns: readonly { readonly text: string; readonly type: ValueType; readonly isPrice: boolean }[];
  private readonly ticking: TickerSpec;
  private readonly line: Float64Array;
  private readonly selects: ((symbol: string) => boolean) | undefined;
  private readonly factsOf: ((symbol: string) => Facts | undefined) | undefined;

  constructor(
    run: Run,
    private readonly spec: FeedSpec,
    private readonly reader: QuoteReader,
  ) {
    const { meta, selection } = run.lists;
    const sources = sourcesOf(spec.plan).map(({ text = '', type }) => [text, type] as const);
    const types = new Map<string, ValueType>([['date', 'date'], ['close', 'number'], ['volume', 'number'], ...sources]);
    const names = [...types.keys()];
    this.columns = [...types].map(([text, type]) => ({ text, type, isPrice: PRICES.some((price) => price === text) }));
    this.needs = sources
      .map(([name]) => name)
      .filter((name) => name !== 'date' && name !== 'symbol' && !meta?.types.has(name));
    this.ticking = { ...spec, ...run.settings, columns: names, sources: sources.map(([name]) => names.indexOf(name)) };
    this.line = new Float64Array(names.length);
    this.selects = selector(selection);
    this.factsOf = meta && symbolLookup(meta.facts);
  }

  warmUp(symbol: string, bars: Bars): void {
    const followed = this.follow(symbol);
    const columns = this.columns.map((column) => {
      const feed = feedOf(column, bars, followed);
      return typeof feed === 'number' ? new Float64Array(bars.time.length).fill(feed) : (feed as Float64Array);
    });
    followed.intraday = isIntraday(bars.time);
    followed.ticker.warmUp(columns);
    this.followed.set(symbol, followed);
    this.warm.set(namesOf(symbol).at(-1) ?? symbol, followed);
  }

  /** Throws a BadLine, having changed nothing, for one that cannot be used. */
  take(quote: Quote): void {
    const followed = this.find(quote.symbol);
    if (!followed) return;
    const { line, columns } = this;
    const { ticker, facts } = followed;
    line[0] = quote.time;
    for (let i = 1; i < columns.length; i++) {
      const { text, type, isPrice } = columns[i];
      const value = encode(facts.has(text) ? facts.get(text) : this.reader.valueOf(quote, text, type), type);
      line[i] = isPrice && value === 0 ? NaN : value;
    }
    if (Number.isNaN(line[1])) throw new BadLine('its close is missing or zero');
    if (quote.time < ticker.time)
      throw new BadLine(`it is late: ${facts.get('symbol') ?? ''} is already at ${formatTime(ticker.time)}`);
    const hasClock = quote.time !== startOfDay(quote.time);
    if (hasClock && !followed.intraday && !this.ticking.timeframe && this.isWarm(followed)) {
      throw new BadLine(
        'it has a time of day, and the history is daily. Give --timeframe 1d to build days from such lines',
      );
    }
    followed.intraday ||= hasClock;
    ticker.take(line, quote.shape.isTick);
  }

  /** At the end of the input, the bars that were still being built are judged as they stand. */
  end(): void {
    for (const followed of this.followed.values()) followed?.ticker.close();
  }

  private isWarm(followed: Followed): boolean {
    return this.warm.get(namesOf(String(followed.facts.get('symbol'))).at(-1) ?? '') === followed;
  }

  private find(symbol: string | undefined): Followed | undefined {
    if (symbol === undefined) {
      if (this.warm.size > 1) throw new BadLine('it has no symbol');
      return this.warm.size === 1 ? [...this.warm.values()][0] : this.find('STDIN');
    }
    let followed = this.followed.get(symbol);
    if (!followed && !this.followed.has(symbol)) {
      const bare = namesOf(symbol).at(-1) ?? symbol;
      const twin = bare === symbol ? this.warm.get(bare) : this.followed.get(bare) && this.warm.get(bare);
      followed = twin ?? (this.selects?.(symbol) === false ? undefined : this.follow(symbol));
      this.followed.set(symbol, followed);
    }
    return followed;
  }

  private follow(symbol: string): Followed {
    const { plan, columns } = this.spec;
    const { timeframe } = this.ticking;
    const valueOf = (output: number) => {
      const value = followed.ticker.machine.value(output);
      return plan.steps[plan.outputs[output]].type === 'text' ? textOf(value) : value;
    };
    const emit = (time: number): void => {
      this.rows.push(rowOf(symbol, time, timeframe ? timeframe.unit === 'ms' : followed.intraday, columns, valueOf));
    };
    const facts = new Map(this.factsOf?.(symbol)).set('symbol', symbol);
    for (const field of [...PRICES, 'volume']) facts.delete(field);
    const followed: Followed = { ticker: new Ticker(this.ticking, emit), facts, intraday: false };
    return followed;
  }
}
