import type { ValueType } from '../../core/bars.js';
import { haveSameKind } from '../../core/column-kinds.js';
import { InputError } from '../../core/errors.js';
import { describeFile, readTable } from '../../io/input/index.js';
import type { Description, ReadOptions, Source } from '../../io/input/table.js';
import { rememberNothing } from './remember.js';

/** A column's type is the one that most of the first few files with values in it show. */
const VOTES_WANTED = 3;
/** A column that is there but empty in so many files is taken to hold numbers. */
const MOST_EMPTY = 50;

/** The types of the columns beyond the fields. Files' headers are read only as far as it takes to tell. */
export class Schema {
  readonly types = new Map<string, ValueType>();
  /** The types of headers such as `ltp`, whose columns go by their role. They join `types` only when searched for. */
  readonly secondNames = new Map<string, ValueType>();
  /**
   * The second names that a query must replace by their role, as `open_price` by `open`. Under their own name they
   * would not be adjusted and resampled as the role is.
   */
  readonly replacements = new Map<string, string>();
  /** The roles that each second name has in the files. */
  private readonly roles = new Map<string, Set<string>>();
  private readonly votes = new Map<string, { shown: ValueType[]; empty: number }>();
  /** One file for each list of columns that has been seen. */
  private readonly layouts = new Map<string, { source: Source; names: string[] }>();
  private described = 0;
  /** By the file's index. Runs over the same files may share it. */
  private descriptions: Description[] | undefined;

  constructor(
    private readonly sources: readonly Source[],
    private readonly options: ReadOptions,
    private readonly remember = rememberNothing,
  ) {}

  /** Reads headers until the type of `column` is known, or all headers if none is named. False if all were read before. */
  async search(column?: string): Promise<boolean> {
    const start = this.described;
    const isKnown = ({ shown = [] as ValueType[], empty = 0 } = {}): boolean =>
      shown.length >= VOTES_WANTED || empty >= MOST_EMPTY;
    const name = column ?? '';
    // An unreadable file is reported when the run gets to it, unless it is all that there is.
    const mustRead = column !== undefined && this.sources.length === 1;
    while (this.described < this.sources.length && !isKnown(this.votes.get(name)) && !this.secondNames.has(name))
      await this.describeNext(mustRead);
    const isReplaced = await this.findReplacement(name);
    const type = this.types.has(name) ? undefined : this.secondNames.get(name);
    if (type) this.types.set(name, type);
    return this.described > start || type !== undefined || isReplaced;
  }

  /** Reads headers until no further one could change the type of any of these columns. */
  async searchAll(columns: Iterable<string>): Promise<void> {
    for (const name of columns) {
      while (this.described < this.sources.length && (this.votes.get(name)?.shown.length ?? 0) < VOTES_WANTED)
        await this.describeNext(false);
    }
  }

  /** Every column of the files. Beside files of stocks, an exchange's index files add none: they would be empty. */
  async findAllColumns(): Promise<Map<string, ValueType>> {
    await this.search();
    const ofStocks = new Set<string>();
    for (const { source, names } of this.layouts.values()) {
      if (this.layouts.size === 1 || !(await this.holdsIndices(source))) for (const name of names) ofStocks.add(name);
    }
    const names = ofStocks.size > 0 ? ofStocks : this.types.keys();
    return new Map([...names].map((name) => [name, this.types.get(name) ?? 'number']));
  }

  /** A name is replaced only if no file means another column by it. Returns whether a new replacement was found. */
  private async findReplacement(name: string): Promise<boolean> {
    const roles = this.roles.get(name) ?? new Set();
    const [role = name] = roles;
    if (this.replacements.has(name) || haveSameKind(name, role)) return false;
    while (this.described < this.sources.length) await this.describeNext(false);
    if (roles.size === 1 && !this.votes.has(name)) this.replacements.set(name, role);
    return this.replacements.has(name);
  }

  private async describeNext(mustRead: boolean): Promise<void> {
    const { sources, options } = this;
    const file = this.described++;
    const source = sources[file];
    this.descriptions ??= await this.remember(['headers', options], sources, () => Promise.resolve([]));
    try {
      const { columns, secondNames } = (this.descriptions[file] ??= await describeFile(source, options));
      const names = columns.map((one) => one.name);
      this.layouts.set(names.join(), { source, names });
      for (const one of columns) this.vote(one);
      for (const { name, type, role } of secondNames) {
        this.secondNames.set(name, type);
        this.roles.set(name, (this.roles.get(name) ?? new Set<string>()).add(role));
      }
    } catch (error) {
      if (mustRead || !(error instanceof InputError)) throw error;
    }
  }

  private async holdsIndices(source: Source): Promise<boolean> {
    const request = { options: this.options, columns: [], newest: { bars: 1, until: Infinity }, splittable: true };
    try {
      return (await readTable(source, request)).indices === true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  private vote({ name, type, isEmpty }: { name: string; type: ValueType; isEmpty: boolean }): void {
    const votes = this.votes.get(name) ?? { shown: [], empty: 0 };
    this.votes.set(name, votes);
    if (isEmpty) votes.empty++;
    else if (votes.shown.length < VOTES_WANTED) votes.shown.push(type);
    const { shown } = votes;
    this.types.set(
      name,
      shown.find((one, i) => shown.includes(one, i + 1)) ??
        (shown.includes('number') ? 'number' : (shown.at(0) ?? type)),
    );
  }
}
