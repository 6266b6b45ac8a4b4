import { Option, type Command } from 'commander';
import { writeText } from '../io/output/index.js';
import type { BacktestOptions } from '../jobs/backtest/backtest.js';
import { counted, groupWarnings } from '../jobs/run/messages.js';
import { addFlags, BATCH_FLAGS, PATHS_HELP, withExamples } from './flags.js';
import { deliver, formatOf, perform, type OutputFlags } from './perform.js';

export function addCommand(program: Command): void {
  const command = program.command('backtest').description('how past matches fared').argument('<path...>', PATHS_HELP);
  addFlags(command, [...BATCH_FLAGS, 'sweep', 'from', 'to', 'shard', 'failEmpty']);
  for (const option of [
    new Option('--hold <bars>', 'enter at the next open, leave at the close so many bars on (default: 5,20)'),
    new Option('--by <group>', 'a row for each').choices(['year', 'symbol']),
    new Option('--signals', 'list the matches instead').conflicts('by'),
  ]) {
    command.addOption(option.helpGroup('What to ask:'));
  }
  withExamples(command, [
    "indica backtest ./nse --where 'rsi14 < 30' --new --hold 5,20 --by year",
    "indica backtest ./nse --where 'rsi(n) < level' --sweep n=7..21:7 --sweep level=25,30",
    'indica backtest ./nse --scan breakout_52w --from 2024-01-01 -o report.html',
  ]);
  command.action((paths: string[], flags: BacktestOptions & OutputFlags) =>
    perform(paths, flags, async (run, ready) => {
      const { backtest, CAVEATS } = await import('../jobs/backtest/backtest.js');
      const { headings, rows, results, matches } = await backtest(run, flags);
      const summary = `${counted(matches, 'signal')} among ${counted(results.traded.length, 'symbol')}${run.ledger.unreadableNote}`;
      ready();
      if (formatOf(flags) === 'html' && !flags.signals) {
        const { backtestReport } = await import('../io/output/report/index.js');
        const { signalsPerMonth } = await import('../jobs/backtest/tables.js');
        const preamble = {
          filter: run.filterText,
          summary,
          caveats: CAVEATS,
          warnings: groupWarnings(run.ledger.allWarnings(), true),
        };
        await writeText(
          backtestReport({ ...preamble, headings, rows, signalsPerMonth: signalsPerMonth(results) }),
          flags.output,
        );
      } else {
        await deliver('Signals', { headings, batches: [rows] }, flags, run.ledger);
      }
      return { summary: [summary, CAVEATS], isEmpty: matches === 0 };
    }),
  );
}
