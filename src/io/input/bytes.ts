import { InputError, messageOf } from '../../core/errors.js';

export function systemFailure(path: string, error: unknown): InputError {
  return new InputError(path, messageOf(error));
}
