import { Option, type Command } from 'commander';
import { UsageError } from '../core/errors.js';
import { writeText } from '../io/output/index.js';
import { breadth, formatBreadthSummary } from '../jobs/commands/breadth/breadth.js';
import { groupWarnings } from '../jobs/context/messages.js';
import type { Flags } from '../jobs/context/options.js';
import { addFlags, PATHS_HELP, withExamples } from './flags.js';
import { chooseFormat, writeResult } from './output.js';
import { runCommand } from './run-command.js';

export function addCommand(program: Command): void {
  const command = program
    .command('breadth')
    .description('figures of the whole market, or of each group, by date')
    .argument('<path...>', PATHS_HELP);
  addFlags(command, 'breadth');
  command.addOption(
    new Option('--by <expr>', 'a row for each value of this, such as industry').helpGroup('What to ask:'),
  );
  withExamples(command, [
    'indica breadth ./nse',
    "indica breadth ./nse --select 'group_pct(close > sma200) as above_200' --from 2025-01-01 -o breadth.html",
    "indica breadth ./nse --by industry --select 'group_median(roc63) as quarter' --sort 'quarter desc'",
  ]);
  command.action((paths: string[], { by, ...flags }: Omit<Flags, 'by'> & { by?: string }) => {
    const format = chooseFormat(flags);
    if (format === 'symbols') throw new UsageError('the rows of breadth have no symbol. Use another --format');
    return runCommand(paths, flags, async (run, beforeOutput) => {
      const result = await breadth(run, by);
      const summary = formatBreadthSummary(result, run.diagnostics.unreadable.length);
      beforeOutput();
      if (format === 'html') {
        const { breadthReport } = await import('../io/output/report/index.js');
        const warnings = groupWarnings(run.diagnostics.allWarnings(), true);
        await writeText(breadthReport({ ...result, filter: run.filterText, summary, warnings }), flags.output);
      } else {
        await writeResult('Breadth', { headings: result.headings, batches: [result.rows] }, flags);
      }
      return { summary: [summary], isEmpty: result.rows.length === 0 };
    });
  });
}
