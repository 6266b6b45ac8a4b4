/* Which of a file's columns a request needs, and how each is to be read. */
import type { ValueType } from '../../../core/bars.js';
import type { ReadRequest } from '../table.js';
import { listContractPlaces } from './contract-columns.js';
import { type FileLayout, type FileColumn, detectType } from './layout.js';
import type { Sheet } from './sheet.js';

export interface Slot {
  readonly place: number;
  readonly kind: ValueType | 'clock';
}

export interface ReadPlan {
  /** The columns to return. */
  readonly wanted: readonly string[];
  /** The file's columns that must be read to produce them. */
  readonly sources: readonly (FileColumn & { readonly name: string })[];
  readonly slots: readonly Slot[];
}

/** The last plan for each layout. A plan is kept only if it does not depend on one file's cells. */
const lastPlans = new WeakMap<
  FileLayout,
  { columns: ReadRequest['columns']; adjusted: boolean | undefined; plan: ReadPlan }
>();

export function stampSlots({ date, clock }: FileLayout): Slot[] {
  const slots: Slot[] = [
    { place: date, kind: 'date' },
    { place: clock, kind: 'clock' },
  ];
  return slots.filter(({ place }) => place >= 0);
}

/** Whether the wanted columns are just the file's own columns of numbers, as the fast paths need. */
export const readsOnlyNumbers = ({ wanted, sources, slots }: ReadPlan): boolean =>
  sources.length === wanted.length &&
  sources.every(
    ({ name, places }) =>
      wanted.includes(name) && slots.some(({ place, kind }) => place === places[0] && kind === 'number'),
  );

export function planRead(sheet: Sheet, layout: FileLayout, request: ReadRequest): ReadPlan {
  const { columns, guessesTypes = true } = request;
  const { adjusted } = request.options;
  const last = lastPlans.get(layout);
  if (last?.columns === columns && last.adjusted === adjusted) return last.plan;

  const wanted =
    columns === 'all'
      ? layout.availableColumns
      : [...layout.columns.keys()].filter((name) => name === 'close' || columns.includes(name));
  const needed = new Set(wanted.flatMap((name) => layout.columns.get(name)?.derived?.from ?? name)).add('series');
  if (adjusted) needed.add('adj_close');
  const sources = [...layout.columns].flatMap(([name, column]) => (needed.has(name) ? { name, ...column } : []));

  const slots = new Map(stampSlots(layout).map((slot) => [slot.place, slot]));
  if (layout.symbol >= 0) slots.set(layout.symbol, { place: layout.symbol, kind: 'text' });
  for (const column of sources) {
    const kind = guessesTypes ? detectType(sheet, column) : (column.type ?? 'text');
    for (const place of column.places) if (place >= 0) slots.set(place, { place, kind });
  }
  for (const place of layout.contracts ? listContractPlaces(layout.contracts) : []) {
    if (!slots.has(place)) slots.set(place, { place, kind: 'text' });
  }
  const plan = { wanted, sources, slots: [...slots.values()] };
  if (sources.every(({ type }) => type)) lastPlans.set(layout, { columns, adjusted, plan });
  return plan;
}
