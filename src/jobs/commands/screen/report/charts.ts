/* The charts of a screen's rows. */
import { FIELDS } from '../../../../core/bars.js';
import { CHARTED_ROWS, type Chart } from '../../../../io/output/report/index.js';
import { Diagnostics } from '../../../context/diagnostics.js';
import { toFailure } from '../../../context/outcome.js';
import type { Run } from '../../../evaluate/run.js';
import { loadUniverse } from '../../../universe/load.js';
import type { Universe } from '../../../universe/universe.js';
import type { Screened } from '../result.js';
import { ChartMaker } from './chart-maker.js';
import { compileChartContent } from './content.js';

/** The screen read only the columns and the bars that it needed, so these symbols are read again. */
async function reopen(run: Run, { readSpec }: Universe, symbols: readonly string[]): Promise<Universe> {
  const columns = readSpec.columns === 'all' ? readSpec.columns : [...new Set([...readSpec.columns, ...FIELDS])];
  // The files' warnings have been given once already.
  const context = { pool: run.pool, diagnostics: new Diagnostics() };
  return (await loadUniverse({ ...readSpec, columns, selection: { symbols } }, context, { endsOnly: true })).universe;
}

/** A symbol whose older bars cannot be read keeps its row, and gets a warning in place of its chart. */
export async function chartsOf(run: Run, { query, evaluated, shown, scansOfRows }: Screened): Promise<Chart[]> {
  const symbols = shown.slice(0, CHARTED_ROWS).map(({ member }) => member.symbol);
  if (symbols.length === 0) return [];
  const universe = await reopen(run, evaluated.market.universe, symbols);
  const members = universe.members.filter(({ symbol }) => symbols.includes(symbol));
  const scansOf = (symbol: string): readonly string[] => scansOfRows?.[symbols.indexOf(symbol)] ?? [];

  // The symbols that matched the same scans share a maker.
  const charts: Chart[] = [];
  for (const [key, scans] of new Map(symbols.map(scansOf).map((names) => [names.join(), names]))) {
    const maker = new ChartMaker(evaluated.market.spec, compileChartContent(query, scans));
    try {
      for (const member of members.filter(({ symbol }) => scansOf(symbol).join() === key)) {
        try {
          charts.push(await maker.make(universe.historyOf(member)));
        } catch (error) {
          run.diagnostics.warn([
            { cause: '{n} {row has|rows have} no chart', detail: toFailure(error, member.symbol).failure },
          ]);
        }
      }
    } finally {
      maker.dispose();
    }
  }
  return charts;
}
