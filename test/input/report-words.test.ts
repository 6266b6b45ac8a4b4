/* The scanner remembers a report's words for the next one, and must never take one word for another. */
import { expect, test } from 'vitest';
import { readText } from './support.js';

async function readSymbols(symbols: string[]) {
  const text = `Symbol,Date,Close\n${symbols.map((symbol) => `${symbol},2025-09-16,1.5\n`).join('')}`;
  const { numbered } = await readText(text, { columns: [], numbered: true });
  return Array.from(numbered.symbols, (word) => numbered.texts[word]);
}

test('words that differ only in their length or last letter are told apart', async () => {
  const symbols = Array.from({ length: 20 }, (_, length) => ['A', 'B'].map((last) => 'A'.repeat(length) + last)).flat();
  for (const order of [symbols, symbols.toReversed(), symbols]) expect(await readSymbols(order)).toEqual(order);
});

test('a word keeps its text when the dictionary fills up and is emptied', async () => {
  const from = (first: number) => Array.from({ length: 20_000 }, (_, i) => `S${first + i}`);
  for (const first of [0, 15_000, 10_000, 0, 25_000, 0]) {
    expect((await readSymbols(from(first))).join()).toBe(from(first).join());
  }
});
