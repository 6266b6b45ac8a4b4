/* Daily reports are stored in groups, and a large market's groups are cut from shared blocks of memory. */
import { expect, test } from 'vitest';
import { Numbering } from '../../src/core/numbering.js';
import { ReportRowReader } from '../../src/jobs/universe/report-rows.js';
import { ReportWriter } from '../../src/jobs/universe/report-writer.js';

const [DAYS, SYMBOLS] = [300, 3000];
const texts = Array.from({ length: SYMBOLS }, (_, word) => `S${word}`);
/** The market grows, and each symbol misses some days. */
const trades = (word: number, day: number) => word < SYMBOLS / 2 + 5 * day && (word + day) % 7 !== 0;
const closeOf = (word: number, day: number) => 1 + word + day / 1000;

test('every symbol gets back its own bars', () => {
  const numbers = new Numbering();
  const writer = new ReportWriter({}, numbers);
  const days = Array.from({ length: DAYS }, (_, day) => day);
  const reports = days.map((day) => {
    const symbols = Int32Array.from(texts.keys()).filter((word) => trades(word, day));
    const columns = new Map([['close', Float64Array.from(symbols, (word) => closeOf(word, day))]]);
    return { ...writer.write({ texts, symbols, columns }, day), file: day, day, fromExchange: true, thread: 0 };
  });
  expect(reports.at(-1).values.buffer).toBe(reports.at(-40).values.buffer);

  const reader = new ReportRowReader({ reports, threads: [{ symbols: Int32Array.from(texts.keys()), texts: [] }] });
  for (let place = 0; place < numbers.names.length; place += 37) {
    const word = texts.indexOf(numbers.names[place]);
    const { time, columns } = reader.gather(place).bars;
    const want = days.filter((day) => trades(word, day));
    expect([[...time], [...columns.get('close')]]).toEqual([want, want.map((day) => closeOf(word, day))]);
  }
});
