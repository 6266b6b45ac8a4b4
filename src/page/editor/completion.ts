/* What can be typed at the cursor: indicators, columns, lists and the language's few words. */
import type { Completion as Option, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import type { Completion } from '../../jobs/commands/serve/page-api.js';

/** Among equally good matches, the user's own names come first. */
const BOOSTS: Record<Completion['kind'], number> = { definition: 3, column: 2, indicator: 1, function: 1, list: 0 };

const WORDS: readonly Option[] = Object.entries({
  and: 'Both sides are true. Also written &&',
  or: 'Either side is true. Also written ||',
  not: 'The opposite of a condition',
  in: 'One of several values: symbol in ("TCS", "INFY")',
  'crosses above': 'At or below on the bar before, and above now',
  'crosses below': 'At or above on the bar before, and below now',
  as: 'Names a column: close / sma200 as trend',
  asc: 'Sorts with the lowest first',
  desc: 'Sorts with the highest first',
}).map(([label, detail]) => ({ label, detail, type: 'word' }));

function toOption({ kind, name, help }: Completion, label = name): Option {
  return { label, detail: help, type: kind, boost: BOOSTS[kind] - (label.includes('.') ? 4 : 0) };
}

/** `rsi14` and `rsi_14` are short for `rsi(14)`. */
export const withoutPeriod = (word: string): string => word.replace(/_?\d+$/, '');

/** Whether a line ends inside quotes or a comment. */
const endsInText = (line: string): boolean => /["'#]/.test(line.replace(/"[^"]*"|'[^']*'/g, ''));

export function complete(context: CompletionContext, names: readonly Completion[]): CompletionResult | null {
  const { state, pos, explicit } = context;
  const line = state.sliceDoc(state.doc.lineAt(pos).from, pos).toLowerCase();
  const offer = (typed: string, options: Option[]) => ({ from: pos - typed.length, options });

  const inList = /\bin_list\(\s*(["'])([^"']*)$/.exec(line);
  if (inList) {
    const closing = state.sliceDoc(pos, pos + 1) === inList[1] ? '' : `${inList[1]})`;
    const lists = names.filter(({ kind }) => kind === 'list');
    return offer(
      inList[2],
      lists.map((list) => ({ ...toOption(list), apply: list.name + closing })),
    );
  }
  if (endsInText(line)) return null;

  const afterDot = /\b([a-z_]\w*)(?:\([^()]*\))?\.(\w*)$/.exec(line);
  if (afterDot) {
    const owners = [afterDot[1], withoutPeriod(afterDot[1])];
    const outputs = names.filter(({ name }) => name.includes('.') && owners.includes(name.split('.')[0]));
    return offer(
      afterDot[2],
      outputs.map((output) => toOption(output, output.name.split('.')[1])),
    );
  }

  const [word] = /\w*$/.exec(line) ?? [''];
  const isNumber = /^\d/.test(word);
  // `roc10` is complete as it stands, so Enter must not turn it into `rocr100`.
  const hasPeriod = /\d$/.test(word) && names.some(({ name }) => name === withoutPeriod(word));
  if (isNumber || (!explicit && (word === '' || hasPeriod))) return null;
  const options = names.map((one) => toOption(one, one.kind === 'list' ? `in_list("${one.name}")` : one.name));
  return offer(word, [...options, ...WORDS]);
}
