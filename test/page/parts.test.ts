/* The parts of the page that need no browser. */
import { CompletionContext } from '@codemirror/autocomplete';
import { EditorState } from '@codemirror/state';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Answers } from '../../src/page/answers.js';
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
  expect(ask('among=the+matches&scan=mine')).toMatchObject({ scan: 'mine' });
  expect(ask('scan=mine')).toEqual({ from: '2025-01-01' });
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

test('a column whose name was given in quotes is sorted by in quotes', () => {
  const heading = { name: 'rsi-14', type: 'number' };
  const sort = sortAfterClick(heading, undefined, 'close, rsi14 AS "rsi-14"');
  expect([sort, sortAfterClick(heading, undefined, 'rsi-14')]).toEqual(['"rsi-14" desc', 'rsi-14 desc']);
  expect(findSortKey(sort, [heading])).toEqual({ name: 'rsi-14', isDescending: true });
});

test('answers of different days are asked for again, but not for ever', async () => {
  const days = { screen: '2025-01-01', explain: '2025-01-01', market: '2025-01-01' };
  const asked = [];
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  vi.spyOn(globalThis, 'fetch').mockImplementation(async (path) => {
    const route = path.split('/')[1];
    if (asked.push(route) > 100) return new Promise(() => {});
    const answer = { rows: [['A'], ['B']], date: days.screen, screenDate: days.explain, dates: [days.market] };
    return { ok: true, text: async () => JSON.stringify(answer) };
  });
  let state;
  const answers = new Answers(() => answers.follow(state));
  const countScreens = async (address) => {
    asked.length = 0;
    answers.follow((state = parseState(`where=doji&${address}`)));
    await vi.runAllTimersAsync();
    return asked.filter((route) => route === 'screen').length;
  };
  expect([await countScreens(''), await countScreens('row=B')]).toEqual([1, 0]);

  Object.assign(days, { screen: '2025-01-02', explain: '2025-01-02', market: '2025-01-02' });
  expect(await countScreens('row=A')).toBe(1);
  expect([answers.screen.current.date, answers.market.current.dates]).toEqual(['2025-01-02', ['2025-01-02']]);

  Object.assign(days, { screen: '2025-01-04', explain: '2025-01-05', market: '2025-01-03' });
  expect(await countScreens('row=B')).toBeLessThan(5);
  expect(answers.explain.status).toBe('answered');
});
