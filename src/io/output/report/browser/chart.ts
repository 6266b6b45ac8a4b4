import { ColorType, CrosshairMode, type IChartApi, createChart } from 'lightweight-charts';
import { type Plot, isIntraday } from '../plot.js';
import { known, makeLegend } from './legend.js';
import { addLine, addPrices, addVolume } from './series.js';
import { addMarks, addStroke, revealShapes } from './shapes.js';
import { type Theme, readTheme } from './theme.js';

const STRETCH = new Map([
  ['price', 3.6],
  ['volume', 0.8],
]);
const OSCILLATOR_STRETCH = 1.2;

function emptyChart(box: HTMLElement, theme: Theme, intraday: boolean): IChartApi {
  const crosshair = { color: theme.muted, labelBackgroundColor: theme.ink };
  return createChart(box, {
    autoSize: true,
    layout: {
      background: { type: ColorType.Solid, color: theme.card },
      textColor: theme.muted,
      fontFamily: theme.font,
      fontSize: 11,
      panes: { separatorColor: theme.rule },
      // The logo needs an inline style that the page's policy forbids; the footer has the attribution.
      attributionLogo: false,
    },
    grid: { vertLines: { color: theme.grid }, horzLines: { color: theme.grid } },
    crosshair: { mode: CrosshairMode.Normal, vertLine: crosshair, horzLine: crosshair },
    rightPriceScale: { borderVisible: false, entireTextOnly: true, scaleMargins: { top: 0.08, bottom: 0.08 } },
    timeScale: { borderColor: theme.rule, timeVisible: intraday, rightOffset: 3, barSpacing: 5, fixLeftEdge: true },
    localization: { locale: 'en-US', dateFormat: 'yyyy-MM-dd' },
    // A vertical swipe scrolls the page.
    handleScroll: { vertTouchDrag: false },
  });
}

/** Draws `plot` in `box`, with its values in `legend`, and returns what removes it. */
export function drawChart(box: HTMLElement, legend: HTMLElement, plot: Plot): () => void {
  const theme = readTheme();
  const intraday = isIntraday(plot);
  const palette = [...plot.lines, ...plot.shapes].map((_, place) => theme.lines[place % theme.lines.length]);
  const colours = {
    lines: palette.slice(0, plot.lines.length),
    shapes: palette.slice(plot.lines.length),
    marks: theme.mark,
  };
  const hasVolume = plot.volume.some(Boolean);
  const drawn = plot.lines.filter(({ values }) => known(values).length > 0);
  const panes = [...new Set(['price', ...(hasVolume ? ['volume'] : []), ...drawn.map(({ pane }) => pane)])];

  const showBar = makeLegend(legend, plot, intraday, colours);
  const newest = plot.time.length - 1;
  showBar(newest);

  box.style.setProperty('--panes', String(panes.length));
  const chart = emptyChart(box, theme, intraday);
  panes.slice(1).forEach(() => chart.addPane(true));
  addPrices(chart, plot, theme);
  if (hasVolume) addVolume(chart, plot, theme, panes.indexOf('volume'));
  for (const line of drawn)
    addLine(chart, plot, line, colours.lines[plot.lines.indexOf(line)], panes.indexOf(line.pane), theme);
  plot.shapes.forEach(({ strokes }, place) => {
    for (const stroke of strokes.filter(({ pane }) => panes.includes(pane)))
      addStroke(chart, plot, stroke, colours.shapes[place], panes.indexOf(stroke.pane));
  });
  if (plot.marks) addMarks(chart, plot, plot.marks.bars, theme);
  chart.panes().forEach((pane, place) => pane.setStretchFactor(STRETCH.get(panes[place]) ?? OSCILLATOR_STRETCH));
  const barsInView = box.clientWidth / chart.timeScale().options().barSpacing;
  if (plot.time.length < barsInView) chart.timeScale().fitContent();
  else revealShapes(chart, plot, barsInView);

  chart.subscribeCrosshairMove(({ time }) => {
    const bar = plot.time.indexOf(time as number);
    showBar(bar < 0 ? newest : bar);
  });
  return () => chart.remove();
}
