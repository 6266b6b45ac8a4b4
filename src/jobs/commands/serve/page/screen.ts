/* A screen with what the editor shows beside the filter: each clause's count, and a Chartink scan's translation. */
import { gatherTimeframes } from '../../../../core/chartink/gather.js';
import { print } from '../../../../core/language/print.js';
import { asList } from '../../../context/settings.js';
import type { Run } from '../../../evaluate/run.js';
import { screen } from '../../screen/screen.js';
import { summaryLines } from '../../screen/summary.js';
import type { ScreenAnswer } from '../page-api.js';

export async function screenForPage(run: Run): Promise<Omit<ScreenAnswer, 'warnings'>> {
  const { headings, rows, summary, query } = await screen(run);
  const { date, matched, symbols } = summary;
  const typed = asList(run.options.where).at(0);
  const clauses = query.clauses().map(({ text, span: { script, start, end } }, i) => ({
    text,
    passed: summary.clauses[i].passed,
    place: script.text === typed ? { start, end } : undefined,
  }));
  const filter = typed === undefined ? undefined : query.where[0].expr;
  const translation = filter?.span.script.isTranslated ? print(gatherTimeframes(filter)) : undefined;
  return { headings, rows, summary: summaryLines(summary)[0], date, matched, symbols, clauses, translation };
}
