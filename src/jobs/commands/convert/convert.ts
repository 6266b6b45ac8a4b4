/* `indica convert`: any readable input to one clean file per symbol, merged into what is there. */

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Source } from '../../../io/input/table.js';
import { withWriteErrors } from '../../../io/output/descriptor.js';
import { withDrafts } from '../../../io/output/drafts.js';
import { withFolderLock } from '../../../io/output/lock.js';
import { requireSymbols, warnOfAbsentSymbols } from '../../evaluate/requirements.js';
import type { Run } from '../../evaluate/run.js';
import { collect } from '../../pool/pool.js';
import { loadUniverse, type Spill } from '../../universe/load.js';
import { estimateTime } from '../../universe/sources.js';
import { SpillFile } from '../../universe/spill-file.js';
import type { Member, Universe } from '../../universe/universe.js';
import { inspectTask } from '../check/inspect.js';
import { addChecksums, readChecksums } from './checksums.js';
import { findSkippedDays } from './continuity.js';
import { identityOf, inputError, separateInputs, type ConvertInputs } from './inputs.js';
import { findShortReport } from './short-report.js';
import { storedPaths, storeTask, type Change, type StoreSpec } from './store.js';

export type Converted = Record<Change | 'failed', number>;

/** A market's indices are stored too, for its benchmark, in this folder of the output. */
const INDICES_FOLDER = 'indices';

/** Prices are stored as they are, also from a folder whose market.toml asks for the adjusted close. */
const unadjusted = (source: Source): Source =>
  source.options?.adjusted ? { ...source, options: { ...source.options, adjusted: false } } : source;

/** Throws if storing these symbols in `folder` would replace one of the run's lists, or a `foreign` file. */
function refuseOverwrites(
  run: Run,
  foreign: ConvertInputs['foreign'],
  folder: string,
  members: readonly Member[],
): void {
  const inputs = new Set([...foreign, ...run.otherInputs.map(identityOf)]);
  inputs.delete(undefined);
  const written = inputs.size > 0 ? members.flatMap(({ symbol }) => storedPaths(folder, symbol)) : [];
  const clash = written.find((path) => inputs.has(identityOf(path)));
  if (clash !== undefined) throw inputError(clash);
}

export interface ConvertOptions extends Pick<StoreSpec, 'folder' | 'format'> {
  /** Called if another run has the folder. */
  readonly onWait?: () => void;
  /** Where the checksums of stored files are kept. */
  readonly cacheFolder?: string;
  readonly spill?: Partial<Omit<Spill, 'file'>>;
}

/** Rows of many-symbol files beyond this many bytes wait on the output's disk. Two years of NSE's reports fit. */
const MOST_BYTES_HELD = 200e6;

/** `paths` are the run's, as they were given. The folder may lie inside one of them, and is then not read as an input. */
export async function convert(run: Run, paths: readonly string[], options: ConvertOptions): Promise<Converted> {
  const file = new SpillFile(options.folder);
  try {
    return await convertWith({ file, mostBytes: MOST_BYTES_HELD, ...options.spill }, run, paths, options);
  } finally {
    file.close();
  }
}

async function convertWith(
  spill: Spill,
  run: Run,
  paths: readonly string[],
  { folder, format, onWait, cacheFolder }: ConvertOptions,
): Promise<Converted> {
  const markets = run.markets.map(({ file }) => file).filter((file) => identityOf(file.folder) !== identityOf(folder));
  const indicesFolder = join(folder, INDICES_FOLDER);
  const outside = separateInputs(paths, run.sources, folder, { format, cacheFolder });
  const inputs =
    run.markets.length > 0 ? separateInputs(paths, outside.sources, indicesFolder, { format, cacheFolder }) : outside;
  const keepsRenames = markets.some(({ renames }) => renames.length > 0);
  const readSpec = { ...run.readSpec('all'), sources: inputs.sources.map(unadjusted), keepsRenames };
  await run.pool.prepareFor(estimateTime(readSpec.sources, true));
  const { universe } = await loadUniverse(readSpec, run, { spill });
  const [members, indices] = [universe.selected(), markets.length > 0 ? universe.unselectedIndices() : []];
  warnOfAbsentSymbols(run, universe);
  requireSymbols(run, members);
  refuseOverwrites(run, outside.foreign, folder, members);
  refuseOverwrites(run, inputs.foreign, indicesFolder, indices);
  run.diagnostics.warn([...(await universe.missingDays()), ...(await findSkippedDays(universe, members, folder))]);
  run.diagnostics.warn(await findShortReport(universe, folder));
  if (run.settings.strict) await requireSound(run, universe, [...members, ...indices]);
  await run.schema.searchAll(universe.availableColumns);

  const counts = { created: 0, updated: 0, unchanged: 0, failed: 0 };
  const written: number[] = [];
  function store(some: readonly Member[], place: Pick<StoreSpec, 'folder' | 'areIndices'>): Promise<void> {
    return withDrafts(place.folder, async (drafts) => {
      const checksums = cacheFolder === undefined ? new Float64Array(0) : readChecksums(cacheFolder).sort();
      const wasEmpty = withWriteErrors(place.folder, () => readdirSync(place.folder)).every((name) =>
        name.startsWith('.'),
      );
      const spec = { ...place, drafts: drafts.folder, wasEmpty, format, types: run.schema.types, checksums };
      for await (const outcomes of universe.runTask(storeTask, spec, some)) {
        for (const { member, outcome } of outcomes) {
          const result = run.diagnostics.record(member.symbol, outcome) ? outcome.result : undefined;
          counts[result?.change ?? 'failed']++;
          if (result?.draft) drafts.submit(result.draft);
          if (result?.checksum !== undefined) written.push(result.checksum);
        }
      }
    });
  }
  async function work(): Promise<Converted> {
    try {
      // The facts go first, so that an interrupted run never leaves prices without their actions.
      if (markets.length > 0) run.diagnostics.warn(await (await import('./carry.js')).carryMarkets(markets, folder));
      await store(members, { folder, areIndices: false });
      if (indices.length > 0) await store(indices, { folder: indicesFolder, areIndices: true });
      if (cacheFolder !== undefined) addChecksums(cacheFolder, written);
      return counts;
    } finally {
      // No thread may still be writing when the lock is given up.
      await run.pool.close();
    }
  }
  return withFolderLock(folder, work, { onWait, subfolders: [indicesFolder] });
}

/** Under `--strict`, damage must be found before anything is stored. */
async function requireSound(run: Run, universe: Universe, members: readonly Member[]): Promise<void> {
  for (const { member, outcome } of await collect(universe.runTask(inspectTask, {}, members)))
    run.diagnostics.record(member.symbol, outcome);
  run.diagnostics.throwIfStrict(run.settings);
}
