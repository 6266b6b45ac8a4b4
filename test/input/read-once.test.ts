import fc from 'fast-check';
import fs from 'node:fs';
import { expect, it } from 'vitest';
import { KeptRanges } from '../../src/io/input/kept-ranges.js';
import { barsOf, randomBars, weekdays } from '../support/bars.js';
import { folderOf, screened } from '../support/jobs.js';
import { spyOnBuiltIn } from '../support/spies.js';

it('copies any range of a file, and reads each byte once at most', () => {
  const file = Buffer.from(Array.from({ length: 200 }, (_, at) => at + 1));
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(200), fc.nat(200))), (ranges) => {
      const kept = new KeptRanges();
      const counts = new Uint8Array(file.length).fill(1, 0, 10);
      const read = (target, at, from, to) => {
        file.copy(target, at, from, to);
        for (let position = from; position < to; position++) counts[position]++;
      };
      kept.begin({ path: 'a.csv' }, { size: file.length }, file.subarray(0, 10));
      for (const [from, to] of ranges.map((range) => range.sort((a, b) => a - b))) {
        const target = Buffer.alloc(to - from + 1);
        kept.copy(target, 1, from, to, { read });
        expect(target.subarray(1).equals(file.subarray(from, to))).toBe(true);
      }
      expect(Math.max(...counts)).toBe(1);
    }),
  );
});

it('reads no more for a screen than for --full-history, when the ends are too short or need a check', async () => {
  const withGaps = (step) => weekdays(6000).filter((_, day) => day % step > 0);
  const halted = barsOf({ close: Array.from({ length: 6000 }, (_, bar) => (bar < 1000 ? 10 + (bar % 7) : 10)) });
  const gapped = (step) => randomBars(withGaps(step).length, step, withGaps(step));
  const late = randomBars(4500, 3, weekdays(4500, '2025-09-15'));
  const folder = folderOf({ A: gapped(41), B: gapped(43), HALTED: halted, LATE: late });
  async function countBytes(options) {
    const { readSync } = fs;
    let count = 0;
    const spy = spyOnBuiltIn(fs, 'readSync', (...args) => {
      const length = readSync(...args);
      count += length;
      return length;
    });
    await screened(folder, { where: 'close > ema200 || rsi14 > 0', ...options }).finally(spy.restore);
    return count;
  }
  // Other tests' files may have turned the keeping off on this thread. A file whose end is too short turns it on again.
  await countBytes({});
  expect(await countBytes({})).toBeLessThanOrEqual(await countBytes({ fullHistory: true }));
});
