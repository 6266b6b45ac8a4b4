import type { Command } from 'commander';
import { UsageError } from '../core/errors.js';
import { writeRows } from '../io/output/index.js';
import { counted } from '../jobs/context/messages.js';
import type { Flags } from '../jobs/context/options.js';
import { addFlags, withExamples } from './flags.js';
import { runCommand } from './run-command.js';
import { logWarnings } from './log.js';

/** A broken feed would otherwise fill a log as fast as it sends. */
const REPORTS_PER_MINUTE = 50;

function skipReporter(flags: Flags): (line: number, reason: string) => void {
  let [minute, reports] = [0, 0];
  return (line, reason) => {
    if (Date.now() - minute > 60_000) [minute, reports] = [Date.now(), 0];
    if (++reports > REPORTS_PER_MINUTE && !flags.verbose) return;
    const more =
      reports === REPORTS_PER_MINUTE && !flags.verbose
        ? '. Further bad lines in this minute are counted, but not listed'
        : '';
    logWarnings([{ cause: `line ${line} skipped`, detail: reason + more }], flags);
  };
}

export function addCommand(program: Command): void {
  const command = program
    .command('stream')
    .description('live bars or ticks on stdin, alerts on stdout')
    .argument('[path...]', 'history to warm the indicators up with');
  addFlags(command, 'stream');
  withExamples(command, [
    "tail -f bars.ndjson | indica stream ./nse --where 'rsi14 crosses above 30' --format ndjson",
    "my-feed | indica stream --timeframe 5m --where 'close > highest(high, 12)[1]' --intrabar",
  ]);
  command.action((paths: string[], flags: Flags) => {
    const { format = 'table' } = flags;
    if (format === 'html' || format === 'parquet')
      throw new UsageError(`${format} cannot be written a row at a time. Use ndjson or csv`);
    if (paths.includes('-'))
      throw new UsageError('stream reads its live bars from stdin, so the history cannot be "-" too');
    return runCommand(paths, flags, async (run, beforeOutput) => {
      const { stream } = await import('../jobs/commands/stream/stream.js');
      if (paths.length === 0) beforeOutput();
      const { headings, batches, counts } = await stream(run, paths.length > 0, process.stdin, {
        ...flags,
        onSkip: skipReporter(flags),
        onWarnings: (warnings) => logWarnings(warnings, flags),
      });
      beforeOutput();
      logWarnings(run.diagnostics.drain(), flags);
      await writeRows(headings, batches, { format, live: true });
      const skipped = counts.skipped > 0 ? ` (${counted(counts.skipped)} skipped)` : '';
      return {
        summary: [`${counted(counts.rows, 'row')} from ${counted(counts.lines, 'line')}${skipped}`],
        failure: counts.taken === 0 && counts.skipped > 0 ? 'no line could be used' : undefined,
      };
    });
  });
}
