/* From columns as Parquet stores them to what the plan asks for: a date may be a string or a number, a price a string. */
import type { SchemaElement } from 'hyparquet';
import type { Column } from '../../../core/bars.js';
import { InputError } from '../../../core/errors.js';
import { formatTime } from '../../../core/time.js';
import type { Rows } from '../assemble.js';
import { CellReader } from '../cells.js';
import { textOf } from '../columns.js';
import type { Damage } from '../damage.js';
import type { Slot } from '../layout/plan.js';
import { isPlausible, stampOfNumber } from '../spelling/dates.js';
import { inZone, zoneOf } from '../spelling/zones.js';
import { type Stored, storedIn } from './chunks.js';
import type { ParquetFile } from './file.js';
import { zoneNameOf } from './zone.js';

export function textOfStored(value: number, stored: Stored | undefined): string {
  if (stored === 'condition') return String(value === 1);
  if (stored === 'number' || !isPlausible(value)) return String(value);
  return stored === 'clock' ? formatTime(value, true).slice(11) : formatTime(value);
}

function asText(column: Column, stored: Stored | undefined): Column {
  if (column instanceof Float64Array)
    return Array.from(column, (value) => (Number.isNaN(value) ? null : textOfStored(value, stored)));
  const cleaned = new Map([...new Set(column)].map((cell) => [cell, cell && textOf(cell)]));
  return column.map((cell) => cleaned.get(cell) || null);
}

/** The next row with an infinite number, or with a date that is missing or centuries away; -1 if none. */
function nextAbsurd(column: Float64Array, isTime: boolean, from: number): number {
  for (let row = from; row < column.length; row++) {
    if (isTime ? !isPlausible(column[row]) : Math.abs(column[row]) === Infinity) return row;
  }
  return -1;
}

/** Timestamps on the clock of their zone, and whether that is still UTC. */
function onOwnClock(file: ParquetFile, element: SchemaElement, times: Float64Array): [Float64Array, boolean] {
  const logical = element.logical_type;
  if (storedIn(element) === 'date' || (logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC))
    return [times, false];
  let name;
  try {
    name = zoneNameOf(file.metadata.key_value_metadata, element.name);
  } catch {
    throw new InputError(file.path, 'damaged Parquet (its time zone cannot be read)');
  }
  if (name === undefined) return [times, true];
  const zone = zoneOf(name.replace(/^dateutil\/(.*zoneinfo\/)?/, ''));
  if (!zone) throw new InputError(file.path, `its dates are in an unknown time zone, "${name}"`);
  return [inZone(times, zone), false];
}

/** A row's number, from 1, stands for its line in messages. */
export function convertRows(
  file: ParquetFile,
  slots: readonly Slot[],
  read: (place: number) => Column,
  damage: Damage,
  rowsBefore: number,
): Rows {
  let row = 0;
  const cells = new CellReader(file.headers, file.style, damage, () => rowsBefore + row + 1);

  const convert = (slot: Slot, column: Column): Column => {
    const { element } = file.fields[slot.place];
    const stored = storedIn(element);
    if (slot.kind === 'text') return asText(column, stored);
    const isTime = stored === 'date' || stored === 'timestamp';
    const asStored = slot.kind === 'date' ? isTime : slot.kind === stored;

    if (column instanceof Float64Array && asStored) {
      for (row = nextAbsurd(column, isTime, 0); row >= 0; row = nextAbsurd(column, isTime, row + 1)) {
        column[row] = cells.reject(Number.isNaN(column[row]) ? '' : String(column[row]), slot);
      }
      if (!isTime) return column;
      const [times, utc] = onOwnClock(file, element, column);
      cells.utc = utc;
      return times;
    }
    const values = new Float64Array(column.length);
    for (row = 0; row < values.length; row++) {
      const cell = column[row];
      const stamp = slot.kind === 'date' && typeof cell === 'number' ? stampOfNumber(cell, file.style) : undefined;
      if (stamp?.utc === false) cells.utc = false;
      values[row] =
        stamp?.time ??
        cells.read(
          typeof cell === 'number' ? (Number.isNaN(cell) ? '' : textOfStored(cell, stored)) : (cell ?? '').trim(),
          slot,
        );
    }
    return values;
  };

  const columns: Column[] = [];
  for (const slot of slots) columns[slot.place] = convert(slot, read(slot.place));
  return { count: columns[slots[0].place].length, columns, utc: cells.utc };
}
