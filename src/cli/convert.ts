import { Option, type Command } from 'commander';

import { counted } from '../jobs/context/messages.js';
import type { Flags } from '../jobs/context/options.js';
import { findCacheFolder } from './cache-folder.js';
import { addFlags, PATHS_HELP, withExamples } from './flags.js';
import { runCommand } from './run-command.js';
import { log } from './log.js';
import { collectGarbage } from './v8-tuning.js';

interface ConvertFlags extends Flags {
  readonly output: string;
  readonly format?: 'csv' | 'parquet';
}

export function addCommand(program: Command): void {
  const command = program
    .command('convert')
    .description('any readable input to one clean file per symbol')
    .argument('<path...>', PATHS_HELP);
  addFlags(command, 'convert');
  command.addOption(
    new Option('-o, --output <dir>', 'the folder to merge into').makeOptionMandatory().helpGroup('Output:'),
  );
  command.addOption(
    new Option('-f, --format <format>', 'by default, that of the stored file, or csv')
      .choices(['csv', 'parquet'])
      .helpGroup('Output:'),
  );
  withExamples(command, [
    'indica convert ./bhavcopies -o ./nse --renames symbolchange.csv',
    'indica convert sec_bhavdata_full_17092025.csv -o ./nse',
  ]);
  // Each flush of a file takes one of Node's threads for input and output, of which there are four unless this is set.
  command.hook('preAction', () => void (process.env.UV_THREADPOOL_SIZE ??= '32'));
  command.action((paths: string[], { output: folder, format, ...flags }: ConvertFlags) =>
    runCommand(paths, flags, async (run) => {
      const { convert } = await import('../jobs/commands/convert/convert.js');
      const onWait = flags.quiet ? undefined : () => log(`waiting for another run to finish with ${folder}`);
      const cacheFolder = findCacheFolder({ create: true });
      const counts = await convert(run, paths, { folder, format, onWait, cacheFolder, spill: { collectGarbage } });
      const done = (['created', 'updated', 'unchanged'] as const).map((kind) => `${counted(counts[kind])} ${kind}`);
      const failure =
        counts.failed > 0 ? `${counted(counts.failed, 'symbol')} could not be stored. The warnings say why` : undefined;
      return { summary: [`${folder}: ${done.join(', ')}${run.diagnostics.unreadableNote}`], failure };
    }),
  );
}
