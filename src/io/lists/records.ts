import { InputError, UsageError } from '../../core/errors.js';
import { readRecords } from '../input/index.js';

export interface ListRecord {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The rows of a file that a flag names. Without it the answer would be wrong, so a fault here stops the run. */
export async function readList(flag: string, path: string): Promise<ListRecord[]> {
  try {
    return await readRecords({ path });
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`${flag}: ${error.message}`) : error;
  }
}
