/* Ties a plain input or menu to a key of the state. */
import { element } from '../dom.js';
import type { Key, State } from '../state.js';
import type { Store } from '../store.js';
import { whenChanged } from '../view.js';

/** Returns what shows a state in the input. A date input is empty for a default, unless it is told that default. */
export function bindInput(store: Store, id: string, key: Key): (state: State, byDefault?: string) => void {
  const input = element(id) as HTMLInputElement;
  input.addEventListener('input', () => {
    // While a date is being typed, the input holds no value or a year such as 0002.
    if (input.validity.badInput || (input.type === 'date' && input.value.startsWith('0'))) return;
    store.change({ [key]: input.value }, 'typing');
  });
  let wanted = '';
  const write = (): void => {
    if (input.value !== wanted) input.value = wanted;
  };
  const writeChange = whenChanged<[string]>(write);
  input.addEventListener('blur', write);
  return (state, byDefault = '') => {
    wanted = state[key] || (document.activeElement === input && input.value === '' ? '' : byDefault);
    writeChange(wanted);
  };
}

/** The values of a menu, each with its label. */
export type Choices = readonly (readonly [value: string, label: string])[];

/** Returns what shows a state in the menu. A value from the address is added if the menu lacks it. */
export function bindMenu(store: Store, id: string, key: Key): (state: State, choices: Choices) => void {
  const menu = element(id) as HTMLSelectElement;
  menu.addEventListener('change', () => store.change({ [key]: menu.value }));
  return ({ [key]: chosen }, choices) => {
    const all: Choices = choices.some(([value]) => value === chosen) ? choices : [...choices, [chosen, chosen]];
    const isFilled = menu.length === all.length && all.every(([value], i) => menu.options[i].value === value);
    if (!isFilled) menu.replaceChildren(...all.map(([value, label]) => new Option(label, value)));
    menu.value = chosen;
  };
}
