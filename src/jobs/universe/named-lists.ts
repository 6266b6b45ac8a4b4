/* The lists that `in_list` can name: those of `--list` and of the folders. Each is read only if the query uses it. */
import { listKey, type DatedValues, type Fact } from '../../core/facts.js';
import type { ListFile } from '../../io/lists/list.js';
import type { Membership } from '../../io/lists/members.js';
import type { Diagnostics } from '../context/diagnostics.js';
import type { Renamer } from './renames.js';

export interface ListFiles {
  readonly name: string;
  readonly files: readonly ListFile[];
}

export interface NamedList {
  readonly fact: Fact;
  /** The first date that its files give members for. Earlier dates use those members. Undefined if it has no dates. */
  readonly knownFrom?: number;
  /** How many symbols are in it now. */
  readonly size: number;
  /** The symbols of its rows that have no date. */
  readonly undated: readonly string[];
}

/** Whether a symbol is in the list, as a value for each date on which that may change. */
function toDatedValues(spells: readonly Membership[]): DatedValues {
  const times = [...new Set([-Infinity, ...spells.flatMap(({ from, to }) => [from, to])])].sort((a, b) => a - b);
  return { times, values: times.map((time) => Number(spells.some(({ from, to }) => time >= from && time < to))) };
}

async function readNamedList(
  { name, files }: ListFiles,
  diagnostics: Diagnostics,
  renamer?: Renamer,
): Promise<NamedList> {
  const { readMembers } = await import('../../io/lists/members.js');
  const spells = new Map<string, Membership[]>();
  const starts: number[] = [];
  const current = new Set<string>();
  const undated: string[] = [];
  for (const { path, options } of files) {
    const { members, warnings } = await readMembers(path, options);
    diagnostics.warn(warnings);
    const first = members.reduce((least, { from }) => Math.min(least, from), Infinity);
    if (Number.isFinite(first)) starts.push(first);
    for (const member of members) {
      // A row with no date may have the symbol from before a rename, or one that was given out again since.
      const names = [renamer?.currentName(member.symbol, member.from) ?? member.symbol];
      if (member.to === Infinity) current.add(names[0]);
      if (member.from === -Infinity) {
        names.push(member.symbol);
        undated.push(member.symbol);
      }
      const spell = member.from === first ? { ...member, from: -Infinity } : member;
      for (const one of names) spells.set(one, [...(spells.get(one) ?? []), spell]);
    }
  }
  if (spells.size === 0)
    diagnostics.warn([
      {
        cause: '{n} {list is|lists are} empty',
        detail: name,
        advice: "in_list is false for every symbol. Check the list's file.",
      },
    ]);
  const patterns = [...spells.keys()].filter((symbol) => /[*?]/.test(symbol));
  diagnostics.warn(
    patterns.map((detail) => ({
      cause: '{n} {entry|entries} in a list {has|have} a * or ?, and {matches|match} nothing',
      detail,
      advice: 'in_list takes whole symbols. Write each one out, or give the pattern to --symbols.',
    })),
  );
  const isAlwaysIn = (own: Membership[]) => own.some(({ from, to }) => from === -Infinity && to === Infinity);
  const bySymbol = new Map(
    [...spells].map(([symbol, own]) => [symbol, isAlwaysIn(own) ? 1 : toDatedValues(own)] as const),
  );
  return {
    fact: { type: 'condition', bySymbol, otherwise: 0 },
    knownFrom: starts.length > 0 ? Math.max(...starts) : undefined,
    size: current.size,
    undated,
  };
}

export class NamedLists {
  /** By their names as they were given. */
  readonly alreadyRead = new Map<string, NamedList>();
  private readonly byKey: ReadonlyMap<string, ListFiles>;

  /** Of two lists with one name, the later replaces the earlier. */
  constructor(
    lists: readonly ListFiles[],
    private readonly diagnostics: Diagnostics,
    private readonly renamer?: Renamer,
  ) {
    this.byKey = new Map(lists.map((list) => [listKey(list.name), list]));
  }

  get names(): string[] {
    return [...this.byKey.values()].map(({ name }) => name);
  }

  /** `name` must be one of `names`, in any spelling. */
  async read(name: string): Promise<NamedList> {
    const files = this.byKey.get(listKey(name));
    if (!files) throw new Error(`no list named ${name}`);
    const list = this.alreadyRead.get(files.name) ?? (await readNamedList(files, this.diagnostics, this.renamer));
    this.alreadyRead.set(files.name, list);
    return list;
  }
}
