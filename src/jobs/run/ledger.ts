import { IndicaError, UsageError } from '../../core/errors.js';
import type { Warning } from '../../core/warnings.js';
import type { Failure, Visited } from '../universe/visit.js';
import { counted } from './messages.js';

/** What a run has to tell besides its result. It outlives a run that fails, whose causes it holds. */
export class Ledger {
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

  /** With one for each thing that was skipped. */
  allWarnings(): Warning[] {
    return [
      ...this.unreadable.map(({ failure }) => ({ cause: 'unreadable, and skipped', detail: failure })),
      ...this.warnings,
    ];
  }

  /** Hands over all warnings so far, for a run that goes on too long to tell them at its end. */
  drain(): Warning[] {
    const all = this.allWarnings();
    this.unreadable.length = this.warnings.length = 0;
    return all;
  }

  warn(warnings: readonly Warning[]): void {
    for (const warning of warnings) this.warnings.push(warning);
  }

  fail(name: string, { failure, unsuited }: Failure): void {
    this.unreadable.push({ name, failure, unsuited });
  }

  /** Notes what went wrong in a visit, and tells whether it has a result. */
  accept<Result>(symbol: string, visited: Visited<Result>): visited is Exclude<Visited<Result>, Failure> {
    if ('failure' in visited) this.fail(symbol, visited);
    else if (visited.warnings) this.warn(visited.warnings);
    return !('failure' in visited);
  }

  /** Throws if no symbol could be used, or if `strict` and anything was damaged. */
  settle(used: number, strict: boolean): void {
    const unsuited = this.unreadable.find((one) => one.unsuited);
    if (used === 0 && unsuited) {
      this.unreadable.length = 0;
      throw new UsageError(unsuited.failure);
    }
    if (used === 0 && this.unreadable.length > 0) throw new IndicaError('nothing could be read');
    if (strict && this.hasFaults) {
      throw new IndicaError('the input has faults, which --strict does not allow');
    }
  }
}
