import { isJump } from '../../../core/adjust/jumps.js';
import { isFact, PRICES, type Bars, type ValueType } from '../../../core/bars.js';
import { encodeValue, readSource } from '../../../core/engine/evaluator.js';
import { decodeText } from '../../../core/engine/texts.js';
import { FactFinder, type Fact } from '../../../core/facts.js';
import { sourcesOf, timeframesOf, type Plan } from '../../../core/plan/plan.js';
import type { ResultColumn } from '../../../core/query/columns.js';
import { spellingFinder } from '../../../core/symbols.js';
import { startOfDay } from '../../../core/time.js';
import { LiveHours, type Session } from '../../../core/timeframes/session.js';
import type { Warning } from '../../../core/warnings.js';
import { ForwardClock, REPEATED_HOUR } from '../../../io/input/intraday/repeated-hour.js';
import { seriesTest } from '../../../io/input/selection.js';
import { LiveVolume } from '../../../io/live/live-volume.js';
import { BadLine, type Quote, type QuoteReader } from '../../../io/live/quotes.js';
import type { Row } from '../../../io/output/rows.js';
import type { Run } from '../../evaluate/run.js';
import { rowOf } from '../../evaluate/cells.js';
import { jumpWarning } from '../../evaluate/splits.js';
import { SymbolActions, warningsOfExDays } from '../../evaluate/symbol-actions.js';
import { Renamer } from '../../universe/renames.js';
import { selector } from '../../universe/selection.js';
import { checkFirstLine } from './first-line.js';
import { checkTime, type Followed, type WantedBars } from './followed.js';
import { LiveEvaluator, type LiveSpec } from './live-evaluator.js';
import { PendingActions } from './pending-actions.js';
import type { StoredBars } from './warm-up.js';

export interface FeedSpec {
  readonly plan: Plan;
  readonly filter?: number;
  readonly columns: readonly ResultColumn[];
  readonly facts: ReadonlyMap<string, Fact>;
  readonly intrabar: boolean;
}

/** A line's values start with these, whatever the plan reads. */
const ALWAYS = [
  ['date', 'date'],
  ['close', 'number'],
  ['volume', 'number'],
] as const;
const [CLOSE, VOLUME] = [1, 2];

/** All the symbols of a live feed. The caller takes the new output from `rows` and `warnings`. */
export class Feed {
  readonly rows: Row[] = [];
  readonly warnings: Warning[] = [];
  /** The columns that a line must supply. */
  readonly needs: readonly string[];
  /** The open that `--session` gives, or the hours of the history's market. Without it, the feed's own lines show them. */
  session: Session | undefined;
  private readonly liveHours = new LiveHours();
  /** By the feed's own spelling; undefined for a symbol that is not wanted. */
  private readonly followed = new Map<string, Followed | undefined>();
  private readonly warm = new Map<string, Followed>();
  private findWarm: ((symbol: string) => string[]) | undefined;
  private readonly columns: readonly { readonly text: string; readonly type: ValueType; readonly isPrice: boolean }[];
  private readonly liveSpec: LiveSpec;
  private readonly line: Float64Array;
  private hasRepeatedHour = false;
  private readonly wanted: WantedBars;
  private isFirstLine = true;
  private readonly selects: ((symbol: string) => boolean) | undefined;
  private readonly keepsSeries: (series: string) => boolean;
  private readonly facts: FactFinder;
  private readonly renamer: Renamer | undefined;
  /** Only where lines are added up into longer bars. */
  private readonly volume: LiveVolume | undefined;
  private readonly actions: SymbolActions;

