/* `--renames`: bars under an old symbol go to the one that it has now. */
import { bareName, symbolLookup } from '../../core/symbols.js';
import type { Table } from '../../io/input/table.js';
import type { Renames } from '../../io/lists/renames.js';

type Changes = ReturnType<Renames['get']>;

export class Renamer {
  private readonly lookUp: (symbol: string) => Changes;
  /** Daily reports ask about the same thousands of symbols again and again. */
  private readonly known = new Map<string, Changes | null>();
  /** For each symbol, the names that its bars have been found to go to, each for a stretch between two changes. */
  private readonly stretches = new Map<string, { name: string; from: number; to: number }[]>();

  /**
   * Set `willBeAppliedAgain` if the renamed bars are stored and read later with the same renames. Bars are then left under
   * their old symbol where the new one was another company's at the time, since the second pass would give them to that company.
   */
  constructor(
    renames: Renames,
    private readonly willBeAppliedAgain = false,
  ) {
    this.lookUp = symbolLookup(renames);
  }

  knows(symbol: string): boolean {
    return this.changesOf(symbol) !== undefined;
  }

  /** Follows the changes of name after `time`. An earlier change belongs to another company that once had this name. */
  currentName(symbol: string, time: number): string {
    if (!this.knows(symbol)) return symbol;
    const seen = new Set<string>();
    for (let since = time; !seen.has(`${symbol} ${since}`);) {
      seen.add(`${symbol} ${since}`);
      const change = this.changesOf(symbol)?.find((one) => one.time === undefined || one.time > since);
      if (!change) break;
      // OLD.NS becomes NEW.NS, so that it merges with files that are spelled that way.
      symbol = bareName(change.to) === change.to ? respelled(symbol, change.to) : change.to;
      since = change.time ?? since;
    }
    return symbol;
  }

  /** The symbol that a bar goes to. Daily reports ask for each day, so the answer is kept between two changes. */
  nameForBar(symbol: string, time: number): string {
    const known = this.stretches.get(symbol) ?? [];
    for (let i = 0; i < known.length; i++) if (time >= known[i].from && time < known[i].to) return known[i].name;
    const name = this.currentName(symbol, time);
    if (this.willBeAppliedAgain) return this.currentName(name, time) !== name ? symbol : name;
    const times = this.changesOf(symbol)?.map((change) => change.time) ?? [];
    if (times.every((one) => one !== undefined)) {
      const from = Math.max(...times.filter((one) => one <= time));
      this.stretches.set(symbol, [...known, { name, from, to: Math.min(...times.filter((one) => one > time)) }]);
    }
    return name;
  }

  apply(table: Table): Table {
    const { dailyReport: day } = table;
    if (day !== undefined) {
      const symbols = table.symbols.map((symbol) => (this.knows(symbol) ? this.nameForBar(symbol, day) : symbol));
      const added = symbols.filter((symbol, i) => symbol !== table.symbols[i]);
      const renamed = new Set(added);
      const areDistinct = symbols.filter((symbol) => renamed.has(symbol)).length === renamed.size;
      if (areDistinct) return { ...table, symbols };
    }
    return this.applyByRow(table);
  }

  private changesOf(symbol: string): Changes {
    let changes = this.known.get(symbol);
    if (changes === undefined) this.known.set(symbol, (changes = this.lookUp(symbol) ?? null));
    return changes ?? undefined;
  }

  private applyByRow(table: Table): Table {
    const changes = table.symbols.map((symbol) => this.changesOf(symbol));
    const names = new Map<string, string>();
    const indices = new Map<string, number>();
    const symbolOfRow = new Int32Array(table.time.length);
    for (let row = 0; row < symbolOfRow.length; row++) {
      const own = table.symbolOfRow?.[row] ?? 0;
      let symbol = table.symbols[own];
      if (changes[own]) {
        const key = `${symbol} ${this.willBeAppliedAgain ? table.time[row] : changes[own].findIndex(({ time = Infinity }) => time > table.time[row])}`;
        names.set(key, (symbol = names.get(key) ?? this.nameForBar(symbol, table.time[row])));
      }
      if (!indices.has(symbol)) indices.set(symbol, indices.size);
      symbolOfRow[row] = indices.get(symbol) ?? 0;
    }
    const isOne = indices.size === 1;
    return {
      ...table,
      symbols: [...indices.keys()],
      symbolOfRow: isOne ? undefined : symbolOfRow,
      ordered: isOne && table.ordered,
    };
  }
}

function respelled(symbol: string, name: string): string {
  const bare = bareName(symbol);
  const at = symbol.indexOf(bare, bare.includes(':') ? 0 : symbol.indexOf(':') + 1);
  return symbol.slice(0, at) + name + symbol.slice(at + bare.length);
}
