import type { Command } from 'commander';
import { printable, styles, writeText } from '../io/output/index.js';
import { PLAIN, type Styles } from '../io/output/terminal.js';
import { check, type CheckEntry } from '../jobs/commands/check/check.js';
import { checkTable, formatSpan } from '../jobs/commands/check/table.js';
import { counted } from '../jobs/context/messages.js';
import type { Flags } from '../jobs/context/options.js';
import { addFlags, PATHS_HELP, withExamples } from './flags.js';
import { chooseFormat, writeResult } from './output.js';
import { runCommand } from './run-command.js';

/** Findings are sentences, too long for a table in a terminal, so each entry is printed as a few lines. */
function formatEntry(entry: CheckEntry, style: Styles): string {
  const { file, symbol = '', bars = 0, layout, columns = '', findings } = entry;
  const { first, last = '', length = '' } = formatSpan(entry);
  const span = first && `${counted(bars, 'bar')} of ${length}, ${first === last ? last : `${first} to ${last}`}`;
  const lines = [
    [style.bold(printable(file)), printable(symbol), span].filter(Boolean).join('  '),
    ...(layout ? [style.dim(printable(`  ${layout}: ${columns}`))] : []),
    ...findings.map((finding) => `  ${style.yellow('!')} ${printable(finding)}`),
  ];
  return `${lines.join('\n')}\n`;
}

export function addCommand(program: Command): void {
  const command = program
    .command('check')
    .description('how each file is read, and what is wrong with it')
    .argument('<path...>', PATHS_HELP);
  addFlags(command, 'check');
  withExamples(command, [
    'indica check ./nse',
    "indica check ./bhavcopies --format json | jq '.[] | select(.findings)'",
    'indica check ./nse --strict',
  ]);
  command.action((paths: string[], flags: Flags) =>
    runCommand(paths, flags, async (run, beforeOutput) => {
      const { entries, files, symbols } = await check(run);
      beforeOutput();
      if (chooseFormat(flags) === 'table') {
        const style = flags.output === undefined ? styles('stdout') : PLAIN;
        await writeText(entries.map((entry) => formatEntry(entry, style)).join(''), flags.output);
      } else {
        const { headings, rows } = checkTable(entries);
        await writeResult('Check', { headings, batches: [rows] }, flags, run.diagnostics);
      }
      const faulty = entries.filter(({ findings }) => findings.length > 0).length;
      const summary = [
        `${counted(files, 'file')} and ${counted(symbols, 'symbol')} checked, ${counted(faulty)} with findings`,
      ];
      if (symbols === 0) return { summary, failure: 'nothing could be read. The findings say why' };
      const isRefused = flags.strict && (faulty > 0 || run.diagnostics.hasFaults);
      return { summary, failure: isRefused ? 'there are findings, which --strict does not allow' : undefined };
    }),
  );
}