  constructor(
    private readonly run: Run,
    private readonly spec: FeedSpec,
    private readonly reader: QuoteReader,
  ) {
    const { lists, settings } = run;
    const sources = sourcesOf(spec.plan).map(({ text = '', type }) => [text, type] as const);
    const types = new Map<string, ValueType>([...ALWAYS, ...sources]);
    const names = [...types.keys()];
    this.columns = [...types].map(([text, type]) => ({ text, type, isPrice: PRICES.some((price) => price === text) }));
    this.needs = sources.map(([name]) => name).filter((name) => name !== 'date' && !isFact(name));
    this.liveSpec = { ...spec, ...settings, columns: names, sources: sources.map(([name]) => names.indexOf(name)) };
    this.session = settings.session;
    this.line = new Float64Array(names.length);
    this.wanted = {
      needsClock: [settings.timeframe, ...timeframesOf(spec.plan)].some((timeframe) => timeframe?.unit === 'ms'),
      isResampled: settings.timeframe !== undefined,
    };
    this.selects = selector(lists.selection);
    this.keepsSeries = seriesTest([], settings.read.series);
    this.facts = new FactFinder(spec.facts);
    this.renamer = lists.renames && new Renamer(lists.renames);
    const buildsBars = settings.timeframe !== undefined || [...timeframesOf(spec.plan)].length > 0;
    this.volume = buildsBars ? new LiveVolume((warning) => this.warnings.push(warning)) : undefined;
    this.actions = new SymbolActions(lists.actions);
  }

  warmUp(symbol: string, { bars, length, session, jumps, isAsTraded }: StoredBars): void {
    const followed = this.follow(symbol, session);
    followed.length = length;
    followed.intraday = followed.length.unit === 'ms';
    const columns = this.columnsOf(followed, bars);
    followed.live.warmUp(columns);
    followed.pending = this.findPending(symbol, columns, bars.time[bars.time.length - 1], isAsTraded);
    this.warm.set(symbol, followed);
    this.volume?.warmUp(symbol, bars);
    this.run.diagnostics.warn(
      jumps.map((jump) => jumpWarning(this.run, 'the history of {n} {symbol|symbols} has', symbol, jump)),
    );
  }

  /** Throws a BadLine, having changed nothing, for one that cannot be used. */
  take(quote: Quote): void {
    this.liveHours.see(quote.time);
    const series = this.reader.valueOf(quote, 'series', 'text');
    const followed = typeof series === 'string' && !this.keepsSeries(series) ? undefined : this.find(quote);
    if (!followed) return;
    const { line, columns } = this;
    const { symbol, live, facts } = followed;
    for (let i = 1; i < columns.length; i++) {
      const { text, type, isPrice } = columns[i];
      const value = encodeValue(isFact(text) ? facts.get(text) : this.reader.valueOf(quote, text, type), type);
      line[i] = isPrice && value === 0 ? NaN : value;
    }
    if (Number.isNaN(line[CLOSE])) throw new BadLine('its close is missing or zero');
    line[0] = followed.clock.place(quote.time, quote.instant);
    checkTime(followed, quote, line[0], this.wanted);
    if (line[0] !== quote.time && !this.hasRepeatedHour) this.warnings.push({ ...REPEATED_HOUR, detail: symbol });
    this.hasRepeatedHour ||= line[0] !== quote.time;
    if (this.volume) line[VOLUME] = this.volume.take(symbol, quote, line[VOLUME]);
    if (this.isFirstLine) {
      const start = { first: quote.time, known: live.time, session: this.session };
      this.warnings.push(...checkFirstLine(this.spec.plan, this.liveSpec.timeframe, start));
      this.isFirstLine = false;
    }
    for (const [name, value] of this.facts.datedValuesOn(symbol, quote.time, line[CLOSE])) {
      const place = this.liveSpec.columns.indexOf(name);
      line[place] = encodeValue(value, columns[place].type);
    }

    if (followed.pending?.isDue(quote.time)) this.applyActions(followed, followed.pending, quote);
    else if (quote.time > live.time && isJump(live.newest(CLOSE), line[CLOSE])) {
      this.warnings.push(
        jumpWarning(this.run, 'the live prices of {n} {symbol|symbols} show', symbol, { time: quote.time }),
      );
    }
    followed.pending?.keep(line, quote.shape.isTick && this.liveSpec.timeframe !== undefined);
    followed.intraday ||= quote.time !== startOfDay(quote.time);
    live.take(line, quote.shape.isTick);
  }

