/* What the compiler is given, and what it records of each part of an expression. */
import type { ValueType } from '../bars.js';
import type { Indicator } from '../indicators/declare.js';
import type { Node } from '../plan/graph.js';
import type { Timeframe } from '../timeframes/timeframe.js';
import type { IndicatorCall } from './arguments.js';
import type { Definition, Definitions } from './definitions.js';
import type { LanguageFunction } from './functions.js';

/** What expressions are compiled against. */
export interface Environment {
  /** The data's columns, other than open, high, low, close, volume, symbol and date. */
  readonly columns?: ReadonlyMap<string, ValueType>;
  /** For a column that is only another name for a field, such as `open_price`, that field. */
  readonly replacements?: ReadonlyMap<string, string>;
  /** Those of the columns that come from `--meta`. */
  readonly facts?: ReadonlyMap<string, ValueType>;
  /** Those of the facts whose files have not been read, so that their types are not known. */
  readonly unreadFacts?: ReadonlySet<string>;
  /** The names that `in_list` takes. */
  readonly lists?: readonly string[];
  /** Set if the data has not been seen yet. A name that would yield to a column is then taken for an unknown column. */
  readonly columnsPending?: boolean;
  /** What `--select '*'` stands for. */
  readonly inputColumns?: ReadonlyMap<string, ValueType>;
  /** Set by a command that computes labels such as `forward_10`. */
  readonly hasLabels?: boolean;
  readonly definitions?: Definitions;
  /** The indicator of a library function. Its name means it, even if the program has defined another of that name. */
  readonly called?: Indicator;
  readonly hasBenchmark?: boolean;
  /** Whether `benchmark(x, "NAME")` can read other symbols. */
  readonly hasOtherSymbols?: boolean;
  /** The length that the bars are resampled to before anything is computed. */
  readonly timeframe?: Timeframe;
}

export interface Scope {
  /**
   * Who wrote the expression. Only a `user` expression can use the user's definitions, and only an indicator's
   * `formula` can call primitives. A built-in scan can do neither, and a translation is compiled like one.
   */
  readonly kind: 'user' | 'built-in scan' | 'formula';
  /** Set for the formula of a program's own indicator, which can use the program's other indicators. */
  readonly isCustom?: boolean;
  local?(name: string): Node | undefined;
  param?(name: string): Node | undefined;
}

/** What a part of an expression compiled to, and the indicator, definition or function that it names, if any. */
export interface Resolution {
  readonly node: Node;
  readonly indicator?: Indicator;
  /** How the indicator was called. */
  readonly use?: IndicatorCall;
  readonly definition?: Definition;
  readonly languageFunction?: LanguageFunction;
}
