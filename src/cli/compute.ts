import { Option, type Command } from 'commander';
import type { ComputeOptions } from '../jobs/compute/compute.js';
import { counted } from '../jobs/run/messages.js';
import { addFlags, BATCH_FLAGS, PATHS_HELP, withExamples } from './flags.js';
import { deliver, formatOf, perform, type OutputFlags } from './perform.js';

export function addCommand(program: Command): void {
  const command = program
    .command('compute')
    .description('values for every bar: one row per symbol and date')
    .argument('<path...>', PATHS_HELP);
  addFlags(command, [...BATCH_FLAGS, 'select', 'sort', 'limit', 'sweep', 'from', 'to', 'shard', 'failEmpty']);
  command.addOption(
    new Option('--forward <bars>', 'add the percent change to the close so many bars later: 5,20').helpGroup(
      'What to ask:',
    ),
  );
  command.addOption(new Option('--drop-unknown', 'leave out rows with an unknown cell').helpGroup('What to ask:'));
  withExamples(command, [
    "indica compute ./nse/tcs.csv --select 'close, rsi14, macd.signal' --from 2025-09-01",
    "indica compute ./nse --select 'atr(n), close[1]' --sweep n=14,28 --forward 5,20 --drop-unknown -o features.parquet",
  ]);
  command.action((paths: string[], flags: ComputeOptions & OutputFlags) =>
    perform(paths, flags, async (run, ready) => {
      const { compute } = await import('../jobs/compute/compute.js');
      const format = formatOf(flags);
      const computed = await compute(run, flags, format === 'html' ? undefined : format);
      ready();
      await deliver('Values', computed, flags, run.ledger);
      const { rows, symbols } = computed.tally;
      return {
        summary: [`${counted(rows, 'row')} of ${counted(symbols, 'symbol')}${run.ledger.unreadableNote}`],
        isEmpty: rows === 0,
      };
    }),
  );
}
