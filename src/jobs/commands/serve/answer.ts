/* Answers one request, with the same jobs that the command line runs. */
import { IndicaError, messageOf, UsageError } from '../../../core/errors.js';
import { ExpressionError } from '../../../core/language/error.js';
import { renderRows, type OutputFormat, type Heading, type Row } from '../../../io/output/index.js';
import { tableReport } from '../../../io/output/report/index.js';
import { PLAIN } from '../../../io/output/terminal.js';
import { catalogueTable, findIndicators } from '../indicators/catalogue.js';
import { compute } from '../compute/compute.js';
import { explain, NoSuchSymbolError } from '../explain/explain.js';
import { explanationJson, explanationText } from '../explain/text.js';
import type { Pool } from '../../pool/pool.js';
import { reportOf } from '../screen/report/report.js';
import { Diagnostics } from '../../context/diagnostics.js';
import { groupWarnings } from '../../context/messages.js';
import type { RunOptions } from '../../context/options.js';
import { withRun, type Host } from '../../evaluate/run.js';
import { screen } from '../screen/screen.js';
import { summaryLines } from '../screen/summary.js';
import type { ApiRequest } from './requests.js';
import { withDefaults, type ServerSetup } from './setup.js';

export interface Answer {
  readonly status: number;
  readonly format: OutputFormat;
  readonly body: string | Uint8Array;
  readonly summary?: string;
  readonly warnings?: readonly string[];
}

type Content = Pick<Answer, 'body' | 'summary'>;

const render = async (title: string, headings: readonly Heading[], rows: readonly Row[], format: OutputFormat) =>
  format === 'html' ? tableReport({ title, headings, rows }) : renderRows(headings, rows, format);

function contentOf(
  { route, options: asked, bytes }: ApiRequest,
  served: ServerSetup,
  host: Host,
  format: OutputFormat,
): Promise<Content> {
  const options = withDefaults(served, asked);
  switch (route) {
    case 'screen':
      return withRun(served.paths, options, host, async (run) => {
        const screened = await screen(run);
        const body =
          format === 'html'
            ? await reportOf(run, screened)
            : await renderRows(screened.headings, screened.rows, format);
        return { body, summary: summaryLines(screened.summary)[0] };
      });
    case 'explain':
      if (format !== 'json' && format !== 'table')
        throw new UsageError('the format of an explanation is json or table');
      return withRun(served.paths, options, host, async (run) => {
        const explanation = await explain(run, asked.symbol ?? '');
        return { body: format === 'json' ? explanationJson(explanation) : explanationText(explanation, PLAIN) };
      });
    case 'compute': {
      // The bars are the request's own, so what the server was told about its files does not apply.
      const own = { config: options.config, meta: options.meta, list: options.list, ...asked, let: options.let };
      return withRun(
        [{ path: `${(asked.symbol ?? 'bars').replace(/[\\/]/g, '_')}.csv`, bytes }],
        own,
        host,
        async (run) => {
          const { headings, batches } = await compute(run, own);
          const rows: Row[][] = [];
          for await (const batch of batches) rows.push(batch as Row[]);
          return { body: await render('Values', headings, rows.flat(), format) };
        },
      );
    }
    case 'indicators': {
      const { headings, rows } = catalogueTable(findIndicators(asked.search ?? '').found);
      return render('Indicators', headings, rows, format).then((body) => ({ body }));
    }
  }
}

/** `hasOwnBars` is set if the bars came with the request. */
export function statusOf(error: unknown, options: RunOptions, hasOwnBars = false): number {
  if (error instanceof UsageError) return 400;
  if (error instanceof NoSuchSymbolError) return 404;
  const choseTheData = hasOwnBars || options.asOf !== undefined || options.symbols !== undefined;
  return error instanceof IndicaError && choseTheData ? 422 : 500;
}

export async function answer(request: ApiRequest, served: ServerSetup, pool: Pool): Promise<Answer> {
  const diagnostics = new Diagnostics();
  const { format = 'json', benchmark } = request.options;
  try {
    const content = await contentOf(
      request,
      served,
      { diagnostics, pool, benchmarkIsSymbol: benchmark !== undefined },
      format,
    );
    return { status: 200, format, ...content, warnings: groupWarnings(diagnostics.allWarnings()) };
  } catch (error) {
    const place = error instanceof ExpressionError && {
      reason: error.reason,
      expression: error.expression,
      start: error.start,
      end: error.end,
    };
    const warnings = groupWarnings(diagnostics.allWarnings());
    const body = JSON.stringify({
      error: { message: messageOf(error), ...place, ...(warnings.length > 0 && { warnings }) },
    });
    return { status: statusOf(error, request.options, request.route === 'compute'), format: 'json', body };
  }
}
