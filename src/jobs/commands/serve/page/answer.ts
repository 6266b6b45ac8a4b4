/* Answers one request of the page, with the same jobs that the command line runs. */
import { messageOf } from '../../../../core/errors.js';
import { ExpressionError } from '../../../../core/language/error.js';
import { Diagnostics } from '../../../context/diagnostics.js';
import { groupWarnings } from '../../../context/messages.js';
import { withRun, type Host, type Run } from '../../../evaluate/run.js';
import { explain } from '../../explain/explain.js';
import { statusOf, type Answer } from '../answer.js';
import type { AnswerOf, PageRoute, Refusal } from '../page-api.js';
import { jsonAnswer } from '../responses.js';
import { withDefaults, type ServerSetup } from '../setup.js';
import { makeChart } from './chart.js';
import { listCompletions } from './completions.js';
import { makeDownload } from './download.js';
import { outlineMarket } from './outline.js';
import { formatQuestion } from './question-texts.js';
import type { PageRequest } from './requests.js';
import { listScans, withScansFiles } from './scans.js';
import { screenForPage } from './screen.js';
import { backtestForPage, breadthForPage } from './tables.js';

/** A page cannot be run again with `--verbose`, so every symbol is named. */
const warningsOf = (diagnostics: Diagnostics): string[] => groupWarnings(diagnostics.allWarnings(), true);

const withWarnings = <Table>({ diagnostics }: Run, table: Table) => ({ ...table, warnings: warningsOf(diagnostics) });

type Job<Route extends PageRoute> = (run: Run, request: PageRequest, served: ServerSetup) => Promise<AnswerOf<Route>>;

const JOBS: { [Route in PageRoute]: Job<Route> } = {
  catalogue: async (run) => ({ completions: await listCompletions(run), scans: await listScans(run) }),
  market: (run, _, { paths }) => outlineMarket(run, paths),
  screen: async (run) => withWarnings(run, await screenForPage(run)),
  chart: (run, { extras }) => makeChart(run, extras.symbol ?? '', extras.bars === 'week'),
  explain: (run, { extras }) => explain(run, extras.symbol ?? ''),
  backtest: async (run, { extras }) => withWarnings(run, await backtestForPage(run, extras.by)),
  breadth: async (run, { extras }) => withWarnings(run, await breadthForPage(run, extras.by)),
  download: makeDownload,
  copy: (_, request, served) => Promise.resolve(formatQuestion(request, served)),
};

function describeError(error: unknown, { options, extras }: PageRequest): Refusal['error'] {
  const message = messageOf(error);
  if (!(error instanceof ExpressionError)) return { message };
  const { reason, expression, start, end } = error;
  const texts = { ...options, by: extras.by };
  const option = (['where', 'select', 'sort', 'by'] as const).find((name) => texts[name] === expression);
  return { message, reason, place: option && { option, start, end } };
}

export async function answerPage(request: PageRequest, served: ServerSetup, host: Host): Promise<Answer> {
  const { diagnostics = new Diagnostics() } = host;
  const benchmarkIsSymbol = request.options.benchmark !== undefined;
  try {
    const options = await withScansFiles(request.options, withDefaults(served, {}).config);
    const job: Job<PageRoute> = JOBS[request.route];
    return jsonAnswer(
      await withRun(served.paths, withDefaults(served, options), { ...host, diagnostics, benchmarkIsSymbol }, (run) =>
        job(run, { ...request, options }, served),
      ),
    );
  } catch (error) {
    const refused: Refusal = { error: { ...describeError(error, request), warnings: warningsOf(diagnostics) } };
    return jsonAnswer(refused, statusOf(error, request.options));
  }
}
