/* What the commands that read price files share: setting up the run, the spinner, the warnings and the summary. */
import { fileURLToPath } from 'node:url';
import { IndicaError } from '../core/errors.js';
import { defaultConfigFiles } from '../io/config/load.js';
import { Diagnostics } from '../jobs/context/diagnostics.js';
import { counted } from '../jobs/context/messages.js';
import type { Flags } from '../jobs/context/options.js';
import { asList } from '../jobs/context/settings.js';
import { withRun, type Run } from '../jobs/evaluate/run.js';
import type { CacheOptions } from '../jobs/universe/cache/report-cache.js';
import { findFilterFile, readFilter } from './filter-files.js';
import { log, logWarnings } from './log.js';
import { chooseFormat } from './output.js';
import { spinner } from './spinner.js';
import { findCacheFolder } from './cache-folder.js';
import { V8_TUNING } from './v8-tuning.js';

/** Nothing matched, and `--fail-empty` makes that exit code 3. */
export class NoMatch extends Error {}

interface CommandResult {
  /** The time taken is added to its first line. */
  readonly summary: readonly string[];
  readonly isEmpty?: boolean;
  /** Set if the command ran to its end and must still exit with an error. */
  readonly failure?: string;
}

/** In a bundle, `import.meta.url` is a path already. */
const findOwnFile = (): string =>
  import.meta.url.startsWith('file:') ? fileURLToPath(import.meta.url) : import.meta.url;

function findCache(): CacheOptions | undefined {
  const folder = process.env.INDICA_NO_CACHE ? undefined : findCacheFolder({ create: true });
  return folder === undefined ? undefined : { folder, program: findOwnFile() };
}

/**
 * Runs `command`, which writes its own result, and then prints the warnings and the summary.
 * It must call `beforeOutput` before it writes, which clears the spinner if the result goes to the same terminal.
 */
export async function runCommand(
  paths: readonly string[],
  flags: Flags,
  command: (run: Run, beforeOutput: () => void) => Promise<CommandResult>,
): Promise<void> {
  const diagnostics = new Diagnostics();
  const progress = spinner(!flags.quiet);
  const onProgress = (done: number, count: number, unit: string): void =>
    progress.show(`${counted(done)} of ${counted(count)} ${unit}`);
  const filters = asList(flags.where);
  const options = {
    ...flags,
    where: filters.map((filter) => readFilter(filter).text),
    config: flags.config ?? defaultConfigFiles(),
  };
  let result: CommandResult | undefined;
  try {
    // A bad output format is reported before any work is done.
    chooseFormat(flags);
    result = await withRun(paths, options, { diagnostics, onProgress, tuning: V8_TUNING, findCache }, (run) => {
      if (flags.output !== undefined)
        run.refuseAsOutput(
          flags.output,
          filters.flatMap((filter) => findFilterFile(filter) ?? []),
        );
      return command(run, () => {
        if (flags.output === undefined) progress.stop();
      });
    });
  } finally {
    progress.stop();
    // The warnings of a failed run say why it failed, so --quiet does not drop them.
    const hasFailed = !result || result.failure !== undefined;
    logWarnings(diagnostics.allWarnings(), { ...flags, quiet: flags.quiet && !(hasFailed && diagnostics.hasFaults) });
  }
  const [first, ...rest] = result.summary;
  if (!flags.quiet && result.summary.length > 0)
    log([`${first} in ${process.uptime().toFixed(1)} s`, ...rest].join('\n'));
  if (result.failure !== undefined) throw new IndicaError(result.failure);
  if (result.isEmpty && flags.failEmpty) throw new NoMatch();
}
