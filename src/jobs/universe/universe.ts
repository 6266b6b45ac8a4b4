import { isSameSymbol } from '../../core/symbols.js';
import type { Outcome } from '../context/outcome.js';
import type { Pool, TaskOptions } from '../pool/pool.js';
import { History, type Location } from './history.js';
import { missingDays, type DayReport, type MissingDayWarning, type Verdicts } from './missing-days.js';
import { FileReader, type ReadSpec } from './reader.js';
import { SharedReader, type Shared } from './shared-reader.js';
import { findShortReports } from './short-reports.js';
import type { SymbolTask } from './symbol-task.js';

/** A symbol of the universe, and where its bars are. */
export type Member = Location;

export interface SymbolOutcome<Result> {
  readonly member: Member;
  readonly outcome: Outcome<Result>;
}

export type OnProgress = (done: number, count: number, unit: 'files' | 'symbols') => void;

/** An exchange's daily report that was read without a warning. */
export interface ReportFile extends DayReport {
  readonly availableColumns: readonly string[];
}

/** What reading the files found. */
export interface Contents {
  /** Every symbol that was seen, wanted or not, in order. */
  readonly members: readonly Member[];
  /** The members that are in an exchange's table of index values. */
  readonly indices: ReadonlySet<Member>;
  /** The columns that any file has. */
  readonly availableColumns: ReadonlySet<string>;
  readonly shared: Shared;
  readonly reports: readonly DayReport[];
  readonly reportFiles: readonly ReportFile[];
  readonly verdicts: Verdicts;
}

export interface RunTaskOptions<Result> extends Pick<TaskOptions, 'meanwhile'> {
  /** Outcomes from the one-pass path. These members are not run again. */
  readonly done?: ReadonlyMap<Member, Outcome<Result>>;
  /** How many symbols the work may run ahead of whoever takes the outcomes. */
  readonly ahead?: number;
}

/** The symbols in a run's files. `loadUniverse` makes one. */
export class Universe {
  readonly members: Contents['members'];
  readonly availableColumns: Contents['availableColumns'];
  readonly reports: Contents['reports'];
  private readonly reader: FileReader;
  private sharedReader: SharedReader | undefined;

  constructor(
    readonly readSpec: ReadSpec,
    private readonly contents: Contents,
    private readonly pool: Pool,
    private readonly onProgress?: OnProgress,
  ) {
    ({ members: this.members, availableColumns: this.availableColumns, reports: this.reports } = contents);
    this.reader = new FileReader(readSpec);
  }

  /** The symbols that the run is about. Indices are among them only if asked for, or if there is nothing else. */
  selected(benchmark?: Member): Member[] {
    const { indices } = this.contents;
    const wantsIndices = this.readSpec.selection.symbols !== undefined || indices.size === this.members.length;
    return this.members.filter(
      (member) => member !== benchmark && this.reader.selects(member.symbol) && (wantsIndices || !indices.has(member)),
    );
  }

  /** The indices that `selected` leaves out. */
  unselectedIndices(): Member[] {
    const selected = new Set(this.selected());
    return this.members.filter(
      (member) => this.contents.indices.has(member) && !selected.has(member) && this.reader.selects(member.symbol),
    );
  }

  /** The trading days up to `until` that a folder of daily reports lacks, for all symbols or for some. */
  async missingDays(until = Infinity): Promise<MissingDayWarning[]> {
    const { reports, verdicts } = this.contents;
    const past = reports.filter(({ day }) => day <= until);
    return [
      ...(await missingDays(this.readSpec, past, verdicts)),
      ...(await findShortReports(this.readSpec, reports, until)),
    ];
  }

  /** The members that a name may mean: `TCS` finds `TCS.NS` too, unless a member is spelled exactly `TCS`. */
  named(name: string): Member[] {
    const found = this.members.filter(({ symbol }) => isSameSymbol(symbol, name.toUpperCase()));
    const exact = found.filter(({ symbol }) => symbol === name.toUpperCase());
    return exact.length > 0 ? exact : found;
  }

  /** A symbol's bars, to be read on this thread. */
  historyOf(member: Member): History {
    return new History(member, this.reader, (this.sharedReader ??= new SharedReader(this.contents.shared)));
  }

  /** Runs a task for each of `members` on the pool's threads, and yields the outcomes in order, some at a time. */
  async *runTask<Input, Result>(
    task: SymbolTask<Input, Result>,
    input: Input,
    members: readonly Member[],
    { done, ahead, meanwhile }: RunTaskOptions<Result> = {},
  ): AsyncGenerator<SymbolOutcome<Result>[]> {
    let next = 0;
    /** Takes members in order, for as long as each has an outcome in `done` or the next one of `arrived`. */
    const inOrder = (arrived: Outcome<Result>[]): SymbolOutcome<Result>[] => {
      const ready: SymbolOutcome<Result>[] = [];
      arrived.reverse();
      for (let outcome; next < members.length && (outcome = done?.get(members[next]) ?? arrived.pop());) {
        ready.push({ member: members[next++], outcome });
      }
      return ready;
    };
    yield inOrder([]);

    const locations = members.slice(next).filter((member) => !done?.has(member));
    const queue = { readSpec: this.readSpec, shared: this.contents.shared, locations, input };
    const onProgress = (count: number, total: number): void => this.onProgress?.(count, total, 'symbols');
    for await (const arrived of this.pool.run(task, queue, locations.length, { ahead, onProgress, meanwhile })) {
      yield inOrder(arrived);
    }
  }
}
