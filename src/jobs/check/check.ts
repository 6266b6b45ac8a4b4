/* `indica check`: how each file was read, and what is off about it. */
import { FIELDS } from '../../core/bars.js';
import { formatTime } from '../../core/time.js';
import { formatTimeframe } from '../../core/timeframes/timeframe.js';
import type { Warning } from '../../core/warnings.js';
import type { Cell, Heading, Row } from '../../io/output/rows.js';
import { Ledger } from '../run/ledger.js';
import { reportAbsent } from '../run/market.js';
import { counted } from '../run/messages.js';
import { today } from '../run/options.js';
import type { Run } from '../run/run.js';
import { isStale, maxAgeOf } from '../study/freshness.js';
import { findingsAmong } from './findings.js';
import type { FileSurvey, Inspection } from './inspect.js';

export interface Checked {
  readonly headings: readonly Heading[];
  readonly rows: readonly Row[];
  readonly files: number;
  readonly symbols: number;
  /** The rows that have findings. */
  readonly faulty: number;
}

/** A file; or a symbol with findings, where it does not have a file to itself. */
interface Entry extends Partial<Pick<FileSurvey, 'symbol' | 'first' | 'last' | 'length' | 'layout'>> {
  readonly file: string;
  readonly bars?: number;
  readonly columns?: string;
  readonly findings: string[];
}

const HEADINGS = [
  ['symbol', 'text'],
  ['date', 'date'],
  ['first_date', 'date'],
  ['bars', 'number'],
  ['bar_length', 'text'],
  ['file', 'text'],
  ['layout', 'text'],
  ['columns', 'text'],
  ['findings', 'text'],
] as const;

const inWords = ({ cause, detail, count = 1 }: Warning): string =>
  `${cause}${count > 1 ? ` (${counted(count)})` : ''}: ${detail}`;

function fileEntry(file: string, survey: FileSurvey): Entry {
  const { symbols, layout, columns, rows, warnings } = survey;
  const named = columns.map(({ name, header }) =>
    FIELDS.some((field) => field === name) && header.toLowerCase() !== name ? `${name}=${header}` : name,
  );
  const shape = symbols > 1 ? `${layout}, ${counted(symbols, 'symbol')}` : layout;
  return { ...survey, file, layout: shape, bars: rows, columns: named.join(', '), findings: warnings.map(inWords) };
}

function rowOf({ symbol, last, first, bars, length, file, layout, columns, findings }: Entry): Row {
  const date = (time = NaN): Cell => (Number.isNaN(time) ? null : formatTime(time, length?.unit === 'ms'));
  const cells = [
    symbol,
    date(last),
    date(first),
    bars,
    length && formatTimeframe(length),
    file,
    layout,
    columns,
    findings.join(' | ') || undefined,
  ];
  return cells.map((cell) => cell ?? null);
}

export async function check(run: Run): Promise<Checked> {
  // What reading has to say goes into the rows, so it is kept out of the run's own ledger.
  const universe = run.universe(FIELDS, {}, new Ledger());
  const visit = { name: 'inspect', input: { actions: run.lists.actions } } as const;
  await universe.index({ visit });
  reportAbsent(run, universe);
  const surveys = await run.pool.all('survey', universe.reading, run.sources.length);
  const files = new Map<string, Entry>();
  for (const { name, failure } of run.ledger.unreadable.splice(0))
    files.set(name, { file: name, findings: [`unreadable: ${failure}`] });
  surveys.forEach((survey, i) => {
    const file = run.sources[i].path;
    if ('failure' in survey) files.set(file, { file, findings: [`unreadable: ${survey.failure}`] });
    else if (survey.rows > 0 || survey.warnings.length > 0) files.set(file, fileEntry(file, survey));
  });
  for (const warning of await universe.missingDays()) files.get(warning.path)?.findings.push(inWords(warning));

  const outcomes = await universe.visitAll(visit, universe.selected());
  const inspections = outcomes.flatMap(({ visited }): Inspection | [] => ('result' in visited ? visited.result : []));
  const { date, findingsOf } = findingsAmong(inspections, run.settings.maxAge);
  const symbols: Entry[] = [];
  for (const { member, visited } of outcomes) {
    const { symbol } = member;
    if ('failure' in visited) {
      symbols.push({
        symbol,
        file: universe.historyOf(member).paths().slice(0, 2).join(', '),
        findings: [`unreadable: ${visited.failure}`],
      });
      continue;
    }
    const { paths, duplicates } = visited.result;
    const own = paths.length === 1 && files.get(paths[0])?.symbol === symbol ? files.get(paths[0]) : undefined;
    const conflicts = (visited.warnings ?? []).filter(({ detail }) => detail.startsWith(`${symbol} on `)).map(inWords);
    // Files may overlap, as a holiday's repeats the day before. That is a fault only where they disagree.
    const findings = [
      ...findingsOf({ ...visited.result, duplicates: paths.length === 1 ? duplicates : 0 }),
      ...conflicts,
    ];
    if (own) own.findings.push(...findings);
    else if (findings.length > 0)
      symbols.push({
        ...visited.result,
        symbol,
        file: paths.length === 1 ? paths[0] : counted(paths.length, 'file'),
        findings,
      });
  }
  if (inspections.length > 0 && isStale(date, today(), maxAgeOf(inspections[0].length, run.settings.maxAge))) {
    run.ledger.warn([
      {
        cause: 'the data is old',
        detail: `most symbols end on ${formatTime(date)}, and today is ${formatTime(today())}`,
      },
    ]);
  }
  const entries = [...files.values(), ...symbols];
  return {
    headings: HEADINGS.map(([name, type]) => ({ name, type })),
    rows: entries.map(rowOf),
    files: files.size,
    symbols: inspections.length,
    faulty: entries.filter(({ findings }) => findings.length > 0).length,
  };
}
