/* Indicators that mislead on intraday bars because they go by the bar, and those that mislead on any others. */
import { findDateAnchor } from '../language/advice.js';
import { textAsTyped } from '../language/syntax.js';
import { reachable, type Node } from '../plan/graph.js';
import type { Warning } from '../warnings.js';
import type { Query } from './query.js';

const LEVELS = ['pivots', 'fibonacci_pivots', 'camarilla', 'cpr'];

/** The nodes that are computed on intraday bars if the query's bars are: all but those inside `daily(...)` or longer. */
function intradayNodes(roots: readonly Node[]): Node[] {
  return reachable(roots).flatMap((node) =>
    node.inner && node.timeframe?.unit === 'ms' ? intradayNodes([node.inner]) : node,
  );
}

/** The warnings to give if the files turn out to have intraday bars. The query must be compiled. */
export function adviceForIntradayBars(query: Query): Warning[] {
  const { timeframe } = query.environment;
  const uses = [...query.compilers[0].resolutions].filter(
    ([, { indicator }]) => indicator && ['vwap', 'anchored_vwap', ...LEVELS].includes(indicator.name),
  );
  if (uses.length === 0 || (timeframe && timeframe.unit !== 'ms')) return [];
  const intraday = new Set(intradayNodes(query.nodes));
  const cause = 'on intraday bars, this works bar by bar and not day by day';
  return uses.flatMap(([expr, { node, indicator }]) => {
    const text = textAsTyped(expr);
    if (!intraday.has(node)) return [];
    if (indicator?.name === 'anchored_vwap') {
      const anchor = findDateAnchor(expr, { node, indicator });
      if (anchor?.operator !== '==' || anchor.date.includes(':')) return [];
      return {
        cause,
        detail: `${text} starts at that day's last bar. For its first, add && session_bar == 1 to the date`,
      };
    }
    if (indicator?.name !== 'vwap') {
      return { cause, detail: `${text} is computed from the bar before. For yesterday's levels, write daily(${text})` };
    }
    // With a period, it is a moving average and means what it says.
    if (!reachable([node]).some(({ op }) => op === 'running_total')) return [];
    return { cause, detail: `${text} runs from the file's first bar. For the day's VWAP, write vwap_session` };
  });
}

/** The warnings to give if the files turn out to have no intraday bars, or are resampled to days or longer. */
export function adviceForDailyBars(query: Query): Warning[] {
  const uses = [...query.compilers[0].resolutions].filter(
    ([{ span }, { indicator }]) => indicator?.family === 'Sessions' && !span.script.isTranslated,
  );
  return uses.map(([expr]) => ({
    cause: 'this is meant for intraday bars, and here each bar is a whole day or more',
    advice: 'Give files of intraday bars, such as 5-minute ones, or leave this out of the filter.',
    detail: textAsTyped(expr),
  }));
}
