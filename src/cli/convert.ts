import { Option, type Command } from 'commander';

import { counted } from '../jobs/run/messages.js';
import type { InputOptions } from '../jobs/run/options.js';
import { addFlags, FILE_FLAGS, PATHS_HELP, withExamples } from './flags.js';
import { perform } from './perform.js';
import { tell, type Volume } from './tell.js';

interface ConvertFlags extends InputOptions, Volume {
  readonly output: string;
  readonly format?: 'csv' | 'parquet';
}

export function addCommand(program: Command): void {
  const command = program
    .command('convert')
    .description('any readable input to one clean file per symbol')
    .argument('<path...>', PATHS_HELP);
  addFlags(command, [...FILE_FLAGS, 'shard']);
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
  command.action((paths: string[], { output: folder, format, ...flags }: ConvertFlags) =>
    perform(paths, flags, async (run) => {
      const { convert } = await import('../jobs/convert/convert.js');
      const onWait = flags.quiet ? undefined : () => tell(`waiting for another run to finish with ${folder}`);
      const counts = await convert(run, paths, { folder, format }, onWait);
      const done = (['created', 'updated', 'unchanged'] as const).map((fate) => `${counted(counts[fate])} ${fate}`);
      const failure = counts.failed > 0 ? `${counted(counts.failed, 'symbol')} could not be stored` : undefined;
      return { summary: [`${folder}: ${done.join(', ')}${run.ledger.unreadableNote}`], failure };
    }),
  );
}
