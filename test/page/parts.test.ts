/* The parts of the page that need no browser. */
import { CompletionContext } from '@codemirror/autocomplete';
import { EditorState } from '@codemirror/state';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { complete } from '../../src/page/editor/completion.js';
import { findNameAt } from '../../src/page/editor/name-at-cursor.js';
import { findSortKey, sortAfterClick } from '../../src/page/matches/sort.js';
import { breadthRequest } from '../../src/page/requests.js';
import { formatState, fromQuestion, parseState, toQuestion } from '../../src/page/state.js';

const NAMES = [
  ...['roc', 'rocr100', 'sma', 'macd', 'macd.signal', 'macdfix.value'].map((name) => ({ kind: 'indicator', name })),
  { kind: 'column', name: 'close' },
  { kind: 'list', name: 'fno' },
].map((one) => ({ ...one, help: `About ${one.name}` }));

test('any text survives the address', () => {
  const text = fc.string({ unit: 'grapheme' }).filter((one) => !one.includes('\r'));
  fc.assert(
    fc.property(text, text, (where, symbol) => {
      const state = { ...parseState(''), where, symbol };
      expect(parseState(formatState(state))).toEqual(state);
    }),
  );
});

test('an address is spelled as the flags are, and what cannot be meant is dropped', () => {
  const state = parseState('?where=a%0D%0Ab&as-of=2025-01-02&max-age=0&limit=ten&new=false&tab=other&output=x');
  expect(toQuestion(state)).toEqual({ where: 'a\nb', asOf: '2025-01-02', maxAge: 0 });
  expect(formatState(state)).toBe('where=a%0Ab&as-of=2025-01-02&max-age=0');
});

test('a scan replaces every setting of the one before', () => {
  const scan = { where: 'doji', maxAge: 0, new: true };
  expect(toQuestion({ ...parseState('limit=5&sort=close&timeframe=1w'), ...fromQuestion(scan) })).toEqual(scan);
});

test('breadth is of the whole market unless it is asked to use the filter or a list', () => {
  const ask = (more) => breadthRequest(parseState(`where=doji&select=rsi&symbols=A&${more}`), ['2025-01-01']);
  expect(ask('')).toEqual({ from: '2025-01-01' });
  expect(ask('among=the+matches')).toEqual({ where: 'doji', symbols: 'A', from: '2025-01-01' });
  expect(ask('among=fno&breadth-by=industry')).toEqual({ where: 'in_list("fno")', by: 'industry' });
});

test.each([
  ['close > macd(12, 26, 9).s', 's', ['signal']],
  ['IN_LIST("f', 'f', ['fno']],
  ['close > fn', 'fn', expect.arrayContaining(['in_list("fno")', 'close', 'crosses above'])],
  ['roc10'],
  ['close > 1'],
  ['close > '],
  ['symbol == "ma'],
  ['doji # ma'],
])('completion after %j', (doc, typed, labels) => {
  const found = complete(new CompletionContext(EditorState.create({ doc }), doc.length, false), NAMES);
  expect([found && doc.slice(found.from), found?.options.map(({ label }) => label)]).toEqual([typed ?? null, labels]);
});

test.each([
  ['clo|se > 1', 'close'],
  ['SMA200| > 1', 'sma'],
  ['macd.signal|', 'macd.signal'],
  ['sma(roc(5), (2|', 'sma'],
  ['sma(close, 20) > |', undefined],
])('the help at %j', (text, name) => {
  expect(findNameAt(text.replace('|', ''), text.indexOf('|'), NAMES)?.name).toBe(name);
});

test('a heading is marked only if the rows are sorted by that very column', () => {
  const headings = ['symbol', 'close', 'close[1]', 'sma(close, 5)'].map((name) => ({ name, type: 'number' }));
  const sorts = ['', 'CLOSE[1] desc, close', 'sma(close, 5) asc', 'close / open desc'];
  expect(sorts.map((sort) => findSortKey(sort, headings))).toEqual([
    { name: 'symbol', isDescending: false },
    { name: 'close[1]', isDescending: true },
    { name: 'sma(close, 5)', isDescending: false },
    undefined,
  ]);
  expect(sortAfterClick(headings[1], { name: 'close', isDescending: true })).toBe('close');
});
