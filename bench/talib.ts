/* TA-Lib as an oracle. Install it first, with `npm install` in this folder. */
import { createRequire } from 'node:module';
import { periodsOf, type Case } from '../test/golden/cases.js';

export const talib = createRequire(import.meta.url)('talib');

/** A case's value on every bar, with NaN before TA-Lib's first. */
export function talibValues({ talib: name, params, output, inputs = ['close'] }: Case, bars: Record<string, number[]>) {
  const columns = { ...bars, periods: periodsOf(bars.volume ?? []) };
  const about = talib.explain(name);
  const request = { name, startIdx: 0, endIdx: bars.close.length - 1, ...columns };
  about.inputs.filter(({ type }) => type === 'real').forEach((input, i) => (request[input.name] = columns[inputs[i]]));
  about.optInputs.forEach((param, i) => (request[param.name] = params[i] ?? param.defaultValue));
  const { begIndex, result } = talib.execute(request);
  const values: number[] = result[about.outputs[output].name];
  return bars.close.map((_, bar) => (bar < begIndex ? NaN : values[bar - begIndex]));
}