  /** At the end of the input, the bars that were still being built are evaluated as they stand. */
  end(): void {
    for (const followed of this.followed.values()) followed?.live.close();
  }

  private findPending(symbol: string, columns: Float64Array[], after: number, isAsTraded: boolean) {
    const actions = this.actions.of(symbol).filter(({ time }) => time > after);
    return actions.length > 0 ? new PendingActions(this.liveSpec.columns, columns, actions, isAsTraded) : undefined;
  }

  /** Adjusts the symbol's earlier bars for the actions that the current line is the first after. */
  private applyActions(followed: Followed, pending: PendingActions, quote: Quote): void {
    const { symbol, live } = followed;
    const open = Number(this.reader.valueOf(quote, 'open', 'number'));
    const { exDays, jumps, adjusted } = pending.reach(quote.time, open, this.line[CLOSE]);
    if (adjusted) live.restate(adjusted, quote.time);
    if (pending.isDone) followed.pending = undefined;
    this.warnings.push(...warningsOfExDays(symbol, exDays));
    this.warnings.push(
      ...jumps.map((jump) => jumpWarning(this.run, 'the live prices of {n} {symbol|symbols} show', symbol, jump)),
    );
  }

  private columnsOf(followed: Followed, bars: Bars): Float64Array[] {
    return this.columns.map((column) => {
      const feed = readSource(column, bars, followed);
      return typeof feed === 'number' ? new Float64Array(bars.time.length).fill(feed) : (feed as Float64Array);
    });
  }

  private find({ symbol, time }: Quote): Followed | undefined {
    if (symbol === undefined && this.warm.size > 1) throw new BadLine('it has no symbol');
    const spelling = symbol ?? this.warm.keys().next().value ?? 'STDIN';
    let followed = this.followed.get(spelling);
    if (!followed && !this.followed.has(spelling)) {
      const name = this.renamer?.currentName(spelling, time) ?? spelling;
      const twin = (this.findWarm ??= spellingFinder(this.warm.keys()))(name).at(0);
      followed =
        this.warm.get(twin ?? name) ??
        this.followed.get(name) ??
        (this.selects?.(name) === false ? undefined : this.followCold(name, time));
      this.followed.set(spelling, followed).set(name, followed);
    }
    return followed;
  }

  /** Where other symbols have a history, one that has none is likely to be spelt differently in the feed. */
  private followCold(symbol: string, time: number): Followed {
    if (this.warm.size > 0)
      this.warnings.push({
        cause: '{n} {symbol|symbols} in the feed {has|have} no history',
        detail: symbol,
        advice:
          'Indicators are unknown until enough live bars have come. Check that the feed and the files spell the symbol alike.',
      });
    const followed = this.follow(symbol, this.session ?? this.liveHours);
    followed.pending = this.findPending(
      symbol,
      this.columns.map(() => new Float64Array(0)),
      time,
      false,
    );
    return followed;
  }

  private follow(symbol: string, session: Session | undefined): Followed {
    const { plan, columns } = this.spec;
    const { timeframe } = this.liveSpec;
    const valueOf = (output: number) => {
      const value = followed.live.machine.value(output);
      return plan.steps[plan.outputs[output]].type === 'text' ? decodeText(value) : value;
    };
    const emit = (time: number): void => {
      this.rows.push(rowOf(symbol, time, timeframe ? timeframe.unit === 'ms' : followed.intraday, columns, valueOf));
    };
    const facts = this.facts.constantsOf(symbol).set('symbol', symbol);
    const followed: Followed = {
      symbol,
      live: new LiveEvaluator({ ...this.liveSpec, session }, emit),
      facts,
      clock: new ForwardClock(),
      intraday: false,
    };
    return followed;
  }
}
