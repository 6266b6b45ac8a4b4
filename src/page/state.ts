/* All that the page shows follows from its state, and the address holds all of the state. */
import type { Question } from '../jobs/commands/serve/page-api.js';

/** The settings that a saved scan may bring, and for which the page has no box. */
export const SCAN_SETTINGS = ['limit', 'session', 'maxAge', 'symbols', 'exclude', 'benchmark', 'scan'] as const;
const QUESTION_KEYS = ['where', 'select', 'sort', 'asOf', 'timeframe', 'new', ...SCAN_SETTINGS] as const;

const KEYS = [
  ...QUESTION_KEYS,
  // The scan that the question started from.
  'name',
  'tab',
  // The chosen row's symbol, and a symbol that was looked up. The second need not be among the rows.
  ...(['row', 'symbol', 'chart'] as const),
  ...(['hold', 'backtestFrom', 'backtestBy'] as const),
  ...(['breadthFrom', 'among', 'breadthBy'] as const),
] as const;

export type Key = (typeof KEYS)[number];

/** An empty text is the default. */
export type State = Readonly<Record<Key, string>>;

export const TABS = ['matches', 'backtest', 'breadth'] as const;
export type Tab = (typeof TABS)[number];

/** What some keys may hold. Anything else in an address is dropped. */
const ALLOWED: Partial<Record<Key, RegExp>> = {
  limit: /^\d+$/,
  maxAge: /^\d+$/,
  new: /^true$/,
  tab: /^(backtest|breadth)$/,
  chart: /^week$/,
  backtestBy: /^(year|symbol)$/,
};

/** `asOf` is `as-of` in the address, as on the command line. */
export const spell = (key: Key): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export function parseState(query: string): State {
  const given = new URLSearchParams(query);
  const read = (key: Key): string => {
    const text = given.get(spell(key)) ?? '';
    // The editor has one character for a line break, and the server's offsets must agree with it.
    return (ALLOWED[key]?.test(text) ?? true) ? text.replace(/\r\n?/g, '\n') : '';
  };
  return Object.fromEntries(KEYS.map((key) => [key, read(key)])) as State;
}

export const formatState = (state: State): string =>
  String(new URLSearchParams(KEYS.filter((key) => state[key] !== '').map((key) => [spell(key), state[key]])));

export const tabOf = ({ tab }: State): Tab => TABS.find((one) => one === tab) ?? 'matches';

export const hasFilter = ({ where }: State): boolean => where.trim() !== '';

export function toQuestion(state: State): Question {
  const given = QUESTION_KEYS.filter((key) => state[key].trim() !== '');
  return {
    ...Object.fromEntries(given.map((key) => [key, state[key]])),
    limit: state.limit === '' ? undefined : Number(state.limit),
    maxAge: state.maxAge === '' ? undefined : Number(state.maxAge),
    new: state.new === '' ? undefined : true,
  };
}

/** Every part of the question, so that nothing is left over from the one before. */
export const fromQuestion = (question: Question): Partial<State> =>
  Object.fromEntries(QUESTION_KEYS.map((key) => [key, question[key] === false ? '' : String(question[key] ?? '')]));
