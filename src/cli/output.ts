/* Writes a command's rows in the format and to the place that the flags say. */
import { UsageError } from '../core/errors.js';
import {
  formatOfFile,
  writeRows,
  writeText,
  type Batch,
  type OutputFormat,
  type Heading,
  type Row,
} from '../io/output/index.js';
import type { Diagnostics } from '../jobs/context/diagnostics.js';
import { groupWarnings } from '../jobs/context/messages.js';
import type { Flags } from '../jobs/context/options.js';

export function chooseFormat({ format, output }: Flags): OutputFormat {
  const chosen = format ?? formatOfFile(output ?? '');
  if (chosen ?? !/\.(?!txt$|log$)[a-z]\w*$/i.test(output ?? '')) return chosen ?? 'table';
  throw new UsageError(
    `cannot tell the format from the name ${output ?? ''}. End it in .csv for a spreadsheet, or in .html, .json or .parquet, or give --format`,
  );
}

interface RowBatches {
  readonly headings: readonly Heading[];
  readonly batches: Iterable<Batch> | AsyncIterable<Batch>;
}

/** As HTML, the rows are a plain table under `title`. */
export async function writeResult(
  title: string,
  { headings, batches }: RowBatches,
  flags: Flags,
  diagnostics?: Diagnostics,
): Promise<void> {
  const format = chooseFormat(flags);
  if (format !== 'html') return writeRows(headings, batches, { format, file: flags.output });
  const all: Batch[] = [];
  for await (const batch of batches) all.push(batch);
  const { tableReport } = await import('../io/output/report/index.js');
  const warnings = groupWarnings(diagnostics?.allWarnings() ?? [], true);
  await writeText(tableReport({ title, headings, rows: all.flat() as Row[], warnings }), flags.output);
}
