import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { IndicaError, UsageError } from '../core/errors.js';
import { styles, writeText } from '../io/output/index.js';
import { PLAIN } from '../io/output/terminal.js';
import type { Flags } from '../jobs/context/options.js';
import { addFlags, PATHS_HELP, withExamples } from './flags.js';
import { chooseFormat } from './output.js';
import { runCommand } from './run-command.js';

export function addCommand(program: Command): void {
  const command = program
    .command('explain')
    .description('why a symbol matches or not, clause by clause')
    .argument('<symbol>', 'the symbol to explain, such as TCS')
    .argument('<path...>', PATHS_HELP);
  addFlags(command, 'explain');
  command.addOption(
    new Option('-f, --format <format>', 'by default, a tree for people')
      .choices(['table', 'json'])
      .helpGroup('Output:'),
  );
  withExamples(command, [
    "indica explain TCS ./nse --where 'rsi14 < 30 && close > sma200'",
    'indica explain TCS ./nse --scan minervini --as-of 2025-06-30 --format json',
  ]);
  command.action((symbol: string, paths: string[], flags: Flags) =>
    runCommand(paths, flags, async (run, beforeOutput) => {
      const format = chooseFormat(flags);
      if (format !== 'table' && format !== 'json')
        throw new UsageError(`an explanation is text or JSON, not ${format}`);
      if (run.sources.length === 0 && existsSync(symbol) && !paths.some((path) => existsSync(path)))
        throw new IndicaError(
          `the symbol comes first, and then the path. Write: indica explain ${paths.at(-1)} ${symbol}`,
        );
      const { explain } = await import('../jobs/commands/explain/explain.js');
      const { explanationJson, explanationText } = await import('../jobs/commands/explain/text.js');
      const explanation = await explain(run, symbol);
      beforeOutput();
      const style = flags.output === undefined ? styles('stdout') : PLAIN;
      await writeText(
        format === 'json' ? explanationJson(explanation) : explanationText(explanation, style),
        flags.output,
      );
      return { summary: [], isEmpty: !explanation.matches };
    }),
  );
}
