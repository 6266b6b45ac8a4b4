import { expect, it } from 'vitest';
import { wrapMessage } from '../../src/cli/wrap.js';
import { groupWarnings } from '../../src/jobs/context/messages.js';

const KIND = { cause: '{n} {symbol has|symbols have} a jump', advice: 'Look at the chart.' };

it('says how many in the first line, and gives the advice once at the end', () => {
  expect(groupWarnings([{ ...KIND, detail: 'A' }])).toEqual(['1 symbol has a jump: A\n  Look at the chart.']);
  expect(groupWarnings(['A', 'B', 'A'].map((detail) => ({ ...KIND, detail })))).toEqual([
    '2 symbols have a jump: A, B\n  Look at the chart.',
  ]);
  expect(groupWarnings([{ ...KIND, detail: 'A', count: 1200, listing: 'none' }])).toEqual([
    '1,200 symbols have a jump. List them with --verbose.\n  Look at the chart.',
  ]);
});

it('counts a symbol with two warnings of a kind once', () => {
  const warnings = ['A (May)', 'A (June)'].map((detail) => ({ ...KIND, detail, symbol: 'A' }));
  expect(groupWarnings(warnings)[0]).toMatch(/^1 symbol has a jump: A \(May\), A \(June\)\n/);
});

it('wraps between words, and leaves a word that is too long whole', () => {
  expect(wrapMessage('one two three /a/very/long/path four\n  five six seven', 12, 4)).toBe(
    'one two\n  three\n  /a/very/long/path\n  four\n  five six\n  seven',
  );
  expect(wrapMessage('one two three', Infinity)).toBe('one two three');
});

it.each([
  ['fits', '  a > b', '      ^', ['  a > b', '      ^']],
  ['starts with its fault', '  oops > 1 && close > 100', '  ^^^^', ['  oops > 1 && clo...', '  ^^^^']],
  [
    'has it in the middle',
    '  close > 100 && oops > 1 && open > 100',
    '                 ^^^^',
    ['  ...0 && oops > ...', '          ^^^^'],
  ],
  [
    'ends too soon',
    '  close > 100 && open >',
    '                       ^',
    ['  ... 100 && open >', '                   ^'],
  ],
  ['is itself a caret', '  ^', '  ^', ['  ^', '  ^']],
])('keeps the carets under a quoted line that %s', (_, quote, carets, expected) => {
  expect(wrapMessage(`bad\n${quote}\n${carets}`, 20).split('\n')).toEqual(['bad', ...expected]);
});
