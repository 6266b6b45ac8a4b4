/* Merges one symbol's bars into its stored file. */
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { joinBars, joinColumns, type Bars, type Column, type ValueType } from '../../../core/bars.js';
import { findFiles } from '../../../io/input/index.js';
import { tryAppend } from '../../../io/output/append.js';
import { writeDraft, type Draft } from '../../../io/output/drafts.js';
import { isKnown } from '../../evaluate/cells.js';
import type { History } from '../../universe/history.js';
import { mergeRows, type RowsToMerge } from '../../universe/merge.js';
import { Neighbours } from '../../universe/neighbours.js';
import { requireOneBarLength } from '../../universe/one-bar-length.js';
import { symbolTask } from '../../universe/symbol-task.js';
import { planAddition, type Addition } from './append-bars.js';
import { fileNameOf } from './names.js';
import { readStored } from './read-stored.js';
import { encodeStored, STORED_FORMATS, tidy, type StoredFormat, type StoredSymbol } from './stored-format.js';

export interface StoreSpec {
  readonly folder: string;
  /** The folder of its `Drafts`. */
  readonly drafts: string;
  /** Whether the folder had nothing but hidden files when it was locked. */
  readonly wasEmpty: boolean;
  /** By default, that of the symbol's stored file, or else CSV. */
  readonly format?: StoredFormat;
  readonly types: ReadonlyMap<string, ValueType>;
  readonly areIndices: boolean;
  /** In ascending order: see checksums.ts. */
  readonly checksums: Float64Array;
}

export type Change = 'created' | 'updated' | 'unchanged';

interface Stored {
  readonly change: Change;
  /** Set if a new file has yet to be put in place. */
  readonly draft?: Draft;
  /** Set for a CSV file of daily or longer bars. */
  readonly checksum?: number;
}

const isSameColumn = (a: Column, b: Column = []): boolean =>
  a.length === b.length &&
  a.every((value, row) => value === b[row] || (isKnown(value) ? String(value) === String(b[row]) : !isKnown(b[row])));

const isSame = (a: Bars, b: Bars): boolean =>
  isSameColumn(a.time, b.time) && [...a.columns].every(([name, column]) => isSameColumn(column, b.columns.get(name)));

/** The files that may hold a symbol, one for each format. */
export function storedPaths(folder: string, symbol: string): string[] {
  const name = join(folder, `${fileNameOf(symbol)}.`);
  return STORED_FORMATS.map((format) => name + format);
}

/** The bars of the files at `paths`, and last the new ones. Each piece's place is its origin. */
function joinPieces(history: History, paths: readonly string[], pieces: readonly Bars[]): RowsToMerge {
  const lengths = pieces.map(({ time }) => time.length);
  const origins = joinColumns(
    lengths.map((length, origin) => new Float64Array(length).fill(origin)),
    lengths,
  ) as Float64Array;
  const pathOf = (origin: number): string => paths.at(origin) ?? history.paths().at(-1) ?? '';
  return { symbol: history.symbol, bars: joinBars(pieces), origins, pathOf };
}

interface Target {
  readonly path: string;
  readonly format: StoredFormat;
  /** The symbol's stored files, the newest last. */
  readonly paths: readonly string[];
}

function findTarget(spec: StoreSpec, symbol: string): Target {
  const candidates = storedPaths(spec.folder, symbol);
  const pathAs = (format: StoredFormat): string => candidates[STORED_FORMATS.indexOf(format)];
  const paths = (spec.wasEmpty ? [] : candidates.filter(existsSync)).sort(
    (a, b) => statSync(a).mtimeMs - statSync(b).mtimeMs,
  );
  const format = spec.format ?? STORED_FORMATS.find((one) => pathAs(one) === paths.at(-1)) ?? 'csv';
  return { path: pathAs(format), format, paths };
}

async function write(
  { drafts, wasEmpty }: StoreSpec,
  { path, format, paths }: Target,
  about: StoredSymbol,
  bars: Bars,
): Promise<Stored> {
  const { chunks, checksum } = encodeStored(format, about, bars);
  const temporary = await writeDraft(drafts, path, chunks, wasEmpty);
  return {
    change: paths.length > 0 ? 'updated' : 'created',
    // After a change of format the new file has all the bars. If the old one stayed, it would hide later corrections.
    draft: { path, temporary, replaces: paths.filter((old) => old !== path) },
    checksum,
  };
}

async function append(drafts: string, path: string, { stored, lines, checksum }: Addition): Promise<Stored> {
  if (tryAppend(path, stored.length, lines)) return { change: 'updated', checksum };
  const temporary = await writeDraft(drafts, path, [stored, lines]);
  return { change: 'updated', draft: { path, temporary, replaces: [] }, checksum };
}

/** `storedFiles` looks at the other symbols in the folder, where a stored file's bar length is in doubt. */
async function store(spec: StoreSpec, history: History, storedFiles: Neighbours): Promise<Stored> {
  const { symbol } = history;
  const target = findTarget(spec, symbol);
  const { path, format, paths } = target;
  const added = tidy(await history.all());
  const about = { symbol, types: spec.types, isIndex: spec.areIndices };
  if (paths.length === 0) return write(spec, target, about, added);
  const keepsFile = paths.join() === path;
  const addition = keepsFile && format === 'csv' && planAddition(path, about, added, spec.checksums);
  if (addition) return append(spec.drafts, path, addition);

  const types = new Map(spec.types);
  const stored: Bars[] = [];
  for (const one of paths) stored.push(await readStored(one, symbol, types));
  const rows = joinPieces(history, paths, [...stored, added]);
  await requireOneBarLength(rows, async (times, origin) =>
    origin < paths.length ? storedFiles.barLength(times, { path: paths[origin] }) : history.length,
  );
  const merged = mergeRows(rows);
  history.warn(merged.warnings);
  const bars = tidy(merged.bars);
  if (keepsFile && isSame(bars, stored[0])) return { change: 'unchanged' };
  return write(spec, target, { ...about, types }, bars);
}

export const storeTask = symbolTask('store', (spec: StoreSpec) => {
  const storedFiles = new Neighbours(async () => (await findFiles([spec.folder])).sources, {});
  return { borrowsBars: true, run: (history) => store(spec, history, storedFiles) };
});
