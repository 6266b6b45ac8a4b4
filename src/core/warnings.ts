import { counted } from './counted.js';

/** Something that the user should know but that does not stop the run. */
export interface Warning {
  /**
   * What happened, in the same words for every warning of a kind, which are printed as one group. `{n}` stands for how
   * many there are, and `{one|several}` for the word that suits that number: `{n} damaged {row|rows}`.
   */
  readonly cause: string;
  /** This instance: `tcs.csv:3: close "1O.5" is not a number`. */
  readonly detail: string;
  /** What it means for the results and what to do, in whole sentences. It is printed once for the group. */
  readonly advice?: string;
  /** How many instances it stands for, when it is the first of several. */
  readonly count?: number;
  /** Set where `{n}` counts symbols, so that a symbol with several warnings of one kind is counted once. */
  readonly symbol?: string;
  /** True if it says why a file gave no bars. If no file gives any, it becomes the run's error. */
  readonly leavesNoBars?: boolean;
  /** Which details of a group are printed without `--verbose`. By default, the first few are. */
  readonly listing?: 'all' | 'none';
  /** `damage` fails a `--strict` run; `urgent` is shown even under `--quiet`. */
  readonly level?: 'damage' | 'urgent';
}

/** Puts the number into a cause. One that has no place for it gets it at the end, if there are several. */
export function formatCause(cause: string, count: number): string {
  if (!cause.includes('{n}')) return count > 1 ? `${cause} (${counted(count)})` : cause;
  return cause
    .replace('{n}', counted(count))
    .replace(/\{([a-z' ]*)\|([a-z' ]*)\}/g, (_, one: string, several: string) => (count === 1 ? one : several));
}

/** A single warning on one line, for where warnings are not grouped. */
export const formatWarning = ({ cause, detail, advice, count = 1 }: Warning): string =>
  `${formatCause(cause, count)}: ${detail}${advice === undefined ? '' : `. ${advice}`}`;
