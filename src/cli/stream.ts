import { Option, type Command } from 'commander';
import { UsageError } from '../core/errors.js';
import { writeRows } from '../io/output/index.js';
import { counted } from '../jobs/run/messages.js';
import type { QueryOptions } from '../jobs/run/options.js';
import { addFlags, QUERY_FLAGS, withExamples } from './flags.js';
import { perform, type OutputFlags } from './perform.js';
import { tellWarnings } from './tell.js';

/** A broken feed would otherwise fill a log as fast as it sends. */
const REPORTS_PER_MINUTE = 50;

function skipReporter(flags: OutputFlags): (line: number, reason: string) => void {
  let [minute, reports] = [0, 0];
  return (line, reason) => {
    if (Date.now() - minute > 60_000) [minute, reports] = [Date.now(), 0];
    if (++reports > REPORTS_PER_MINUTE && !flags.verbose) return;
    const more = reports === REPORTS_PER_MINUTE && !flags.verbose ? '. Any more this minute are only counted' : '';
    tellWarnings([{ cause: `line ${line} skipped`, detail: reason + more }], flags);
  };
}

export function addCommand(program: Command): void {
  const command = program
    .command('stream')
    .description('live bars or ticks on stdin, alerts on stdout')
    .argument('[path...]', 'history to warm the indicators up with');
  addFlags(command, [...QUERY_FLAGS.filter((flag) => flag !== 'new'), 'select', 'asOf']);
  command.addOption(
    new Option('--intrabar', 'with --timeframe, judge the forming bar on every line').helpGroup('Which bars:'),
  );
  withExamples(command, [
    "tail -f bars.ndjson | indica stream ./nse --where 'rsi14 crosses above 30' --format ndjson",
    "my-feed | indica stream --timeframe 5m --where 'close > highest(high, 12)[1]' --intrabar",
  ]);
  command.action((paths: string[], flags: QueryOptions & OutputFlags & { intrabar?: boolean }) => {
    const { format = 'table' } = flags;
    if (format === 'html' || format === 'parquet')
      throw new UsageError(`${format} cannot be written a row at a time. Use ndjson or csv`);
    if (paths.includes('-'))
      throw new UsageError('stream reads its live bars from stdin, so the history cannot be "-" too');
    return perform(paths, flags, async (run, ready) => {
      const { stream } = await import('../jobs/stream/stream.js');
      if (paths.length === 0) ready();
      const { headings, batches, tally } = await stream(run, paths.length > 0, process.stdin, {
        ...flags,
        onSkip: skipReporter(flags),
        onWarnings: (warnings) => tellWarnings(warnings, flags),
      });
      ready();
      tellWarnings(run.ledger.drain(), flags);
      await writeRows(headings, batches, { format, live: true });
      const skipped = tally.skipped > 0 ? ` (${counted(tally.skipped)} skipped)` : '';
      return {
        summary: [`${counted(tally.rows, 'row')} from ${counted(tally.lines, 'line')}${skipped}`],
        failure: tally.taken === 0 && tally.skipped > 0 ? 'no line could be used' : undefined,
      };
    });
  });
}
