import { UsageError } from '../core/errors.js';
import type { Param } from '../core/indicators/declare.js';
import { paramFault } from '../core/language/arguments.js';

/** A bad argument to a library function. `index` is the bar at fault, where there is one. */
export class ArgumentError extends UsageError {
  override name = 'ArgumentError';

  constructor(
    readonly argument: string,
    readonly reason: string,
    readonly index?: number,
  ) {
    super(`${argument}${index === undefined ? '' : `[${index}]`} ${reason}`);
  }
}

function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  return typeof value !== 'object' || value === null ? String(value) : Array.isArray(value) ? 'an array' : 'an object';
}

export const mustBe = (wanted: string, argument: string, value: unknown, index?: number): ArgumentError =>
  new ArgumentError(argument, `must be ${wanted}, not ${shown(value)}`, index);

export function checkParam(param: Param, value: unknown, argument: string): void {
  const fault = paramFault(param, value);
  if (fault) throw mustBe(fault, argument, value);
}

export function checkLength(argument: string, length: number, other: string, wanted: number): void {
  if (length !== wanted) throw new ArgumentError(argument, `has a length of ${length}, but ${other} has ${wanted}`);
}
