/* Makes one symbol's chart: its bars as the screen saw them, with the filter's lines, shapes and earlier matches. */
import { adjust } from '../../../../core/adjust/actions.js';
import { FIELDS, PRICES, closesOf, sliceBars, type Bars } from '../../../../core/bars.js';
import type { SymbolContext } from '../../../../core/engine/evaluator.js';
import { buildPlan, type Node } from '../../../../core/plan/graph.js';
import { CHARTED_BARS, type Chart, type ChartLine, type PlotShape } from '../../../../io/output/report/index.js';
import { formatActionNote, notesOfActions } from '../../../evaluate/action-notes.js';
import { SymbolEvaluator, type EvaluationSpec } from '../../../evaluate/symbol-evaluator.js';
import type { History } from '../../../universe/history.js';
import type { ChartContent } from './content.js';
import type { Figure } from './figures.js';
import { Tracer } from './tracing.js';

/** How many bars a chart has before the first point of a shape that begins earlier than its usual bars do. */
const MARGIN = 20;

/** A node's values on the last bars. */
type Lookup = (node: Node) => Float64Array;

function fieldOf({ columns, time }: Bars, name: string): Float64Array {
  const column = columns.get(name);
  return column instanceof Float64Array ? column : new Float64Array(time.length).fill(NaN);
}

function raised(bars: Bars, lift: { price: number; volume: number }): Bars {
  const columns = new Map(bars.columns);
  const raise = (name: string, by: number) =>
    columns.set(
      name,
      fieldOf(bars, name).map((value) => value + by),
    );
  for (const name of PRICES) raise(name, lift.price);
  raise('volume', lift.volume);
  return { time: bars.time, columns };
}

/** Whether a line rose by about `lift` wherever it is known. */
const follows = (before: Float64Array, after: Float64Array, lift: number): boolean =>
  before.every((value, bar) => Number.isNaN(value) || Math.abs((after[bar] - value) / lift - 1) < 0.5);

/** How many bars ago the figure was last there. Undefined if it was not, or if it has no part in today's match. */
function findFigureAge({ when, lookingBack }: Figure, valuesOf: Lookup): number | undefined {
  const held = valuesOf(when);
  const last = held.lastIndexOf(1);
  const age = held.length - 1 - last;
  const isWanted = age === 0 || (lookingBack !== undefined && valuesOf(lookingBack)[held.length - 1] > 0);
  return last >= 0 && isWanted ? age : undefined;
}

export class ChartMaker {
  private readonly nodes: readonly Node[];
  private readonly evaluator: SymbolEvaluator;
  private readonly tracers: readonly Tracer[];

  constructor(
    spec: EvaluationSpec,
    private readonly content: ChartContent,
  ) {
    const { lines, figures, matches } = content;
    this.nodes = [
      ...[...lines, ...(matches ? [matches] : [])].map(({ node }) => node),
      ...figures.flatMap(({ when, lookingBack }) => [when, lookingBack ?? when]),
    ];
    this.evaluator = new SymbolEvaluator({ ...spec, plan: buildPlan(this.nodes) });
    this.tracers = figures.map((figure) => new Tracer(figure));
  }

  async make(history: History, barCount = CHARTED_BARS): Promise<Chart> {
    const { evaluator } = this;
    const { symbol } = history;
    const own = evaluator.withFacts(symbol, evaluator.dropLaterBars(await history.all()));
    const context = evaluator.contextOf(symbol, own);
    const exDays = await evaluator.actions.findExDays(history, own);
    const bars = evaluator.prepare(adjust(own, exDays), context);

    const usual = Math.max(0, bars.time.length - barCount);
    const recent = this.evaluate(bars, usual, context);
    const traced = this.tracers.flatMap((tracer) => {
      const age = findFigureAge(tracer.figure, recent);
      return age === undefined
        ? []
        : { ...tracer.figure, traces: tracer.trace(bars, bars.time.length - 1 - age, context) };
    });
    const oldest = Math.min(...traced.flatMap(({ traces }) => traces.flat().map(({ bar }) => bar)));
    const first = oldest < usual ? Math.max(0, oldest - MARGIN) : usual;
    const valuesOf = first < usual ? this.evaluate(bars, first, context) : recent;

    const lines = this.placeLines(bars, first, context, valuesOf);
    const shapes = traced.map(({ name, source, strokes, traces }): PlotShape => {
      const sourcePane = lines[this.content.lines.findIndex(({ node }) => node === source?.node)]?.pane ?? 'price';
      return {
        name,
        strokes: strokes.map(({ kind, isOnSource }, i) => ({
          kind: kind === 'source' ? 'shape' : kind,
          pane: isOnSource ? sourcePane : 'price',
          points: traces[i].map(({ bar, value }) => ({ bar: bar - first, value })),
        })),
      };
    });

    const { matches } = this.content;
    const shown = sliceBars(bars, first);
    const [open, high, low, close, volume] = FIELDS.map((name) => fieldOf(shown, name).slice());
    return {
      symbol,
      time: shown.time.slice(),
      open,
      high,
      low,
      close,
      volume,
      actions: notesOfActions(exDays).map(formatActionNote),
      lines,
      shapes,
      marks: matches && {
        name: matches.name,
        bars: [...valuesOf(matches.node)].flatMap((held, bar) => (held === 1 ? bar : [])),
      },
    };
  }

  dispose(): void {
    this.evaluator.dispose();
    for (const tracer of this.tracers) tracer.dispose();
  }

  private evaluate(bars: Bars, first: number, context: SymbolContext): Lookup {
    const columns = this.evaluator.engine.evaluate(bars, first, context);
    return (node) => columns[this.nodes.indexOf(node)] as Float64Array;
  }

  /**
   * A line belongs on the prices if it rises when they all do, and likewise for volume. Testing it this way needs no
   * list of overlays, so it works for a user's own definitions too.
   */
  private placeLines(bars: Bars, first: number, context: SymbolContext, valuesOf: Lookup): ChartLine[] {
    if (this.content.lines.length === 0) return [];
    const price = 100 * closesOf(sliceBars(bars, first)).reduce((most, close) => Math.max(most, Math.abs(close)), 0);
    const lift = { price, volume: 1000 * Math.max(1, price) };
    const liftedOf = this.evaluate(raised(bars, lift), first, context);
    return this.content.lines.map(({ name, node, group, levels }) => {
      const values = valuesOf(node);
      const pane = (['price', 'volume'] as const).find((field) => follows(values, liftedOf(node), lift[field]));
      return pane ? { name, values, pane } : { name, values, pane: `of ${group}`, levels };
    });
  }
}
