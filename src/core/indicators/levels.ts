/* Levels for this bar, from the bar before. */
import { indicator } from './declare.js';

export const pivots = indicator({
  title: 'Classic Pivot Points',
  parts: { top: 'high[1]', bottom: 'low[1]', pivot: '(top + bottom + close[1]) / 3' },
  outputs: {
    pivot: 'pivot',
    r1: '2 * pivot - bottom',
    r2: 'pivot + (top - bottom)',
    r3: 'top + 2 * (pivot - bottom)',
    s1: '2 * pivot - top',
    s2: 'pivot - (top - bottom)',
    s3: 'bottom - 2 * (top - pivot)',
  },
  main: 'pivot',
});
