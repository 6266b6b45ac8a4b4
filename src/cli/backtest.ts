import type { Command } from 'commander';
import { writeText } from '../io/output/index.js';
import { groupWarnings } from '../jobs/context/messages.js';
import type { Flags } from '../jobs/context/options.js';
import { addFlags, PATHS_HELP, withExamples } from './flags.js';
import { chooseFormat, writeResult } from './output.js';
import { runCommand } from './run-command.js';

export function addCommand(program: Command): void {
  const command = program.command('backtest').description('how past matches fared').argument('<path...>', PATHS_HELP);
  addFlags(command, 'backtest');

  withExamples(command, [
    "indica backtest ./nse --where 'rsi14 < 30' --new --hold 5,20 --by year",
    "indica backtest ./nse --where 'rsi(n) < level' --sweep n=7..21:7 --sweep level=25,30",
    'indica backtest ./nse --scan breakout_52w --from 2024-01-01 -o report.html',
  ]);
  command.action((paths: string[], flags: Flags) =>
    runCommand(paths, flags, async (run, beforeOutput) => {
      const { backtest, CAVEATS } = await import('../jobs/commands/backtest/backtest.js');
      const { headings, rows, results, matches, summary } = await backtest(run, flags);
      beforeOutput();
      if (chooseFormat(flags) === 'html' && !flags.signals) {
        const { backtestReport } = await import('../io/output/report/index.js');
        const { signalsPerMonth } = await import('../jobs/commands/backtest/tables.js');
        const preamble = {
          filter: run.filterText,
          summary,
          caveats: CAVEATS,
          warnings: groupWarnings(run.diagnostics.allWarnings(), true),
        };
        await writeText(
          backtestReport({ ...preamble, headings, rows, signalsPerMonth: signalsPerMonth(results) }),
          flags.output,
        );
      } else {
        await writeResult('Signals', { headings, batches: [rows] }, flags, run.diagnostics);
      }
      return { summary: [summary, CAVEATS], isEmpty: matches === 0 };
    }),
  );
}
