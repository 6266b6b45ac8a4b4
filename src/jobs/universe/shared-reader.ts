/* Reads a symbol's rows from the files that hold many symbols, in whichever way each of them was kept. */
import { joinBars, joinColumns, pickBars, pickRows, type Bars } from '../../core/bars.js';
import { countUntil } from '../../core/time.js';
import { readBlock, type CachedBlock, type CachedRows } from './cache/cached-rows.js';
import type { TraitsByOrigin } from './file-traits.js';
import { gatherKept, keptBarsOf, type KeptLocation, type KeptRows } from './kept/kept-rows.js';
import { ReportRowReader, type GatheredRows, type Reports } from './report-rows.js';
import { SharedRowReader, type SharedRows } from './shared-rows.js';
import { gatherSpilled, type SpilledRows, type SpillState } from './spilled-rows.js';

export interface Shared {
  readonly tables: SharedRows;
  readonly reports: Reports;
  readonly spilled?: SpillState;
  readonly cache?: CachedRows;
  readonly kept?: KeptRows;
}

/** Where a symbol's rows are: from `from` up to `to` among those of the tables, at `place` in the reports, and in the cache. */
export interface SharedLocation {
  readonly from: number;
  readonly to: number;
  readonly place?: number;
  /** If this is set, all its rows are there. */
  readonly spilled?: SpilledRows;
  readonly cached?: CachedBlock;
  /** Its rows in the files that a server keeps in memory. */
  readonly kept?: KeptLocation;
}

export const hasSharedRows = ({ from, to, place, cached, spilled, kept }: SharedLocation): boolean =>
  to > from || place !== undefined || cached !== undefined || spilled !== undefined || kept !== undefined;

export function joinGathered(pieces: readonly GatheredRows[]): GatheredRows {
  const origins = pieces.map((piece) => piece.origins);
  const lengths = origins.map(({ length }) => length);
  return { bars: joinBars(pieces.map(({ bars }) => bars)), origins: joinColumns(origins, lengths) as Float64Array };
}

/** Joins rows of daily reports in the order that reading all the reports at once would give. */
function joinByDay(pieces: readonly GatheredRows[]): GatheredRows {
  const { bars, origins } = joinGathered(pieces);
  const order = Int32Array.from(origins.keys()).sort((a, b) => bars.time[a] - bars.time[b] || origins[a] - origins[b]);
  return { bars: pickBars(bars, order), origins: pickRows(origins, order) as Float64Array };
}

/** Whether any of the rows are from other files than daily reports. */
export const hasTableRows = ({ from, to, spilled, kept }: SharedLocation): boolean =>
  to > from || kept?.tables !== undefined || spilled?.extents.some(({ kind }) => kind === 'tables') === true;

export class SharedReader {
  readonly traits: TraitsByOrigin;
  private readonly tables: SharedRowReader;
  private readonly reports: ReportRowReader;

  private readonly spilled: SpillState | undefined;
  private readonly cache: CachedRows | undefined;
  private readonly lastCachedDay: number;
  private readonly kept: KeptRows | undefined;

  /** With `reusesMemory`, a symbol's rows are valid only until another's are gathered. */
  constructor({ tables, reports, cache, spilled, kept }: Shared, reusesMemory = false) {
    this.kept = kept;
    this.spilled = spilled;
    this.cache = cache;
    this.lastCachedDay = cache?.days.reduce((last, day) => Math.max(last, day)) ?? -Infinity;
    this.tables = new SharedRowReader(tables);
    this.reports = new ReportRowReader(reports, reusesMemory);
    const earlier = spilled ?? kept;
    this.traits = earlier ? new Map([...earlier.traits, ...this.tables.traits]) : this.tables.traits;
  }

  /** The day of the symbol's last bar up to `until`, if the reports that were read show it at a glance. */
  findLastDay({ from, to, place, cached, kept }: SharedLocation, until: number): number | undefined {
    if (kept) {
      if (!kept.reports || kept.tables || place !== undefined || to > from) return undefined;
      const days = this.kept?.reports.time.subarray(...kept.reports);
      return days?.[countUntil(days, until) - 1];
    }
    const day = place === undefined || to > from ? undefined : this.reports.findLastDay(place, until);
    return cached && day !== undefined && day < this.lastCachedDay ? undefined : day;
  }

  /** The fast path for a symbol whose shared rows are all from kept reports, one a day. They need no merging. */
  findKeptBars({ from, to, place, kept }: SharedLocation): Bars | undefined {
    if (!kept?.reports || !kept.isOneRowADay || !this.kept || place !== undefined || to > from) return undefined;
    return keptBarsOf(this.kept.reports, kept.reports);
  }

  gather({ from, to, place, cached, spilled, kept }: SharedLocation): GatheredRows[] {
    if (spilled && this.spilled) return gatherSpilled(this.spilled, spilled.extents);
    let rows = place === undefined ? [] : [this.reports.gather(place)];
    if (cached && this.cache) rows.unshift(readBlock(this.cache, cached));
    if (kept?.reports && this.kept) {
      const own = gatherKept(this.kept.reports, kept.reports);
      rows = [rows.length > 0 ? joinByDay([own, ...rows]) : own];
    }
    if (kept?.tables && this.kept) rows.push(gatherKept(this.kept.tables, kept.tables));
    return to > from ? [...rows, this.tables.gather(from, to)] : rows;
  }

  /** The time of the symbol's last row that is not from an exchange's daily report, or -Infinity. */
  lastTimeMaybeAdjusted({ from, to, place, spilled, kept }: SharedLocation): number {
    if (spilled) return spilled.lastTimeMaybeAdjusted;
    const inReports = place === undefined ? -Infinity : this.reports.lastTimeMaybeAdjusted(place);
    return Math.max(inReports, this.tables.lastTimeMaybeAdjusted(from, to), kept?.lastTimeMaybeAdjusted ?? -Infinity);
  }
}
