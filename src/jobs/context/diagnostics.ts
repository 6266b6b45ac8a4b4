import { IndicaError, UsageError } from '../../core/errors.js';
import type { Warning } from '../../core/warnings.js';
import { counted } from './messages.js';
import type { Failure, Outcome, Success } from './outcome.js';

/** A run's warnings, and what it could not read. The caller keeps it, so that a failed run can still say why. */
export class Diagnostics {
  readonly warnings: Warning[] = [];
  /** The files and symbols that were skipped, each with the reason. */
  readonly unreadable: (Failure & { readonly name: string })[] = [];

  get hasFaults(): boolean {
    return this.unreadable.length > 0 || this.warnings.some(({ level }) => level === 'damage');
  }

  /** For the end of a summary line. */
  get unreadableNote(): string {
    return this.unreadable.length > 0 ? ` (${counted(this.unreadable.length)} unreadable)` : '';
  }

  /** The warnings, and one more for each file or symbol that was skipped. */
  allWarnings(): Warning[] {
    return [
      ...this.unreadable.map(({ failure }) => ({
        cause: '{n} {file or symbol is|files or symbols are} unreadable, and {was|were} skipped',
        detail: failure,
        level: 'urgent' as const,
      })),
      ...this.warnings,
    ];
  }

  /** Returns all warnings so far and forgets them, for a run that is too long to print them at its end. */
  drain(): Warning[] {
    const all = this.allWarnings();
    this.unreadable.length = this.warnings.length = 0;
    return all;
  }

  warn(warnings: readonly Warning[]): void {
    for (const warning of warnings) this.warnings.push(warning);
  }

  addUnreadable(name: string, { failure, isUnsuitable }: Failure): void {
    this.unreadable.push({ name, failure, isUnsuitable });
  }

  /** Records a symbol's failure or its warnings. Returns whether it has a result. */
  record<Result>(symbol: string, outcome: Outcome<Result>): outcome is Success<Result> {
    if ('failure' in outcome) this.addUnreadable(symbol, outcome);
    else if (outcome.warnings) this.warn(outcome.warnings);
    return !('failure' in outcome);
  }

  /** For a run in which no symbol gave a result. If their bars do not suit the query, the query is what is wrong. */
  throwIfUnreadable(): void {
    const unsuitable = this.unreadable.find(({ isUnsuitable }) => isUnsuitable);
    if (unsuitable) {
      this.unreadable.length = 0;
      throw new UsageError(unsuitable.failure);
    }
    if (this.unreadable.length > 0) throw new IndicaError('nothing could be read. The warnings say why');
  }

  throwIfStrict({ strict }: { readonly strict: boolean }): void {
    if (strict && this.hasFaults)
      throw new IndicaError('the input has faults, which --strict does not allow. The warnings list them');
  }
}
