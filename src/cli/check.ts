import type { Command } from 'commander';

import { printable, styles, writeText, type Row } from '../io/output/index.js';
import { PLAIN, type Styles } from '../io/output/terminal.js';
import { counted } from '../jobs/run/messages.js';
import type { InputOptions } from '../jobs/run/options.js';
import { addFlags, FILE_FLAGS, PATHS_HELP, withExamples } from './flags.js';
import { deliver, formatOf, perform, type OutputFlags } from './perform.js';

/** Findings are sentences, which no table holds at a terminal's width. So each row is a few lines. */
function paragraphOf(row: Row, style: Styles): string {
  const [symbol, last, first, bars, length, file, layout, columns, findings] = row.map((cell) =>
    cell === null ? '' : printable(String(cell)),
  );
  const span =
    first && `${counted(Number(bars), 'bar')} of ${length}, ${first === last ? last : `${first} to ${last}`}`;
  const lines = [
    [style.bold(file), symbol, span].filter(Boolean).join('  '),
    ...(layout ? [style.dim(`  ${layout}: ${columns}`)] : []),
    ...(findings ? findings.split(' | ').map((finding) => `  ${style.yellow('!')} ${finding}`) : []),
  ];
  return `${lines.join('\n')}\n`;
}

export function addCommand(program: Command): void {
  const command = program
    .command('check')
    .description('how each file is read, and what is wrong with it')
    .argument('<path...>', PATHS_HELP);
  addFlags(command, [...FILE_FLAGS, 'adjusted', 'actions', 'maxAge', 'format', 'output']);
  withExamples(command, [
    'indica check ./nse',
    "indica check ./bhavcopies --format json | jq '.[] | select(.findings)'",
    'indica check ./nse --strict',
  ]);
  command.action((paths: string[], flags: InputOptions & OutputFlags) =>
    perform(paths, flags, async (run, ready) => {
      const { check } = await import('../jobs/check/check.js');
      const { headings, rows, files, symbols, faulty } = await check(run);
      ready();
      const style = flags.output === undefined ? styles('stdout') : PLAIN;
      if (formatOf(flags) === 'table')
        await writeText(rows.map((row) => paragraphOf(row, style)).join(''), flags.output);
      else await deliver('Check', { headings, batches: [rows] }, flags, run.ledger);
      const isRefused = flags.strict && (faulty > 0 || run.ledger.hasFaults);
      return {
        summary: [
          `${counted(files, 'file')} and ${counted(symbols, 'symbol')} checked, ${counted(faulty)} with findings`,
        ],
        failure:
          symbols === 0
            ? 'nothing could be read'
            : isRefused
              ? 'there are findings, which --strict does not allow'
              : undefined,
      };
    }),
  );
}
