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

/** The last plan that `planNumbers` made for each layout. */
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

function buildPlan(layout: FileLayout, request: ReadRequest, typeOf: (column: FileColumn) => ValueType): ReadPlan {
  const { columns } = request;
  const { adjusted } = request.options;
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
    const kind = typeOf(column);
    for (const place of column.places) if (place >= 0) slots.set(place, { place, kind });
  }
  for (const place of layout.contracts ? listContractPlaces(layout.contracts) : []) {
    if (!slots.has(place)) slots.set(place, { place, kind: 'text' });
  }
  return { wanted, sources, slots: [...slots.values()] };
}

/** A plan that takes every column of unknown type for numbers. It does not depend on any file's cells. */
export function planNumbers(layout: FileLayout, request: ReadRequest): ReadPlan {
  const { columns } = request;
  const { adjusted } = request.options;
  const last = lastPlans.get(layout);
  if (last?.columns === columns && last.adjusted === adjusted) return last.plan;
  const plan = buildPlan(layout, request, ({ type }) => type ?? 'number');
  lastPlans.set(layout, { columns, adjusted, plan });
  return plan;
}

const hasType = ({ type }: FileColumn): boolean => type !== undefined;

export const knowsEveryType = ({ sources }: ReadPlan): boolean => sources.every(hasType);

export function planRead(sheet: Sheet, layout: FileLayout, request: ReadRequest): ReadPlan {
  const plan = planNumbers(layout, request);
  if (knowsEveryType(plan)) return plan;
  const { guessesTypes = true } = request;
  return buildPlan(layout, request, (column) => (guessesTypes ? detectType(sheet, column) : (column.type ?? 'text')));
}
