/* TA-Lib as an oracle. Install it first, with `npm install` in this folder. */
import { createRequire } from 'node:module';
import type { Bars } from '../src/core/bars.js';
import { periodsOf, type Case } from '../test/golden/cases.js';

export const talib = createRequire(import.meta.url)('talib');

/** A case's value on every bar, with NaN before TA-Lib's first. */
export function talibValues({ talib: name, params, output, inputs = ['close'] }: Case, bars: Bars): number[] {
  const columns = Object.fromEntries(
    [...bars.columns].map(([key, column]) => [key, Array.from(column as Float64Array)]),
  );
  columns.periods = periodsOf(columns.volume);
  const about = talib.explain(name);
  const request = { name, startIdx: 0, endIdx: bars.time.length - 1, ...columns };
  about.inputs.filter(({ type }) => type === 'real').forEach((input, i) => (request[input.name] = columns[inputs[i]]));
  about.optInputs.forEach((param, i) => (request[param.name] = params[i] ?? param.defaultValue));
  const { begIndex, result } = talib.execute(request);
  const values = result[about.outputs[output].name];
  return Array.from(bars.time, (_, bar) => values[bar - begIndex] ?? NaN);
}
