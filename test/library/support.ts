import { expect } from 'vitest';

/** What a call that must fail throws. */
export function failureOf(call: () => unknown): Error {
  try {
    call();
  } catch (error) {
    return error;
  }
  return expect.fail('it did not throw');
}
