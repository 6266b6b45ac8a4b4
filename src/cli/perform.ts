/* What the commands that read price files share: the run around the job, the destination, and the closing words. */
import { IndicaError, UsageError } from '../core/errors.js';
import { defaultConfigFiles } from '../io/config/load.js';
import {
  formatOfFile,
  writeRows,
  writeText,
  type Batch,
  type Format,
  type Heading,
  type Row,
} from '../io/output/index.js';
import { Ledger } from '../jobs/run/ledger.js';
import { counted, groupWarnings } from '../jobs/run/messages.js';
import type { RangeOptions } from '../jobs/run/options.js';
import { withRun, type Run } from '../jobs/run/run.js';
import { spinner } from './spinner.js';
import { tell, tellWarnings, type Volume } from './tell.js';

export interface OutputFlags extends Volume {
  readonly format?: Format;
  readonly output?: string;
  readonly failEmpty?: boolean;
}

/** Nothing matched, and `--fail-empty` asks to hear of it. */
export class NoMatch extends Error {}

export function formatOf({ format, output }: OutputFlags): Format {
  const chosen = format ?? formatOfFile(output ?? '');
  if (chosen ?? !/\.(?!txt$|log$)[a-z]\w*$/i.test(output ?? '')) return chosen ?? 'table';
  throw new UsageError(
    `the extension of ${output ?? ''} names no format. Use .csv, .json, .parquet or .html, or give --format`,
  );
}

export interface Result {
  readonly headings: readonly Heading[];
  readonly batches: Iterable<Batch> | AsyncIterable<Batch>;
}

/** Writes rows where the flags say. As HTML they are a plain table under `title`. */
export async function deliver(
  title: string,
  { headings, batches }: Result,
  flags: OutputFlags,
  ledger?: Ledger,
): Promise<void> {
  const format = formatOf(flags);
  if (format !== 'html') return writeRows(headings, batches, { format, file: flags.output });
  const all: Batch[] = [];
  for await (const batch of batches) all.push(batch);
  const { tableReport } = await import('../io/output/report/index.js');
  const warnings = groupWarnings(ledger?.allWarnings() ?? [], true);
  await writeText(tableReport({ title, headings, rows: all.flat() as Row[], warnings }), flags.output);
}

export interface Outcome {
  /** Its first line is followed by the time taken. */
  readonly summary: readonly string[];
  readonly isEmpty?: boolean;
  /** Why the run has failed, although it went on to its end. */
  readonly failure?: string;
}

/**
 * Runs `job`, which writes its own result, and then tells the warnings and the summary.
 * The job calls `ready` before it writes, which clears the spinner if that shares a terminal with the result.
 */
export async function perform(
  paths: readonly string[],
  flags: RangeOptions & OutputFlags,
  job: (run: Run, ready: () => void) => Promise<Outcome>,
): Promise<void> {
  const ledger = new Ledger();
  const progress = spinner(!flags.quiet);
  const onProgress = (done: number, count: number, unit: string): void =>
    progress.show(`${counted(done)} of ${counted(count)} ${unit}`);
  const options = { ...flags, config: flags.config ?? defaultConfigFiles() };
  let outcome: Outcome | undefined;
  try {
    formatOf(flags);
    outcome = await withRun(paths, options, { ledger, onProgress, ownsProcess: true }, (run) => {
      if (flags.output !== undefined) run.refuseAsOutput(flags.output);
      return job(run, () => {
        if (flags.output === undefined) progress.stop();
      });
    });
  } finally {
    progress.stop();
    // The warnings of a failed run are its reasons, so --quiet does not drop them.
    const hasFailed = !outcome || outcome.failure !== undefined;
    tellWarnings(ledger.allWarnings(), { ...flags, quiet: flags.quiet && !(hasFailed && ledger.hasFaults) });
  }
  const [first, ...rest] = outcome.summary;
  if (!flags.quiet && outcome.summary.length > 0)
    tell([`${first} in ${process.uptime().toFixed(1)} s`, ...rest].join('\n'));
  if (outcome.failure !== undefined) throw new IndicaError(outcome.failure);
  if (outcome.isEmpty && flags.failEmpty) throw new NoMatch();
}
