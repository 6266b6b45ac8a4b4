/* One text cell to its value, for whatever the scanner does not read: odd CSV lines, and Parquet's strings. */
import { columnName } from '../../core/bars.js';
import { type Damage, quoted } from './damage.js';
import type { Slot } from './layout/plan.js';
import { parseClock } from './spelling/dates.js';
import { isBlank, parseCondition } from './spelling/numbers.js';
import type { Style } from './spelling/style.js';

const EXPECTED = {
  number: 'a number',
  date: 'a date',
  clock: 'a time of day',
  condition: 'true or false',
  text: 'text',
};

export class CellReader {
  /** Whether every date so far was an epoch or marked as UTC. */
  utc = true;

  constructor(
    private readonly headers: readonly string[],
    private readonly style: Style,
    private readonly damage: Damage,
    /** The line being read. */
    private readonly line: () => number | undefined,
  ) {}

  /** Undefined for garbage. */
  parse(text: string, kind: Slot['kind']): number | undefined {
    if (kind === 'number') return this.style.number(text, this.line);
    if (kind === 'condition') return parseCondition(text);
    if (kind === 'clock') return isBlank(text) ? 0 : parseClock(text)?.time;
    const stamp = this.style.stamp(text, this.line);
    if (stamp && !stamp.utc) this.utc = false;
    return stamp?.time;
  }

  /** Garbage is reported, and unknown. */
  read(text: string, slot: Slot): number {
    return this.parse(text, slot.kind) ?? this.reject(text, slot);
  }

  reject(text: string, { place, kind }: Slot): number {
    this.damage.add(`${columnName(this.headers[place]) || kind} ${quoted(text)} is not ${EXPECTED[kind]}`, this.line);
    return NaN;
  }
}
