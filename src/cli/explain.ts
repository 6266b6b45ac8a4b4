import { Option, type Command } from 'commander';
import { UsageError } from '../core/errors.js';
import { styles, writeText } from '../io/output/index.js';
import { PLAIN } from '../io/output/terminal.js';
import type { QueryOptions } from '../jobs/run/options.js';
import { addFlags, BATCH_FLAGS, PATHS_HELP, withExamples } from './flags.js';
import { formatOf, perform, type OutputFlags } from './perform.js';

export function addCommand(program: Command): void {
  const command = program
    .command('explain')
    .description('why a symbol matches or not, clause by clause')
    .argument('<symbol>')
    .argument('<path...>', PATHS_HELP);
  addFlags(command, [...BATCH_FLAGS.filter((flag) => flag !== 'format'), 'failEmpty']);
  command.addOption(
    new Option('-f, --format <format>', 'by default, a tree for people')
      .choices(['table', 'json'])
      .helpGroup('Output:'),
  );
  withExamples(command, [
    "indica explain TCS ./nse --where 'rsi14 < 30 && close > sma200'",
    'indica explain TCS ./nse --scan minervini --as-of 2025-06-30 --format json',
  ]);
  command.action((symbol: string, paths: string[], flags: QueryOptions & OutputFlags) =>
    perform(paths, flags, async (run, ready) => {
      const format = formatOf(flags);
      if (format !== 'table' && format !== 'json')
        throw new UsageError(`an explanation is text or JSON, not ${format}`);
      const { explain } = await import('../jobs/explain/explain.js');
      const { explanationJson, explanationText } = await import('../jobs/explain/text.js');
      const explanation = await explain(run, symbol);
      ready();
      const style = flags.output === undefined ? styles('stdout') : PLAIN;
      await writeText(
        format === 'json' ? explanationJson(explanation) : explanationText(explanation, style),
        flags.output,
      );
      return { summary: [], isEmpty: !explanation.matches };
    }),
  );
}
