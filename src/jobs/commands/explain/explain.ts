/* `indica explain`: why one symbol does or does not match. It has the date and the ranks of the whole screen. */
import type { Jump } from '../../../core/adjust/jumps.js';
import { sliceBars } from '../../../core/bars.js';
import { IndicaError, UsageError } from '../../../core/errors.js';
import { didYouMean } from '../../../core/suggest.js';
import { countUntil, DAY, formatTime, startOfDay } from '../../../core/time.js';
import { counted } from '../../context/messages.js';
import type { Run } from '../../evaluate/run.js';
import { evaluateLatest, type EvaluatedSymbol, type LatestMarket } from '../../evaluate/latest.js';
import { filterOutputs, matchesOf } from '../screen/matches.js';
import { cellOf } from '../../evaluate/cells.js';
import { notesOfActions, type ActionNote } from '../../evaluate/action-notes.js';
import type { Market } from '../../evaluate/market.js';
import { A_JUMP } from '../../evaluate/splits.js';
import { SymbolActions } from '../../evaluate/symbol-actions.js';
import { selector } from '../../universe/selection.js';
import type { Member, Universe } from '../../universe/universe.js';
import { clauseOf, outlineOf, type Clause } from './tree.js';

export interface Explanation {
  readonly symbol: string;
  /** That of its newest bar. */
  readonly date: string;
  readonly screenDate: string;
  readonly matches: boolean;
  readonly stale: boolean;
  readonly notes: readonly string[];
  /** Its corporate actions up to that bar, oldest first. */
  readonly actions: readonly ActionNote[];
  readonly filter: Clause;
  /** The last closes, oldest first. */
  readonly closes: readonly number[];
}

/** The symbol asked about is not among those that were evaluated. */
export class NoSuchSymbolError extends IndicaError {}

const CHARTED_CLOSES = 60;

/** The one symbol of the inputs that `name` means. */
export function findMember(run: Run, universe: Universe, name: string): Member {
  const members = universe.named(name);
  if (members.length > 1)
    throw new UsageError(
      `${name} could be any of ${members.map(({ symbol }) => symbol).join(', ')}. Give the full name`,
    );
  if (members.length === 1) return members[0];
  const newName = run.lists.findNewName(name.toUpperCase());
  if (newName) throw new NoSuchSymbolError(`there is no symbol ${name} in the price files. It is now ${newName}`);
  if (selector(run.lists.selection)?.(name.toUpperCase()) === false)
    throw new NoSuchSymbolError(`${name} is not screened: --symbols or --exclude leaves it out`);
  const symbols = universe.members.map(({ symbol }) => symbol);
  throw new NoSuchSymbolError(
    `there is no symbol ${name} in the price files${didYouMean(name.toUpperCase(), symbols)}`,
  );
}

function find(run: Run, { market, fresh, stale, notYetListed, date }: LatestMarket, name: string): EvaluatedSymbol {
  const member = findMember(run, market.universe, name);
  const found = [...fresh, ...stale].find((one) => one.member === member);
  if (found) return found;
  if (notYetListed.includes(member))
    throw new NoSuchSymbolError(`${member.symbol} has no bar on or before ${formatTime(date)}`);
  const failure = run.diagnostics.unreadable.find((one) => one.name === member.symbol)?.failure;
  throw new NoSuchSymbolError(
    failure ??
      `${member.symbol} is not screened: it is the benchmark or an index, or --symbols or --exclude leaves it out`,
  );
}

function noteOfJump({ time, action }: Jump): string {
  const date = formatTime(time);
  return action ? `its prices are not adjusted for "${action.wording}" of ${date}` : `it has ${A_JUMP} on ${date}`;
}

/** The screen may have read only the end of the symbol's history, so all of it is read here. */
async function findActions({ universe, spec }: Market, member: Member): Promise<ActionNote[]> {
  const actions = new SymbolActions(spec.actions);
  if (actions.of(member.symbol).length === 0) return [];
  const history = universe.historyOf(member);
  const all = await history.all();
  return notesOfActions(await actions.findExDays(history, sliceBars(all, 0, countUntil(all.time, spec.until))));
}

export async function explain(run: Run, name: string): Promise<Explanation> {
  const { where } = run.querySpec;
  if (where.length === 0) throw new UsageError('there is no filter to explain: give --where or --scan');
  const { query, outlines, closes, ...outputs } = await run.compile((query) => {
    const close = query.graph.column('close', 'number');
    return {
      ...filterOutputs(query, query.filter(), run.options.new),
      outlines: where.flatMap(({ expr }) => outlineOf(query, expr)),
      closes: Array.from({ length: CHARTED_CLOSES }, (_, i) =>
        query.output(query.graph.lag(close, CHARTED_CLOSES - 1 - i)),
      ),
    };
  });
  const evaluated = await evaluateLatest(run, query, name);
  const found = find(run, evaluated, name);
  const { member, newest } = found;
  const matches = (await matchesOf(run, query, evaluated, outputs)).includes(found);
  const stale = evaluated.stale.includes(found);
  const intraday = newest.length.unit === 'ms';
  const screenDate = formatTime(evaluated.date);

  const value = cellOf({ type: 'condition', output: outputs.filter }, (output) => newest.values[output], intraday);
  const clauses = outlines.map((outline) => clauseOf(outline, newest));
  const behind = counted((evaluated.date - startOfDay(newest.time)) / DAY, 'day');
  const notes = [
    stale && `stale: its newest bar is ${behind} before the screen date, ${screenDate}, so it cannot match`,
    value === true &&
      !stale &&
      !matches &&
      `not new: it has no bar on ${screenDate}, or it matched on the bar before too`,
    ...(newest.jumps ?? []).map(noteOfJump),
  ];
  return {
    symbol: member.symbol,
    date: formatTime(newest.time, intraday),
    screenDate,
    matches,
    stale,
    notes: notes.filter((note) => note !== false),
    actions: await findActions(evaluated.market, member),
    filter: clauses.length === 1 ? clauses[0] : { expression: run.filterText, value, children: clauses },
    closes: closes.map((output) => Number(newest.values[output])).filter(Number.isFinite),
  };
}
