import type { Command } from 'commander';
import { writeText } from '../io/output/index.js';
import type { QueryOptions } from '../jobs/run/options.js';
import { screen } from '../jobs/screen/screen.js';
import { summaryLines } from '../jobs/screen/summary.js';
import { addFlags, BATCH_FLAGS, PATHS_HELP, withExamples } from './flags.js';
import { deliver, formatOf, perform, type OutputFlags } from './perform.js';

export function addCommand(program: Command): void {
  const command = program
    .command('screen')
    .description('symbols that match on their newest bar')
    .argument('<path...>', PATHS_HELP);
  addFlags(command, [...BATCH_FLAGS, 'select', 'sort', 'limit', 'shard', 'failEmpty']);
  withExamples(command, [
    "indica screen ./nse --where 'rsi14 < 30 && close > sma200'",
    "indica screen ./nse --where 'close > high_52w[1]' --sort 'rvol desc' -n 10",
    'indica screen ./nse --scan minervini --new --format symbols',
    'indica screen ./nse --scan golden_cross -o report.html',
  ]);
  command.action((paths: string[], flags: QueryOptions & OutputFlags) =>
    perform(paths, flags, async (run, ready) => {
      const screened = await screen(run);
      const { headings, rows, summary } = screened;
      const report =
        formatOf(flags) === 'html' && (await (await import('../jobs/report/report.js')).reportOf(run, screened));
      ready();
      await (report ? writeText(report, flags.output) : deliver('Screen', { headings, batches: [rows] }, flags));
      return { summary: summaryLines(summary, flags.verbose), isEmpty: summary.matched === 0 };
    }),
  );
}
